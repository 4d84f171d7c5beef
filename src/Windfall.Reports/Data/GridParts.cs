using System.Text.Json;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Reports.Data;

/// <summary>What the page needs of a market that is the same in every snapshot: its times, its grid and the shape of its domain.</summary>
internal sealed class GridParts
{
    // The page finds a domain's outline with dense programs, which beyond this many coefficients would keep a reader waiting.
    private const int LargestDomain = 150_000;

    private readonly MarketModel model;
    private readonly MarketLayout layout;
    private readonly OrderedDictionary<string, int> ids = [];

    public GridParts(MarketModel model)
    {
        (this.model, layout) = (model, model.DayAhead);
        var network = model.Network;
        BusOfNode = [.. Enumerable.Range(0, layout.NodeCount).Select(node => Array.IndexOf(layout.NodeOfBus, node))];
        MonitoredLines = [.. Enumerable.Range(0, network.Lines.Length).Where(line => layout.Monitored[line] || model.KeysVary)];
        string[] names =
        [
            .. network.Buses.Select(bus => bus.Name), .. network.Lines.Select(line => line.Name),
            .. network.Links.Select(link => link.Name), .. network.Generators.Select(unit => unit.Name),
            .. network.Loads.Select(load => load.Name), .. layout.Transfers.Select(transfer => transfer.Limit?.Name ?? ""),
            .. layout.Borders.Select(border => border.Name), .. network.Storage.Select(unit => unit.Name),
            .. network.Limits.Select(limit => limit.Name),
        ];
        foreach (var name in names)
            ids.TryAdd(name, ids.Count);
        var published = network.Published?.Rows ?? [];
        foreach (var limit in published.SelectMany(rows => rows.Limits).Distinct<DomainLimit>(ReferenceEqualityComparer.Instance))
        {
            ids.TryAdd(limit.Element, ids.Count);
            ids.TryAdd(limit.Outage ?? "", ids.Count);
        }

        DomainRows = MonitoredLines.Length + layout.Transfers.Count + layout.Borders.Count
            + published.Select(rows => rows.Count).DefaultIfEmpty().Max();
        HasDomain = !model.IsNodal && model.Zones.Count > 1 && (long)DomainRows * layout.PortCount <= LargestDomain;
    }

    public int[] BusOfNode { get; }

    public int[] MonitoredLines { get; }

    /// <summary>Monitored lines, then transfers, then borders, then the most that a published domain has in a snapshot.</summary>
    public int DomainRows { get; }

    public bool HasDomain { get; }

    /// <summary>A name's place in the list that rows refer to.</summary>
    public int IdOf(string name) => ids[name];

    public string NameOf(int id) => ids.GetAt(id).Key;

    /// <param name="outages">The limits under an outage that the stored margins refer to.</param>
    public IEnumerable<Part> Parts(IEnumerable<LineLimit> outages)
    {
        yield return Part.OfJson("time", WriteTime);
        yield return Part.OfJson("grid", WriteGrid);
        if (HasDomain)
            yield return Part.OfJson("domain", json => WriteDomain(json, [.. outages.OrderBy(limit => (limit.Line, limit.Outage))]));
    }

    private void WriteTime(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.Array("labels", model.Network.Snapshots, snapshot => json.Value(snapshot.Label));
        json.Array("hours", model.Network.Snapshots, snapshot => json.Value(snapshot.Hours));
        json.WriteEndObject();
    }

    private void WriteGrid(Utf8JsonWriter json)
    {
        var network = model.Network;
        var farmBuses = model.Farms.Where(farm => farm.IsOffshore).Select(farm => farm.Generator.Bus).ToHashSet();

        // Buses of other carriers are in no zone, and not on the map.
        int[] electric = [.. Enumerable.Range(0, network.Buses.Length).Where(model.Zones.HasZone)];
        json.WriteStartObject();
        json.WriteBoolean("nodal", model.IsNodal);
        json.WriteBoolean("keysVary", model.KeysVary);
        json.WriteBoolean("published", model.IsPublished);
        json.WriteNumber("nodeCount", layout.NodeCount);
        json.Array("zones", model.Zones.Names, name => json.Value(name));
        json.Array("names", ids.Keys, name => json.Value(name));
        json.Objects("buses", network.Buses.Index().Where(bus => bus.Item.IsElectric), bus =>
        [
            ("name", bus.Item.Name), ("x", bus.Item.Longitude), ("y", bus.Item.Latitude), ("zone", model.Zones.Of(bus.Index)),
            ("node", layout.NodeOfBus[bus.Index]), ("offshore", bus.Item.Offshore ? 1 : 0), ("farm", farmBuses.Contains(bus.Index) ? 1 : 0),
            ("country", bus.Item.Country),
        ]);
        var branches = network.Lines.Select(line => (line.Name, line.Bus0, line.Bus1, Kind: "line", Mw: line.RatingMw.Max))
            .Concat(network.Links.Select(link => (link.Name, link.Bus0, link.Bus1, Kind: "link", Mw: link.CapacityMw)));
        int Place(int bus) => Array.BinarySearch(electric, bus);
        json.Objects(
            "branches", branches, b => [("name", b.Name), ("from", Place(b.Bus0)), ("to", Place(b.Bus1)), ("kind", b.Kind), ("mw", b.Mw)]);
        json.Objects("storage", network.Storage, unit =>
        [
            ("name", unit.Name), ("mwh", unit.CapacityMwh),
            ("holds", network.Buses[unit.Bus] is { IsElectric: false } bus ? bus.Carrier is "" ? bus.Name : bus.Carrier : ""),
        ]);
        json.WriteEndObject();
    }

    private void WriteDomain(Utf8JsonWriter json, LineLimit[] outages)
    {
        double[] Dense(IEnumerable<Term> terms, int offset = 0)
        {
            var row = new double[layout.PortCount];
            foreach (var (index, value) in terms)
                row[offset + index] += value;
            return row;
        }

        var flow = model.NewPowerFlow();
        (string Name, double[] PerMw)[] rows =
        [
            .. MonitoredLines.Select(line => (model.Network.Lines[line].Name, layout.Sensitivities(flow.Ptdf(line)))),
            .. layout.Transfers.Select((transfer, k) => (transfer.Limit?.Name ?? "", Dense([new Term(k, 1)], layout.NodeCount))),
            .. layout.Borders.Select(border =>
                (border.Nodes is [] ? border.Name : $"Net position of {border.Name}", Dense(border.Ports(layout.NodeCount)))),
        ];
        json.WriteStartObject();
        json.Array("zoneOfNode", BusOfNode, bus => json.Value(model.Zones.Of(bus)));
        json.Array("balances", layout.Balances, balance => json.Numbers(Dense(balance)));
        json.Array("names", rows, row => json.Value(row.Name));
        json.Array("perMw", rows, row => json.Numbers(row.PerMw));
        json.WriteBoolean("secured", model.FlowBased.SecuresOutages && MonitoredLines.Length > 0);
        json.Array("outages", outages, limit => json.Numbers([limit.Line, limit.Outage, .. layout.Sensitivities(limit, flow)]));
        json.WriteEndObject();
    }
}
