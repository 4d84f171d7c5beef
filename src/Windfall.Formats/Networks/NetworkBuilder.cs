using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Makes the network of one case from PyPSA's tables.</summary>
internal sealed class NetworkBuilder
{
    private readonly NetworkData data;
    private readonly NetworkOptions options;
    private readonly InputLog log;
    private readonly RowScope scope;
    private readonly FuelCosts costs;
    private readonly HashSet<string> others;
    private readonly List<Refusal> refusals = [];
    private readonly List<ComponentRow> stale = [];

    public NetworkBuilder(NetworkData data, NetworkOptions options, InputLog log)
    {
        // Patterns pass the buses of other carriers by, so they have no say in which those are.
        var named = Array.FindAll(options.Edits, edit => !edit.IsFromPattern);
        others = BusCarriers.Others(new RowScope(data, options, new CellEdits(named, data), new InputLog()));
        options = options with { Edits = Array.FindAll(options.Edits, edit => !edit.IsFromPattern || !others.Contains(edit.Name)) };
        (this.data, this.options, this.log, scope) = (data, options, log, new(data, options, new CellEdits(options.Edits, data), log));
        costs = new(scope);
    }

    /// <summary>Whether the CO2 price entered any cost, once the network is built.</summary>
    public bool UsesCo2Price => costs.UsesCo2Price;

    /// <summary>The active generators that have a price or emissions of fuel.</summary>
    public IEnumerable<string> Fuelled => ComponentRow.All(Components.Generators, new(data, options, new(options.Edits, data), log))
        .Where(row => row.Flag("active") && FuelCosts.Burns(row)).Select(row => row.Name);

    public Network Build()
    {
        var (lines, transformers, links) = (Rows(Components.Lines), Rows(Components.Transformers), Rows(Components.Links));
        var (generators, storage, stores) = (Rows(Components.Generators), Rows(Components.StorageUnits), Rows(Components.Stores));
        var (loads, constraints, limits) = (Rows(Components.Loads), Rows(Components.GlobalConstraints), new StudyLimits(scope));
        Refusal.ThrowIfAny([.. data.Refusals, .. refusals, .. limits.Refusals(constraints)], data.Ignored);

        var buses = new BusList(Rows(Components.Buses), data.Tables[Components.Buses.Table], others, log);
        var (dispatch, emissions) = (new DispatchColumns(scope), limits.Factors(StudyLimits.Emissions, new Place("")));
        var (linkTable, storageTables) = (new LinkTable(buses, dispatch, scope), new StorageTables(buses, dispatch));
        var branches = new Branches(buses, Rows(Components.LineTypes), Rows(Components.TransformerTypes), scope).Read(lines, transformers);
        linkTable.Read(links);
        var held = stores.ConvertAll(row => (Row: row, Store: storageTables.ReadStore(row)));
        var network = new Network(data.Snapshots[options.First..(options.First + options.Count)], buses.Buses)
        {
            Lines = branches,
            Links = [.. linkTable.Cables],
            Generators = [.. generators.Select(row => ReadGenerator(row, buses, dispatch, emissions)), .. linkTable.Converters],
            Storage = [.. storage.Select(storageTables.ReadUnit), .. held.Select(one => one.Store).OfType<StorageUnit>()],
            Loads = [.. loads.Select(row => ReadLoad(row, buses))],
            Unbuilt = ([.. linkTable.Unbuilt], [.. held.Where(one => one.Store is null).Select(one => one.Row.Name)]),
        };
        var sized = held.Where(one => one.Store is not null).Select(one => storageTables.Sized(one.Store!, one.Row, network));
        network = network with
        {
            Storage =
                [.. network.Storage[..storage.Count].Concat(sized)
                    .Select(s => s with { Co2TonnesPerMwh = emissions.GetValueOrDefault(s.Carrier) })],
        };
        network = limits.AddTo(network, constraints, generators);
        scope.Edits.WarnOfUnused(log);
        AssumedDefaults.Check(scope);
        costs.Warn();
        Warn(network, dispatch);
        NoteDefault(links, "Links with no p_min_pu run one way only", "p_min_pu", DirectedCapacity.Backward);
        NoteDefault(
            links, "Links with no p_nom have no capacity", "p_nom", "p_nom_opt", DirectedCapacity.Forward, DirectedCapacity.Backward);
        NoteDefault(generators, "Generators with no p_nom have no capacity", "p_nom", "p_nom_opt");
        NoteDefault(storage, "Storage units with no p_nom have no capacity", "p_nom", "p_nom_opt");
        NoteDefault(storage, "Storage units with no max_hours hold one hour of their power", "max_hours");
        NoteDefault(stores, "Stores with no e_nom hold nothing", "e_nom", "e_nom_opt");
        NoteDefault(loads, "Loads with no p_set and no series draw nothing", "p_set");
        return network;
    }

