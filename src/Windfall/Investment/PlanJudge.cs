using System.Diagnostics;
using Windfall.Markets;
using Windfall.Optimization;
using Windfall.Studies;

namespace Windfall.Investment;

/// <summary>A plan of links, with the electrolysers and the welfare that follow from it.</summary>
/// <param name="ElectrolyserValuePerMw">What one MW of each earns at the duals of the electrolysers' program.</param>
internal sealed record Verdict(Plan Plan, double Welfare, double[] ElectrolyserValuePerMw);

/// <summary>The best plan so far, and how far the search has come.</summary>
internal sealed record PlanningProgress(string Stage, double Share, int Evaluations, Verdict? Best, double? Bound);

/// <summary>Finds the welfare of plans, each only once, and keeps the clock. Several searches may ask at once.</summary>
internal sealed class PlanJudge(StudyCase study, InvestmentSettings candidates, Action<PlanningProgress>? progress) : IDisposable
{
    // Up to this many snapshots, a plan is too little work to share out, and the bases of one plan mostly serve the next.
    private const int FewSnapshots = 200;

    // A search sees only its own verdicts and those of searches that ended before it began, lest its last bits hang on the timing.
    private readonly Dictionary<string, Verdict> kept = [];
    private readonly HashSet<string> judged = [];
    private readonly List<BasisShelf> shelves = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private PlanningProgress state = new("", 0, 0, null, null);

    /// <summary>No plan has more welfare.</summary>
    public double Bound { get; set; } = double.PositiveInfinity;

    /// <summary>Whether anything was cut short by the time limit.</summary>
    public bool RanOutOfTime { get; private set; }

    public bool IsOutOfTime() => RanOutOfTime |= clock.Elapsed > candidates.TimeLimit;

    public bool IsOptimal(Verdict verdict) => Bound - verdict.Welfare <= Tolerances.OfWelfare(Bound);

    /// <summary>No search may be under way.</summary>
    public BasisShelf? NewShelf()
    {
        if (study.Network.CouplesSnapshots || study.Network.Snapshots.Length > FewSnapshots)
            return null;
        shelves.Add(new());
        return shelves[^1];
    }

    /// <param name="own">The verdicts of the search that asks, by <see cref="Plan.Key"/>.</param>
    public Verdict Judge(IEnumerable<double> links, Dictionary<string, Verdict> own, BasisShelf? shelf, RunOptions options)
    {
        var linkMw = Plan.Rounded(links.Select((mw, i) => Math.Clamp(mw, 0, candidates.Links[i].LimitMw)));
        var key = Plan.Key(linkMw);
        if (!kept.TryGetValue(key, out var verdict) && !own.TryGetValue(key, out verdict))
            own[key] = verdict = Evaluate(study with { Shelf = shelf }, linkMw, shelf is null ? options : options with { Threads = 1 });
        Tell(now =>
        {
            judged.Add(key);
            return now with { Evaluations = judged.Count, Best = now.Best?.Welfare >= verdict.Welfare ? now.Best : verdict };
        });
        return verdict;
    }

    /// <summary>Shares what some searches found. No search may be under way.</summary>
    public void Keep(IEnumerable<SearchPath> ended)
    {
        foreach (var verdict in ended.SelectMany(path => path.Tried))
            kept.TryAdd(Plan.Key(verdict.Plan.LinkMw), verdict);
    }

    public void Begin(string stage, double share) => Tell(now => now with { Stage = stage, Share = Math.Max(share, now.Share) });

    public void Dispose() => shelves.ForEach(shelf => shelf.Dispose());

    private void Tell(Func<PlanningProgress, PlanningProgress> change)
    {
        lock (gate)
        {
            state = change(state) with { Bound = double.IsFinite(Bound) ? Bound : null };
            progress?.Invoke(state with { Share = Math.Min(Math.Max(state.Share, clock.Elapsed / candidates.TimeLimit ?? 0), 1) });
        }
    }

    private Verdict Evaluate(StudyCase study, double[] linkMw, RunOptions options)
    {
        var baseCases = new BaseCases(study.Network.Snapshots.Length);
        var built = candidates.Electrolysers.Length == 0
            ? new CapacityOptimum([], 0, [])
            : CapacityProgram.Electrolysers(study, candidates, linkMw, baseCases, options);
        var plan = new Plan(candidates, linkMw, built.CapacityMw);
        var market =
            new Simulation(study with { Network = plan.Build(study.Network), Contracts = [] }).Clear(NoSink.Instance, options, baseCases);
        return new Verdict(plan, market.Accounts.Welfare - plan.LinkCost - plan.ElectrolyserCost, built.ValuePerMw);
    }
}
