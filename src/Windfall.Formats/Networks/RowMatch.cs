using System.Globalization;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Finds the row of a series that belongs to each snapshot: by time where both have it, else by row number or label.</summary>
internal static class RowMatch
{
    public static int[] Find(LabelledTable snapshots, LabelledTable series, InputLog log)
    {
        if (snapshots.Times is not null && series.Times is not null)
            return ByTime(snapshots, series, log);
        var outOfTurn = series.Times is null ? FirstOutOfTurn(series.Labels) : -1;
        if (outOfTurn >= 0)
            return ByLabel(snapshots, series, outOfTurn);
        if (series.Count != snapshots.Count)
        {
            throw new InputException(
                series.PlaceOf(Math.Min(series.Count - 1, snapshots.Count)),
                $"The series is too {(series.Count < snapshots.Count ? "short" : "long")}: it has {series.Count} rows, but "
                + $"{NameOf(snapshots)} has {snapshots.Count} snapshots. Give one row for each.");
        }

        if (series.Times is not null)
            log.Guess(new Place(series.Table.File), $"Rows are matched by position, since {NameOf(snapshots)} has no timestamps.");
        return [.. Enumerable.Range(0, series.Count)];
    }

    public static int FirstOutOfTurn(string[] labels)
    {
        var first = 0L;
        for (var row = 0; row < labels.Length; row++)
        {
            var label = labels[row].AsSpan();
            if (!long.TryParse(label is [.. var whole, '.' or ',', '0'] ? whole : label, CultureInfo.InvariantCulture, out var number))
                return row;
            first = row == 0 ? number : first;
            if (number != first + row)
                return row;
        }

        return -1;
    }

    private static int[] ByLabel(LabelledTable snapshots, LabelledTable series, int outOfTurn)
    {
        var rows = series.RowsByLabel();
        if (Array.TrueForAll(snapshots.Labels, rows.ContainsKey))
            return Array.ConvertAll(snapshots.Labels, label => rows[label]);
        var label = Wording.Quote(series.Labels[outOfTurn]);
        throw new InputException(
            series.PlaceOf(outOfTurn),
            snapshots.Labels.Contains(series.Labels[outOfTurn])
                ? $"There is no row for snapshot {Wording.Quote(Array.Find(snapshots.Labels, other => !rows.ContainsKey(other)))}. Add it."
                : $"{label} is not the next row number, a timestamp or a label of {NameOf(snapshots)}. "
                    + "The first column must be one of those; look for a row that is missing or out of order.");
    }

    private static int[] ByTime(LabelledTable snapshots, LabelledTable series, InputLog log)
    {
        var file = new Place(series.Table.File);
        if (snapshots.Zone != series.Zone && (snapshots.WithOffsets, series.WithOffsets) is ({ } wanted, { } given))
            (snapshots, series) = (wanted, given);
        var rows = Match(snapshots, series, byClock: false);
        if (snapshots.HasOffsets != series.HasOffsets)
        {
            // Times with no offset are UTC or the other file's clock. Only one of the two may fit.
            var byClock = Match(snapshots, series, byClock: true);
            var (utcFits, clockFits) = (!rows.Contains(-1), !byClock.Contains(-1));
            if (utcFits && clockFits && !rows.SequenceEqual(byClock))
            {
                throw new InputException(
                    series.PlaceOf(0),
                    $"Only one of this series and {NameOf(snapshots)} has offsets from UTC, so the other could be in UTC or in local time. "
                    + "Give offsets in both.");
            }

            rows = utcFits ? rows : byClock;
            log.Guess(file, $"Timestamps with no offset are taken as {(utcFits ? "UTC" : "local time")} to match {NameOf(snapshots)}.");
        }

        if (Array.IndexOf(rows, -1) is >= 0 and var missing)
        {
            var next = Array.FindIndex(series.Times!, time => time.Instant > snapshots.Times![missing].Instant);
            throw new InputException(
                series.PlaceOf(rows.Max() < 0 ? 0 : next < 0 ? series.Count - 1 : next),
                $"There is no row for snapshot {Wording.Quote(snapshots.Labels[missing])} of {NameOf(snapshots)}. The series runs from "
                + $"{series.Labels[0]} to {series.Labels[^1]}; check its year and time zone, and give a row for every snapshot.");
        }

        if (series.Count > rows.Length)
            NoteUnused(series, rows, log);
        return rows;
    }

    // Rows before or after the snapshots are harmless. Rows between them mean that a finer series is sampled.
    private static void NoteUnused(LabelledTable series, int[] rows, InputLog log)
    {
        var (file, used) = (new Place(series.Table.File), rows.ToHashSet());
        var sentence = $"{series.Count - rows.Length} of its {series.Count} rows match no snapshot, and are neither used nor averaged in.";
        if (Enumerable.Range(rows.Min(), rows.Max() - rows.Min()).Any(row => !used.Contains(row) && !series.Times![row].MayBeSkipped))
            log.Warn(file, sentence);
        else
            log.Guess(file, sentence);
    }

    private static int[] Match(LabelledTable snapshots, LabelledTable series, bool byClock)
    {
        var keys = series.TimeKeys(byClock);
        var rowOfKey = new Dictionary<long, int>(keys.Length);
        for (var row = 0; row < keys.Length; row++)
            rowOfKey[keys[row]] = row;
        return Array.ConvertAll(snapshots.TimeKeys(byClock), key => rowOfKey.GetValueOrDefault(key, -1));
    }

    private static string NameOf(LabelledTable snapshots) => Path.GetFileName(snapshots.Table.File);
}
