using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Makes the network of one case from PyPSA's tables.</summary>
internal sealed class NetworkBuilder(NetworkData data, NetworkOptions options, InputLog log)
{
    private const double GigajoulesPerMwh = 3.6;

    private readonly RowScope scope = new(data, options, new CellEdits(options.Edits, data), log);

    /// <summary>Whether the CO2 price entered any cost, once the network is built.</summary>
    public bool UsesCo2Price { get; private set; }

    /// <summary>The active generators that have a price or emissions of fuel.</summary>
    public IEnumerable<string> Fuelled => ComponentRow.All(Components.Generators, scope with { Edits = new(options.Edits, data) })
        .Where(row => row.Flag("active") && (row.IsPositive("fuel_price") || row.IsPositive("co2_per_gj"))).Select(row => row.Name);

    public Network Build()
    {
        var buses = new BusList(Rows(Components.Buses), data.Tables[Components.Buses.Table], log);
        var branches = new Branches(buses, Rows(Components.LineTypes), Rows(Components.TransformerTypes), log);
        var (links, generators, loads) = (Rows(Components.Links), Rows(Components.Generators), Rows(Components.Loads));
        var storage = Rows(Components.StorageUnits);
        var network = new Network(data.Snapshots[options.First..(options.First + options.Count)], buses.Buses)
        {
            Lines = branches.Read(Rows(Components.Lines), Rows(Components.Transformers)),
            Links = [.. links.Select(row => ReadLink(row, buses))],
            Generators = [.. generators.Select(row => ReadGenerator(row, buses))],
            Storage = [.. storage.Select(row => ReadStorage(row, buses))],
            Loads = [.. loads.Select(row => ReadLoad(row, buses))],
        };
        scope.Edits.WarnOfUnused(log);
        AssumedDefaults.Check(scope);
        NoteDefault(links, "Links with no p_min_pu run one way only", "p_min_pu");
        NoteDefault(links, "Links with no p_nom have no capacity", "p_nom", "p_nom_opt");
        NoteDefault(generators, "Generators with no p_nom have no capacity", "p_nom", "p_nom_opt");
        NoteDefault(storage, "Storage units with no p_nom have no capacity", "p_nom", "p_nom_opt");
        NoteDefault(storage, "Storage units with no max_hours hold one hour of their power", "max_hours");
        NoteDefault(loads, "Loads with no p_set and no series draw nothing", "p_set");
        return network;
    }

    // PyPSA's defaults are right for an export, but these surprise those who write a table by hand.
    private void NoteDefault(List<ComponentRow> rows, string sentence, params string[] columns)
    {
        var left = rows.FindAll(row => !Array.Exists(columns, row.States));
        if (left.Count > 0)
            log.Guess(new Place(left[0].File), $"{sentence}: {ComponentRow.Some(left)}.");
    }

    private List<ComponentRow> Rows(Component component)
    {
        var hasActive = component.Find("active") is not null;
        List<ComponentRow> rows = [.. ComponentRow.All(component, scope).Where(row => !hasActive || row.Flag("active"))];
        rows.ForEach(row => row.RefuseUnmodelled());
        return rows;
    }

    private Link ReadLink(ComponentRow row, BusList buses)
    {
        var (from, to) = buses.Ends(row);
        var (min, max) = Range(row);
        var cost = row.Series("marginal_cost");
        // Paid in both directions, a negative cost would be earned by sending power both ways at once.
        for (var snapshot = 0; snapshot < (cost.Varies ? options.Count : 1); snapshot++)
        {
            if (cost[snapshot] < 0 && min.Min < 0 && max.Max > 0)
            {
                throw new InputException(
                    row.PlaceOf("marginal_cost", snapshot),
                    $"{row.Title} runs both ways, so its marginal_cost cannot be negative. Raise it, or use two one-way links.");
            }
        }

        return new Link(row.Name, from, to, row.Capacity("p_nom"))
        {
            MinPu = min,
            MaxPu = max,
            MarginalCost = cost,
            Efficiency = row.Fixed("efficiency"),
        };
    }

    private Generator ReadGenerator(ComponentRow row, BusList buses)
    {
        var bus = buses.Find(row, "bus");
        var (min, max) = Range(row);
        // PyPSA injects sign · p and charges for p.
        var sign = Sign(row);
        var (up, down) = (RampLimit(row, "ramp_limit_up", max.Max - min.Min), RampLimit(row, "ramp_limit_down", max.Max - min.Min));
        return new Generator(row.Name, bus, row.Capacity("p_nom") * Math.Abs(sign))
        {
            MinPu = sign > 0 ? min : row.Series("p_max_pu", -1),
            MaxPu = sign > 0 ? max : row.Series("p_min_pu", -1),
            MarginalCost = row.States("marginal_cost") ? row.Series("marginal_cost", 1 / sign) : CostFromFuel(row) / sign,
            Co2TonnesPerMwh = Co2FromFuel(row) / sign,
            RampUpPu = sign > 0 ? up : down,
            RampDownPu = sign > 0 ? down : up,
            Carrier = row.Text("carrier"),
            Owner = row.Text("owner") is { Length: > 0 } owner ? owner : null,
        };
    }

