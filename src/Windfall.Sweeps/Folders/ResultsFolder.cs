using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Windfall.Sweeps.Clusters;
using Windfall.Tables;

namespace Windfall.Sweeps.Folders;

/// <summary>
/// The folder that a run writes to. Each case is built out of sight and appears as soon as it is finished. The summary is withdrawn before
/// the first does, and made anew by <see cref="Publish"/>, so it never describes other results than those beside it.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    // File managers leave these wherever a user looks. They are carried over to the new folder.
    private static readonly string[] Litter = [".DS_Store", "Thumbs.db", "desktop.ini", ".directory"];

    private readonly LockScope scope;
    private readonly FolderLock folderLock;
    private readonly SweepNotes notes;
    private readonly Dictionary<string, string> folders;
    private readonly ConcurrentDictionary<string, Unfinished> failures = [];
    private readonly Lock gate = new();
    private FinishedCases finished;

    /// <param name="assigned">The cases' folders, for a task that has been told them and so need not read every other case's.</param>
    public ResultsFolder(string path, SweepPlan plan, LockScope scope, Dictionary<string, string>? assigned = null)
    {
        (Root, Plan, this.scope, notes) = (path, plan, scope, new SweepNotes(path));

        // Before the lock for the better message, and after it to be sure.
        RefuseIfOnSlurm();
        folderLock = new FolderLock(path, scope);
        try
        {
            RefuseIfOnSlurm();
            if (scope != LockScope.Task)
                FileInUseException.Advising("and run again.", () => folderLock.Recover());
            finished = new FinishedCases(path, assigned?.Values);
            folders = assigned ?? FolderNames.Assign(plan.Cases.Select(c => c.Name), finished.Folders);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public string Root { get; }

    public SweepPlan Plan { get; }

    /// <summary>Whether this run has changed anything.</summary>
    public bool HasBegun { get; private set; }

    public bool IsHeld => folderLock.IsHeld;

    public bool IsCurrent(PlannedCase planned) => finished.IsCurrent(planned);

    public string FolderNameOf(PlannedCase planned) => folders[planned.Name];

    /// <summary>
    /// Refuses the folder if writing these cases and the summary would replace an input of the run, a file that is open elsewhere, or
    /// anything that Windfall did not write.
    /// </summary>
    /// <param name="inputs">The plan's, if null.</param>
    public void Reserve(IEnumerable<PlannedCase> cases, OwnInputs? inputs = null)
    {
        inputs ??= OwnInputs.Of(Plan.Source);
        void Claim(IEnumerable<FileSystemInfo?> found, FileInventory? inventory)
        {
            FileSystemInfo[] entries = [.. found.OfType<FileSystemInfo>().Where(entry => !Litter.Contains(entry.Name))];
            inputs.RefuseAny(entries);
            FileInUseException.ThrowIfAny(entries);
            foreach (var entry in entries)
                Refuse(entry, inventory);
        }

        FileInUseException.Advising("and run again. Nothing was changed.", () =>
        {
            string[] names = ["summary.csv", FileInventory.OfRun, .. Plan.RunFiles];
            var manifest = FileInventory.Read(Root, FileInventory.OfRun);
            Claim([.. names.Select(name => Staging.Find(Path.Combine(Root, name))), .. Staging.RunFilesIn(Root)], manifest);
            foreach (var planned in cases)
            {
                var present = Staging.Find(Path.Combine(Root, folders[planned.Name]));
                var entries = present is DirectoryInfo { LinkTarget: null } folder ? folder.GetFileSystemInfos() : [present!];
                Claim(entries, finished.Find(planned.Name));
            }
        });
    }

    /// <summary>Puts the plan in the summary's place, so that a merge can tell what is lacking however this run ends.</summary>
    public void Begin()
    {
        if (!IsHeld)
            throw new IOException($"This run stood still for so long that another has taken over {Root}");
        lock (gate)
        {
            if (HasBegun)
                return;
            if (scope != LockScope.Task)
                Put(notes.PlanPath, Plan.ToJson());
            try
            {
                Staging.Withdraw(Root);
            }
            catch (FileInUseException)
            {
                // It was opened since the run began. That must cost no case, so the old summary stays until it is published over.
            }

            HasBegun = true;
        }
    }

    /// <summary>Builds a case and puts it in place. Several threads may each add one.</summary>
    /// <param name="write">Writes the case's files into the folder that it is given, and returns what its inventory is to hold.</param>
    /// <returns>The case's folder.</returns>
    public string Add(PlannedCase planned, Func<string, JsonObject> write, int threads = 1)
    {
        using var staging = folderLock.NewStaging();
        var folder = Directory.CreateDirectory(Path.Combine(staging.New, folders[planned.Name])).FullName;
        var content = write(folder);
        (content["name"], content["folder"]) = (planned.Name, folders[planned.Name]);
        (content["format"], content["fingerprint"]) = (Plan.Format, planned.Fingerprint);
        var inventory = FileInventory.Write(folder, FileInventory.OfCase, content, threads);
        Begin();

        // What is committed but cannot be put in place stays aside, and the next run settles it.
        FileInUseException.Advising("and run again with --resume. The new results are kept until then.", staging.Commit);
        finished.Add(inventory);
        return finished.FolderOf(inventory);
    }

    /// <summary>Notes why a case was not added. An earlier result of it stays.</summary>
    public void Fail(PlannedCase planned, Unfinished failure)
    {
        failures[planned.Name] = failure;
        BestEffort.Run(() =>
        {
            Begin();
            if (failure.HasFailed)
                Put(notes.FailurePath(planned), failure.ToJson());
        });
    }

    /// <summary>Writes a file of Windfall's own whole or not at all.</summary>
    public void Put(string path, JsonObject json)
    {
        using var staging = folderLock.NewStaging();
        staging.Put(path, draft => FileInventory.WriteJson(draft, json));
    }

    /// <summary>Takes in what the tasks of a Slurm sweep have left, once all have ended.</summary>
    public void Gather()
    {
        folderLock.Recover(ended: LockScope.Task);
        finished = new FinishedCases(Root);
    }

    /// <summary>Writes summary.csv, the manifest and the other files that are made from all cases.</summary>
    public RunOutcome Publish(IEnumerable<RunFile> runFiles)
    {
        var listing = new Listing(Plan, finished, planned => failures.GetValueOrDefault(planned.Name) ?? notes.FailureOf(planned));
        Begin();
        using (var staging = folderLock.NewStaging())
        {
            listing.Write(Directory.CreateDirectory(staging.New).FullName, runFiles);
            FileInUseException.Advising("and run again with --resume. The finished cases are kept.", () =>
            {
                FileInUseException.ThrowIfAny(Staging.RunFilesIn(Root));
                staging.Commit();
            });
        }

        if (listing.IsComplete && listing.Unfinished is [])
            BestEffort.Run(notes.Clear);
        var lacking = listing.Unfinished.ToDictionary(one => one.Name);
        var outcome = Outcome([.. Plan.Cases.Where(c => c.IsWanted)], lacking);
        return outcome with { Summaries = listing.Summaries, Warnings = [.. Warnings(listing, outcome), .. outcome.Warnings] };
    }

    /// <summary>How some cases fared, without a summary.</summary>
    public RunOutcome Outcome(PlannedCase[] cases, Dictionary<string, Unfinished>? lacking = null)
    {
        List<Unfinished> unfinished = [];
        List<string> warnings = [];
        foreach (var name in cases.Select(c => c.Name))
        {
            if ((failures.GetValueOrDefault(name) ?? lacking?.GetValueOrDefault(name)) is { } lack)
                unfinished.Add(lack);
            else if (finished.Find(name)?.Json["warnings"] is JsonArray own)
                warnings.AddRange(own.Select(warning => Plan.Cases.Length > 1 ? $"Case '{name}': {warning}" : $"{warning}"));
        }

        return new(cases.Length, [.. unfinished], [.. warnings]);
    }

    public void Dispose() => folderLock.Dispose();

    // On what a reader could take for this run's.
    private IEnumerable<string> Warnings(Listing listing, RunOutcome outcome)
    {
        static string Quote(IEnumerable<string> names) => Wording.Some([.. names]);
        if (Quote(listing.Cases.Where(c => c.IsOutdated).Select(c => c.Summary.Case)) is { Length: > 0 } names)
            yield return $"The summary keeps earlier results that were made from other settings or input files: {names}.";
        if (Quote(listing.Unfinished.Except(outcome.Unfinished).Select(c => c.Name)) is { Length: > 0 } failed)
            yield return $"The summary lists cases that failed in an earlier run: {failed}.";
        var others = finished.Folders.ExceptBy(Plan.Cases.Select(c => c.Name), c => c.Key).Select(c => c.Value);
        if (Quote(others.Order(StringComparer.Ordinal)) is { Length: > 0 } strays)
            yield return $"{Root} also holds earlier cases that this study does not have. They stay, but are not in the summary: {strays}.";
    }

    // Its tasks hold no lock while they wait in the queue.
    private void RefuseIfOnSlurm()
    {
        if (scope != LockScope.Task && scope != LockScope.Collector && new SlurmFiles(Root).HasJob)
        {
            throw new InputException(new Place(Root), "a sweep on Slurm is using this folder. "
                + "Finish it with 'windfall collect', or end it with 'windfall collect --cancel'.");
        }
    }

    // Another shard may be withdrawing the summary at this moment.
    private void Refuse(FileSystemInfo? entry, FileInventory? inventory)
    {
        if (entry is not null && inventory?.Covers(entry) != true && Staging.Find(entry.FullName) is not null)
        {
            throw new InputException(
                new Place(Path.Combine(Root, Path.GetRelativePath(Root, entry.FullName))),
                "this run would replace it, but Windfall did not write it, or it has changed since. Move it, or choose another --out.");
        }
    }
}
