using System.Text.RegularExpressions;
using NodaTime;
using Windfall.Formats.Markets.Domains;
using Windfall.Formats.Series;
using Windfall.Tables;

namespace Windfall.Formats.Importers.Replay;

/// <summary>Real prices or net positions: a column of times, and one for each zone or hub.</summary>
internal sealed partial class ZoneTable
{
    // A longer gap would make up a part of the day.
    private const long LongestGap = 3 * TimeSpan.TicksPerHour;

    private readonly Table table;
    private readonly TimeLabels labels;
    private readonly InputLog log;
    private readonly int time;
    private readonly int[] columns;
    private Timeline? timeline;

    public ZoneTable(string path, InputLog log)
    {
        static int TimeIn(string[] header) => Math.Max(DomainHeadings.TimeIn(header), 0);
        static CellKind[] Choose(string[] header) =>
            [.. header.Select((_, at) => at == TimeIn(header) ? CellKind.Text : CellKind.NumberOrText)];
        List<Table> pieces = [];
        new TablePieces(path, new(top => Choose(top.Header), IsTimed: true), log, pieces.Add).Read(null);
        (table, this.log) = (Join(pieces), log);
        time = TimeIn(table.Header);
        columns = [.. Enumerable.Range(0, table.Header.Length).Where(at => table.Numbers[at]?.Any(double.IsFinite) == true)];
        Names = Array.ConvertAll(columns, at => Trimmings().Replace(table.Header[at], ""));
        labels = TimeLabels.Read(table, time, null, log) ?? throw new InputException(
            table.PlaceOfHeader(time), "This column has no times. Start each row with one, like 2030-01-31 18:00.");
        if (Names.Index().FirstOrDefault(name => Array.IndexOf(Names, name.Item) < name.Index) is { Item: not null } twice)
            throw new InputException(table.PlaceOfHeader(columns[twice.Index]), "The file has this column twice. Remove one.");
    }

    public string Path => table.File;

    /// <summary>Of the columns that hold numbers, with no prefix or unit.</summary>
    public string[] Names { get; }

    /// <summary>Whether the file says what clock its times are on.</summary>
    public bool HasClock => labels.Zone is not null || labels.Starts[0].Offset is not null;

    /// <param name="otherwise">The clock, if the file shows none.</param>
    public Timeline Time(DateTimeZone? otherwise) =>
        timeline = Timeline.Read(table, time, labels, HasClock ? null : otherwise, null, () => "Keep one row for each time.", log);

    /// <summary>A column's mean in each snapshot, once <see cref="Time"/> is known. A short gap is bridged, with a warning.</summary>
    public double[] Values(int name, SnapshotClock clock)
    {
        var (column, slots) = (columns[name], timeline!.Slots);
        if (table.Faults.TryGetValue(column, out var fault))
            throw fault;
        if (Array.FindIndex(table.Numbers[column]!, value => !double.IsNaN(value) && !Bounds.Any.Contains(value)) is >= 0 and var wrong)
            throw new InputException(table.PlaceOf(wrong, column), Bounds.Any.Complaint("The value", table.Numbers[column]![wrong]));
        var readings = new TimedReadings(slots.Select(slot => new Reading(slot.Start, slot.End, table.Numbers[column]![slot.Row])));
        var linear = new GapFill(new Documents.ValueNode(new Place(Path), GapFill.Linear, GapFill.Linear), LongestGap);
        (Place? First, long Ticks) filled = (null, 0);
        var values = Array.ConvertAll(clock.Slots, slot => readings.Mean(slot.Start, slot.End, (from, to) =>
        {
            var place = table.PlaceOf(Array.FindLast(slots, row => row.Start <= from).Row, column);
            if (readings.GapAround(from, to).Length is > LongestGap and var length)
                throw new InputException(
                    place, $"Values are missing for {GapFill.Hours(length)} from here. Fill them in, or cut the days out.");
            filled = (filled.First ?? place, filled.Ticks + to - from);
            return readings.Fill(from, to, linear);
        }));
        if (filled.First is { } first)
            log.Warn(first, $"Values are missing for {GapFill.Hours(filled.Ticks)} in all, and are filled from those around them.");
        return values;
    }

    private static Table Join(List<Table> pieces)
    {
        var first = pieces[0];
        if (pieces.Find(piece => !piece.Header.SequenceEqual(first.Header)) is { } other)
            throw new InputException(new Place(first.File, other.Lines[0]), "The records have other keys from here on. Give all the same.");
        return first with
        {
            Lines = [.. pieces.SelectMany(piece => piece.Lines)],
            Texts = [.. first.Texts.Select((cells, at) => cells is null ? null : pieces.SelectMany(piece => piece.Texts[at]!).ToArray())],
            Numbers = [.. first.Numbers.Select((cells, at) => cells is null ? null : pieces.SelectMany(p => p.Numbers[at]!).ToArray())],
            Faults = pieces.SelectMany(piece => piece.Faults).DistinctBy(fault => fault.Key).ToDictionary(),
        };
    }

    // As in JAO's hub_AT, or AT [EUR/MWh].
    [GeneratedRegex(@"^(?:hub[_ ]|BZN\|)|\s*[\[(][^\[\]()]*MWh?[\])]$", RegexOptions.IgnoreCase)]
    private static partial Regex Trimmings();
}
