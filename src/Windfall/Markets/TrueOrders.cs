using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// Orders at true cost and full availability, in this order: one per generator or converter; one to discharge and one to charge each
/// storage unit; the <see cref="SideOrders"/>; one to shed each load; and one to dump at each bus that may need it.
/// </summary>
internal sealed class TrueOrders : OrderBook
{
    private readonly MarketSettings settings;
    private readonly double[] mustRunMw;

    /// <param name="view">The model's network, or a forecast of it.</param>
    public TrueOrders(MarketModel model, Network view)
        : this(model, view, new SideOrders(view),
            [.. view.Generators.Select(g => g.Bus), .. view.Storage.SelectMany(s => new[] { s.Bus, s.Bus })])
    {
    }

    private TrueOrders(MarketModel model, Network view, SideOrders sides, int[] units)
        : base(view.Buses.Length, [.. units, .. sides.Owners.Select(o => units[o]), .. view.Loads.Select(l => l.Bus), .. model.DumpBuses])
    {
        (View, Sides, settings, mustRunMw) = (view, sides, model.Market, new double[view.Buses.Length]);
        (FirstSide, FirstShedding) = (units.Length, units.Length + sides.Owners.Count);
        FirstDumping = FirstShedding + view.Loads.Length;
        Array.Fill(IsSide, true, FirstSide, sides.Owners.Count);
        Array.Fill(Seldom, true, FirstShedding, Count - FirstShedding);
        Curves.AddRange(sides.Curves);
        foreach (var (g, unit) in view.Generators.Index().Where(g => g.Item.Conversion is not null))
        {
            Converters.Add(g);
            Ports[g] = Array.ConvertAll(unit.Ports, port => new Term(port.Bus, port.PerMw[0]));
        }

        foreach (var (s, unit) in view.Storage.Index())
        {
            Seldom[Discharge(s) + 1] = unit.IsStore;
            if (!unit.IsStore && !unit.IsForced)
                Opposites.Add((Discharge(s), Discharge(s) + 1));
        }

        Opposites.AddRange(model.OpposedConverters);
    }

    public Network View { get; }

    public SideOrders Sides { get; }

    public int FirstSide { get; }

    public int FirstShedding { get; }

    public int FirstDumping { get; }

    /// <summary>The order of a storage unit's discharging. That of its charging follows it; a store has both in the first.</summary>
    public int Discharge(int unit) => View.Generators.Length + (2 * unit);

    /// <summary>The storage unit of an order to discharge or to charge.</summary>
    public int UnitOf(int order) => (order - View.Generators.Length) / 2;

    /// <summary>For a side order, the order of its unit; for any other, itself.</summary>
    public int OwnerOf(int order) => IsSide[order] ? Sides.Owners[order - FirstSide] : order;

    /// <summary>Whether other snapshots have a say in an order.</summary>
    public bool IsCoupled(int order) =>
        OwnerOf(order) is var owner && owner < View.Generators.Length ? View.Generators[owner].IsCoupled : owner < FirstSide;

    /// <summary>Whether an order trades electricity at its bus.</summary>
    public bool IsElectric(int order) => !IsSide[order] && View.Buses[Bus[order]].IsElectric;

    /// <summary>Whether what an order supplies is load not served: a load's own shedding, or a shedding unit.</summary>
    public bool IsShedding(int order) =>
        order < View.Generators.Length ? View.Generators[order].IsShedding : order >= FirstShedding && order < FirstDumping;

    public void Load(int snapshot)
    {
        Array.Clear(FixedMw);
        Array.Clear(mustRunMw);
        for (var g = 0; g < View.Generators.Length; g++)
            LoadGenerator(g, snapshot);
        for (var s = 0; s < View.Storage.Length; s++)
            LoadStorage(s, snapshot);
        Sides.Load(this, snapshot);
        for (var d = 0; d < View.Loads.Length; d++)
        {
            var load = View.Loads[d];
            var demand = load.DemandMw[snapshot];
            FixedMw[load.Bus] -= demand;
            Set(FirstShedding + d, 0, demand > 0 ? demand : 0, load.ValueOfLostLoad ?? settings.ValueOfLostLoad);
            if (demand < 0)
                mustRunMw[load.Bus] -= demand;
        }

        for (var order = FirstDumping; order < Count; order++)
            Set(order, -mustRunMw[Bus[order]], 0, settings.PriceFloor);
    }

    /// <summary>Of any but a side order.</summary>
    public (OrderKind Kind, string Name) Describe(int order) =>
        order >= FirstDumping ? (OrderKind.Dumping, View.Buses[Bus[order]].Name)
        : order >= FirstShedding ? (OrderKind.Shedding, View.Loads[order - FirstShedding].Name)
        : order >= View.Generators.Length ? (OrderKind.Storage, View.Storage[UnitOf(order)].Name)
        : (UpperMw[order] > 0 ? OrderKind.Supply : OrderKind.Demand, View.Generators[order].Name);

    private void LoadGenerator(int g, int snapshot)
    {
        var unit = View.Generators[g];
        var (lower, upper) = (unit.CapacityMw * unit.MinPu[snapshot], unit.CapacityMw * unit.MaxPu[snapshot]);
        (lower, upper) = unit.Commitment is null ? (lower, upper) : (Math.Min(lower, 0), Math.Max(upper, 0));
        if (unit.Commitment?.MustRunPu[snapshot] is > 0 and var mustRunPu)
            lower = Math.Min(unit.CapacityMw * mustRunPu, upper);
        Set(g, lower, upper, unit.MarginalCost[snapshot]);

        // A ramp limit can force any of a plant's output to run.
        if ((unit.HasRampLimit ? upper : lower) is > 0 and var forced)
            mustRunMw[unit.Bus] += forced;
        if (unit.Conversion is not { Ports: var ports })
            return;
        for (var p = 0; p < ports.Length; p++)
        {
            var perMw = ports[p].PerMw[snapshot];
            Ports[g][p] = new Term(ports[p].Bus, perMw);
            mustRunMw[ports[p].Bus] += Math.Max(Math.Min(perMw * lower, perMw * upper), 0);
        }
    }

    private void LoadStorage(int s, int snapshot)
    {
        var (unit, order) = (View.Storage[s], Discharge(s));
        var (leastOut, mostOut) = (unit.CapacityMw * unit.LeastDischargePu[snapshot], unit.CapacityMw * unit.MaxPu[snapshot]);
        var (mostIn, leastIn) = (unit.CapacityMw * unit.MinPu[snapshot], -unit.CapacityMw * unit.LeastChargePu[snapshot]);
        if (leastOut > 0)
            mustRunMw[unit.Bus] += leastOut;
        if (unit.IsStore)
        {
            var room = leastOut + mostIn < mostOut + leastIn ? unit.Headroom : 1;
            Set(order, room * (leastOut + mostIn), room * (mostOut + leastIn), unit.MarginalCost[snapshot]);
            return;
        }

        Set(order, leastOut, mostOut, unit.MarginalCost[snapshot]);
        Set(order + 1, mostIn, leastIn + 0.0, 0);
    }
}
