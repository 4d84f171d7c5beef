using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The columns of a block's files, with a value for each snapshot of one run.</summary>
/// <param name="clock">Null if the snapshots have no times.</param>
internal sealed class SnapshotSeries(Node block, SeriesFile[] files, Snapshot[] snapshots, SnapshotClock? clock, Range run, InputLog log)
{
    private readonly bool byTime = clock is not null && Array.TrueForAll(files, file => file.Timeline is not null);

    /// <summary>The study's key that holds the block, for messages.</summary>
    public string Section { get; init; } = SeriesKeys.Key.Name;

    /// <summary>The first file, whose columns the others must have too.</summary>
    public SeriesFile File => files[0];

    /// <summary>Only those of the run.</summary>
    /// <param name="at">The column's position in <see cref="SeriesFile.Columns"/>.</param>
    public double[] Values(int at, ComponentColumn attribute) => Fit(at, attribute).Numbers[0]![run];

    /// <summary>Likewise, with NaN for each snapshot that the files do not cover in full.</summary>
    public double[] ValuesWithGaps(int at, ComponentColumn attribute)
    {
        var (fit, spans) = Open(at, attribute);
        var values = Array.ConvertAll(spans[run], fit.MeanOrGap);
        return Array.FindIndex(values, value => !double.IsNaN(value) && !attribute.Bounds.Contains(value)) is >= 0 and var wrong
            ? throw new InputException(fit.PlaceOf(spans[run][wrong]), attribute.Bounds.Complaint(attribute.Name, values[wrong]))
            : values;
    }

    /// <summary>One column with a row for every snapshot, each of which keeps the line that it came from.</summary>
    public Table Fit(int at, ComponentColumn attribute)
    {
        var (fit, spans) = Open(at, attribute);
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
            {
                throw new InputException(
                    place, $"{attribute.Bounds.Complaint(attribute.Name, values[t])} {Section}.scale converts a unit.");
            }
        }

        fit.Report(spans.AsSpan(run), log);
        return File.Table with { Header = [File.Table.Header[File.Columns[at]]], Lines = lines, Texts = [null], Numbers = [values] };
    }

    private (SeriesFit Fit, Slot[] Spans) Open(int at, ComponentColumn attribute)
    {
        var heading = File.Table.Header[File.Columns[at]];
        int Alike(SeriesFile file) => !File.IsByName ? file.Columns[0] : Array.IndexOf(file.Table.Header, heading) is >= 0 and var same
            && file.Columns.Contains(same) ? same : throw new InputException(
                new Place(file.Table.File), $"There is no column {Wording.Quote(heading)}, as {File.Table.File} has. Add it.");
        var fit = new SeriesFit(Array.ConvertAll(files, file => (file, Alike(file))), attribute, block, byTime, log);
        if (!File.IsByName && block.Find("column")?.Text != heading)
            log.Guess(block["file"].Place, $"{attribute.Name} is read from {Wording.Quote(heading)}.");
        return (fit, byTime ? TimedSpans() : UntimedSpans(fit));
    }

    private Slot[] TimedSpans()
    {
        foreach (var file in files)
            ClockDoubt.Note(file.Timeline!, clock!, Section, new Place(file.Table.File), log);
        return block.Find("year") is { } year ? clock!.InYear(year.WholeNumber) : clock!.Slots;
    }

    private Slot[] UntimedSpans(SeriesFit fit)
    {
        var (untimed, count) = (clock is null ? "the snapshots have" : "the file has", snapshots.Length);
        Array.ForEach(files, file => file.CheckOrder(snapshots));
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
}
