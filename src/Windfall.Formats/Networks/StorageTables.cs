using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Reads PyPSA's storage units and stores.</summary>
internal sealed class StorageTables(BusList buses, DispatchColumns dispatch)
{
    public StorageUnit ReadUnit(ComponentRow row)
    {
        var (bus, mw) = (buses.Find(row, "bus"), row.Capacity("p_nom"));
        var (mwh, isCyclic) = (mw * row.Number("max_hours"), row.Flag("cyclic_state_of_charge"));
        var unit = new StorageUnit(row.Name, bus, mw, mwh)
        {
            MinPu = row.Series("p_min_pu"),
            MaxPu = row.Series("p_max_pu"),
            MarginalCost = row.Series("marginal_cost"),
            QuadraticCost = dispatch.Quadratic(row, mw),
            HoldingCost = row.Series("marginal_cost_storage"),
            SpillCost = row.Series("spill_cost"),
            InflowMw = row.Series("inflow"),
            StoreEfficiency = row.Number("efficiency_store"),
            DispatchEfficiency = row.Number("efficiency_dispatch"),
            StandingLoss = row.Number("standing_loss"),
            InitialMwh = Initial(row, "state_of_charge_initial", mwh, isCyclic, "raise max_hours"),
            IsCyclic = isCyclic,
            Carrier = row.Text("carrier"),
        };
        unit = WithStates(unit, row.SetPoint("state_of_charge_set", mwh, 0, 1)?.Select(share => share * mwh), 0, mwh);
        var net = row.SetPoint("p_set", mw, unit.MinPu, unit.MaxPu);
        var discharge = row.SetPoint("p_dispatch_set", mw, 0, unit.MaxPu);
        var charge = row.SetPoint("p_store_set", mw, 0, Negated(unit.MinPu));
        return WithFlows(unit, Either(discharge, net), Either(charge, net?.Select(pu => -pu)));
    }

    /// <summary>Null for one that holds nothing. Its power is left for <see cref="Sized"/>.</summary>
    public StorageUnit? ReadStore(ComponentRow row)
    {
        var (bus, nominal, (min, max)) = (buses.Find(row, "bus"), row.Capacity("e_nom"), row.Range("e_min_pu", "e_max_pu"));
        var isCyclic = row.Flag("e_cyclic");
        var initial = Initial(row, "e_initial", nominal * Math.Max(max.Max, 1), isCyclic, "raise e_nom");
        return nominal == 0 ? null : new StorageUnit(row.Name, bus, 0, nominal)
        {
            IsStore = true,
            Headroom = 2,
            StateBounds = (min, max),
            MarginalCost = row.Series("marginal_cost"),
            HoldingCost = row.Series("marginal_cost_storage"),
            StandingLoss = row.Number("standing_loss"),
            InitialMwh = initial,
            IsCyclic = isCyclic,
            Carrier = row.Text("carrier") is not "" and var own ? own : buses.Buses[bus].Carrier,
        };
    }

    /// <summary>
    /// A store has no limit on its power. It gets the most that it could ever pass, which the tie rules and the guide measure it by.
    /// </summary>
    /// <param name="network">With all units, and the stores as <see cref="ReadStore"/> gave them.</param>
    public StorageUnit Sized(StorageUnit store, ComponentRow row, Network network)
    {
        var (takenMw, givenMw) = Throughput(network, store);
        var (min, max) = store.StateBounds!.Value;
        var hours = network.Snapshots.Select(snapshot => snapshot.Elapsed).Where(h => h > 0).DefaultIfEmpty(1).ToArray();
        var nominal = double.IsFinite(store.CapacityMwh)
            ? store.CapacityMwh
            : (2 * Math.Min(Math.Max(takenMw, givenMw), ComponentRow.UnlimitedMw) * hours.Sum()) + Math.Abs(store.InitialMwh) + 1;
        var (least, most) = (min.Select(pu => pu * nominal), max.Select(pu => pu * nominal));
        var swingMwh = Math.Max(most.Max, store.InitialMwh) - Math.Min(least.Min, Math.Min(store.InitialMwh, 0));
        var swingMw = Math.Min(swingMwh / hours.Min(), ComponentRow.UnlimitedMw);
        (takenMw, givenMw) = (Math.Min(takenMw, swingMw), Math.Min(givenMw, swingMw));
        var mw = Math.Max(takenMw, givenMw);
        store = store with
        {
            CapacityMw = mw,
            CapacityMwh = most.Max,
            FloorMwh = least.Min,
            StateBounds = least.Varies || most.Varies ? (least, most) : null,
            MaxPu = mw > 0 ? takenMw / mw : 0,
            MinPu = mw > 0 ? -givenMw / mw : 0,
            QuadraticCost = dispatch.Quadratic(row, mw),
        };
        store = WithStates(store, row.SetPoint("e_set", nominal, min, max)?.Select(share => share * nominal), least, most);
        var net = row.SetPoint("p_set", mw, store.MinPu, store.MaxPu);
        return WithFlows(store, Either(null, net), Either(null, net?.Select(pu => -pu)));
    }

