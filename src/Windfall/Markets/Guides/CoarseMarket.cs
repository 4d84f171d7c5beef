using Windfall.Grid;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Markets.Guides;

/// <summary>What some steps of a coarse study came to.</summary>
/// <param name="StoredMwh">By step and unit, at the step's start.</param>
/// <param name="Values">By step and unit, what a MWh in store at the step's start is worth, but for the limits that count it.</param>
/// <param name="Prices">By period and bus.</param>
/// <param name="BaseCaseMw">By period, the outcome as a base case.</param>
internal sealed record GuidePiece(
    double[][] StoredMwh, double[][] Values, double[][] Prices, double[][] BaseCaseMw, CarriedState End, bool AreTiesSettled)
{
    /// <summary>By step and limit over the study, its use up to the step's end.</summary>
    public required double[][] LimitUse { get; init; }

    /// <summary>By limit.</summary>
    public required double[] LimitPrice { get; init; }
}

/// <summary>Clears pieces of a coarse study under one design.</summary>
/// <param name="model">On the coarse network.</param>
internal sealed class CoarseMarket(CoarseStudy coarse, MarketModel model, Watch watch) : IDisposable
{
    private WindowMarket<TrueOrders>? market;

    /// <summary>Whether the one piece is the whole study, which then finds the cyclic units' first states.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Clears the steps from one up to another. Null if nothing is feasible.</summary>
    /// <param name="baseCaseMw">By period of the whole study, if the design needs them.</param>
    public GuidePiece? Clear(int from, int to, CarriedState start, Aim[]? aims, LimitCurve[] limits, double[][]? baseCaseMw)
    {
        var (network, flow, first) = (coarse.Network, model.NewPowerFlow(), coarse.FirstPeriods[from]);
        market ??= new(model.DayAhead, network, () => new TrueOrders(model, network), flow, watch) { ClosesCycles = IsWhole };
        market.Open(first, coarse.FirstPeriods[to] - first, [.. coarse.FirstPeriods[from..(to + 1)].Select(period => period - first)]);
        var (clearing, storage, capacity) = (market.Clearing, market.Storage, new CapacityCalculation(model, flow));
        foreach (var (t, period) in clearing.Periods.Index())
        {
            market.Books[t].Load(first + t);
            capacity.Calculate(first + t, baseCaseMw?[first + t], period.Domain);
        }

        market.Load(start, aims, limits);
        if (!market.Clear())
            return null;
        clearing.SettlePrices(shadowPrices: true);
        var end = market.StateAfter(clearing.Periods.Length - 1);
        var spare = IsWhole
            ? network.Storage.Select((unit, s) => SpareMwh(unit, storage, s)).ToArray()
            : new double[network.Storage.Length];
        end = end with { StoredMwh = [.. end.StoredMwh.Zip(spare, (mwh, less) => mwh - less)] };
        double[] limitPrice = [.. network.Limits.Select((_, l) => market.Limits.Price(l))];
        CarriedState After(int step) => market.StateAfter(coarse.FirstPeriods[from + step + 1] - first - 1);
        double[] UseAfter(int step) => [.. network.Limits.Select((_, l) => After(step).UseOf(network, l))];
        double[][] ByStep(Func<int, int, double> value) =>
            [.. Enumerable.Range(0, to - from).Select(step => network.Storage.Select((_, s) => value(step, s)).ToArray())];
        return new GuidePiece(
            ByStep((step, s) => step > 0
                ? storage.StoredMwh(step - 1, s) - spare[s]
                : (IsWhole && network.Storage[s].IsCyclic ? end : start).StoredMwh[s]),
            ByStep((step, s) => (storage.EnergyValue(step, s) * storage.Kept(step, s))
                - network.Storage[s].Uses.Sum(use => use.PerMwh[0] * limitPrice[use.Limit])),
            Array.ConvertAll(clearing.Periods, period => network.Buses.Select((_, bus) => period.Price(bus)).ToArray()),
            model.IsNodal ? BaseWindow.Volumes(clearing) : [],
            end,
            clearing.AreTiesSettled)
        {
            LimitUse = [.. Enumerable.Range(0, to - from).Select(UseAfter)],
            LimitPrice = limitPrice,
        };
    }

    public void Dispose() => market?.Dispose();

    /// <summary>
    /// The tie rules leave a cycle as high as it fits. One that could as well run lower is put halfway, so that the windows have room on
    /// both sides.
    /// </summary>
    private static double SpareMwh(StorageUnit unit, StorageRows storage, int s)
    {
        var steps = Enumerable.Range(0, storage.StepCount);
        return unit is { IsCyclic: true, StandingLoss: 0, StateBounds: null, HoldingCost.IsZero: true }
            && steps.All(step => storage.SpillMw(step, s) <= Tolerances.Primal)
            ? (steps.Min(step => storage.StoredMwh(step, s)) - unit.FloorMwh) / 2
            : 0;
    }
}
