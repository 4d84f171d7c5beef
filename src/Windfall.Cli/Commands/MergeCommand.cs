using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Formats.Assessment;
using Windfall.Formats.Auctions;
using Windfall.Formats.Investment;
using Windfall.Formats.Markets.Results;
using Windfall.Formats.Networks;
using Windfall.Reports;
using Windfall.Sweeps;
using Windfall.Tables.Output;

namespace Windfall.Cli.Commands;

internal static class MergeCommand
{
    private const string Lesson = """
        Examples:
          windfall run study.toml --shard 1/2 & windfall run study.toml --shard 2/2; wait
          windfall merge results

          windfall merge part-1 part-2 --out results

        It writes the summary, comparison and report that one run would have, and needs
        no study. It names the cases that are missing, failed, or were made from other
        settings or inputs than those of the run that started last.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var folders = new Argument<string[]>("DIR") { Description = "The shards' results folders.", Arity = ArgumentArity.OneOrMore };
        var target = new Option<string>("--out", "-o")
        {
            HelpName = "DIR",
            Description = "The folder to copy the cases to. [default: the one folder named; for several, results]",
        };
        var (noReport, quiet) = (new Option<bool>("--no-report") { Description = "Write no report.html." }, StudyOptions.QuietOption());
        var xlsx = OutputOptions.XlsxOption();
        var command = new Command("merge", "Join the results of shards, or of a run that was killed.")
        {
            folders, target, noReport, xlsx, quiet,
        };
        command.SetAction(parsed =>
        {
            var sources = parsed.GetRequiredValue(folders);
            var folder = parsed.GetValue(target) ?? (sources is [var only] ? only : "results");
            if (sources.Append(folder).Any(string.IsNullOrWhiteSpace))
                throw new InputException("a folder's path is empty. Name a results folder.");
            var display = new RunDisplay(terminal, folder, parsed.GetValue(quiet));
            return Run(sources, display, !parsed.GetValue(noReport), cancellation, parsed.GetValue(xlsx));
        });
        return command.WithHelp(Lesson);
    }

    public static int Run(string[] sources, RunDisplay display, bool withReport, CancellationToken cancellation, bool withXlsx = false)
    {
        var plan = Merge.PlanOf(sources);
        if (withXlsx && plan.Source.Command != Sources.Study.Command && plan.Source.Command != Sources.Investment.Command)
            throw new InputException(new Place("--xlsx"), "only the results of 'run' and 'invest' have a workbook. Leave the option out.");
        plan = withXlsx ? plan with { RunFiles = [.. plan.RunFiles, ResultsWorkbook.Name] } : plan;
        NetworkSource.RefuseAsResultsFolder(display.Folder);
        var runFiles = Array.FindAll(RunFilesOf(plan), file => withReport || file.Name != HtmlReport.Name);
        plan = plan with { RunFiles = Array.ConvertAll(runFiles, file => file.Name) };
        return display.End(Merge.Run(sources, display.Folder, plan, runFiles, cancellation), runFiles, PrinterOf(plan, display.Terminal));
    }

    public static RunFile[] RunFilesOf(SweepPlan plan) => Array.FindAll(
        [
            .. Comparison.AllFiles, DesignToStrike.File, .. AssessmentFiles.All, InvestmentTables.Workbook,
            new HtmlReport(plan.Source, CsvFormat.Instance).File,
        ],
        file => plan.RunFiles.Contains(file.Name));

    public static Action<Summary[]> PrinterOf(SweepPlan plan, Terminal terminal) =>
        plan.Source.Command == Sources.Auction.Command ? cases => AuctionComparison.Print(terminal, null, cases)
        : plan.Source.Command == Sources.Investment.Command ? cases => InvestmentComparison.Print(terminal, cases)
        : plan.Source.Command == Sources.Assessment.Command ? cases => AssessmentComparison.Print(terminal, cases)
        : cases => MarketComparison.Print(terminal, cases);
}
