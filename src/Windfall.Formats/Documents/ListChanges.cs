using System.Globalization;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>
/// Lays layers over each other so that they can reach into a list of tables: <c>contract.strike</c> changes every contract,
/// <c>contract.2.strike</c> the second, and <c>battery.big.hours</c> the battery of that name.
/// </summary>
internal sealed class ListChanges(TableType keys)
{
    // By change, its fault so far; null once it has reached a table in some case.
    private readonly Dictionary<(Place, string), string?> misses = [];

    /// <summary>The keys of each table of a list; null if the name is not that of such a list.</summary>
    public static TableType? ItemOf(TableType keys, string name) =>
        (Array.Find(keys.Keys, key => key.Name == name)?.Type as ListType)?.Item as TableType;

    /// <summary>The values under a dotted key: one for each table that it reaches, and null where there is none.</summary>
    public static IEnumerable<Node?> ValuesAt(Node? node, string[] path) => (node, path) switch
    {
        (_, []) => [node],
        (TableNode table, _) => ValuesAt(table.Find(path[0]), path[1..]),
        (ListNode list, _) when path.Length > 1 && Find(list, path[0]) is >= 0 and var at => ValuesAt(list.Nodes[at], path[1..]),
        (ListNode list, _) => list.Nodes.SelectMany(item => ValuesAt(item, path)),
        _ => [null],
    };

    /// <summary>Checks a layer by itself, so that no fault hides under a later one.</summary>
    public TableNode Checked(TableNode layer)
    {
        var plain = layer;
        foreach (var (name, item, change) in Changes(layer))
        {
            var tables = new ListNode(change.Place, [.. Parts(change, item).Select(part => part.Keys)]);
            plain = plain.With(TableNode.Holding([name], tables));
        }

        keys.Resolve(plain, new KeyScope(keys, IsWhole: false));
        return layer;
    }

    public TableNode Lay(TableNode lower, TableNode upper)
    {
        foreach (var (name, item, change) in Changes(upper))
        {
            var list = lower.Find(name) as ListNode ?? new ListNode(change.Place, []);
            List<Node> tables = [.. list.Nodes];
            foreach (var (which, part) in Parts(change, item))
            {
                int[] places = which is null ? [.. Enumerable.Range(0, tables.Count)] : Find(list, which) is >= 0 and var at ? [at] : [];
                foreach (var place in places)
                    tables[place] = ((TableNode)tables[place]).With(which is null ? ForAll(part) : part);
                if (places is not [])
                    misses[(part.Place, $"{name}.{which}")] = null;
                else
                    misses.TryAdd((part.Place, $"{name}.{which}"), Miss(name, which));
            }

            upper = upper.With(TableNode.Holding([name], list with { Nodes = tables }));
        }

        return lower.With(upper);
    }

    /// <summary>A case with no contract may stand beside those that a change is for, but some case must be.</summary>
    public void RefuseMisses()
    {
        foreach (var ((place, _), problem) in misses.Where(miss => miss.Value is not null))
            throw new InputException(place, problem!);
    }

    private static string Miss(string name, string? which) => which is null
        ? $"There is no {name} to change. To add one, head it with double brackets: [[{name}]]."
        : $"No case has a {name} {Wording.Quote(which)}. Give its place in the list, counted from 1, or its name if it has one.";

    private static int Find(ListNode list, string which) =>
        list.Nodes.FindIndex(item => (item as TableNode)?.Find("name") is ValueNode name && name.Text == which) is >= 0 and var named
            ? named
            : int.TryParse(which, NumberStyles.None, CultureInfo.InvariantCulture, out var place) && place <= list.Nodes.Count ? place - 1
            : -1;

    private static TableNode ForAll(TableNode part) =>
        new(part.Place, new(part.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value with { IsForAll = true }))));

    // The keys for all tables come first, so that those for one win.
    private static IEnumerable<(string? Which, TableNode Keys)> Parts(TableNode change, TableType item)
    {
        var own = change.Entries
            .Where(entry => entry.Value is TableNode && !Array.Exists(item.Keys, key => key.Name == entry.Key)).ToList();
        if (change.Without([.. own.Select(entry => entry.Key)]) is var all && (all.Entries.Count > 0 || own is []))
            yield return (null, all);
        foreach (var (which, table) in own)
            yield return (which, (TableNode)table);
    }

    private List<(string Name, TableType Item, TableNode Change)> Changes(TableNode layer) =>
    [
        .. from entry in layer.Entries
           let item = ItemOf(keys, entry.Key)
           where item is not null && entry.Value is TableNode
           select (entry.Key, item, (TableNode)entry.Value),
    ];
}
