using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Cli.Templates;
using Windfall.Formats.Assessment;
using Windfall.Formats.Markets;

namespace Windfall.Cli.Commands;

internal static class AssessCommand
{
    private const string Lesson = """
        Examples:
          windfall assess
          windfall assess study.toml --set assessment.discount_rate=0.06
          windfall assess study.toml --set assessment.methods=toot --executor slurm

        The network holds every project, as built. TOOT takes each out of that grid, PINT
        puts each into the grid without any, and the Shapley value is its mean gain over
        all orders of building. DIR/projects.csv has each project's worth, and
        DIR/project-countries.csv each country's, with the transfers that make the losers
        whole. 'windfall new assessment DIR' writes the built-in example for you to edit.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation) =>
        new CaseCommand<LoadedStudy, LoadedCase>(
            Sources.Assessment,
            (Template.Assessment, "The built-in example: two hybrid cables in a stylised North Sea, with a synthetic year."),
            (study, provenance, folder) => new AssessmentRun(study, provenance, folder),
            summaries => AssessmentComparison.Print(terminal, summaries))
        .Create(
            "Find what grid projects are worth to each country, and who should pay.",
            ("STUDY", "A study file with an [assessment] table. Without one, the built-in example."),
            terminal,
            cancellation)
        .WithHelp(Lesson);
}