    private void Warn(Network network, DispatchColumns dispatch)
    {
        foreach (var rows in stale.GroupBy(row => row.File))
        {
            var column = rows.First().StaleCapacity()!;
            log.Warn(rows.First().PlaceOf($"{column}_opt"), $"{column}_opt differs from {column} for {ComponentRow.Some([.. rows])}. "
                + $"What is not extendable has the capacity {column}, so that is taken.");
        }

        if (dispatch.Committed.Distinct().ToList() is [var plant, ..] committed)
        {
            log.Warn(new Place(plant.File), $"Commitment is linearised, so a unit may be partly online: {ComponentRow.Some(committed)}. "
                + "Prices then include start costs, and the cost is at most that with whole units.");
        }

        if (dispatch.Curved.Distinct().ToList() is [var unit, ..] curved)
            log.Warn(new Place(unit.File), $"Quadratic costs become {CostCurve.Steps} steps each: {ComponentRow.Some(curved)}.");
        if (network.CouplesSnapshots && network.Snapshots.Count(snapshot => snapshot.Hours == 0) is > 0 and var weightless)
        {
            log.Warn(new Place(data.Tables[Components.Buses.Table].File), $"Snapshots that weigh 0 ({weightless}) cost nothing, so storage "
                + "may fill in them for free and load be shed, as in PyPSA. Their prices mean little.");
        }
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
        refusals.AddRange(rows.SelectMany(row => Refusal.In(row, data.Ignored)));
        stale.AddRange(rows.Where(row => row.StaleCapacity() is not null));
        return rows;
    }

    private Generator ReadGenerator(ComponentRow row, BusList buses, DispatchColumns dispatch, Dictionary<string, double> emissions)
    {
        // PyPSA injects sign · p and charges for p.
        var (bus, range, sign) = (buses.Find(row, "bus"), DispatchColumns.Range(row), Sign(row));
        var unit = dispatch.Order(row, bus, sign, range, costs.Of(row));
        var isNamedSo = unit.Carrier.ToLowerInvariant().Replace('_', ' ').Replace('-', ' ') is "load" or "load shedding";
        return unit with
        {
            Co2TonnesPerMwh = Co2FromFuel(row, emissions.GetValueOrDefault(unit.Carrier), sign),
            IsShedding = buses.Buses[bus].IsElectric && (isNamedSo || row.IsUnlimited("p_nom")) && unit.MinPu.Min >= 0,
            Owner = row.Text("owner") is { Length: > 0 } owner ? owner : null,
        };
    }

    /// <summary>A stated cost needs no efficiency, so a wrong one must not stop the run.</summary>
    /// <param name="carrierTonnesPerMwh">Of fuel, from the carriers' table. The row's own figure wins.</param>
    private Grid.Series Co2FromFuel(ComponentRow row, double carrierTonnesPerMwh, double sign)
    {
        var own = row.Number("co2_per_gj") / 1000 * FuelCosts.GigajoulesPerMwh;
        if ((own != 0 ? own : carrierTonnesPerMwh) is not (not 0 and var tonnesPerMwh))
            return 0;
        var (efficiency, bounds) = (row.Series("efficiency"), own != 0 ? Bounds.PositiveShare : Bounds.Positive);
        if (Array.FindAll([efficiency.Min, efficiency.Max], share => !bounds.Contains(share)) is not [var wrong, ..])
            return efficiency.Select(share => tonnesPerMwh / share / sign);
        log.Warn(row.PlaceOf("efficiency"), $"{row.Title} is left out of the CO2: {bounds.Complaint("efficiency", wrong)}");
        return 0;
    }

    private static Load ReadLoad(ComponentRow row, BusList buses) => new(row.Name, buses.Find(row, "bus"), row.Series("p_set", -Sign(row)))
    {
        ValueOfLostLoad = row.States("voll") ? row.Number("voll") : null,
    };

    private static double Sign(ComponentRow row) =>
        row.Number("sign") is not 0 and var sign ? sign : throw row.Error("sign", $"{row.Title} has sign 0. Write 1 or -1.");
}
