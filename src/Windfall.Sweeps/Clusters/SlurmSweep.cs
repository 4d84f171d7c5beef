using System.Text.RegularExpressions;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Sweeps.Clusters;

/// <summary>
/// Runs cases on Slurm, in rounds: once the queue is empty, the cases that were lost are submitted again. The tasks write straight into the
/// results folder, and all of the sweep's state is in it too, so any later process can take over the watch.
/// </summary>
internal sealed partial class SlurmSweep : IDisposable
{
    // Every task takes seconds to start, and sites limit the jobs of a user.
    private const int UsualTasks = 1000;

    private readonly ResultsFolder results;
    private readonly SlurmFiles files;
    private readonly SlurmQueue queue;
    private SlurmJob job;

    private SlurmSweep(ResultsFolder results, SlurmJob job)
    {
        (this.results, this.job, files) = (results, job, new SlurmFiles(results.Root));
        queue = new SlurmQueue(results, files);
    }

    public SweepPlan Plan => results.Plan;

    /// <summary>How many cases the sweep is to compute.</summary>
    public int CaseCount => job.Due.Length;

    /// <summary>Checks the cases and submits those that are due. If Slurm refuses them, nothing has changed.</summary>
    /// <param name="tool">The program and first arguments that start Windfall on a node.</param>
    public static SlurmSweep Submit<TCase>(CaseRun<TCase> run, string[] tool, Action<string> tell, CancellationToken cancellation)
        where TCase : class, INamedCase
    {
        var settings = SlurmSettings.Read(run.Loaded.Path, run.Cases);
        Slurm.Require("sbatch", "squeue", "scancel");
        var results = new ResultsFolder(run.Out, run.Plan(run.Cases), LockScope.Whole);
        try
        {
            var due = run.Due(results, Array.FindAll(results.Plan.Cases, c => c.IsWanted));
            var cases = Array.ConvertAll(due is [] ? [] : run.Check(due, cancellation), c => new TaskCase(c, results.FolderNameOf(c)));
            var name = $"windfall-{Guid.NewGuid().ToString("N")[..12]}";
            var sweep = new SlurmSweep(results, new(name, tool, Environment.CurrentDirectory, settings, [.. cases.Select(c => c.Folder)]));
            sweep.Start(cases, tell, cancellation);
            return sweep;
        }
        catch
        {
            results.Dispose();
            throw;
        }
    }

    /// <summary>Takes over the sweep that is using a folder; null if none is.</summary>
    public static SlurmSweep? Open(string folder)
    {
        var files = new SlurmFiles(folder);
        if (!files.HasJob)
            return null;
        Slurm.Require("sbatch", "squeue", "scancel");
        var results = new ResultsFolder(folder, SweepPlan.Read(files.Plan), LockScope.Collector);
        try
        {
            return new(results, SlurmJob.Read(files.Job));
        }
        catch
        {
            results.Dispose();
            throw;
        }
    }

    /// <summary>Waits for the last round to end.</summary>
    public void Wait(Action<RunProgress>? progress, CancellationToken cancellation)
    {
        void WaitForRound() => queue.Wait(job, status => progress?.Invoke(Progress(status)), cancellation);
        for (WaitForRound(); Retry(cancellation); WaitForRound())
            progress?.Invoke(Progress("submitted") with { IsNews = true });
    }

    /// <summary>Looks once, and submits lost cases again if a round has ended. Null if nothing is left to wait for.</summary>
    public RunProgress? Poll(CancellationToken cancellation) =>
        Slurm.Queue(job) is { IsEmpty: false } state ? Progress(state.ToString())
        : Retry(cancellation) ? Progress("submitted")
        : null;

    /// <summary>Ends the sweep and writes its summary, once no task is left.</summary>
    public RunOutcome Finish(RunFile[] runFiles)
    {
        results.Gather();
        var (due, done) = (job.Due.ToHashSet(), Names(files.Done));
        var tasks = job.Tasks.Index().SelectMany(task => task.Item, (task, c) => (c.Folder, task.Index)).ToDictionary();
        foreach (var planned in Plan.Cases.Where(c => due.Contains(results.FolderNameOf(c)) && !done.Contains(results.FolderNameOf(c))))
        {
            var folder = results.FolderNameOf(planned);
            if (FailureOf(folder) is { } failure)
                results.Fail(planned, failure);
            else if (job.Round > job.Settings.Retries && !results.IsCurrent(planned) && tasks.TryGetValue(folder, out var task))
                results.Fail(planned, new(planned.Name, Fate.Failed, Loss(queue.LogOf(job, task))));
        }

        var outcome = results.Publish(runFiles);
        files.Clear(keepLogs: outcome.Unfinished.Length > 0);
        return outcome with { Skipped = outcome.CaseCount - due.Count };
    }

