using System.Runtime.ExceptionServices;
using System.Text.Json.Nodes;
using Windfall.Optimization;
using Windfall.Sweeps.Clusters;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Sweeps;

/// <summary>Runs the cases of any kind of file into a results folder.</summary>
internal abstract record CaseRun<TCase>(LoadedFile Loaded, TCase[] Cases, Provenance Provenance, string Out)
    where TCase : class, INamedCase
{
    /// <summary>The cases that are asked for, in the file's order.</summary>
    public TCase[] Selected { get; init; } = Cases;

    /// <summary>This process's share of them. A shard leaves the summary to a merge.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether to skip the cases whose results are there, and current.</summary>
    public bool Resume { get; init; }

    public ITableFormat Format { get; init; } = CsvFormat.Instance;

    /// <summary>With a report, <see cref="Format"/> must be the report's.</summary>
    public IReport? Report { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called from one thread at a time.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Told the fault of a case that fails while the others go on, from any thread.</summary>
    public Action<string, Exception>? Failed { get; init; }

    /// <summary>Files beside summary.csv that are written only on request.</summary>
    public RunFile[] Extras { get; init; } = [];

    /// <summary>The files beside summary.csv and the manifest.</summary>
    public RunFile[] AllRunFiles => Report is null ? [.. RunFiles, .. Extras] : [.. RunFiles, .. Extras, Report.File];

    protected abstract RunFile[] RunFiles { get; }

    private CaseOrigins Origins => field ??= new(Loaded, Cases, @case => DrawsOn((TCase)@case));

    public RunOutcome Execute(CancellationToken cancellation)
    {
        var plan = Plan(Cases);
        using var results = new ResultsFolder(Out, plan, Shard?.LockScope ?? LockScope.Whole);
        var own = Array.FindAll(plan.Cases, c => c.IsWanted);
        own = Shard?.Of(own) ?? own;
        var due = Due(results, own);

        // A lone case's fault is the run's, and changes nothing.
        var isAlone = Selected.Length == 1 && Shard is null;
        try
        {
            Compute(results, due, (planned, error) =>
            {
                if (error is not null && isAlone)
                    ExceptionDispatchInfo.Throw(Named(Cases.Length, planned.Name, error));
                if (error is not null)
                    Failed?.Invoke(planned.Name, Named(Cases.Length, planned.Name, error));
            }, cancellation);
            results.Begin();
            return (Shard is null ? results.Publish(AllRunFiles) : results.Outcome(own)) with { Skipped = own.Length - due.Length };
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && results.HasBegun)
        {
            // The summary goes first, as the report on thousands of cases may not fit in the time, or on the disk, that is left.
            if (Shard is null && AllRunFiles.Length > RunFiles.Length)
                BestEffort.Run(() => results.Publish(RunFiles));
            if (Shard is null)
                BestEffort.Run(() => results.Publish(AllRunFiles));
            throw error is OperationCanceledException
                ? RunStoppedException.Of(results)
                : new IOException($"{error.Message.TrimEnd('.')}. {RunStoppedException.Kept(results)}", error);
        }
    }

    public SweepPlan Plan(TCase[] cases)
    {
        var (chosen, format) = (Selected.Select(c => c.Name).ToHashSet(), Format.Extension.TrimStart('.'));
        var planned = Array.ConvertAll(
            cases, c => new PlannedCase(c.Name, Origins.Fingerprint(c, Provenance.Command, format), chosen.Contains(c.Name)));
        return new(Provenance, format, Array.ConvertAll(AllRunFiles, file => file.Name), planned)
        {
            About = Loaded.About,
            Labels = cases.Where(c => c.Labels.Count > 0).ToDictionary(c => c.Name, c => c.Labels),
        };
    }

    /// <summary>Those of the cases that are to be computed. It refuses a folder in which that would harm a file of the user's.</summary>
    public PlannedCase[] Due(ResultsFolder results, PlannedCase[] cases)
    {
        var due = Array.FindAll(cases, planned => !Resume || !results.IsCurrent(planned));
        results.Reserve(due, new OwnInputs(Loaded.Inputs));
        return due;
    }

    /// <summary>Checks cases without solving them, and gives them back in the order that shares the most work.</summary>
    public PlannedCase[] Check(PlannedCase[] due, CancellationToken cancellation) =>
        [.. Narrow(due).Begin(cancellation).FamiliesOf(due.Length).SelectMany(family => family).Select(index => due[index])];

    /// <summary>Checks all the cases, then computes them. Only a full disk or a missing solver lets one stop the others.</summary>
    /// <param name="ended">Told of each case, with its fault if it failed, before that is noted in the folder.</param>
    public void Compute(ResultsFolder results, PlannedCase[] due, Action<PlannedCase, Exception?> ended, CancellationToken cancellation)
    {
        if (due is [])
            return;
        var run = Narrow(due);
        var work = run.Begin(cancellation);
        new CaseLoop(Array.ConvertAll(run.Selected, c => (c.Name, Size(c))), Progress).Run(work, Threads, (index, options) =>
        {
            var (folder, fault) = ((string?)null, (Exception?)null);
            try
            {
                folder = results.Add(
                    due[index], draft => Describe(run.Selected[index], draft, work.Write(index, draft, options)), options.Threads);
            }
            catch (Exception error)
            {
                fault = (error as AggregateException)?.Flatten().InnerException ?? error;
                if (fault is OperationCanceledException or SolverException { IsUnavailable: true } || IsDiskFull(fault) || !results.IsHeld)
                    throw fault;
            }

            work.Ended?.Invoke(index, folder);
            ended(due[index], fault);
            if (fault is not null)
                results.Fail(due[index], Unfinished.Of(due[index].Name, fault));
            return fault is null;
        }, cancellation);
    }

    protected static T NamingCase<T>(int caseCount, string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw Named(caseCount, name, error);
        }
    }

    /// <summary>Checks every selected case, so that a fault in the last does not wait for the others to be solved.</summary>
    /// <remarks>It must write nothing, as a run that is stopped does not wait for it.</remarks>
    protected abstract CaseWork Start(CancellationToken cancellation);

    /// <summary>A case's weight in the progress.</summary>
    protected abstract double Size(TCase @case);

    /// <summary>The cases of other files that a case draws on.</summary>
    protected virtual IEnumerable<(LoadedFile File, INamedCase Case)> DrawsOn(TCase @case) => [];

    private static Exception Named(int caseCount, string name, Exception error) =>
        error is InputException input && caseCount > 1 && !input.Problem.Contains($"'{name}'", StringComparison.Ordinal)
            ? new InputException(input.Place, $"in case '{name}': {input.Problem}")
            : error;

    // ENOSPC, EDQUOT on Linux and on macOS, and Windows' ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL.
    private static bool IsDiskFull(Exception error) =>
        error is IOException { HResult: var code }
        && (OperatingSystem.IsWindows() ? (code & 0xFFFF) is 112 or 39 : code == 28 || code == (OperatingSystem.IsLinux() ? 122 : 69));

    private CaseWork Begin(CancellationToken cancellation) => Interruptible.Run(() => Start(cancellation), cancellation);

    private CaseRun<TCase> Narrow(PlannedCase[] due)
    {
        var byName = Cases.ToDictionary(c => c.Name);
        return this with { Selected = Array.ConvertAll(due, planned => byName[planned.Name]) };
    }

    private JsonObject Describe(TCase @case, string folder, (Summary Summary, IEnumerable<string> Warnings) result)
    {
        Report?.FinishCase(folder);
        var summary = result.Summary.ToJson();
        FileInventory.WriteJson(Path.Combine(folder, "summary.json"), summary);
        var content = (Provenance with { Inputs = Origins.InputsOf(@case) }).ToJson();
        (content["settings"], content["summary"]) = (SlurmSettings.Without(@case.Settings), summary);
        if (@case.Labels.Count > 0)
            content["labels"] = @case.Labels.DeepClone();
        if (Origins.UnreadOf(@case) is { } unread)
            content["unread"] = new JsonArray([.. unread.Select(name => (JsonNode)name)]);
        content["warnings"] = new JsonArray([.. result.Warnings.Select(warning => (JsonNode)warning)]);
        return content;
    }
}
