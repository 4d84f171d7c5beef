using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Guides;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Investment;

/// <summary>What the parts of a coupled study take as given.</summary>
/// <param name="Borders">The first snapshot of each part, and last the number of snapshots.</param>
/// <param name="Guide">For the value of stored energy and the prices of limits; null if there is one part, or neither.</param>
/// <param name="BaseCaseMw">By snapshot; null if the market needs none.</param>
internal sealed record CoupledParts(int[] Borders, Guide? Guide, double[][]? BaseCaseMw)
{
    // A study with more columns than this falls into parts of two weeks.
    private const int MostColumns = 100_000;
    private const double PartHours = 14 * Timetable.DayHours;

    public int Count => Borders.Length - 1;

    /// <param name="model">With the plan built that the guide and the base cases are to assume.</param>
    public static CoupledParts Of(MarketModel model, CancellationToken cancellation)
    {
        var (snapshots, timetable, watch) = (model.Network.Snapshots, model.Timetable, new Watch(cancellation));
        var borders = timetable.IsOneWindow || (long)snapshots.Length * WindowMemory.ColumnsPerSnapshot(model) <= MostColumns
            ? [0, snapshots.Length]
            : CoarseStudy.BordersOf(snapshots, PartHours);
        var pass = new GuidePass(model, watch, _ => { });
        var values = borders.Length > 2 && model.Network.Storage.Length + model.Network.Limits.Length > 0 ? pass.RunWhole() : null;
        if (!model.NeedsBaseCase)
            return new(borders, values, null);

        var guide = timetable.UsesGuide ? new LimitPass(model, watch, _ => { }).Run() : null;
        using var baseCases = new BaseCaseWindows(model, guide, null, watch, runsAhead: false);
        List<double[]> found = [];
        for (var stretch = 0; stretch < timetable.StretchCount; stretch++)
        {
            baseCases.Begin(stretch);
            while (found.Count < timetable.Seam(stretch + 1) && timetable.WindowOf(found.Count) is var window)
                found.AddRange(baseCases.Of(window).Mw[..window.Kept]);
        }

        return new(borders, values, [.. found]);
    }
}

/// <summary>
/// The operating cost where snapshots are coupled. One part is the whole LP. Of several, each buys its first state and sells its last at
/// the guide's value, pays the guide's price for what it uses of a limit, and has no plant's state from the one before.
/// That is a Lagrangian relaxation: whatever the values, no schedule costs less.
/// </summary>
internal sealed class CoupledCost : OperatingCost
{
    private readonly CoupledParts parts;
    private readonly WindowMarket<TrueOrders> market;
    private readonly CapacityCalculation capacity;

    public CoupledCost(MarketModel model, Link[] existing, LinkCandidate[] links, CoupledParts parts, CancellationToken cancellation)
        : base(model, existing, links)
    {
        var flow = model.NewPowerFlow();
        (this.parts, capacity) = (parts, new CapacityCalculation(model, flow));
        market = new(model.DayAhead, model.Network, () => new TrueOrders(model, model.Network), flow, new Watch(cancellation))
        {
            ClosesCycles = true,
        };
    }

    public override double Add(int part, ReadOnlySpan<double> capacityMw, Span<double> slope)
    {
        var (first, end, units) = (parts.Borders[part], parts.Borders[part + 1], Model.Network.Storage);
        market.Open(first, end - first);
        var periods = market.Clearing.Periods;
        for (var t = 0; t < periods.Length; t++)
        {
            market.Books[t].Load(first + t);
            SizeElectrolysers(market.Books[t], capacityMw);
            capacity.Calculate(first + t, parts.BaseCaseMw?[first + t], periods[t].Domain);
        }

        var start = first == 0 ? CarriedState.Initial(Model.Network) : CarriedState.Of(Model.Network, new double[units.Length]);
        var constant = 0.0;
        if (parts.Guide is { } guide)
            constant = LoadPart(guide, first, end, start);
        else
            market.Load(start, null, LimitPlan.Even(Model).At(end));
        for (var t = 0; t < periods.Length; t++)
            SizeLinks(periods[t], first + t, capacityMw);
        if (!market.Clearing.OptimiseRelaxed())
            throw Model.NoAnswer(first, "day-ahead schedule");
        for (var t = 0; t < periods.Length; t++)
            AddSlopes(periods[t], first + t, slope);
        return (market.MeanHours * market.Clearing.Program.Objective) + constant;
    }

    public override void Dispose() => market.Dispose();

    /// <summary>Returns the part's terms that no column carries.</summary>
    private double LoadPart(Guide guide, int first, int end, CarriedState start)
    {
        var (units, limits) = (Model.Network.Storage, Model.Network.Limits);
        double[] prices = [.. limits.Select((_, l) => guide.Limits.PriceAt(0, l))];
        double Counted(StorageUnit unit) => unit.Uses.Sum(use => use.PerMwh[0] * prices[use.Limit]);
        Aim[] aims = [.. units.Select((_, s) => Aim.Flat(guide.ValueAt(end, s)))];
        market.Load(
            start with { Price = [.. units.Select((u, s) => first > 0 || u.IsCyclic ? guide.ValueAt(first, s) + Counted(u) : double.NaN)] },
            aims,
            Array.ConvertAll(prices, price => new LimitCurve([], [price], price)));
        var allowed = limits.Zip(prices, (limit, price) => price == 0 ? 0 : price * (price > 0 ? limit.Most : limit.Least)).Sum();
        return -market.Storage.UnpricedWorth(aims) - (allowed / parts.Count);
    }
}
