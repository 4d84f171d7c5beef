using Windfall.Markets;
using Windfall.Markets.Layouts;

namespace Windfall.Explanations;

/// <summary>A place with one price.</summary>
/// <param name="Group">Nodes of one group are joined by lines, so power passes between them with no transfer.</param>
internal sealed record PriceNode(string Zone, string[] Buses, int Group);

/// <summary>A way from one node to another that is no line.</summary>
/// <param name="Name">Of the link or border; null for the copper plate inside a zone.</param>
internal sealed record PriceTransfer(string? Name, int From, int To);

/// <param name="PerMw">The line's market flow per MW injected at each node, and then per MW on each transfer.</param>
internal sealed record LineSensitivity(string Line, string? Outage, double[] PerMw);

/// <summary>All that an explanation needs of a case's grid, so that it can be given from the results alone.</summary>
/// <param name="Lines">Those whose limit had a shadow price at some time; none on a published domain.</param>
internal sealed record PriceMap(PriceNode[] Nodes, PriceTransfer[] Transfers, LineSensitivity[] Lines)
{
    public static PriceMap Of(MarketModel model, IEnumerable<LineLimit> limits)
    {
        var (layout, network, flow) = (model.DayAhead, model.Network, model.NewPowerFlow());
        string ZoneOf(int bus) => model.Zones.HasZone(bus) ? model.Zones.Names[model.Zones.Of(bus)] : network.Buses[bus].Name;
        var nodes = Enumerable.Range(0, network.Buses.Length).GroupBy(bus => layout.NodeOfBus[bus]).OrderBy(node => node.Key).Select(node =>
            new PriceNode(ZoneOf(node.First()), [.. node.Select(bus => network.Buses[bus].Name)],
                layout.GroupOf(node.Key)));

        var ports = PortsOf(layout);
        var transfers = ports[layout.NodeCount..].Select(port => layout.Transfers[port - layout.NodeCount])
            .Select(t => new PriceTransfer(t is LinkTransfer link ? link.Link.Name : t.Limit?.Name, t.From, t.To));
        var lines = limits.Where(_ => network.Published is null).OrderBy(limit => limit.Line).ThenBy(limit => limit.Outage).Select(limit =>
        {
            var all = layout.Sensitivities(limit, flow);
            var perMw = Array.ConvertAll(ports, port => all[port]);
            var outage = limit.Outage < 0 ? null : network.Lines[limit.Outage].Name;
            return new LineSensitivity(
                network.Lines[limit.Line].Name, outage, Array.ConvertAll(perMw, value => Math.Round(value, 10) + 0.0));
        });
        return new PriceMap([.. nodes], [.. transfers], [.. lines]);
    }

    /// <summary>A zone's net position per MW at each node, and then on each transfer.</summary>
    public double[] PerMwIn(string zone) => [.. Nodes.Select(node => node.Zone == zone ? 1.0 : 0), .. new double[Transfers.Length]];

    /// <summary>The ports of a map's PTDFs. The two directions of a link are one way, and a link with no capacity is none.</summary>
    public static int[] PortsOf(MarketLayout layout) =>
    [
        .. Enumerable.Range(0, layout.NodeCount),
        .. layout.Transfers.Index().Where(t => t.Item is not LinkTransfer { Direction: < 0 } && IsOpen(t.Item))
            .Select(t => layout.NodeCount + t.Index),
    ];

    private static bool IsOpen(Transfer transfer) =>
        transfer is not (ShiftTransfer or LinkTransfer { Link.CapacityMw: 0, Limit: not null });
}
