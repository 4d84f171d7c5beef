using Windfall.Bidding;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Investment;

/// <summary>One plan that was tried, and the best welfare up to it.</summary>
internal readonly record struct SearchStep(int Number, string Stage, Verdict Verdict, double BestWelfare);

/// <param name="Bound">What no plan can exceed under any design: the welfare of the nodal plan with perfect foresight.</param>
/// <param name="BendersWelfare">Where Benders' method stopped, if it was run.</param>
internal sealed record Planning(Verdict Best, double Bound, double? BendersWelfare, SearchStep[] Steps, bool RanOutOfTime);

/// <summary>Picks the link capacities with the most welfare, knowing how electrolysers and the market respond.</summary>
internal sealed class Planner(StudyCase study, InvestmentSettings candidates)
{
    private const double FineStepMw = 0.01;
    private const double FinestStepMw = 0.0005;
    private const int Finalists = 2;

    /// <summary>Null if the case can be planned for; else why not, as a sentence.</summary>
    public static string? Obstacle(StudyCase study) =>
        study.Bidding.Behaviour != BehaviourKind.Full
            ? "Investment is planned on offers at marginal cost. Set bidding.behaviour to \"full\"."
        : study.Network.Published is not null
            ? "A published domain has no grid to plan, and would not change with what is built. Set market.coupling to \"ahc\"."
        : study.Market.Design != Design.Nodal && !study.Redispatch.Enabled
            ? "Without redispatch a zonal market could ignore the grid that is being planned. Set redispatch.enabled to true."
        : !study.Forecast.IsPerfect || study.Later is { TraderError: > 0, ExplicitLinks: [_, ..] }
            ? "Investment is planned with perfect foresight. Set the errors in [forecast] to 0."
        : null;

    public Planning Plan(RunOptions options, Action<PlanningProgress>? progress = null)
    {
        if (Obstacle(study) is { } obstacle)
            throw new InputException(obstacle);
        options = options with { Progress = null };
        using var judge = new PlanJudge(study, candidates, progress);
        judge.Begin("nodal plan", 0);
        var exact = CapacityProgram.Nodal(study, candidates, options, judge.IsOutOfTime);
        judge.Bound = LoadValue() - exact.LeastCost;
        var nodalMw = exact.CapacityMw[..candidates.Links.Length];

        List<SearchPath> paths = [];
        SearchPath? benders = null;
        var searches = candidates.Method == PlanningMethod.Search;
        if (searches || study.Market.Design == Design.Nodal)
        {
            paths.Add(new SearchPath("nodal plan", judge, options));
            paths[0].Try(nodalMw);
        }

        if (paths is [] || (!paths[0].IsOver && study.Market.Design != Design.Nodal))
        {
            judge.Begin("benders", 0.05);
            paths.Add(benders = new SearchPath("benders", judge, options));
            Benders.Run(benders, candidates.Links);
            if (searches && !benders.IsOver && candidates.Links.Length > 0)
                Search(paths, judge, options);
        }

        var best = paths.Aggregate((a, b) => b.Best.Welfare > a.Best.Welfare ? b : a).Best;
        return new Planning(best, judge.Bound, benders?.Best.Welfare, Course(paths), judge.RanOutOfTime);
    }

    /// <summary>Improves every start roughly, the best few down to a fine step, and the best of all down to the finest.</summary>
    private void Search(List<SearchPath> paths, PlanJudge judge, RunOptions options)
    {
        var (links, draws) = (candidates.Links, new Draws(candidates.Seed));

        // The limits may be far above anything sensible, so the two known plans set the scale.
        var scale = Math.Max(paths.Max(path => path.Best.Plan.LinkMw.Max()), links.Max(link => link.LimitMw) / 16);
        var known = paths.ConvertAll(path => (path.Name, path.Best.Plan.LinkMw));
        for (var start = 1; start <= candidates.Starts; start++)
        {
            var stream = draws.For("start").For(start);
            known.Add(
                ($"start {start}", [.. links.Select(link => stream.For(NameOf(link)).Uniform(0) * Math.Min(link.LimitMw, 1.5 * scale))]));
        }

        List<SearchPath> Improve(
            List<(string Name, double[] Mw)> starts, string stage, double fromMw, double toMw, double share, double span)
        {
            var single = options with { Threads = Math.Max(options.Threads / starts.Count, 1) };
            var (found, done) = (starts.ConvertAll(start => new SearchPath($"{stage} from {start.Name}", judge, single)), 0);
            judge.Keep(paths);
            judge.Begin(stage, share);
            Parallelism.For(starts.Count, options, i =>
            {
                if (judge.IsOutOfTime())
                    return;
                found[i].Try(starts[i].Mw);
                new DirectSearch(found[i], links, draws.For(found[i].Name)).Improve(fromMw, toMw);
                judge.Begin(stage, share + (span * Interlocked.Increment(ref done) / starts.Count));
            });
            paths.AddRange(found.Where(path => path.Tried.Count > 0));
            return found;
        }

        var rough = Improve(known, "search", scale / 4, Math.Max(scale / 64, FineStepMw), 0.1, 0.6);
        if (paths.Exists(path => path.IsOver))
            return;
        var finalists = Best(rough, known, Finalists);
        var refined = Improve(finalists, "refinement", scale / 128, FineStepMw, 0.7, 0.28);
        if (!paths.Exists(path => path.IsOver))
            Improve(Best(refined, finalists, 1), "refinement", FineStepMw / 2, FinestStepMw, 0.98, 0.02);
    }

    /// <summary>Where the best searches ended, under the names of their starts.</summary>
    private static List<(string Name, double[] Mw)> Best(List<SearchPath> ended, List<(string Name, double[] Mw)> starts, int count) =>
    [
        .. ended.Zip(starts).OrderByDescending(pair => pair.First.Best.Welfare).Take(count)
            .Select(pair => (pair.Second.Name, pair.First.Best.Plan.LinkMw)),
    ];

    private string NameOf(LinkCandidate link) => study.Network.Links[link.Link].Name;

    private double LoadValue() => study.Network.Loads.Sum(load => (load.ValueOfLostLoad ?? study.Market.ValueOfLostLoad)
        * study.Network.Snapshots.Select((snapshot, t) => snapshot.Hours * Math.Max(load.DemandMw[t], 0)).Sum());

    /// <summary>The distinct plans as if the paths had run one after another, which does not depend on the threads.</summary>
    private static SearchStep[] Course(List<SearchPath> paths)
    {
        var best = double.NegativeInfinity;
        return
        [
            .. paths.SelectMany(path => path.Tried.Select(verdict => (path.Name, Verdict: verdict)))
                .DistinctBy(step => Investment.Plan.Key(step.Verdict.Plan.LinkMw))
                .Select((step, i) => new SearchStep(i + 1, step.Name, step.Verdict, best = Math.Max(best, step.Verdict.Welfare))),
        ];
    }
}
