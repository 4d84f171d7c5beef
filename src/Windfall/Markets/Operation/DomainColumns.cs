using Windfall.Grid;
using Windfall.Markets.Layouts;

namespace Windfall.Markets.Operation;

/// <summary>
/// A flow-based domain as grid operators publish it: Σ PTDF · position ≤ margin. Each zone with lines has a column, whose position is its
/// supply less its demand plus its imports over link ends that have none. Under AHC each end in such a zone of a link between zones has
/// one too, whose position is what the link injects there.
/// </summary>
internal sealed class DomainColumns
{
    private readonly MarketModel model;

    // A link's end has its bus, if that has a line. Any other column spreads by its zone's shift keys.
    private readonly (int Node, int Bus, int Area)[] columns;

    public DomainColumns(MarketModel model)
    {
        (this.model, var buses, var areas) = (model, model.Network.Buses, model.Areas);
        var parts = Enumerable.Range(0, buses.Length).Where(areas.HasLine).DistinctBy(model.Zones.Of)
            .ToDictionary(model.Zones.Of, bus => (Node: model.DayAhead.NodeOfBus[bus], Bus: -1, Area: areas.Of(bus)));
        var zones = parts.Select(part => (Name: model.Zones.Names[part.Key], Column: part.Value));
        var ends =
            from link in model.DayAhead.Transfers.OfType<LinkTransfer>().Select(transfer => transfer.Link).Distinct()
            where model.Market.Coupling == Coupling.Ahc
            from end in new[] { (Bus: link.Bus0, Side: "bus0"), (Bus: link.Bus1, Side: "bus1") }
            where parts.ContainsKey(model.Zones.Of(end.Bus))
            let column = parts[model.Zones.Of(end.Bus)] with { Bus = areas.HasLine(end.Bus) ? end.Bus : -1 }
            select (Name: $"{link.Name} {end.Side}", Column: column);
        var all = zones.OrderBy(zone => zone.Name, StringComparer.Ordinal)
            .Concat(ends.OrderBy(end => end.Name, StringComparer.Ordinal)).ToArray();
        (Names, columns) = (Array.ConvertAll(all, one => one.Name), Array.ConvertAll(all, one => one.Column));
        Balances =
        [
            .. all.DistinctBy(one => one.Column.Area)
                .Select(first => (first.Name, Array.ConvertAll(columns, column => column.Area == first.Column.Area ? 1.0 : 0))),
        ];
    }

    /// <summary>The zones, and then the ends as "LINK bus0" and "LINK bus1".</summary>
    public string[] Names { get; }

    /// <summary>For each area, named by its first zone: 1 in the columns whose positions sum to zero.</summary>
    public (string Name, double[] Members)[] Balances { get; }

    /// <summary>Why a case's domain cannot be put in these terms; null if it can.</summary>
    public static string? Obstacle(Network network, MarketSettings market, FlowBasedSettings flowBased)
    {
        if (market.Design == Design.Nodal || market.Coupling is Coupling.Ntc or Coupling.Published)
            return null;
        if (flowBased.Formulation == Formulation.Kenis2023)
            return "the kenis-2023 formulation has balances that a domain's file cannot hold";
        var (zones, areas) = (new ZoneMap(network, market.Design), new Areas(network));
        var split = Enumerable.Range(0, network.Buses.Length).Where(areas.HasLine).GroupBy(zones.Of, areas.Of)
            .Where(zone => zone.Distinct().Count() > 1).Select(zone => zones.Names[zone.Key]).Min(StringComparer.Ordinal);
        return split is null ? null : $"the lines of zone '{split}' lie in several areas, so that it has no one PTDF";
    }

    /// <summary>About how many numbers a snapshot's domain has at most.</summary>
    public static long Size(MarketModel model)
    {
        var (lines, layout) = (model.Network.Lines.Length, model.DayAhead);
        var (outages, flow, scratch) = (layout.Outages, model.NewPowerFlow(), new double[lines]);
        var limits = Enumerable.Range(0, lines).Sum(line => (layout.Monitored[line] ? 1L : 0)
            + (outages?.Factors(line, flow, scratch).Index().Count(k => k.Item != 0 && layout.Monitors(line, new(k.Index, k.Item))) ?? 0));
        return 2 * limits * (new DomainColumns(model).Names.Length + 8);
    }

    /// <summary>By line and column. The zones of a line's area average zero, so that no slack bus shows.</summary>
    public double[][] Ptdfs(MarketLayout layout, PowerFlow flow) =>
    [
        .. model.Network.Lines.Select((line, l) =>
        {
            var nodal = flow.Ptdf(l).ToArray();
            var (byPort, area) = (layout.Sensitivities(nodal), model.Areas.Of(line.Bus0));
            var mean = columns.Where(column => column.Area == area).DistinctBy(column => column.Node).Average(zone => byPort[zone.Node]);
            return Array.ConvertAll(columns, c => c.Area != area ? 0 : (c.Bus < 0 ? byPort[c.Node] : nodal[c.Bus]) - mean);
        }),
    ];
}