    private static (double TakenMw, double GivenMw) Throughput(Network network, StorageUnit store)
    {
        if (network.Buses[store.Bus].IsElectric || network.Storage.Count(unit => unit.Bus == store.Bus) > 1)
            return (double.PositiveInfinity, double.PositiveInfinity);
        var loads = network.Loads.Where(load => load.Bus == store.Bus).Select(load => (Low: -load.DemandMw.Max, High: -load.DemandMw.Min));
        var units = network.Generators.SelectMany(
            unit => unit.Ports.Append(new(unit.Bus, 1)).Where(port => port.Bus == store.Bus),
            (unit, port) => (double[])[.. new[] { unit.MinPu.Min, unit.MaxPu.Max }
                .SelectMany(pu => new[] { port.PerMw.Min, port.PerMw.Max }, (pu, perMw) => unit.CapacityMw * pu * perMw)]);
        var ranges = loads.Concat(units.Select(ends => (Low: ends.Min(), High: ends.Max()))).ToList();

        // Sorted, so that the order of the rows changes no bit.
        return (ranges.Select(r => Math.Max(-r.Low, 0)).Order().Sum(), ranges.Select(r => Math.Max(r.High, 0)).Order().Sum());
    }

    private static double Initial(ComponentRow row, string column, double mostMwh, bool isCyclic, string remedy)
    {
        var mwh = row.Number(column);
        if (!isCyclic && mwh > mostMwh + Tolerances.OfInput(mostMwh))
        {
            throw row.Error(
                column,
                $"{row.Title} starts with {Wording.Number(mwh)} MWh, but holds at most {Wording.Number(mostMwh)}. "
                + $"Lower this, or {remedy}.");
        }

        return Math.Min(mwh, mostMwh);
    }

    private static StorageUnit WithStates(StorageUnit unit, Grid.Series? setMwh, Grid.Series least, Grid.Series most) =>
        setMwh is { } set
            ? unit with { StateBounds = (least.With(set, DispatchColumns.Fixed), most.With(set, DispatchColumns.Fixed)) }
            : unit;

    /// <summary>Both are per unit, and NaN where they are free.</summary>
    private static StorageUnit WithFlows(StorageUnit unit, Grid.Series? discharge, Grid.Series? charge)
    {
        static Grid.Series Least(Grid.Series set) => set.Select(pu => DispatchColumns.Fixed(0, pu)) is { Max: > 0 } forced ? forced : 0;
        unit = discharge is { } given
            ? unit with { MaxPu = unit.MaxPu.With(given, DispatchColumns.Fixed), LeastDischargePu = Least(given) }
            : unit;
        return charge is { } taken
            ? unit with { MinPu = unit.MinPu.With(Negated(taken), DispatchColumns.Fixed), LeastChargePu = Least(taken) }
            : unit;
    }

    /// <summary>One direction's own set point, or else its side of a net one.</summary>
    private static Grid.Series? Either(Grid.Series? own, Grid.Series? net) =>
        net?.Select(pu => Math.Max(pu, 0)) is { } side ? side.With(own ?? double.NaN, DispatchColumns.Fixed) : own;

    private static Grid.Series Negated(Grid.Series series) => series.Select(value => 0 - value);
}
