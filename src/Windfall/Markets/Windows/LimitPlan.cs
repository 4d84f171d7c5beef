using Windfall.Grid;

namespace Windfall.Markets.Windows;

/// <summary>
/// How the limits over the study are to be spent, and at what prices. A window pays the planned price, and more the further it has used up
/// what the rest of the study needs. So the price finds the level that keeps the limit, though the plan is coarse or for another design.
/// </summary>
internal sealed class LimitPlan
{
    // Up to each share of the use still planned, a unit beyond the plan costs this share of the usual price on top.
    private static readonly (double Share, double Penalty)[] Give =
        [(0.001, 0.005), (0.003, 0.03), (0.01, 0.1), (0.02, 0.4), (0.04, 1.5), (0.08, 6)];

    private readonly Network network;
    private readonly int[] borders;
    private readonly double[] hoursBefore;
    private readonly double[][] prices;
    private readonly (double Least, double Most)[] perMwh;
    private readonly double dearestPrice;
    private readonly double firmPrice;
    private StudyLimit[] limits;
    private double[][] used;

    /// <param name="borders">The first snapshot of each step, and last the number of snapshots.</param>
    /// <param name="used">By border and limit, the use so far.</param>
    /// <param name="prices">By step and limit.</param>
    /// <param name="dearestPrice">The usual price of power at the dearest bus.</param>
    public LimitPlan(MarketModel model, int[] borders, double[][] used, double[][] prices, double dearestPrice)
    {
        (network, this.borders, this.used, this.prices, this.dearestPrice) = (model.Network, borders, used, prices, dearestPrice);
        (hoursBefore, firmPrice, limits) = (new double[network.Snapshots.Length + 1], model.FirmPrice, network.Limits);
        for (var t = 0; t < network.Snapshots.Length; t++)
            hoursBefore[t + 1] = hoursBefore[t] + network.Snapshots[t].Counted;
        perMwh = [.. network.Limits.Select((_, l) =>
        {
            var uses = network.GeneratorsIn(l).Select(user => Math.Max(user.PerMwh.Max, -user.PerMwh.Min))
                .Concat(network.StoresIn(l).Select(store => Math.Abs(store.PerMwh))).Where(use => use > 0).DefaultIfEmpty(1).ToArray();
            return (Math.Max(uses.Min(), uses.Max() / 100), uses.Max());
        })];
    }

    /// <summary>With no guide: each limit is spent evenly, and has no price until it binds.</summary>
    public static LimitPlan Even(MarketModel model)
    {
        var limits = model.Network.Limits;
        double[] ends = Array.ConvertAll(limits, limit => double.IsFinite(limit.Most) ? limit.Most : limit.Least);
        return new(model, [0, model.Network.Snapshots.Length], [new double[ends.Length], ends], [new double[ends.Length]],
            model.Market.ValueOfLostLoad / 20);
    }

    /// <summary>The planned use just before a snapshot.</summary>
    public double UsedAt(int snapshot, int l)
    {
        var step = StepOf(snapshot);
        var (from, to) = (hoursBefore[borders[step]], hoursBefore[borders[step + 1]]);
        return double.Lerp(used[step][l], used[step + 1][l], to > from ? (hoursBefore[snapshot] - from) / (to - from) : 1);
    }

    public double PriceAt(int snapshot, int l) => prices[StepOf(snapshot)][l];

    public double MeanPrice(int l) => prices.Average(step => step[l]);

    /// <summary>What penalties are measured by: the price, or else what a quarter of the usual price of power comes to.</summary>
    public double UsualPrice(int l, double price) => Math.Max(Math.Abs(price), dearestPrice / 4 / perMwh[l].Most);

    /// <summary>The same prices for other bounds, with the use expected to run ahead of this plan's.</summary>
    /// <param name="errors">By border and limit.</param>
    public LimitPlan Corrected(StudyLimit[] bounds, double[][] errors)
    {
        var plan = (LimitPlan)MemberwiseClone();
        (plan.limits, plan.used) = (bounds, [.. used.Zip(errors, (own, more) => own.Zip(more, (a, b) => a + b).ToArray())]);
        return plan;
    }

    /// <summary>For a rehearsal: the planned prices, which lean just enough to settle ties towards the planned use.</summary>
    /// <param name="errors">By limit, how far the use is already ahead.</param>
    public LimitCurve[] Around(int horizon, double[] errors) => [.. limits.Select((_, l) =>
    {
        var price = PriceAt(horizon, l);
        var lean = Give[0].Penalty * Math.Abs(price);
        return new LimitCurve([UsedAt(horizon, l) + errors[l]], [price - lean, price + lean], price);
    })];

    /// <param name="detour">For redispatch: what one move down and one up come to per MWh, beyond true costs.</param>
    public LimitCurve[] At(int horizon, double detour = 0) => [.. network.Limits.Select((_, l) => CurveOf(l, horizon, detour))];

    private LimitCurve CurveOf(int l, int horizon, double detour)
    {
        var (limit, price, sofar, step) = (limits[l], PriceAt(horizon, l), UsedAt(horizon, l), StepOf(horizon));
        var (rest, turnover) = (used[^1][l] - sofar, Math.Abs(used[step + 1][l] - sofar));
        for (var k = step + 1; k + 1 < used.Length; k++)
            turnover += Math.Abs(used[k + 1][l] - used[k][l]);
        var (usual, firm) = (UsualPrice(l, price), firmPrice / perMwh[l].Least);
        var give = turnover <= Tolerances.Primal ? [] : Give;
        double Penalty(double excess)
        {
            var k = Array.FindIndex(give, one => Math.Abs(excess) < one.Share * turnover);
            var penalty = k < 0 ? firm : (give[k].Penalty * usual) + (Math.Max(k - 1, 0) * detour / perMwh[l].Most);
            return Math.Sign(excess) * Math.Min(penalty, firm);
        }

        // Each bound steers on its own, from the use that would just meet it if the rest went as planned.
        var (least, most) = (limit.Least - rest, limit.Most - rest);
        double Cost(double use) => (double.IsFinite(most) ? Math.Max(Math.Max(price, 0) + Penalty(use - most), 0) : 0)
            + (double.IsFinite(least) ? Math.Min(Math.Min(price, 0) + Penalty(use - least), 0) : 0);
        double[] offsets = [0, .. give.SelectMany(one => new[] { one.Share * turnover, -one.Share * turnover })];
        double[] cuts = [.. new[] { least, most }.Where(double.IsFinite).SelectMany(_ => offsets, (at, by) => at + by).Distinct().Order()];
        var (knots, costs) = (new List<double>(), new List<double> { Cost(cuts[0] - 1 - Math.Abs(cuts[0])) });
        for (var k = 0; k < cuts.Length; k++)
        {
            var cost = Cost(k + 1 < cuts.Length ? (cuts[k] + cuts[k + 1]) / 2 : cuts[k] + 1 + Math.Abs(cuts[k]));
            if (cost <= costs[^1])
                continue;
            knots.Add(cuts[k]);
            costs.Add(cost);
        }

        return new LimitCurve([.. knots], [.. costs], price);
    }

    private int StepOf(int snapshot) =>
        Math.Min(Array.BinarySearch(borders, snapshot) is var at && at >= 0 ? at : ~at - 1, prices.Length - 1);
}
