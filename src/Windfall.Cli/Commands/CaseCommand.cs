using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Cli.Templates;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Reports;
using Windfall.Sweeps;
using Windfall.Sweeps.Clusters;

namespace Windfall.Cli.Commands;

/// <summary>What the commands that run a file's cases share: the options, where the cases run, and the last word.</summary>
/// <param name="Example">What runs when no file is named.</param>
/// <param name="Print">Shows the outcome of a run.</param>
internal sealed record CaseCommand<TFile, TCase>(
    Source<TFile> Source,
    (Template Template, string Notice) Example,
    Func<TFile, Provenance, string, CaseRun<TCase>> CreateRun,
    Action<Summary[]> Print)
    where TFile : LoadedFile
    where TCase : class, INamedCase
{
    /// <summary>Options that stand for <c>--set key=value</c>.</summary>
    public (Option<string> Option, string Key)[] Shortcuts { get; init; } = [];

    /// <summary>What <c>--xlsx</c> writes; null if the command has no such option.</summary>
    public RunFile? Workbook { get; init; }

    public Command Create(string description, (string Name, string Description) argument, Terminal terminal, CancellationToken cancellation)
    {
        var path = new Argument<string?>(argument.Name) { Description = argument.Description, Arity = ArgumentArity.ZeroOrOne };
        var command = new Command(Source.Command, description) { path };
        var input = new StudyOptions(command);
        var output = new OutputOptions(command);
        Array.ForEach(Shortcuts, shortcut => command.Add(shortcut.Option));
        var xlsx = OutputOptions.XlsxOption();
        if (Workbook is not null)
            command.Add(xlsx);
        var sweep = new SweepOptions(command);
        command.SetAction(parsed =>
        {
            var (folder, threads, format) = (output.Folder(parsed), output.Threads(parsed), output.Format(parsed));
            var (name, shard, usesSlurm) = (parsed.GetValue(path), sweep.Shard(parsed), sweep.UsesSlurm(parsed));
            NetworkSource.RefuseAsResultsFolder(folder);
            var display = new RunDisplay(terminal, folder, input.Quiet(parsed));
            CaseRun<TCase> Load(string? name, string[] overrides, IReadOnlySet<string>? only = null)
            {
                var source = Source.For(only).Until(cancellation);
                var (file, provenance) = name is null ? source.FromTemplate(Example.Template, overrides) : source.FromFile(name, overrides);
                var run = CreateRun(file, provenance, folder) with { Format = format, Threads = threads };
                run = Workbook is not null && parsed.GetValue(xlsx) ? run with { Extras = [Workbook] } : run;
                return output.WantsReport(parsed) && new HtmlReport(provenance, format) { Threads = threads } is var report
                    ? run with { Report = report, Format = report.Format }
                    : run;
            }

            if (sweep.Ticket(parsed) is { } ticket)
            {
                return display.Problems(display.WithProgress(progress => SlurmTask.Run(
                    folder,
                    ticket,
                    (from, only) =>
                        Load(Path.IsPathRooted(from.Study) ? from.Study : null, [.. from.Overrides], only) with { Progress = progress },
                    cancellation)));
            }

            if (name is null)
                display.Tell(Example.Notice);
            var shortcuts = Shortcuts.Where(s => parsed.GetValue(s.Option) is not null).Select(s => $"{s.Key}={parsed.GetValue(s.Option)}");
            string[] cpus = usesSlurm && parsed.GetValue<string>("--threads") is not null ? [$"slurm.cpus={threads}"] : [];
            var run = Load(name, [.. input.Overrides(parsed), .. shortcuts, .. sweep.Overrides(parsed), .. cpus]);
            run = run with { Selected = input.Select(parsed, run.Cases, c => c.Name), Shard = shard, Resume = sweep.Resume(parsed) };
            display.Warn(run.Loaded.Warnings, "'windfall check' lists all.");

            if (usesSlurm)
                return OnSlurm(run, display, sweep.Detach(parsed), cancellation);
            var outcome = display.WithProgress(progress => (run with { Progress = progress }).Execute(cancellation));
            return shard is null ? display.End(outcome, run.AllRunFiles, Print) : display.EndShard(outcome, shard);
        });
        return command;
    }

    private int OnSlurm(CaseRun<TCase> run, RunDisplay display, bool detach, CancellationToken cancellation)
    {
        // Under 'dotnet windfall.dll' the process is the host, which needs to be told the rest.
        string[] tool = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, $"{typeof(App).Assembly.GetName().Name}.dll")]
            : [Environment.ProcessPath!];
        using var sweep = SlurmSweep.Submit(run with { Threads = Environment.ProcessorCount }, tool, display.Tell, cancellation);
        if (detach && sweep.CaseCount > 0)
        {
            display.Tell($"You can log out. To finish the sweep: {display.Command("collect")}");
            return ExitCode.Done;
        }

        try
        {
            CollectCommand.Wait(sweep, display, cancellation);
        }
        catch (OperationCanceledException)
        {
            throw new RunStoppedException(CollectCommand.Cancel(sweep, run.AllRunFiles, display));
        }

        return display.End(sweep.Finish(run.AllRunFiles), run.AllRunFiles, Print);
    }
}