    // A limit that spans the unit's whole range never binds, and so need not couple the snapshots.
    private double RampLimit(ComponentRow row, string column, double spanPu)
    {
        var limit = row.Fixed(column);
        if (double.IsFinite(limit) && limit >= spanPu + 1)
            log.Warn(row.PlaceOf(column), $"{Wording.Number(limit)} limits nothing. It is a share of p_nom, not MW or a percentage.");
        return limit < spanPu ? limit : double.PositiveInfinity;
    }

    private static StorageUnit ReadStorage(ComponentRow row, BusList buses)
    {
        var (bus, mw) = (buses.Find(row, "bus"), row.Capacity("p_nom"));
        var (mwh, initialMwh) = (mw * row.Number("max_hours"), row.Number("state_of_charge_initial"));
        var isCyclic = row.Flag("cyclic_state_of_charge");
        if (!isCyclic && initialMwh > mwh + Tolerances.Primal)
        {
            throw row.Error(
                "state_of_charge_initial",
                $"{row.Title} starts with {Wording.Number(initialMwh)} MWh, but holds at most {Wording.Number(mwh)}. "
                + "Lower this, or raise max_hours.");
        }

        return new StorageUnit(row.Name, bus, mw, mwh)
        {
            MinPu = row.Series("p_min_pu"),
            MaxPu = row.Series("p_max_pu"),
            MarginalCost = row.Series("marginal_cost"),
            InflowMw = row.Series("inflow"),
            StoreEfficiency = row.Number("efficiency_store"),
            DispatchEfficiency = row.Number("efficiency_dispatch"),
            StandingLoss = row.Number("standing_loss"),
            InitialMwh = Math.Min(initialMwh, mwh),
            IsCyclic = isCyclic,
            Carrier = row.Text("carrier"),
        };
    }

    private double CostFromFuel(ComponentRow row)
    {
        var (fuelPerGj, co2TonnesPerGj) = (row.Number("fuel_price"), row.Number("co2_per_gj") / 1000);
        if (fuelPerGj == 0 && co2TonnesPerGj == 0)
            return row.Number("variable_cost");
        UsesCo2Price |= co2TonnesPerGj != 0;
        var (efficiency, bounds) = (row.Number("efficiency"), Bounds.PositiveShare);
        if (!bounds.Contains(efficiency))
            throw row.Error("efficiency", $"{row.Title}: {bounds.Complaint("efficiency", efficiency)}");
        return (fuelPerGj + options.Co2Price * co2TonnesPerGj) * GigajoulesPerMwh / efficiency + row.Number("variable_cost");
    }

    // A stated cost needs no efficiency, so a wrong one must not stop the run.
    private double Co2FromFuel(ComponentRow row)
    {
        var (tonnesPerGj, efficiency, bounds) = (row.Number("co2_per_gj") / 1000, row.Number("efficiency"), Bounds.PositiveShare);
        if (tonnesPerGj == 0 || bounds.Contains(efficiency))
            return tonnesPerGj == 0 ? 0 : tonnesPerGj * GigajoulesPerMwh / efficiency;
        log.Warn(row.PlaceOf("efficiency"), $"{row.Title} is left out of the CO2: {bounds.Complaint("efficiency", efficiency)}");
        return 0;
    }

    private static Load ReadLoad(ComponentRow row, BusList buses) => new(row.Name, buses.Find(row, "bus"), row.Series("p_set", -Sign(row)))
    {
        ValueOfLostLoad = row.States("voll") ? row.Number("voll") : null,
    };

    private static double Sign(ComponentRow row) =>
        row.Number("sign") is not 0 and var sign ? sign : throw row.Error("sign", $"{row.Title} has sign 0. Write 1 or -1.");

    private (Grid.Series Min, Grid.Series Max) Range(ComponentRow row)
    {
        var (min, max) = (row.Series("p_min_pu"), row.Series("p_max_pu"));
        var count = min.Max <= max.Min ? 0 : options.Count;
        for (var snapshot = 0; snapshot < count; snapshot++)
        {
            if (min[snapshot] <= max[snapshot])
                continue;
            var blameMax = !row.IsEdited("p_min_pu")
                && (row.IsEdited("p_max_pu") || (max.Varies && !min.Varies) || !row.States("p_min_pu"));
            throw new InputException(
                row.PlaceOf(blameMax ? "p_max_pu" : "p_min_pu", snapshot),
                $"{row.Title} has p_min_pu {Wording.Number(min[snapshot])} above p_max_pu {Wording.Number(max[snapshot])}. Change one.");
        }

        return (min, max);
    }
}
