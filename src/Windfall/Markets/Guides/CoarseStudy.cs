using Windfall.Grid;

namespace Windfall.Markets.Guides;

/// <summary>
/// A coarse copy of a study. Its snapshots fall into steps, and those of a step into a few kinds, each of which becomes one period with
/// their mean series. Storage has a state only between steps.
/// </summary>
internal sealed class CoarseStudy
{
    /// <param name="borders">The first snapshot of each step, and last the number of snapshots.</param>
    public CoarseStudy(Network network, int[] borders, int kinds)
    {
        Borders = borders;
        if (borders.Length > network.Snapshots.Length)
        {
            (Network, FirstPeriods) = (network, borders);
            return;
        }

        var features = new HourKinds(network);
        var byStep = borders.Zip(borders[1..], (from, to) => features.Group(from, to, kinds)).ToList();
        FirstPeriods = new int[borders.Length];
        for (var step = 0; step < byStep.Count; step++)
            FirstPeriods[step + 1] = FirstPeriods[step] + byStep[step].Length;
        Network = Limited(Averaged(network, [.. byStep.SelectMany(groups => groups)]), network);
    }

    public Network Network { get; }

    public int[] Borders { get; }

    /// <summary>The first period of each step, and last the number of periods.</summary>
    public int[] FirstPeriods { get; }

    public int StepCount => Borders.Length - 1;

    /// <summary>Borders that give each step at least so many hours, and a rest of under half that to the last.</summary>
    public static int[] BordersOf(Snapshot[] snapshots, double hours)
    {
        List<int> borders = [0];
        var sum = 0.0;
        for (var t = 0; t < snapshots.Length; t++)
        {
            if ((sum += snapshots[t].Elapsed) < hours - Tolerances.Primal)
                continue;
            borders.Add(t + 1);
            sum = 0;
        }

        if (borders.Count > 1 && sum < hours / 2)
            borders.RemoveAt(borders.Count - 1);
        return [.. borders, snapshots.Length];
    }

    /// <summary>The step that a snapshot lies in; after the last snapshot, the number of steps.</summary>
    public int StepOf(int snapshot) => Array.BinarySearch(Borders, snapshot) is var at && at >= 0 ? at : ~at - 1;

    /// <summary>A study's model on this copy, under some design.</summary>
    public MarketModel ModelLike(MarketModel model, Design design) => ModelOn(Network, model, design);

    /// <summary>A published domain has no grid behind it, and so holds only for the study's own design.</summary>
    public static MarketModel ModelOn(Network network, MarketModel model, Design design) => new(
        network, network.Published is null ? model.Market with { Design = design } : model.Market, model.FlowBased, model.Redispatch,
        new Forecast());

    private static Network Averaged(Network network, int[][] groups)
    {
        var fine = network.Snapshots;
        var periods = Array.ConvertAll(groups, group => new Snapshot(fine[group[0]].Label, group.Sum(t => fine[t].Hours))
        {
            StorageHours = group.Sum(t => fine[t].Elapsed),
            LimitHours = group.Sum(t => fine[t].Counted),
            LeastWeight = group.Sum(t => fine[t].Weight),
        });
        Series Mean(Series series, Func<int, double> weight)
        {
            if (!series.Varies)
                return series;
            var means = new double[groups.Length];
            for (var p = 0; p < groups.Length; p++)
            {
                double sum = 0, total = 0;
                foreach (var t in groups[p])
                    (sum, total) = (sum + (weight(t) * series[t]), total + weight(t));
                means[p] = total > 0 ? sum / total : series[groups[p][0]];
            }

            return means;
        }

        var coarse = network.WithSnapshots(periods, series => Mean(series, t => fine[t].Weight));
        return coarse with
        {
            // Published rows differ from hour to hour and have no mean, so a period takes those of its middle snapshot.
            Published = network.Published?.At(groups.Select(group => group[group.Length / 2])),
            Generators = Array.ConvertAll(coarse.Generators, Unbound),
            Storage = [.. coarse.Storage.Zip(network.Storage, (unit, own) =>
                unit with { InflowMw = Mean(own.InflowMw, t => fine[t].Elapsed) })],
        };
    }

    /// <summary>Kinds of hour have no order, so nothing ramps or starts. Being online then costs as much as running at the most.</summary>
    private static Generator Unbound(Generator unit)
    {
        unit = unit with { RampUpPu = double.PositiveInfinity, RampDownPu = double.PositiveInfinity };
        return unit.Commitment is not { StandByCost: var standBy, MustRunPu: var mustRun } ? unit : unit with
        {
            Commitment = null,
            MinPu = unit.MinPu.With(mustRun, (pu, forced) => forced > 0 ? forced : Math.Min(pu, 0)),
            MaxPu = unit.MaxPu.Select(pu => Math.Max(pu, 0)),
            MarginalCost = unit.MarginalCost.With(
                standBy.With(unit.MaxPu.Max > 0 ? unit.MaxPu : unit.MinPu, (cost, pu) => pu == 0 ? 0 : cost / (unit.CapacityMw * pu)),
                (own, more) => own + more),
        };
    }

    /// <summary>
    /// With no state inside a step, a small store could shift any amount between its kinds. It gets one fill a step, or a day.
    /// Bounds on its states become those from which it can meet them, at the steps' ends.
    /// </summary>
    private Network Limited(Network coarse, Network fine)
    {
        StorageUnit Limit(StorageUnit unit, StorageUnit own)
        {
            var (lower, upper) = (new double[coarse.Snapshots.Length], new double[coarse.Snapshots.Length]);
            var (least, most) = (new double[lower.Length], new double[lower.Length]);
            var corridor = own.StateBounds is null ? null : new Corridor(own, fine.Snapshots, null);
            var room = own.IsForced ? 1 : unit.Headroom;
            for (var step = 0; step < StepCount; step++)
            {
                var periods = Enumerable.Range(FirstPeriods[step], FirstPeriods[step + 1] - FirstPeriods[step]);
                var fills = Math.Max(periods.Sum(p => coarse.Snapshots[p].Elapsed) / Windows.Timetable.DayHours, 1);
                foreach (var p in periods)
                {
                    var mw = fills * unit.RoomMwh / coarse.Snapshots[p].Elapsed;
                    upper[p] = double.MinNumber(room * unit.MaxPu[p], (mw + unit.InflowMw[p]) * unit.DispatchEfficiency / unit.CapacityMw);
                    lower[p] = double.MaxNumber(room * unit.MinPu[p], -mw / (unit.StoreEfficiency * unit.CapacityMw));
                    (upper[p], lower[p]) = (Math.Max(upper[p], unit.LeastDischargePu[p]), Math.Min(lower[p], -unit.LeastChargePu[p]));
                    (least[p], most[p]) = corridor?.At(Borders[step + 1]) ?? default;
                }
            }

            return unit with { MinPu = lower, MaxPu = upper, Headroom = 1, StateBounds = corridor is null ? null : (least, most) };
        }

        return coarse with { Storage = [.. coarse.Storage.Zip(fine.Storage, Limit)] };
    }
}
