using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <summary>The wind at one place and height. Positions count the rows from 0, in order of time, and may lie between two.</summary>
internal sealed class WeatherFile
{
    // Above any hourly wind on record, and below the usual marks for a missing value: 99, 999 and −999.
    private const double FastestWind = 90;

    private readonly Table table;
    private readonly WeatherColumns columns;
    private readonly int timeColumn;
    private readonly int[] rows;
    private readonly double[][] parts;
    private readonly double[] speeds;

    public WeatherFile(string path, Node block, double hubHeightM, InputLog log)
    {
        WeatherColumns? chosen = null;
        var filter = new RowFilter(block);
        CellKind[] Choose(TableTop top)
        {
            chosen = WeatherColumns.Choose(top, new Place(path), block, hubHeightM);
            var kinds = top.Header.Select((_, column) => chosen.KindOf(column));
            return [.. kinds.Select((kind, column) => kind == CellKind.Skip && filter.Needs(top, column) ? CellKind.Text : kind)];
        }

        table = filter.Apply(TableFile.Read(path, new TableRequest(Choose, IsTimed: true), log));
        if (table.Count == 0)
            throw new InputException(new Place(path), "There is no weather in the file. Give a header, and a row for each time.");
        columns = chosen!;
        Fill = GapFill.Read(block);
        var zone = TimeZones.Read(block.Find("time_zone"));
        var times = new RowTimes(table, columns.Time, zone, log);
        timeColumn = times.Column;
        if (times.Labels is { } labels)
            Timeline = Timeline.Read(table, timeColumn, labels, zone, null, () => filter.Advice(table, columns.Time), log);
        else if (timeColumn >= 0)
            LabelledTable.RefuseDayNumbers(table, timeColumn);
        var order = WeatherRows.Of(table, Timeline);
        order = Fill is null ? order : order.WithMissing(Fill.Longest);
        (rows, Times, Step) = (order.Rows, order.Times, order.Step);

        var least = columns.Wind.Length == 1 ? 0 : -FastestWind;
        parts = Array.ConvertAll(columns.Wind, heading => rows.Select((row, at) =>
            table.Numbers[heading.Column]![row] * heading.ToMetresPerSecond is var value && value >= least && value <= FastestWind
            && !order.IsMissing(at)
                ? value
                : double.NaN).ToArray());
        speeds = parts is [var u, var v] ? [.. u.Zip(v, double.Hypot)] : parts[0];
        if (Fill is not null)
            speeds = order.Filled(speeds, Fill, PlaceAt, log);
        var names = string.Join(" and ", columns.Wind.Select(heading => Wording.Quote(table.Header[heading.Column])));
        var unit = columns.Wind[0].ToMetresPerSecond == 1 ? "in m/s" : "converted to m/s";
        log.Guess(new Place(path), $"The wind is read from {names}, {unit}, at {Wording.Number(HeightM)} m.");
    }

    public string Path => table.File;

    public int Count => rows.Length;

    public double HeightM => columns.HeightM;

    /// <summary>Null if the file has no timestamps.</summary>
    public Timeline? Timeline { get; }

    /// <summary>In ticks of UTC, rising; null if the file has no timestamps.</summary>
    public long[]? Times { get; }

    /// <summary>The usual ticks from one row to the next; 0 if unknown.</summary>
    public long Step { get; }

    /// <summary>Null unless the user asks for gaps to be filled.</summary>
    public GapFill? Fill { get; }

    public string LabelAt(int position) => table.Texts[timeColumn]![rows[position]];

    public Place PlaceAt(int position) => table.PlaceOf(rows[position], Math.Max(0, timeColumn));

    /// <summary>In m/s. A gap is an error only where it is needed.</summary>
    public double[] Speeds(double[] positions)
    {
        var found = Resampling.At(speeds, positions);
        if (Array.FindIndex(found, double.IsNaN) is >= 0 and var spoilt)
            throw Fault(Enumerable.Range(0, Count).Where(at => double.IsNaN(speeds[at])).MinBy(at => Math.Abs(at - positions[spoilt])));
        // A spline can dip below a calm.
        return Array.ConvertAll(found, speed => Math.Max(0, speed));
    }

    /// <summary>Null if the file has speeds alone.</summary>
    public double? BestOrientation(double[] positions)
    {
        // A filled gap has a speed, but no direction.
        double Sum(double[] part) => Resampling.At(part, positions).Where(double.IsFinite).Sum();
        return parts is [var u, var v] ? WindProfile.BestOrientation(Sum(u), Sum(v)) : null;
    }

    /// <summary>What to do about a gap that is left.</summary>
    public string GapAdvice => Fill is null ? GapFill.Advice : "It is longer than max_fill_hours. Fill it in, or raise that.";

    private InputException Fault(int position)
    {
        var column = columns.Wind[Array.FindIndex(parts, part => double.IsNaN(part[position]))].Column;
        var value = table.Numbers[column]![rows[position]];
        return new(
            table.PlaceOf(rows[position], column),
            double.IsNaN(value) ? $"The weather has a gap here: the value is missing. {GapAdvice}"
            : value is < 0 and >= -FastestWind ? $"A speed cannot be {Wording.Number(value)}. If this is u or v, give both columns."
            : $"{Wording.Number(value)} is no wind speed. If it marks a missing value, that is a gap. {GapAdvice}");
    }
}
