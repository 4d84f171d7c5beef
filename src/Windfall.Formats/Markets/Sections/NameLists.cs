using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>Turns the selectors in a case's lists of names into the names that they fit, so that each section reads names alone.</summary>
internal sealed class NameLists(Network network, RowScope rows, InputLog log)
{
    public TableNode Expand(TableNode study)
    {
        string[] farms = [.. network.FindFarms().Select(farm => network.Generators[farm].Name)];
        var windy = network.Generators.Where(g => g.MinPu.Min >= 0 && g.Carrier.Contains("wind", StringComparison.OrdinalIgnoreCase));
        var (cables, units) = (network.Links.Select(link => link.Name), network.Generators.Select(unit => unit.Name));
        var (lines, stored) = (network.Lines.Select(line => line.Name), network.Storage.Select(unit => unit.Name));
        var electric = network.Buses.Where(bus => bus.IsElectric).Select(bus => bus.Name);
        var holders = network.Generators.Where(Holdings.CanHold).Select(unit => unit.Name);
        (string Path, Kind Kind)[] lists =
        [
            ("contract.farms", new("farm", farms, Components.Generators) { ByCarrier = holders }),
            ("contract.generators", new("generator that only produces", holders, Components.Generators)),
            ("wind.farms", new("wind farm", farms.Concat(windy.Select(unit => unit.Name)), Components.Generators)),
            ("market.explicit_links", new("cable", cables, Components.Links)),
            ("intraday.fixed", new("unit", network.Generators.Select(unit => unit.Conversion?.Link ?? unit.Name).Concat(stored),
                Components.Generators, Components.Links, Components.StorageUnits, Components.Stores)),
            ("investment.links", new("cable", cables, Components.Links)),
            ("investment.electrolyser_buses", new("electric bus", electric, Components.Buses)),
            ("congestion_income.owners",
                new("line or cable", lines.Concat(cables), Components.Links, Components.Lines, Components.Transformers)),
            Part("links", new("link", cables.Concat(units), Components.Links)),
            Part("lines", new("line", lines, Components.Lines, Components.Transformers)),
            Part("generators", new("generator", units, Components.Generators)),
            Part("storage_units", new("storage unit", stored, Components.StorageUnits)),
            Part("stores", new("store", stored, Components.Stores)),
            Part("buses", new("bus", network.Buses.Select(bus => bus.Name), Components.Buses)),
        ];
        study = lists.Aggregate(study, Expand);
        if (study.Find("investment") is not { } investment)
            return study;

        // Its tables by name are for the candidates alone.
        Kind Among(string key, Component table) => new("candidate", [.. investment[key].Items.Select(name => name.Text)], table);
        var (links, buses) = (Among("links", Components.Links), Among("electrolyser_buses", Components.Buses));
        (string, Kind)[] tables =
        [
            ("investment.link_cost_per_mw", links), ("investment.link_max_mw", links), ("investment.electrolyser_cost_per_mw", buses),
            ("investment.electrolyser_max_mw", buses), ("investment.willingness_to_pay", buses),
        ];
        return tables.Aggregate(study, Expand);
    }

    // A project matches patterns itself, since it also takes what is in no table, such as a [[battery]].
    private static (string, Kind) Part(string key, Kind kind) => ($"assessment.project.*.{key}", kind with { TestsOnly = true });

    private TableNode Expand(TableNode study, (string Path, Kind Kind) list) => (TableNode)At(study, list.Path.Split('.'), list.Kind);

    private Node At(Node node, string[] path, Kind kind) => (node, path) switch
    {
        (ListNode list, []) => list with { Nodes = [.. Names(list.Nodes, kind)] },
        (TableNode table, []) => table with { Entries = ByName(table, kind) },
        (ListNode list, _) => list with { Nodes = list.Nodes.ConvertAll(item => At(item, path, kind)) },
        (TableNode table, _) => table with
        {
            Entries = new(table.Entries.Select(
                entry => path[0] == "*" || path[0] == entry.Key ? new(entry.Key, At(entry.Value, path[1..], kind)) : entry)),
        },
        _ => node,
    };

    // Selectors may overlap with each other and with names.
    private IEnumerable<Node> Names(List<Node> items, Kind kind)
    {
        var taken = items.Select(item => item.Text).ToHashSet();
        return items.SelectMany(
            item => Select(item, kind)?.Where(taken.Add).Select(name => new ValueNode(item.Place, name, name)) ?? [(ValueNode)item]);
    }

    private OrderedDictionary<string, Node> ByName(TableNode table, Kind kind)
    {
        var fits = table.Entries
            .Select(entry => (entry, Names: Select(new ValueNode(entry.Value.Place, entry.Key, entry.Key), kind))).ToList();
        OrderedDictionary<string, Node> entries = new(fits.Where(one => one.Names is null).Select(one => one.entry));
        Dictionary<string, string> selectors = [];
        var narrowestFirst = fits.Where(one => one.Names is not null).OrderBy(one => one.entry.Key == RowSelector.Rest);
        foreach (var ((selector, value), names) in narrowestFirst)
        {
            foreach (var name in names!)
            {
                if (entries.TryAdd(name, value))
                    selectors[name] = selector;
                else if (selector != RowSelector.Rest && selectors.TryGetValue(name, out var other))
                    throw value.Error($"{Wording.Quote(other)} and {Wording.Quote(selector)} both fit {Wording.Quote(name)}. Narrow one.");
            }
        }

        return entries;
    }

    /// <summary>Null for what is no selector.</summary>
    private string[]? Select(Node item, Kind kind)
    {
        var tables = Array.ConvertAll(kind.Tables, component => rows.Data.Tables[component.Table]);
        if (!(kind.TestsOnly ? RowSelector.IsTest(item.Text) : RowSelector.IsPattern(item.Text))
            || kind.Names.Contains(item.Text) || Array.Exists(tables, table => table.Contains(item.Text)))
        {
            return null;
        }

        var selectors = Array.ConvertAll(kind.Tables, component => RowSelector.Of(rows.Data, component, new InputLog(), rows.Edits));
        var fitting = selectors.SelectMany(selector => selector.SelectIfAny(item)).ToArray() is [_, ..] some
            ? some : selectors[0].Select(item);
        var isByCarrier = item.Text.Contains("carrier", StringComparison.OrdinalIgnoreCase) && !fitting.Intersect(kind.Names).Any();
        if (fitting.Intersect(isByCarrier ? kind.ByCarrier : kind.Names).ToArray() is not [_, ..] found)
        {
            var advice = fitting.Intersect(kind.ByCarrier).Any() ? "Change it, or list it under 'generators'." : "Change it.";
            throw item.Error($"{Wording.Quote(item.Text)} fits no active {kind.Noun}, only {Wording.Some(fitting)}. {advice}");
        }

        log.Guess(item.Place, $"{Wording.Quote(item.Text)} fits {found.Length} here: {Wording.Some(found)}.");
        return found;
    }

    /// <param name="Names">Those that the key can take in this case.</param>
    private sealed record Kind(string Noun, IEnumerable<string> Names, params Component[] Tables)
    {
        public bool TestsOnly { get; init; }

        /// <summary>Those that a selector picks from if it fits none of the names, and says by their carrier that it means to.</summary>
        public IEnumerable<string> ByCarrier { get; init; } = [];
    }
}
