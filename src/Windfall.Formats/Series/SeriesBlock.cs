using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Makes the columns that one <c>[[series]]</c> block gives the network, for one run of its snapshots.</summary>
/// <param name="clock">Null if the snapshots have no times.</param>
internal sealed class SeriesBlock(Node block, SeriesFile[] files, NetworkData data, SnapshotClock? clock, Range run, InputLog log)
{
    private readonly SeriesTargets targets = new(block, data);
    private readonly bool byTime = clock is not null && Array.TrueForAll(files, file => file.Timeline is not null);
    private readonly Dictionary<string, Fitted> fitted = [];
    private readonly Dictionary<string, SeriesColumn> columns = [];

    /// <summary>The series' table, such as <c>loads-p_set</c>.</summary>
    public string Name => $"{targets.Component.Table}-{targets.Attribute.Name}";

    public IEnumerable<(string Component, SeriesColumn Column)> Read(RowScope scope)
    {
        if (!files[0].IsByName)
            return targets.Find(scope, log).Select(target => (target.Name, Column(0, target.Part)));
        var table = files[0].Table;
        return files[0].Columns.Select((column, at) =>
            (targets.Table.NameFor(files[0].Top.Names[column], table.PlaceOfHeader(column)), Column(at, 1)));
    }

    // Kept, so that cases which differ in other things share the arrays.
    private SeriesColumn Column(int at, double part)
    {
        var key = FormattableString.Invariant($"{at} {part}");
        if (columns.TryGetValue(key, out var known))
            return known;
        var (table, rows) = fitted.GetValueOrDefault($"{at}") ?? (fitted[$"{at}"] = Fit(at));
        table = part == 1 ? table : table with { Numbers = [Array.ConvertAll(table.Numbers[0]!, value => value * part)] };
        return columns[key] = new SeriesColumn(table, 0, rows, targets.Attribute);
    }

    private Fitted Fit(int at)
    {
        var (snapshots, attribute, source) = (data.Snapshots, targets.Attribute, files[0].Table);
        var heading = source.Header[files[0].Columns[at]];
        int Alike(SeriesFile file) => !files[0].IsByName ? file.Columns[0] : Array.IndexOf(file.Table.Header, heading) is >= 0 and var same
            && file.Columns.Contains(same) ? same : throw new InputException(
                new Place(file.Table.File), $"There is no column {Wording.Quote(heading)}, as {source.File} has. Add it.");
        var fit = new SeriesFit(Array.ConvertAll(files, file => (file, Alike(file))), attribute, block, byTime, log);
        var spans = byTime ? TimedSpans() : UntimedSpans(fit);
        var (first, count) = run.GetOffsetAndLength(snapshots.Length);
        fit.CheckOverlap(spans.AsSpan(run), snapshots[first].Label);

        // Snapshots that are not run need no value, and keep the default.
        var (values, lines) = (new double[snapshots.Length], new int[snapshots.Length]);
        Array.Fill(values, double.IsNaN(attribute.Default) ? 0 : attribute.Default);
        for (var t = first; t < first + count; t++)
        {
            (values[t], var place) = (fit.Mean(spans[t], snapshots[t].Label), fit.PlaceOf(spans[t]));
            lines[t] = place.Line;
            if (!attribute.Bounds.Contains(values[t]))
                throw new InputException(place, $"{attribute.Bounds.Complaint(attribute.Name, values[t])} series.scale converts a unit.");
        }

        fit.Report(spans.AsSpan(run), log);
        if (!files[0].IsByName && block.Find("column")?.Text != heading)
            log.Guess(block["file"].Place, $"{attribute.Name} is read from {Wording.Quote(heading)}.");
        var table = source with { Header = [heading], Lines = lines, Texts = [null], Numbers = [values] };
        return new(table, [.. Enumerable.Range(0, lines.Length)]);
    }

    private Slot[] TimedSpans()
    {
        foreach (var file in files)
            ClockDoubt.Note(file.Timeline!, clock!, "series", new Place(file.Table.File), log);
        return block.Find("year") is { } year ? clock!.InYear(year.WholeNumber) : clock!.Slots;
    }

    private Slot[] UntimedSpans(SeriesFit fit)
    {
        var (untimed, count) = (clock is null ? "the snapshots have" : "the file has", data.Snapshots.Length);
        Array.ForEach(files, file => file.CheckOrder(data.Snapshots));
        if ((block.Find("year") ?? block.Find("time_zone")) is { } key)
            throw key.Error($"This has no effect, since {untimed} no timestamps. Remove it, or add them.");
        if (fit.Count != count)
        {
            throw new InputException(
                fit.PlaceOf(SeriesFit.Hours(count + 1)[count]),
                $"The series is too {(fit.Count < count ? "short" : "long")}: it has {fit.Count} rows for {count} snapshots. "
                + $"Since {untimed} no timestamps, give one row for each.");
        }

        log.Guess(block["file"].Place, $"Rows are matched by position, since {untimed} no timestamps.");
        return SeriesFit.Hours(count);
    }

    private sealed record Fitted(Table Table, int[] Rows);
}
