using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>A cost that rises with an order's volume, as side orders whose volumes add up to it.</summary>
/// <param name="Ends">The volumes between which the steps lie, one of them zero.</param>
internal sealed record CostCurve(int Order, int FirstStep, double[] Ends, Series Quadratic)
{
    public const int Steps = 10;
}

/// <summary>
/// The orders that inject nothing and carry a unit's other costs: the steps of a quadratic cost, the capacity that is online, starts and
/// stops, and the energy that is held or spilt. Rows tie them to the unit. As orders, they are paid and redispatched like the rest.
/// </summary>
internal sealed class SideOrders
{
    private readonly Network network;
    private readonly int first;

    public SideOrders(Network network)
    {
        (this.network, first) = (network, network.Generators.Length + (2 * network.Storage.Length));
        Online = new int[network.Generators.Length];
        foreach (var (g, unit) in network.Generators.Index())
        {
            Online[g] = Add(g, unit.Commitment is null ? 0 : 3);
            AddCurve(g, unit.QuadraticCost, unit.CapacityMw, unit.MinPu, unit.MaxPu);
        }

        (Held, Spilt) = (new int[network.Storage.Length], new int[network.Storage.Length]);
        foreach (var (s, unit) in network.Storage.Index())
        {
            var order = network.Generators.Length + (2 * s);
            (Held[s], Spilt[s]) = (Add(order, unit.HoldingCost.IsZero ? 0 : 1), Add(order, unit.SpillCost.IsZero ? 0 : 1));
            AddCurve(order, unit.QuadraticCost, unit.CapacityMw * unit.Headroom, unit.IsStore ? unit.MinPu : 0, unit.MaxPu);
        }
    }

    /// <summary>For each, the order of its unit.</summary>
    public List<int> Owners { get; } = [];

    public List<CostCurve> Curves { get; } = [];

    /// <summary>By generator: −1, or the order of the MW online. Those of the MW started and stopped follow it.</summary>
    public int[] Online { get; }

    /// <summary>By storage unit: −1, or the order of the MWh held.</summary>
    public int[] Held { get; }

    /// <summary>By storage unit: −1, or the order of the MW spilt.</summary>
    public int[] Spilt { get; }

    public void Load(OrderBook book, int snapshot)
    {
        if (Owners.Count == 0)
            return;
        for (var g = 0; g < Online.Length; g++)
        {
            if (network.Generators[g] is not { Commitment: { } terms, CapacityMw: var mw })
                continue;
            var perEvent = 1 / (mw * network.Snapshots[snapshot].Weight);
            book.Set(Online[g], snapshot < terms.StaysUp ? mw : 0, snapshot < terms.StaysDown ? 0 : mw, terms.StandByCost[snapshot] / mw);
            book.Set(Online[g] + 1, 0, mw, terms.StartCost * perEvent);
            book.Set(Online[g] + 2, 0, mw, terms.StopCost * perEvent);
        }

        // These ranges are a little too wide, so that only the store's own limits bind.
        for (var s = 0; s < Held.Length; s++)
        {
            var unit = network.Storage[s];
            if (Held[s] >= 0)
                book.Set(Held[s], unit.FloorMwh - 1, unit.CapacityMwh + 1, unit.HoldingCost[snapshot]);
            if (Spilt[s] >= 0)
                book.Set(Spilt[s], -1, double.PositiveInfinity, unit.SpillCost[snapshot]);
        }

        // Steps lead outward from zero, each at the slope of its chord.
        foreach (var (_, firstStep, ends, quadratic) in Curves)
        {
            for (var k = 0; k + 1 < ends.Length; k++)
            {
                var (width, slope) = (ends[k + 1] - ends[k], quadratic[snapshot] * (ends[k] + ends[k + 1]));
                book.Set(firstStep + k, ends[k] < 0 ? -width : 0, ends[k] < 0 ? 0 : width, slope);
            }
        }
    }

    private void AddCurve(int order, Series quadratic, double capacityMw, Series minPu, Series maxPu)
    {
        if (quadratic.IsZero || capacityMw == 0)
            return;
        var (least, most) = (capacityMw * minPu.Min, capacityMw * maxPu.Max);
        var cuts = Enumerable.Range(1, CostCurve.Steps - 1).Select(k => least + ((most - least) * k / CostCurve.Steps));
        double[] ends = [.. cuts.Where(mw => Math.Abs(mw) > Tolerances.Primal).Concat([0, least, most]).Distinct().Order()];
        if (ends.Length > 1)
            Curves.Add(new CostCurve(order, Add(order, ends.Length - 1), ends, quadratic));
    }

    private int Add(int owner, int count)
    {
        Owners.AddRange(Enumerable.Repeat(owner, count));
        return count == 0 ? -1 : first + Owners.Count - count;
    }
}
