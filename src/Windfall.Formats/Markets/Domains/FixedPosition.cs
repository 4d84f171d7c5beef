using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>The position that a study gives a column of its domain: a number, or a series from a file.</summary>
internal static class FixedPosition
{
    private static readonly ComponentColumn Position = ComponentColumn.Number("position", "MW", 0, "");

    public static KeyType Type { get; } = new EitherType(
        NumberType.Any,
        new TableType(
        [
            new("file", KeyType.Text, null, "Its path from the study file.") { Required = true },
            new("sheet", KeyType.Text, null, "The sheet, in a workbook with several."),
            new("column", KeyType.Text, null, "The heading of the values; the domain's own for the column if left out."),
            RowFilter.Key,
            new("scale", NumberType.Any, 1, "Multiplies the values."),
            SeriesKeys.TimeZone,
            .. GapFill.Keys,
        ]));

    /// <param name="clock">Null if the snapshots have no times.</param>
    /// <param name="first">How many of the network's snapshots come before these.</param>
    public static Grid.Series Read(
        Node given, string name, Snapshot[] snapshots, SnapshotClock? clock, int first, string studyPath, InputLog log)
    {
        if (given is not TableNode block)
            return given.Number;
        block = TableNode.Holding(["column"], new ValueNode(block.Place, name, name)).With(block);
        var file = new SeriesFile(block["file"].ExistingFile(studyPath), block, null, clock?.Zone, null, log);
        var byTime = clock is not null && file.Timeline is not null;
        var fit = new SeriesFit([(file, file.Columns[0])], Position, block, byTime, log);
        if (byTime)
            ClockDoubt.Note(file.Timeline!, clock!, $"domain.fixed.{name}", new Place(file.Table.File), log);
        else
            log.Guess(block["file"].Place,
                "Rows are matched to the network's snapshots by position, since they do not both have timestamps.");
        var spans = byTime ? clock!.Slots : SeriesFit.Hours(first + snapshots.Length)[first..];
        double[] values = [.. spans.Select((span, t) => fit.Mean(span, snapshots[t].Label))];
        fit.Report(spans, log);
        return Array.FindIndex(values, mw => !Position.Bounds.Contains(mw)) is >= 0 and var wrong
            ? throw new InputException(fit.PlaceOf(spans[wrong]), Position.Bounds.Complaint("A position", values[wrong]))
            : values;
    }
}
