using Windfall.Assessment;
using Windfall.Formats.Markets;
using Windfall.Studies;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Formats.Assessment;

/// <summary>The grids that some cases need. Each distinct one is cleared once, and settled at once for every case that has it.</summary>
/// <param name="store">Null to keep nothing on disk.</param>
internal sealed class GridPool(LoadedStudy study, GridStore? store = null)
{
    private readonly GridKeys keys = new(study);
    private readonly Dictionary<string, Clearing> clearings = [];
    private readonly Dictionary<(string Case, ProjectSet Built), (Clearing Clearing, string Outcome)> grids = [];
    private int cleared;

    public int DistinctCount => clearings.Count;

    /// <summary>How many have been cleared so far.</summary>
    public int ClearedCount => cleared;

    /// <summary>As in "without 'A'".</summary>
    public static string Describe(AssessmentSettings settings, ProjectSet built)
    {
        string Names(bool areBuilt) => Wording.Some([.. settings.Projects.Where((_, p) => built.Has(p) == areBuilt).Select(p => p.Name)]);
        return built == settings.All ? "with all projects"
            : 2 * built.Count >= settings.Projects.Length || settings.Projects.Length == 1 ? $"without {Names(false)}"
            : built.Count == 0 ? "without any project"
            : $"with only {Names(true)}";
    }

    /// <summary>Adds a case's grids, and checks all that can be checked of them without solving.</summary>
    public void Add(LoadedCase loaded, CancellationToken cancellation)
    {
        var settings = loaded.Assessment!;
        foreach (var built in settings.Grids)
        {
            cancellation.ThrowIfCancellationRequested();
            var grid = settings.Lacking(built).TakeFrom(loaded.Case);
            var (key, outcome) = keys.Of(loaded, grid);
            if (!clearings.TryGetValue(key, out var clearing))
                clearings[key] = clearing = new Clearing();
            if (clearing.Cases.TryAdd(outcome, grid))
                Naming(settings, built, () => new Simulation(grid));
            grids[(loaded.Name, built)] = (clearing, outcome);
        }
    }

    /// <summary>Several threads may call it at once. One that needs the grid that another is clearing waits for it.</summary>
    public GridOutcome Outcome(LoadedCase loaded, ProjectSet built, RunOptions options) => Naming(loaded.Assessment!, built, () =>
    {
        var (clearing, key) = grids[(loaded.Name, built)];
        lock (clearing)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (!clearing.Outcomes.ContainsKey(key) && store?.Find(key) is { } kept)
                return kept;
            if (!clearing.Outcomes.ContainsKey(key))
                Clear(clearing, clearing.Cases[key], options);
            return clearing.Outcomes[key]();
        }
    });

    private static T Naming<T>(AssessmentSettings settings, ProjectSet built, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (built != settings.All)
        {
            throw new InputException(error.Place, $"in the grid {Describe(settings, built)}: {error.Problem}");
        }
    }

    private void Clear(Clearing clearing, StudyCase grid, RunOptions options)
    {
        var market = Interruptible.Run(() => new Simulation(grid), options.Cancellation).Clear(NoSink.Instance, options);
        Interlocked.Increment(ref cleared);
        foreach (var (key, other) in clearing.Cases)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            try
            {
                var outcome = GridOutcome.Of(new CaseResult(market, other.Contracts, other.Owners));
                store?.Keep(key, outcome);
                clearing.Outcomes[key] = () => outcome;
            }
            catch (InputException error)
            {
                // A contract that cannot be settled fails its own case, not the one that came first.
                clearing.Outcomes[key] = () => throw error;
            }
        }
    }

    /// <summary>Both are by the key of the outcome.</summary>
    private sealed class Clearing
    {
        public Dictionary<string, StudyCase> Cases { get; } = [];

        public Dictionary<string, Func<GridOutcome>> Outcomes { get; } = [];
    }
}
