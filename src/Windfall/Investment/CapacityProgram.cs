using System.Numerics.Tensors;
using Windfall.Markets;
using Windfall.Optimization;
using Windfall.Studies;

namespace Windfall.Investment;

/// <param name="LeastCost">No capacities give a lower sum of day-ahead cost and investment. These reach it unless time ran out.</param>
/// <param name="ValuePerMw">By capacity, what one MW earns over the study at the program's duals.</param>
internal sealed record CapacityOptimum(double[] CapacityMw, double LeastCost, double[] ValuePerMw);

/// <summary>
/// The linear program over all snapshots that picks capacities for the least day-ahead cost plus investment. Given the capacities the
/// study's parts are independent, so cutting planes solve it exactly, on the market's own model and in memory that does not grow with them.
/// </summary>
internal static class CapacityProgram
{
    // More groups give more planes for each pass over the snapshots, and a larger master problem.
    private const int MostGroups = 32;
    private const int SnapshotsPerSolver = 200;
    private const int MostPasses = 2000;
    private const int MostCoupledSolvers = 8;

    // How often a long coupled study's guide is made again for the plan that the last one led to.
    private const int GuideRounds = 3;

    /// <summary>The planner's and the electrolysers' choice as one, under nodal prices.</summary>
    public static CapacityOptimum Nodal(StudyCase study, InvestmentSettings candidates, RunOptions options, Func<bool> isOutOfTime)
    {
        study = study with { Market = study.Market with { Design = Design.Nodal } };
        var count = candidates.Links.Length;
        MarketModel With(double[] mw) => Built(study, new Plan(candidates, mw[..count], mw[count..]));
        var largest = With([.. candidates.Links.Select(l => l.LimitMw), .. candidates.Electrolysers.Select(e => e.LimitMw)]);
        if (!study.Network.CouplesSnapshots)
        {
            return Solve(
                () => new SnapshotCost(largest, study.Network.Links, candidates.Links, null),
                candidates, largest, null, options, isOutOfTime);
        }

        var found = new CapacityOptimum(new double[count + candidates.Electrolysers.Length], double.NegativeInfinity, []);
        for (var round = 0; round < GuideRounds; round++)
        {
            var parts = CoupledParts.Of(With(found.CapacityMw), options.Cancellation);
            var next = Solve(
                () => new CoupledCost(largest, study.Network.Links, candidates.Links, parts, options.Cancellation),
                candidates, largest, parts, options, isOutOfTime);

            // Every round's least cost is a bound, and the highest goes with the best values.
            if (next.LeastCost <= found.LeastCost)
                break;
            found = next;
            if (parts.Guide is null || isOutOfTime())
                break;
        }

        return found;
    }

    /// <summary>What merchants build at day-ahead prices, given the links.</summary>
    /// <param name="baseCases">Gets the base cases of independent snapshots, which do not depend on what is built here.</param>
    public static CapacityOptimum Electrolysers(
        StudyCase study, InvestmentSettings candidates, double[] linkMw, BaseCases baseCases, RunOptions options)
    {
        MarketModel With(Func<ElectrolyserCandidate, double> mw) =>
            Built(study, new Plan(candidates, linkMw, [.. candidates.Electrolysers.Select(mw)]));
        var largest = With(unit => unit.LimitMw);
        var parts = study.Network.CouplesSnapshots ? CoupledParts.Of(With(_ => 0), options.Cancellation) : null;
        return Solve(
            () => parts is null
                ? new SnapshotCost(largest, [], [], baseCases)
                : new CoupledCost(largest, [], [], parts, options.Cancellation),
            candidates with { Links = [] }, largest, parts, options, () => false);
    }

    private static MarketModel Built(StudyCase study, Plan plan) => (study with { Network = plan.Build(study.Network) }).NewModel();

    /// <param name="parts">Null where each snapshot is a part.</param>
    private static CapacityOptimum Solve(
        Func<OperatingCost> create, InvestmentSettings candidates, MarketModel model, CoupledParts? parts, RunOptions options,
        Func<bool> isOutOfTime)
    {
        var (links, units) = (candidates.Links, candidates.Electrolysers);
        double[] cost = [.. links.Select(l => l.CostPerMw), .. units.Select(e => e.CostPerMw)];
        double[] limit = [.. links.Select(l => l.LimitMw), .. units.Select(e => e.LimitMw)];
        double[][] ties =
            [[.. limit[..links.Length], .. new double[units.Length]], [.. new double[links.Length], .. limit[links.Length..]]];
        var partCount = parts?.Count ?? model.Network.Snapshots.Length;
        var groups = Math.Min(partCount, MostGroups);
        var solverCount = Math.Clamp(parts is null ? partCount / SnapshotsPerSolver : MostCoupledSolvers, 1, groups);
        var solvers = Enumerable.Range(0, solverCount).Select(_ => create()).ToArray();
        using var master = new CuttingPlanes(cost, limit, groups, model.DayAhead.Shelf);
        try
        {
            var (point, best) = (new double[cost.Length], (Cost: double.PositiveInfinity, Point: Array.Empty<double>()));
            for (var pass = 0; pass < MostPasses; pass++)
            {
                var planes = Evaluate(solvers, groups, partCount, point, options);
                var total = planes.Sum(plane => plane.Value) + (cost.Length == 0 ? 0 : TensorPrimitives.Dot<double>(cost, point));
                best = total < best.Cost ? (total, point) : best;
                var cuts = planes.Index().Where(p => p.Item.Value - master.Estimate(p.Index) > Tolerances.OfCost(p.Item.Value)).ToList();
                if (cuts.Count == 0)
                    return new CapacityOptimum(Plan.Rounded(point), total, [.. cost.Select((_, i) => -master.Slope(i))]);
                cuts.ForEach(cut => master.AddPlane(cut.Index, point, cut.Item.Value, cut.Item.Slope));
                point = master.Solve(ties);
                if (isOutOfTime())
                    return new CapacityOptimum(Plan.Rounded(best.Point), master.Bound, [.. cost.Select(_ => double.NaN)]);
            }
        }
        finally
        {
            Array.ForEach(solvers, solver => solver.Dispose());
        }

        throw new SolverException(
            $"The investment program did not converge in {MostPasses} passes. Look for extremely large or small costs.");
    }

    /// <summary>Each solver always takes the same groups of parts, so that the threads change nothing.</summary>
    private static (double Value, double[] Slope)[] Evaluate(
        OperatingCost[] solvers, int groups, int partCount, double[] point, RunOptions options)
    {
        var planes = new (double Value, double[] Slope)[groups];
        Parallelism.For(solvers.Length, options, solver =>
        {
            for (var group = solver * groups / solvers.Length; group < (solver + 1) * groups / solvers.Length; group++)
            {
                planes[group].Slope = new double[point.Length];
                for (var t = (long)group * partCount / groups; t < (group + 1L) * partCount / groups; t++)
                {
                    options.Cancellation.ThrowIfCancellationRequested();
                    planes[group].Value += solvers[solver].Add((int)t, point, planes[group].Slope);
                }
            }
        });
        return planes;
    }
}
