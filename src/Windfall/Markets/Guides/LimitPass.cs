using Windfall.Grid;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Markets.Guides;

/// <summary>
/// Makes the nodal guide of a study with limits. A coarse copy averages peaks away, and so mistakes how much of a limit its own plan uses.
/// Where that matters the plan is rehearsed on the true snapshots, and made again with the limit moved by the difference.
/// </summary>
/// <param name="progress">Told the share that is done.</param>
internal sealed class LimitPass(MarketModel model, Watch watch, Action<double> progress)
{
    private const int MostRehearsals = 4;

    // A limit matters if the plan comes within this share of its use of a bound. A price has settled once it moves by less than the second.
    private const double Near = 0.05;
    private const double Settled = 0.03;
    private readonly Network network = model.Network;
    private double done;

    public Guide Run()
    {
        if (network.Limits is [])
            return new GuidePass(model, watch, progress).Run();
        var guide = new GuidePass(model, watch, Part(0.2)).Run();
        if (guide.IsExact || !network.Limits.Where((limit, l) => IsNear(limit, Use(guide, l)) || guide.Limits.MeanPrice(l) != 0).Any())
            return guide;
        (Guide? before, Guide? safe) = (null, null);
        for (var rehearsal = 1; ; rehearsal++)
        {
            var errors = Rehearse(guide, Part(0.3));
            Guide Corrected(Guide own) => own.With(own.Limits.Corrected(network.Limits, errors));
            var tried = Corrected(guide);
            safe = Keeps(tried) ? tried : safe;
            StudyLimit[] moved = [.. network.Limits.Select((limit, l) => limit.Less(Use(tried, l) - Use(guide.Rough ?? guide, l)))];
            var next = new GuidePass(Nodal(network with { Limits = moved }), watch, Part(0.2)).Run();
            if (AreAlike(guide, next))
                return Corrected(next);

            // The price can swing across a step, such as that to lost load. A plan on its safe side gives way more cheaply than the other.
            if (rehearsal == MostRehearsals || (before is not null && safe is not null && AreAlike(before, next)))
                return safe ?? Corrected(next);
            (before, guide) = (guide, next);
        }
    }

    private static bool IsNear(StudyLimit limit, double use) => Math.Min(limit.Most - use, use - limit.Least) <= Near * Math.Abs(use);

    private bool AreAlike(Guide one, Guide other) => Enumerable.Range(0, network.Limits.Length).All(l =>
        Math.Abs(one.Limits.MeanPrice(l) - other.Limits.MeanPrice(l)) <= Settled * other.Limits.UsualPrice(l, other.Limits.MeanPrice(l)));

    private double Use(Guide guide, int l) => guide.Limits.UsedAt(network.Snapshots.Length, l);

    private bool Keeps(Guide guide) => network.Limits.Index().All(l => l.Item.Allows(Use(guide, l.Index)));

    private MarketModel Nodal(Network grid) => CoarseStudy.ModelOn(grid, model, Design.Nodal);

    /// <summary>
    /// By border of the guide's steps and by limit, how much more the windows have used than the plan, at about its prices.
    /// </summary>
    private double[][] Rehearse(Guide guide, Action<double> told)
    {
        var (nodal, borders, count) = (Nodal(network), guide.Coarse.Borders, network.Snapshots.Length);
        using var market =
            new WindowMarket<TrueOrders>(nodal.Physical, network, () => new TrueOrders(nodal, network), nodal.NewPowerFlow(), watch);
        var state = guide.StateAt(0);
        List<double[]> errors = [new double[network.Limits.Length]];
        for (var first = 0; first < count; first += model.Timetable.WindowLength)
        {
            var window = model.Timetable.WindowOf(first);
            market.OpenPhysical(window);
            market.Load(state, guide.AimsOf(window, model.Timetable), guide.Limits.Around(window.Horizon, errors[^1]));
            if (!market.Clear())
                throw model.NoAnswer(first, "schedule");
            while (errors.Count < borders.Length && borders[errors.Count] is var border && border <= first + window.Kept)
            {
                var then = market.StateAfter(border - first - 1);
                errors.Add([.. network.Limits.Select((_, l) => then.UseOf(network, l) - guide.Limits.UsedAt(border, l))]);
            }

            state = market.StateAfter(window.Kept - 1);
            told((first + window.Kept) / (double)count);
        }

        return [.. errors];
    }

    /// <summary>Takes a share of the progress that is left.</summary>
    private Action<double> Part(double share)
    {
        var (from, span) = (done, share * (1 - done));
        done += span;
        return part => progress(from + (span * part));
    }
}
