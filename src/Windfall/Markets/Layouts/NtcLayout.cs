using Windfall.Grid;

namespace Windfall.Markets.Layouts;

/// <summary>Net transfer capacities. A node is a zone, and no line is watched.</summary>
internal sealed class NtcLayout : MarketLayout
{
    public NtcLayout(Network network, ZoneMap zones, FlowBasedSettings settings)
        : base(network, zones)
    {
        NodeCount = zones.MarketCount;
        PricedNodes.AddRange(Enumerable.Range(0, NodeCount));
        for (var bus = 0; bus < NodeOfBus.Length; bus++)
            NodeOfBus[bus] = zones.Of(bus);
        foreach (var (index, _) in network.Links.Index().Where(link => JoinsZones(link.Item)))
            AddLink(index, settings.LinkShare);
        foreach (var (from, to, name, lines) in ByBorder(network.Lines.Select((line, index) => (index, line.Bus0, line.Bus1))))
            Transfers.Add(new NtcTransfer(from, to, name, Array.ConvertAll(lines, line => network.Lines[line.Index]), settings.NtcShare));
        AddBalances();
    }

    public override int GroupOf(int node) => node;
}
