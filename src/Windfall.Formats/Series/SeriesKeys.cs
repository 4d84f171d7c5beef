using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The keys of <c>[[series]]</c>, and those of <c>[snapshots]</c> that go with it.</summary>
internal static class SeriesKeys
{
    private static readonly ChoiceType Tables = new(
        [.. Components.All.Where(component => Attributes(component).Any()).Select(component => (component.Table, (object)component))]);

    public static Key TimeZone { get; } = new("time_zone", KeyType.Text, null, "The clock of the file's times, if it does not say.");

    /// <summary>The keys that say where a series is.</summary>
    public static Key[] Source { get; } =
    [
        new("file", new EitherType(KeyType.Text, new ListType(KeyType.Text)), null, "Its path from the study file, or several to join.")
        {
            Required = true,
        },
        new("sheet", KeyType.Text, null, "The sheet, in a workbook with several."),
        new("column", KeyType.Text, null, "The heading of the values, or some words of it."),
        RowFilter.Key,
    ];

    /// <summary>Those that say how its values meet the snapshots.</summary>
    public static Key[] Fitting { get; } =
    [
        new("scale", NumberType.Any, 1, "Multiplies the values."),
        TimeZone,
        new("year", new NumberType(new Bounds(1800, 2500), Whole: true), null, "Takes the snapshots' dates from this year."),
    ];

    /// <summary>A series that stands in the place of a key's number.</summary>
    public static TableType Inline { get; } = new([.. Source, .. Fitting, .. GapFill.Keys]);

    public static Key Key { get; } = new(
        "series",
        new ListType(new TableType(
        [
            .. Source,
            new("component", Tables, null, "The table whose rows get the series.") { Required = true },
            new("attribute", KeyType.Text, null, "Their column: `p_set` for loads and `p_max_pu` for generators if left out."),
            new("names", new ListType(KeyType.Text), null, "The rows that get it; all if left out.") { Optional = true },
            new("zone", KeyType.Text, null, "Only the rows in this zone."),
            new("carrier", KeyType.Text, null, "Only the generators with this carrier."),
            StackedSeries.Key,
            new("shares", new MapType(NumberType.NotNegative), null, "In place of `names`: the loads, and the proportions to split in."),
            new("capacity_mw", new EitherType(NumberType.Positive, ChoiceType.Of("installed")), null,
                "Divides output, to make it a share; `installed` is the rows' summed `p_nom`.")
            {
                Unit = "MW",
            },
            .. Fitting,
            .. GapFill.Keys,
        ])),
        null,
        "[Series](series.md) from downloads and plain tables; any number.");

    public static Key SnapshotZone { get; } =
        new("time_zone", KeyType.Text, null, "The clock of labels that have no offset, for `[[series]]` and `[[wind]]`.");

    public static Key SnapshotStep { get; } =
        new("step_hours", new NumberType(new Bounds(0.01, 8784)), null, "The length of snapshots taken from a series.") { Unit = "h" };

    /// <summary>Whether a block's values are divided by the capacity of its components.</summary>
    public static bool IsOfInstalled(Node block) => block.Find("capacity_mw") is ValueNode { Value: string };

    /// <summary>The columns that a series can give.</summary>
    public static IEnumerable<ComponentColumn> Attributes(Component component) =>
        component.Columns.Where(column => column.TakesSeries);
}
