using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The components and the column that a <c>[[series]]</c> block is for.</summary>
internal sealed class SeriesTargets(Node block, NetworkData data)
{
    public Component Component { get; } = block["component"].Choice<Component>();

    public ComponentTable Table => data.Tables[Component.Table];

    /// <summary>Whether the block leaves the choice to the file's headings.</summary>
    public bool IsOpen => block.Find("names") is null && block.Find("zone") is null && block.Find("carrier") is null && Shares.Count == 0;

    public ComponentColumn Attribute
    {
        get
        {
            var (known, name) = (SeriesKeys.Attributes(Component).ToArray(), block.Find("attribute"));
            var wanted = name?.Text ?? (known is [var only] ? only.Name : Component == Components.Generators ? "p_max_pu" : "");
            return Component.Find(wanted) is { } column && known.Contains(column) ? column : throw (name ?? block["component"]).Error(
                $"series.attribute must say which series of {Component.Table} this is: {Wording.Some([.. known.Select(c => c.Name)])}.");
        }
    }

    private OrderedDictionary<string, Node> Shares => ((TableNode)block["shares"]).Entries;

    /// <summary>The components, each with its part of the series. Power is split among them; all else goes to each whole.</summary>
    public (string Name, double Part)[] Find(RowScope scope, InputLog log)
    {
        var rows = Select(scope, log);
        var attribute = Attribute;
        if (attribute.Unit != "MW" && Shares.Count > 0)
            throw block["shares"].Error($"series.shares splits power, but {attribute.Name} is not in MW. Use series.names.");
        if (IsOpen && Component == Components.Generators && attribute.Name != FuelCosts.Co2
            && rows.Select(row => row.Text("carrier")).Distinct().Count() > 1)
        {
            log.Warn(block["file"].Place, $"All generators get this, whatever their carrier. Choose with series.names or series.carrier.");
        }

        if (SeriesKeys.IsOfInstalled(block) && PerInstalledMw(rows) is var perMw)
            return [.. rows.Select(row => (row.Name, perMw))];
        if (attribute.Unit != "MW" || rows.Count == 1)
            return [.. rows.Select(row => (row.Name, 1.0))];

        double Mean(Grid.Series series) => series.Varies ? Enumerable.Range(0, scope.Options.Count).Average(t => series[t]) : series[0];
        var isCapacity = attribute.Name is DirectedCapacity.Forward or DirectedCapacity.Backward;
        var basis = isCapacity && !rows.TrueForAll(row => row.States(attribute.Name)) ? "p_nom" : attribute.Name;
        var weights = rows.ConvertAll(row => Shares.Count > 0 ? Shares[row.Name].Number : Mean(row.Series(basis)));
        if (weights.FindIndex(weight => weight < 0) is >= 0 and var negative)
            throw block["file"].Error($"{rows[negative].Title} is negative, so it can take no share. Choose with series.names or shares.");
        var total = weights.Sum();
        if (Shares.Count > 0 && total == 0)
            throw block["shares"].Error("series.shares are all 0. Raise one.");
        if (Shares.Count == 0)
        {
            var rule = total > 0 ? $"in proportion to their {basis} in the network" : "equally";
            log.Guess(block["file"].Place, $"The series is split among {ComponentRow.Some(rows)}, {rule}.");
        }

        return [.. rows.Zip(weights, (row, weight) => (row.Name, total > 0 ? weight / total : 1.0 / rows.Count))];
    }

    /// <summary>What a component takes of a series that is its own.</summary>
    public double PartOf(string name, RowScope scope) =>
        SeriesKeys.IsOfInstalled(block) ? PerInstalledMw([.. ComponentRow.All(Component, scope).Where(row => row.Name == name)]) : 1;

    /// <summary>The combinations of <c>zone</c> and <c>carrier</c> that the block's components have.</summary>
    public List<string[]> Groups(RowScope scope, string[] keys, InputLog log)
    {
        var zoneOf = Zones(scope);
        return
        [
            .. Select(scope, log).Select(row => Array.ConvertAll(keys, key => key == "zone" ? zoneOf(row) : row.Text(key)))
                .DistinctBy(group => string.Join('\n', group)),
        ];
    }

    private static Func<ComponentRow, string> Zones(RowScope scope)
    {
        var buses = ComponentRow.All(Components.Buses, scope).ToDictionary(bus => bus.Name);
        return row => buses.GetValueOrDefault(row.Text("bus")) is not { } bus ? ""
            : bus.Text("zone") is { Length: > 0 } zone ? zone
            : bus.Text("country");
    }

    private double PerInstalledMw(List<ComponentRow> rows) => Component.Find("p_nom") is null
        ? throw block["capacity_mw"].Error($"A {Component.Noun} has no p_nom to divide by. Give series.capacity_mw as a number.")
        : rows.Sum(row => row.NominalCapacity("p_nom")) is > 0 and var mw ? 1 / mw : 0;

    private List<ComponentRow> Select(RowScope scope, InputLog log)
    {
        var names = block.Find("names");
        if (names is not null && Shares.Count > 0)
            throw names.Error("series.shares names the components already. Remove series.names.");
        HashSet<string> named = [];
        named.UnionWith((names?.Items ?? []).SelectMany(RowSelector.Of(data, Component, log, scope.Edits).Select));
        foreach (var (name, node) in Shares)
            named.Add(Table.Contains(name) ? name : throw node.Error(Table.NoSuch(name)));
        var all = ComponentRow.All(Component, scope)
            .Where(row => names is null && Shares.Count == 0 || named.Contains(row.Name)).ToList();
        // A case may switch off what the study gives a series.
        var rows = all.Exists(row => row.Flag("active")) ? all.FindAll(row => row.Flag("active")) : all;
        if (rows is [])
            throw (names ?? block["component"]).Error($"There is no {Component.Noun} to give this series to. Add or name one.");

        return Narrow(Narrow(rows, "zone", Zones(scope)), "carrier", row => row.Text("carrier"));
    }

    private List<ComponentRow> Narrow(List<ComponentRow> rows, string key, Func<ComponentRow, string> valueOf)
    {
        if (block.Find(key) is not { } wanted)
            return rows;
        var kept = rows.FindAll(row => valueOf(row) == wanted.Text);
        return kept is not [] ? kept : throw wanted.Error(
            $"No {Component.Noun} here has the {key} {Wording.Quote(wanted.Text)}."
            + Nearest.Hint(wanted.Text, rows.Select(valueOf).Where(value => value != "").Distinct()));
    }
}
