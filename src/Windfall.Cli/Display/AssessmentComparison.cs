using Windfall.Formats.Assessment;
using Windfall.Sweeps;

namespace Windfall.Cli.Display;

/// <summary>The tables at the end of an assessment: all projects together, and each by each method.</summary>
internal static class AssessmentComparison
{
    private const int MostRows = 50;

    public static void Print(Terminal terminal, Summary[] cases)
    {
        var console = terminal.RichOut();
        ComparisonTable.Print(console, "All projects", cases, Figures(cases));
    }

    public static void PrintProjects(Terminal terminal, string folder)
    {
        var (console, rows) = (terminal.RichOut(), AssessmentFiles.ReadProjects(folder));
        if (rows is [])
            return;
        Figure[] figures = rows.Any(row => row["uncovered_loss"].Number > Tolerances.PriceTick)
            ? [.. Figures(rows), Money(rows).Figure("Loss not\ncovered", row => row["uncovered_loss"].Number)]
            : Figures(rows);
        foreach (var own in rows.Take(MostRows).GroupBy(row => row.Case))
        {
            Summary[] named = [.. own.Select(row => row.Named($"{row["project"].Text}, {row["method"].Text}"))];
            ComparisonTable.Print(console, Terminal.Name(own.Key), named, figures);
        }

        console.Profile.Out.Writer.WriteLine(
            rows.Length > MostRows ? $"\nThese are the first {MostRows} of {rows.Length:N0} rows of projects.csv.\n" : "");
    }

    private static Figure[] Figures(Summary[] rows)
    {
        var (money, co2) = (Money(rows), Scale.Mass(rows, "co2_tonnes_change"));
        return
        [
            money.Figure("Benefit\na year", row => row["yearly_benefit"].Number),
            .. rows.Any(row => Math.Abs(row["co2_tonnes_change"].Number) > 0)
                ? [co2.Figure("CO2\na year", row => row["co2_tonnes_change"].Number)]
                : Array.Empty<Figure>(),
            money.Figure("Present\ncost", row => row["present_cost"].Number),
            money.Figure("NPV", row => row["npv"].Number),
            new("Benefit\nto cost", "", row => row["benefit_cost_ratio"].Number, Decimals: 2),
        ];
    }

    private static Scale Money(Summary[] rows) =>
        new[] { Scale.Money(rows, "present_cost"), Scale.Money(rows, "present_benefit") }.MaxBy(scale => scale.Divisor)!;
}
