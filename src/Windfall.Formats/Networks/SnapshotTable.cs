using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>The snapshots and their weights, in any of PyPSA's layouts, or as a series' first column gives them.</summary>
/// <param name="Weights">The column of hours, or −1.</param>
/// <param name="StoreWeights">The column of the hours that pass for storage, or −1.</param>
internal sealed record SnapshotTable(LabelledTable Rows, int Weights = -1, bool HasPeriods = false, int StoreWeights = -1)
{
    // A snapshot that weighs nothing gets this share of the mean weight in a window, which keeps its prices finite.
    private const double Trace = 1e-4;

    /// <summary>The column of the hours that count towards limits over the study, or −1.</summary>
    public int LimitWeights { get; init; } = -1;

    /// <summary>PyPSA's single snapshot for a network that has no time.</summary>
    public static SnapshotTable Now(Place file, InputLog log) =>
        new(new LabelledTable(new Table(file.File, 0, ["snapshot"], [0], [["now"]], [null]), 0, log));

    public static SnapshotTable Read(ITableSource source, InputLog log)
    {
        var (label, weights, stores, limits, period) = (0, -1, -1, -1, -1);
        var table = source.Read("snapshots", header =>
        {
            var folded = Array.ConvertAll(header, Table.Fold);
            int Find(params string[] names) => names.Select(name => Array.IndexOf(folded, name)).FirstOrDefault(at => at >= 0, -1);
            label = Math.Max(0, Find("snapshot", "timestep", "name", "snapshots", "timestamp", "datetime", "time"));
            (weights, period) = (Find("objective", "weightings", "weighting", "weight"), Find("timestep") < 0 ? -1 : Find("period"));
            stores = weights >= 0 && Find("stores") is > 0 and var found ? found : -1;
            limits = weights >= 0 && Find("generators") is > 0 and var other ? other : -1;
            CellKind KindOf(int at) =>
                at == label || at == period
                    ? CellKind.Text
                    : at == weights || at == stores || at == limits ? CellKind.Number : CellKind.Skip;
            return [.. header.Select((_, at) => KindOf(at))];
        });
        if (table.Count == 0)
            throw new InputException(new Place(table.File), "There are no snapshots. Add a row for each, or remove the file.");
        if (Timestamp.Parse(table.Header[label], dayFirst: true) is not null || table.Header[label] is "0" or "1")
            throw new InputException(table.PlaceOfHeader(label), "The header is missing. Start the file with the line 'snapshot'.");
        for (var at = 1; at < table.Header.Length; at++)
        {
            var isOtherWeight = weights >= 0 && Table.Fold(table.Header[at]) is "stores" or "generators";
            if (at != label && at != weights && at != period && !isOtherWeight)
                log.Warn(table.PlaceOfHeader(at), "This column is not read. Labels go under 'snapshot' and hours under 'objective'.");
        }

        // Periods repeat their timesteps.
        if (period >= 0)
            table.Texts[label] = [.. table.Texts[period]!.Zip(table.Texts[label]!, (year, step) => $"{year} {step}")];
        return new SnapshotTable(new LabelledTable(table, label, log), weights == label ? -1 : weights, period >= 0, stores)
        {
            LimitWeights = limits,
        };
    }

    /// <param name="kept">The rows that are snapshots.</param>
    public Snapshot[] ToSnapshots(int[] kept, InputLog log)
    {
        if (Rows.Times is null)
            Rows.RowsByLabel();
        else
            Rows.TimeKeys(byClock: false);

        var zone = Rows.Zone
            ?? (Rows is { Times: { } times, HasOffsets: false } ? TimeZones.ShownBy(kept.Select(row => times[row].Clock)) : null);
        double? step = null;
        var snapshots = new Snapshot[kept.Length];
        for (var i = 0; i < kept.Length; i++)
        {
            var row = kept[i];
            var hours = Weights < 0 ? double.NaN : Rows.Table.Numbers[Weights]![row];
            if (double.IsNaN(hours))
                hours = step ??= StepInHours(log);
            else if (!Bounds.NotNegative.Contains(hours))
                throw new InputException(Rows.Table.PlaceOf(row, Weights), Bounds.NotNegative.Complaint("A snapshot's weight", hours));
            snapshots[i] = new Snapshot(Rows.Labels[row], hours, Rows.Times?[row].Clock)
            {
                StorageHours = OtherHours(row, StoreWeights, hours),
                LimitHours = OtherHours(row, LimitWeights, hours),
                TimeZone = zone?.Id,
            };
        }

        var mean = snapshots.Average(snapshot => snapshot.Hours);
        return mean > 0
            ? Array.ConvertAll(snapshots, snapshot => snapshot.Hours == 0 ? snapshot with { LeastWeight = Trace * mean } : snapshot)
            : throw new InputException(Rows.Table.PlaceOf(kept[0], Weights), "Every snapshot weighs 0. Give their hours.");
    }

    private double? OtherHours(int row, int column, double hours)
    {
        var given = column < 0 ? double.NaN : Rows.Table.Numbers[column]![row];
        return double.IsNaN(given) || given == hours ? null
            : Bounds.NotNegative.Contains(given) ? given
            : throw new InputException(Rows.Table.PlaceOf(row, column), Bounds.NotNegative.Complaint("A snapshot's weight", given));
    }

    private double StepInHours(InputLog log)
    {
        var file = new Place(Rows.Table.File);
        var times = Rows.Times ?? [];
        var order = Enumerable.Range(0, times.Length).ToArray();
        Array.Sort(Array.ConvertAll(times, time => time.Instant), order);
        var gaps = new long[Math.Max(0, order.Length - 1)];
        for (var i = 0; i < gaps.Length; i++)
            gaps[i] = times[order[i + 1]].Instant - times[order[i]].Instant;
        long[] sorted = [.. gaps.Where(gap => gap > 0).Order()];
        var step = sorted.Length == 0 ? TimeSpan.TicksPerHour : sorted[(sorted.Length - 1) / 2];
        var hours = (double)step / TimeSpan.TicksPerHour;

        for (var i = 0; i < gaps.Length; i++)
        {
            var (before, after) = (times[order[i]], times[order[i + 1]]);
            var skipsSpringHour = gaps[i] == step + TimeSpan.TicksPerHour && before.Offset is null
                && (before with { Clock = before.Clock.AddTicks(step) }).MayBeSkipped;
            if (gaps[i] == 0 || skipsSpringHour)
            {
                log.Guess(file, $"Clocks change on {after.Clock:yyyy-MM-dd}, which has {(skipsSpringHour ? 23 : 25)} hours.");
            }
            else if (gaps[i] != step && (after.Clock - before.Clock).Ticks != step)
            {
                throw new InputException(
                    Rows.PlaceOf(order[i + 1]),
                    $"The step is {Wording.Number(hours)} h, but {Wording.Quote(Rows.Labels[order[i + 1]])} comes "
                    + $"{Wording.Number((double)gaps[i] / TimeSpan.TicksPerHour)} h after the snapshot before. "
                    + "Add the missing rows, or give each snapshot's hours in a column 'objective' of snapshots.csv.");
            }
        }

        var reason = sorted.Length > 0 ? ", the timestamps' step" : "";
        if (Rows.Count > 1)
            log.Guess(file, $"With no weight given, a snapshot counts {Wording.Number(hours)} h{reason}.");
        return hours;
    }
}
