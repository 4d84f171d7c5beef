using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Layouts;

/// <summary>
/// Equations 1 to 3 of Kenis et al. (2023) as printed, whose answer depends on the slack buses.
/// A node is the buses of a zone that have lines, or one bus that has none.
/// </summary>
internal sealed class Kenis2023Layout : MarketLayout
{
    private readonly int[][] zoneBuses;
    private readonly int[] zoneOfNode;
    private readonly int[] groupOfNode;
    private readonly Areas areas;
    private readonly bool advanced;
    private readonly double threshold;
    private Term[][] zoneKeys = [];

    public Kenis2023Layout(Network network, Areas areas, ZoneMap zones, Coupling coupling, FlowBasedSettings settings, PowerFlow flow)
        : base(network, zones)
    {
        if (Array.Find(network.Links, link => link.Efficiency < 1) is { } lossy)
        {
            throw new InputException(
                $"Link '{lossy.Name}' has losses, which the kenis-2023 formulation has no equation for. "
                + "Use \"core\", or set its efficiency to 1.");
        }

        var buses = Enumerable.Range(0, network.Buses.Length).ToArray();
        zoneBuses = [.. buses.GroupBy(zones.Of).OrderBy(zone => zone.Key).Select(zone => zone.ToArray())];
        var nodes = buses.GroupBy(bus => areas.HasLine(bus) ? zones.Of(bus) : -1 - (zones.IsIdle(bus) ? zones.FirstIdle : bus)).ToArray();
        NodeCount = nodes.Length;
        PricedNodes.AddRange(Enumerable.Range(0, NodeCount));
        zoneOfNode = Array.ConvertAll(nodes, node => zones.Of(node.First()));
        groupOfNode = Array.ConvertAll(nodes, node => node.Key < 0 ? node.Key : areas.Of(node.First()));
        foreach (var (node, members) in nodes.Index())
        {
            foreach (var bus in members)
                NodeOfBus[bus] = node;
        }

        // No link has a limit of its own; those between two zones are limited as one sum (2c).
        for (var index = 0; index < network.Links.Length; index++)
            AddLink(index, double.PositiveInfinity);
        var links = Transfers.Cast<LinkTransfer>().ToArray();
        foreach (var (_, _, name, members) in ByBorder(links.Select((transfer, index) => (index, transfer.Link.Bus0, transfer.Link.Bus1))))
            Borders.Add(new Border(name, members, (snapshot, _) => SummedRange(links, members, settings.LinkShare, snapshot)));
        (this.areas, advanced, threshold) = (areas, coupling == Coupling.Ahc, settings.CneThreshold);
        Apply(ShiftKeys.Of(network, settings.ShiftKey), flow);
    }

    /// <summary>Zonal PTDFs multiply the net position less link exports (2a, 2b), and AHC adds the links' nodal PTDFs (3b).</summary>
    protected override void Apply(ShiftKeys keys, PowerFlow flow)
    {
        (zoneKeys, Balances) = (Array.ConvertAll(zoneBuses, keys.Over), []);
        Footprints.AddRange(zoneOfNode.Select(zone => zoneKeys[zone]));
        foreach (var (from, to, _, link, _, _) in Transfers.Cast<LinkTransfer>())
        {
            Term[] hubs = advanced ? [new(link.Bus0, -1), new(link.Bus1, 1)] : [];
            Footprints.Add(JoinsZones(link) ? [.. Times(-1, Footprints[from]), .. Footprints[to], .. hubs] : []);
        }

        AddBalances(only: group => group < 0);
        for (var zone = 0; zone < Zones.Count; zone++)
            AddBorderBalance(zone, flow);
        Monitor(threshold, areas, flow, area => zoneKeys[..Zones.Count].Concat(advanced ? HubsIn(areas, area) : []));
    }

    public override int GroupOf(int node) => groupOfNode[node];

    public override void RemoveMarketPart(Span<double> busInjectionMw, ReadOnlySpan<double> linkMw)
    {
        // The published F0 takes out the zones' whole net positions, link exports included, and no hub term.
        AddHubs(busInjectionMw, linkMw, -1);
        for (var zone = 0; zone < zoneBuses.Length; zone++)
        {
            var position = 0.0;
            foreach (var bus in zoneBuses[zone])
                position += busInjectionMw[bus];
            foreach (var (bus, share) in zoneKeys[zone])
                busInjectionMw[bus] -= share * position;
        }

        AddHubs(busInjectionMw, linkMw, 1);
    }

    /// <summary>The net position less link exports equals the market flows out over the zone's border lines (1e).</summary>
    private void AddBorderBalance(int zone, PowerFlow flow)
    {
        int Inside(int node) => zoneOfNode[node] == zone ? 1 : 0;
        double[] balance = [.. Enumerable.Range(0, NodeCount).Select(Inside), .. Transfers.Select(t => Inside(t.To) - Inside(t.From))];
        foreach (var (index, line) in Network.Lines.Index())
        {
            var outward = Inside(NodeOfBus[line.Bus0]) - Inside(NodeOfBus[line.Bus1]);
            if (outward != 0)
                TensorPrimitives.MultiplyAdd<double>(Sensitivities(flow.Ptdf(index)), -outward, balance, balance);
        }

        Balances.Add([.. balance.Select((value, port) => new Term(port, value))]);
    }

    private static (double Lower, double Upper) SummedRange(LinkTransfer[] links, Term[] members, double share, int snapshot)
    {
        var (lower, upper) = (0.0, 0.0);
        foreach (var (index, sign) in members)
        {
            var (low, high) = (links[index] with { Share = share }).Range(snapshot);
            (lower, upper) = sign > 0 ? (lower + low, upper + high) : (lower - high, upper - low);
        }

        return (lower, upper);
    }
}