    /// <summary>Cancels the tasks and writes the summary of what is finished.</summary>
    /// <returns>A sentence on that.</returns>
    public string Cancel(RunFile[] runFiles)
    {
        queue.Cancel(job);

        // What is cancelled is missing, not lost.
        job = job with { Tasks = [] };
        Finish(runFiles);
        return $"The jobs on Slurm are cancelled. {RunStoppedException.Kept(results)}";
    }

    public void Dispose() => results.Dispose();

    private static HashSet<string> Names(string folder) => [.. Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path))];

    private void Start(TaskCase[] cases, Action<string> tell, CancellationToken cancellation)
    {
        files.Clear();
        try
        {
            Array.ForEach([files.Done, files.Failed, files.Logs], folder => Directory.CreateDirectory(folder));
            results.Put(files.Plan, Plan.ToJson());
            if (cases is [])
                return;
            var numbers = SubmitRound(cases, job.Settings.CasesPerTask ?? ((cases.Length - 1) / UsualTasks) + 1, cancellation);
            results.Begin();
            tell($"Submitted {cases.Length} case{(cases.Length == 1 ? "" : "s")} in {job.Tasks.Length} "
                + $"task{(job.Tasks.Length == 1 ? "" : "s")}, named {job.Name}, as job {string.Join(", ", numbers)}.");
        }
        catch (Exception error)
        {
            // Earlier arrays may have been accepted. Any task that escapes this finds its job gone.
            try
            {
                queue.Cancel(job);
            }
            catch (SlurmException)
            {
            }

            BestEffort.Run(() => files.Clear());
            cancellation.ThrowIfCancellationRequested();
            if (error is SlurmException)
                throw new InputException($"{error.Message} Check the keys of [slurm]; slurm.cases_per_task makes fewer jobs.");
            throw;
        }
    }

    private string[] SubmitRound(TaskCase[] cases, int casesPerTask, CancellationToken cancellation)
    {
        var size = Slurm.MaxArraySize(job);
        if (size == 0)
            throw new SlurmException("This cluster allows no job arrays, as its MaxArraySize is 0, so use --shard.");
        job = job with { Round = job.Round + 1, Tasks = [.. cases.Chunk(casesPerTask)], ArraySize = size };
        results.Put(files.Job, job.ToJson());
        return queue.Submit(job, cancellation);
    }

    /// <summary>Submits the cases that did not finish and might yet. False if there are none, or their chances are used up.</summary>
    private bool Retry(CancellationToken cancellation)
    {
        var done = Names(files.Done);
        TaskCase[] lost =
            [.. job.Tasks.SelectMany(task => task).Where(c => !done.Contains(c.Folder) && FailureOf(c.Folder)?.Fate != Fate.Refused)];
        if (lost is [] || job.Round > job.Settings.Retries)
            return false;
        Array.ForEach(lost, c => File.Delete(Path.Combine(files.Failed, c.Folder)));

        // They are spread over as many tasks as there were, so that a case which kills its task takes fewer others with it.
        var last = job;
        try
        {
            SubmitRound(lost, ((lost.Length - 1) / job.Tasks.Length) + 1, cancellation);
        }
        catch (SlurmException)
        {
            // A refusal uses up no chance.
            queue.Cancel(job);
            results.Put(files.Job, (job = last).ToJson());
            throw;
        }

        return true;
    }

    private Unfinished? FailureOf(string folder) => Unfinished.Read(Path.Combine(files.Failed, folder));

    private RunProgress Progress(string status)
    {
        var (done, failed) = (Names(files.Done).Count, Names(files.Failed).Count);
        var notes = $"{(failed > 0 ? $"; {failed} failed" : "")}{(job.Round > 1 ? $"; lost cases in round {job.Round}" : "")}";
        return new("", done + failed, CaseCount, (double)(done + failed) / CaseCount, status + notes);
    }

    // Slurm writes there why it ended a task: its time limit, its memory or a user.
    private string Loss(string log)
    {
        var lines = File.Exists(log) ? File.ReadAllLines(log) : [];
        var last = Array.FindLast(lines, Cause().IsMatch) ?? Array.FindLast(lines, FromSlurm().IsMatch)
            ?? Array.FindLast(lines, line => line.Trim() != "");
        return $"Its task was lost {(job.Round == 1 ? "once" : $"{job.Round} times")}. "
            + (last is null ? "It left no log: do all nodes share the results folder?" : $"{log} says: {Wording.OneLine(last)}");
    }

    [GeneratedRegex(@"\*\*\* (JOB|STEP) .*\*\*\*|oom.kill|memory limit", RegexOptions.IgnoreCase)]
    private static partial Regex Cause();

    // From 25.05 on its lines start with the time, and no longer with the daemon's name.
    [GeneratedRegex(@"slurmstepd|^\[\d{4}-\d\d-\d\dT[^\]]*\]")]
    private static partial Regex FromSlurm();
}
