using System.Diagnostics;
using Windfall.Sweeps.Folders;

namespace Windfall.Sweeps.Clusters;

/// <summary>Puts one sweep's tasks into Slurm's queue, watches them, and takes them out again.</summary>
internal sealed class SlurmQueue(ResultsFolder results, SlurmFiles files)
{
    // The same for every sweep: all that varies comes as arguments, which a shell does not read as code.
    private const string Script = "#!/bin/sh\nexec \"$@\"\n";

    // Controllers are restarted now and then, and the tasks outlive that.
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromMinutes(2);

    // Since Slurm last answered. If it never has, waiting would only hide a wrong set-up.
    private readonly Stopwatch silence = new();

    /// <summary>Submits the job's round as arrays, and gives their numbers.</summary>
    public string[] Submit(SlurmJob job, CancellationToken cancellation)
    {
        File.WriteAllText(files.Script, Script);
        var (plan, settings) = (results.Plan, job.Settings);
        string[] task =
        [
            Path.GetFullPath(files.Script), .. job.Tool, plan.Source.Command, "--out", Path.GetFullPath(results.Root),
            "--format", plan.Format, "--threads", $"{settings.Cpus}",
            .. plan.RunFiles.Contains("report.html") ? [] : (string[])["--no-report"],
        ];
        List<string> numbers = [];
        for (var first = 0; first < job.Tasks.Length; first += job.ArraySize)
        {
            cancellation.ThrowIfCancellationRequested();
            numbers.Add(Slurm.Submit(job,
            [
                $"--array=0-{Math.Min(job.ArraySize, job.Tasks.Length - first) - 1}{(settings.AtOnce is { } most ? $"%{most}" : "")}",
                "--nodes=1", "--ntasks=1", $"--cpus-per-task={settings.Cpus}", "--no-requeue", .. settings.Options,
                $"--chdir={Path.GetFullPath(results.Root)}", $"--output={LogPattern(job, first)}",
                .. task, SlurmTask.Option, SlurmTask.Ticket(job, first),
            ]));
            silence.Restart();
        }

        return [.. numbers];
    }

    public string LogOf(SlurmJob job, int task) =>
        Path.Combine(files.Logs, $"{job.Round}-{task / job.ArraySize}-{task % job.ArraySize}.log");

    /// <summary>Returns once Slurm has none of the job's tasks. It asks ever less often, to spare the controller.</summary>
    public void Wait(SlurmJob job, Action<string> tell, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var state = Slurm.Queue(job);
                silence.Restart();
                if (state.IsEmpty)
                    return;
                tell(state.ToString());
            }
            catch (SlurmException error)
                when (cancellation.IsCancellationRequested || (silence.IsRunning && silence.Elapsed < LongestOutage))
            {
                tell(error.Message);
            }

            cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 10, 0.5, 30)));
        }
    }

    /// <summary>Cancels the job's tasks, and waits for them to stop writing.</summary>
    public void Cancel(SlurmJob job)
    {
        Slurm.Cancel(job);
        using var patience = new CancellationTokenSource(LongestFarewell);
        try
        {
            Wait(job, _ => { }, patience.Token);
        }
        catch (OperationCanceledException)
        {
            throw new SlurmException($"The tasks of {job.Name} are cancelled, but have not yet ended.");
        }
    }

    // Slurm reads % in the path as a pattern, and a backslash as turning all patterns off.
    private string LogPattern(SlurmJob job, int first) => Path.GetFullPath(files.Logs) is var logs && logs.Contains('\\')
        ? "/dev/null"
        : $"{logs.Replace("%", "%%", StringComparison.Ordinal)}/{job.Round}-{first / job.ArraySize}-%a.log";
}
