using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>
/// <c>[offshore]</c>: moves generators from a bus on land to a hub of their own. Hubs and cables become rows of the network's tables, so
/// that every other key can name them.
/// </summary>
internal sealed class OffshoreSection(InputLog log)
{
    private static readonly TableType Keys = new(
        new("generators", RowSelector.Items, null, "The generators to move to sea, such as `[\"carrier=offwind*\"]`.")
        {
            Required = true,
        },
        new("cable_share", new NumberType(new Bounds(0, 10) { IsShare = true }), 1, "Each cable's rating, as a share of their capacity."),
        new("zones", new ChoiceType(("one", Grouping.One), ("per-home-zone", Grouping.PerHomeZone)), Grouping.One,
            "The offshore zones of the new buses: `OBZ` for all, or `OBZ DE` for those of zone `DE`."));

    // Cases with the same hubs get the very same tables, by which series are cached.
    private readonly Dictionary<NetworkData, Dictionary<string, NetworkData>> extended = new(ReferenceEqualityComparer.Instance);

    private enum Grouping { One, PerHomeZone }

    public static Key Key { get; } =
        new("offshore", Keys, null, "[A hub and a cable](pypsa.md#offshore-wind-on-land) for generators that stand on land.")
        {
            Optional = true,
        };

    /// <summary>The tables and edits of a case, with <c>[buses]</c> and this section applied.</summary>
    /// <param name="set">Its edits win over both.</param>
    public (NetworkData Data, NetworkOptions Options) Apply(NetworkData data, NetworkOptions options, SetSection set, Node study)
    {
        var buses = data.Tables[Components.Buses.Table];
        if (study.Find(Key.Name) is not { } section)
        {
            CellEdit[] zoning = [.. BusSection.Edits(study, buses, buses, log)];
            return (data, options with { Edits = [.. zoning, .. set.Edits(data, zoning, log)] });
        }

        // [buses] may name the hubs, and also decides which buses are at sea already and so need none.
        var picked = Pick(section["generators"], Scope(data, options, set.Edits(data, [], null)));
        string[] possible = [.. picked.Select(group => Hub.NameAt(group.Key)).Where(name => !buses.Contains(name))];
        CellEdit[] rules = [.. BusSection.Edits(study, buses, buses.With(possible, section.Place), log)];
        CellEdit[] before = [.. rules, .. set.Edits(data, rules, null)];
        picked = Pick(section["generators"], Scope(data, options, before));
        Hub[] hubs =
        [
            .. ComponentRow.All(Components.Buses, Scope(data, options, before))
                .Where(bus => picked.Contains(bus.Name) && bus.Flag("active") && !bus.Flag("offshore"))
                .Select(bus => new Hub(bus, [.. picked[bus.Name]])),
        ];
        var withHubs = Extend(data, hubs, section["generators"]);
        Describe(hubs, picked.Count, section);

        // A farm goes to the hub of the bus that set.generators gave it, so that edit must not win.
        CellEdit[] below =
            [.. hubs.SelectMany(hub => Cells(hub, section)), .. rules.Where(rule => withHubs.Tables[rule.Table].Contains(rule.Name))];
        CellEdit[] moves =
            [.. hubs.SelectMany(hub => hub.Farms, (hub, farm) => Edit(Components.Generators, farm.Name, "bus", hub.Name, section))];
        return (withHubs, options with { Edits = [.. below, .. set.Edits(withHubs, [.. below, .. moves], log), .. moves] });
    }

    // The builder reads the same rows again, and reports on them then. It also refuses an edit of a row that never comes to be.
    private static RowScope Scope(NetworkData data, NetworkOptions options, CellEdit[] edits)
    {
        var known = Array.FindAll(edits, edit => data.Tables.GetValueOrDefault(edit.Table)?.Contains(edit.Name) == true);
        return new(data, options, new CellEdits(known, data), new InputLog());
    }

    private static double CapacityMw(ComponentRow generator) => generator.Capacity("p_nom") * Math.Abs(generator.Number("sign"));

    private static CellEdit Edit(Component component, string name, string column, string text, Node cause) =>
        new(component.Table, name, column, text, null, cause.Place) { IsFromRule = true };

