using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Cli.Templates;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Results;

namespace Windfall.Cli.Commands;

internal static class RunCommand
{
    private const string Lesson = """
        Examples:
          windfall run
          windfall run study.toml --out results/2030
          windfall run study.toml --case home-market --set flow_based.min_ram=0.5
          windfall run --set snapshots.count=168 --set market.coupling=shc
          windfall run --set "set.links.German Bight-Diele.p_nom=6000"
          windfall run study.toml --resume --executor slurm --time 30 --memory 2G

        DIR/summary.csv compares the cases. DIR/CASE/ has each one's prices, volumes,
        flows and binding limits. Running again replaces Windfall's own files and no
        others. A run that is stopped keeps its finished cases, and --resume goes on.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation) =>
        new CaseCommand<LoadedStudy, LoadedCase>(
            Sources.Study,
            (Template.NorthSea, "The built-in North Sea study: a stylised grid, synthetic wind, sun and load."),
            (study, provenance, folder) => new StudyRun(study, provenance, folder),
            summaries => MarketComparison.Print(terminal, summaries))
        {
            Workbook = ResultsWorkbook.File([]),
        }
        .Create(
            "Clear the market in every case of a study, and compare the cases.",
            ("STUDY", "A study file. Without one, the built-in North Sea study."),
            terminal,
            cancellation)
        .WithHelp(Lesson);
}
