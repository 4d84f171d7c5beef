using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Layouts;

/// <summary>
/// Flow-based coupling. A node is a <i>part</i>: the buses of one zone in one area. Buses with no line join their zone's first part.
/// </summary>
internal sealed class FlowBasedLayout : MarketLayout
{
    private readonly List<int[]> parts = [];
    private readonly Areas areas;
    private readonly bool advanced;
    private readonly double threshold;

    public FlowBasedLayout(Network network, Areas areas, ZoneMap zones, Coupling coupling, FlowBasedSettings settings, PowerFlow flow)
        : base(network, zones)
    {
        (this.areas, advanced, threshold) = (areas, coupling == Coupling.Ahc, settings.CneThreshold);
        foreach (var zone in Enumerable.Range(0, network.Buses.Length).GroupBy(zones.Of))
            AddZone([.. zone]);
        NodeCount = parts.Count;
        foreach (var (index, _) in network.Links.Index().Where(link => JoinsZones(link.Item)))
            AddLink(index, settings.LinkShare);
        AddBalances();
        Apply(ShiftKeys.Of(network, settings.ShiftKey), flow);
    }

    /// <summary>A part injects by its shift keys, and so do transfers, except that AHC sees a link at the bus where it lands.</summary>
    protected override void Apply(ShiftKeys keys, PowerFlow flow)
    {
        Footprints.AddRange(parts.Select(keys.Over));
        Term[] End(int node, int? bus) => advanced && bus is { } at && areas.HasLine(at) ? [new Term(at, 1)] : Footprints[node];
        foreach (var transfer in Transfers)
        {
            var link = (transfer as LinkTransfer)?.Link;
            Footprints.Add([.. Times(-1, End(transfer.From, link?.Bus0)), .. Times(transfer.Gain, End(transfer.To, link?.Bus1))]);
        }

        Monitor(threshold, areas, flow, area => areas.BusesOf(area).Select(bus => NodeOfBus[bus]).Distinct()
            .Select(node => Footprints[node]).Concat(advanced ? HubsIn(areas, area) : []));
    }

    /// <summary>The injections into the lines of an area sum to zero. A zone with no line balances alone.</summary>
    public override int GroupOf(int node) => parts[node].Length > 0 ? areas.Of(parts[node][0]) : -1 - node;

    public override void RemoveMarketPart(Span<double> busInjectionMw, ReadOnlySpan<double> linkMw)
    {
        if (advanced)
            AddHubs(busInjectionMw, linkMw, -1);
        for (var node = 0; node < NodeCount; node++)
        {
            var position = 0.0;
            foreach (var bus in parts[node])
                position += busInjectionMw[bus];
            foreach (var (bus, share) in Footprints[node])
                busInjectionMw[bus] -= share * position;
        }
    }

    private void AddZone(int[] buses)
    {
        var first = parts.Count;
        parts.AddRange(buses.Where(areas.HasLine).GroupBy(areas.Of).Select(part => part.ToArray()).DefaultIfEmpty([]));
        PricedNodes.Add(first);
        foreach (var bus in buses)
            NodeOfBus[bus] = first;
        for (var node = first + 1; node < parts.Count; node++)
        {
            // The zone is a copper plate, so its parts share one price.
            Transfers.Add(new Transfer(first, node));
            foreach (var bus in parts[node])
                NodeOfBus[bus] = node;
        }
    }
}