    private static IEnumerable<CellEdit> Cells(Hub hub, Node section)
    {
        CellEdit Bus(string column, string text) => Edit(Components.Buses, hub.Name, column, text, section);
        CellEdit Cable(string column, string text) => Edit(Components.Links, hub.Cable, column, text, section);
        var isApart = section["zones"].Choice<Grouping>() == Grouping.PerHomeZone;
        return
        [
            Bus("zone", hub.Shore.Text("zone")),
            Bus("country", hub.Shore.Text("country")),
            Bus("offshore", "true"),
            Bus("offshore_zone", isApart ? $"{BusList.OnlyOffshoreZone} {BusList.ZoneOf(hub.Shore)}" : BusList.OnlyOffshoreZone),

            // The export does not say where the farms are. The shore's place is right for their weather; the map moves them out to sea.
            Bus("x", "") with { Number = hub.Shore.Number("x") },
            Bus("y", "") with { Number = hub.Shore.Number("y") },
            Cable("bus0", hub.Name),
            Cable("bus1", hub.Shore.Name),
            Cable("p_nom", "") with { Number = section["cable_share"].Number * hub.CapacityMw },
            Cable("p_min_pu", "-1") with { Number = -1 },
        ];
    }

    /// <summary>The active generators of some capacity that the items take, by their bus.</summary>
    private ILookup<string, ComponentRow> Pick(Node items, RowScope scope)
    {
        var selector = RowSelector.Of(scope.Data, Components.Generators, log, scope.Edits);
        var names = items.Items.SelectMany(selector.Select).ToHashSet();
        var rows = ComponentRow.All(Components.Generators, scope).Where(row => names.Contains(row.Name) && row.Flag("active")).ToList();
        if (rows.FindAll(row => CapacityMw(row) == 0) is [_, ..] idle)
            log.Guess(items.Place, $"Generators with no capacity stay where they are: {ComponentRow.Some(idle)}.");
        var buses = scope.Data.Tables[Components.Buses.Table];
        return rows.Where(row => CapacityMw(row) > 0).ToLookup(row => buses.Spelling(row.Text("bus")));
    }

    private NetworkData Extend(NetworkData data, Hub[] hubs, Node cause)
    {
        var known = extended.GetValueOrDefault(data) ?? (extended[data] = []);
        var identity = string.Join('\n', hubs.Select(hub => hub.Name));
        if (known.TryGetValue(identity, out var same))
            return same;
        var tables = data.Tables.ToDictionary();
        void Add(Component component, string[] names)
        {
            var table = tables[component.Table];
            if (Array.Find(names, name => table.Contains(table.Spelling(name))) is { } taken)
            {
                throw cause.Error($"[offshore] is to add the {component.Noun} {Wording.Quote(taken)}, but {Path.GetFileName(table.File)} "
                    + "has one of that name. Rename that one, or leave the generators of its bus out here.");
            }

            tables[component.Table] = table.With(names, cause.Place);
        }

        Add(Components.Buses, Array.ConvertAll(hubs, hub => hub.Name));
        Add(Components.Links, Array.ConvertAll(hubs, hub => hub.Cable));
        return known[identity] = data with { Tables = tables };
    }

    private void Describe(Hub[] hubs, int busCount, Node section)
    {
        var items = section["generators"];
        if (hubs is [] && items.Items.Count > 0)
        {
            var reason = busCount > 0 ? "stand at sea already" : "are inactive or have no capacity";
            log.Warn(items.Place, $"[offshore] moves nothing, as these generators {reason}.");
        }

        if (hubs is [])
            return;
        var sizes = Array.ConvertAll(hubs, hub => FormattableString.Invariant($"{hub.Name} ({hub.CapacityMw:#,0.###} MW)"));
        log.Guess(items.Place, $"The generators move to new buses at sea, each with a lossless cable to its shore: {Wording.Some(sizes)}.");
    }

    private sealed record Hub(ComponentRow Shore, ComponentRow[] Farms)
    {
        public string Name => NameAt(Shore.Name);

        public string Cable => $"{Shore.Name} cable";

        // Sorted, so that the order of the rows changes no bit.
        public double CapacityMw => Farms.Select(OffshoreSection.CapacityMw).Order().Sum();

        public static string NameAt(string bus) => $"{bus} sea";
    }
}
