using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Tests.Networks;

public sealed class NetworkDocsTests
{
    [Fact]
    public void The_reference_lists_every_column_and_omission()
    {
        Reference.AssertInDocs("networks.md", "columns", Components.All.SelectMany(Columns));
        Reference.AssertInDocs("networks.md", "omissions", [
            Reference.Row("`ignore` name", "what", "modelled", "shown by", "if ignored, Windfall will"),
            "|---|---|---|---|---|",
            .. Omission.All.Select(one =>
                Reference.Row($"`{one.Name}`", one.Subject, IsModelled(one) ? "yes" : "no", ShownBy(one), one.IfIgnored)),
        ]);
        Reference.AssertInDocs("networks.md", "passed-over", [
            Reference.Row("not read", "why they cannot change the dispatch"),
            "|---|---|",
            .. PassedOver.Inputs.Select(group =>
                Reference.Row(string.Join(", ", group.Attributes.Select(name => $"`{name}`")), group.Reason)),
            .. PassedOver.Tables.Select(group =>
                Reference.Row(string.Join(", ", group.Names.Select(name => $"`{name}.csv`")), group.Reason)),
        ]);
    }

    private static IEnumerable<string> Columns(Component component) =>
    [
        $"### {component.Table}.csv",
        "",
        Reference.Row("column", "holds", "unit", "default", "meaning"),
        "|---|---|---|---|---|",
        .. component.Columns.Where(column => column.Support != Support.Refused)
            .Select(column => Reference.Row($"`{column.Name}`", Holds(column), column.Unit, Default(column), column.Meaning)),
        "",
    ];

    private static string Holds(ComponentColumn column) => column.Type switch
    {
        ColumnType.Text => "text",
        ColumnType.Flag => "true or false",
        _ => $"{(column.TakesSeries ? "number or series" : "number")}, {column.Bounds}".TrimEnd(',', ' '),
    };

    private static string Default(ComponentColumn column) => column switch
    {
        { Required: true } => "required",
        { Default: double.NaN } => "",
        { Type: ColumnType.Flag } => column.Default == 1 ? "true" : "false",
        _ => Wording.Number(column.Default),
    };

    private static bool IsModelled(Omission omission) => omission != Omission.Modules
        && Components.All.SelectMany(c => c.Columns).Where(c => c.Needs == omission).ToArray() is [_, ..] columns
        && Array.TrueForAll(columns, column => column.Support == Support.Modelled);

    private static string ShownBy(Omission omission) =>
        Omission.WholeTables.Contains(omission) ? $"`{omission.Name}.csv`"
        : omission == Omission.Expansion ? "`*_nom_extendable` with no `*_nom_opt`"
        : omission == Omission.CustomConstraints ? "`type` in `global_constraints.csv`"
        : string.Join(
            ", ", Components.All.SelectMany(c => c.Columns).Where(c => c.Needs == omission).Select(c => $"`{c.Name}`").Distinct());
}
