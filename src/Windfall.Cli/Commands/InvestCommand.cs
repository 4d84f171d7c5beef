using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Cli.Templates;
using Windfall.Formats.Investment;
using Windfall.Formats.Markets;

namespace Windfall.Cli.Commands;

internal static class InvestCommand
{
    private const string Lesson = """
        Examples:
          windfall invest
          windfall invest study.toml --time-limit 600
          windfall invest study.toml --set investment.method=benders

        DIR/CASE/investments.csv is the plan, beside the results of the market at that
        plan. The gap is the most that a better plan could still gain; only at a gap of
        zero is the plan known to be the best. 'windfall new investment DIR' writes the
        built-in example for you to edit.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation) =>
        new CaseCommand<LoadedStudy, LoadedCase>(
            Sources.Investment,
            (Template.Investment, "The built-in example: twelve buses after Kenis et al. (2024), with a synthetic year."),
            (study, provenance, folder) => new InvestmentRun(study, provenance, folder),
            summaries => InvestmentComparison.Print(terminal, summaries))
        {
            Workbook = InvestmentTables.Workbook,
            Shortcuts =
            [
                (new("--time-limit") { HelpName = "SECONDS", Description = "For each case; after it the best plan so far is taken." },
                    "investment.time_limit_seconds"),
            ],
        }
        .Create(
            "Find the links and electrolysers worth building in every case of a study.",
            ("FILE", "A study file with an [investment] table. Without one, the built-in example."),
            terminal,
            cancellation)
        .WithHelp(Lesson);
}
