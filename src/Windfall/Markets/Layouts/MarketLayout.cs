using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Layouts;

/// <summary>A limit on the sum of some transfers between two zones.</summary>
/// <param name="Transfers">Each transfer with its weight in the sum: +1 if it runs from the first zone, and −1 if towards it.</param>
/// <param name="Range">Of the sum, given the snapshot and what each bus injects in its base case.</param>
internal sealed record Border(string Name, Term[] Transfers, Func<int, double[], (double Lower, double Upper)> Range)
{
    public bool NeedsBaseCase { get; init; }

    /// <summary>For a limit on a net position, which has no transfers and the name of its zone: that zone's nodes.</summary>
    public Term[] Nodes { get; init; } = [];

    /// <summary>The sum by port.</summary>
    public Term[] Ports(int nodeCount) => [.. Nodes, .. Transfers.Select(term => term with { Index = nodeCount + term.Index })];
}

/// <summary>
/// How a market sees the grid. Orders and load meet at <i>nodes</i>, and <i>transfers</i> move power between nodes. Both are <i>ports</i>,
/// nodes first, and all that the grid asks is linear in them. A layout never changes once built, and workers share it.
/// </summary>
internal abstract class MarketLayout(Network network, ZoneMap zones)
{
    // By line, its flow per MW of each of its area's probes. Null without a threshold.
    private double[][]? probed;
    private double[] spread = [];
    private double threshold;

    public Network Network => network;

    public ZoneMap Zones => zones;

    public int[] NodeOfBus { get; } = new int[network.Buses.Length];

    public int NodeCount { get; protected set; }

    /// <summary>The nodes whose prices tie rule 3 weighs.</summary>
    public List<int> PricedNodes { get; } = [];

    public List<Transfer> Transfers { get; } = [];

    public int PortCount => NodeCount + Transfers.Count;

    /// <summary>Sums over ports that must be zero.</summary>
    public List<Term[]> Balances { get; protected set; } = [];

    public List<Border> Borders { get; } = [];

    /// <summary>By port, what the market takes one MW to inject at each bus. Empty if the market watches no line.</summary>
    public List<Term[]> Footprints { get; private set; } = [];

    /// <summary>By line, whether it limits the market in the intact grid.</summary>
    public bool[] Monitored { get; private set; } = new bool[network.Lines.Length];

    /// <summary>Given only to a layout that one thread has to itself.</summary>
    public BasisShelf? Shelf { get; set; }

    /// <summary>Null if only the intact grid must hold.</summary>
    public Outages? Outages { get; init; }

    /// <summary>The phase shifters that this market steers, each with its port.</summary>
    public List<(int Port, int Line)> Shifters { get; } = [];

    /// <summary>The grid as it is: every bus a zone, no margins, and the phase shifters steered.</summary>
    public static MarketLayout Physical(Network network, Areas areas, PowerFlow flow, Outages? outages)
    {
        var zones = new ZoneMap(network, Design.Nodal);
        MarketLayout layout = new FlowBasedLayout(network, areas, zones, Coupling.Ahc, new FlowBasedSettings(), flow) { Outages = outages };
        foreach (var (index, line) in network.Lines.Index().Where(line => line.Item.ShiftRange is not null))
        {
            layout.Shifters.Add((layout.PortCount, index));
            layout.Transfers.Add(new ShiftTransfer(layout.NodeOfBus[line.Bus0], index, line));
            layout.Footprints.Add([new(line.Bus0, 1), new(line.Bus1, -1)]);
        }

        return layout;
    }

    public static MarketLayout Zonal(
        Network network, Areas areas, ZoneMap zones, Coupling coupling, FlowBasedSettings settings, PowerFlow flow, Outages? outages) =>
        PositionLimits.AddTo(coupling == Coupling.Ntc ? new NtcLayout(network, zones, settings)
        : settings.Formulation == Formulation.Kenis2023
            ? new Kenis2023Layout(network, areas, zones, coupling, settings, flow) { Outages = outages }
        : new FlowBasedLayout(network, areas, zones, coupling, settings, flow) { Outages = outages });

    /// <summary>The same ports under other shift keys, and so with other footprints and perhaps other lines monitored.</summary>
    public MarketLayout With(ShiftKeys keys, PowerFlow flow)
    {
        var other = (MarketLayout)MemberwiseClone();
        (other.Footprints, other.Monitored) = ([], new bool[Monitored.Length]);
        other.Apply(keys, flow);
        return other;
    }

    /// <summary>Whether a line limits the market after an outage. The threshold applies to each pair on its own.</summary>
    public bool Monitors(int line, Outage outage)
    {
        if (probed is null || zones.Of(network.Lines[line].Bus0) != zones.Of(network.Lines[line].Bus1))
            return true;

        // Most pairs are settled by the two lines' own spreads.
        var moved = Math.Abs(outage.Factor) * spread[outage.Line];
        if (Math.Abs(spread[line] - threshold) > moved + Tolerances.Snap)
            return spread[line] > threshold;
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var probe = 0; probe < probed[line].Length; probe++)
        {
            var factor = probed[line][probe] + (outage.Factor * probed[outage.Line][probe]);
            (least, most) = (double.MinNative(least, factor), double.MaxNative(most, factor));
        }

        return most - least >= threshold - Tolerances.Snap;
    }

    /// <summary>
    /// Takes from a base case's bus injections, links included, the part that the market's own flows explain. The rest causes F0.
    /// </summary>
    public virtual void RemoveMarketPart(Span<double> busInjectionMw, ReadOnlySpan<double> linkMw) => busInjectionMw.Clear();

    /// <summary>A number shared by the nodes between which power passes over lines alone.</summary>
    public abstract int GroupOf(int node);

    /// <summary>The bus injections that the market assumes for the given use of its ports.</summary>
    public void Spread(ReadOnlySpan<double> portMw, Span<double> busInjectionMw)
    {
        busInjectionMw.Clear();
        var footprints = CollectionsMarshal.AsSpan(Footprints);
        for (var port = 0; port < footprints.Length; port++)
        {
            var mw = portMw[port];
            foreach (var term in footprints[port])
                busInjectionMw[term.Index] += term.Value * mw;
        }
    }

    /// <summary>The line flows that the market assumes for the given use of its ports.</summary>
    /// <param name="busMw">Scratch.</param>
    public void Flows(ReadOnlySpan<double> portMw, PowerFlow flow, Span<double> busMw, Span<double> lineMw)
    {
        Spread(portMw, busMw);
        flow.Flows(busMw, lineMw);
        foreach (var (port, line) in Shifters)
            lineMw[line] -= portMw[port];
    }

    /// <summary>A line's market flow per MW at each port, from its nodal PTDFs. For a node this is the zonal PTDF.</summary>
    public double[] Sensitivities(ReadOnlySpan<double> ptdf)
    {
        var result = new double[PortCount];
        for (var port = 0; port < Footprints.Count; port++)
        {
            foreach (var (bus, share) in Footprints[port])
                result[port] += share * ptdf[bus];
        }

        return result;
    }

    /// <summary>The same for a limit, in the intact grid or after its outage.</summary>
    public double[] Sensitivities(LineLimit limit, PowerFlow flow)
    {
        var result = Sensitivities(limit.Line, flow);
        if (limit.Outage >= 0)
        {
            var factor = Outages!.Factor(flow, limit.Outage);
            TensorPrimitives.MultiplyAdd<double>(Sensitivities(limit.Outage, flow), factor, result, result);
        }

        return result;
    }

    /// <summary>Fills in all that hangs on the shift keys.</summary>
    protected virtual void Apply(ShiftKeys keys, PowerFlow flow)
    {
    }

    private double[] Sensitivities(int line, PowerFlow flow)
    {
        var result = Sensitivities(flow.Ptdf(line));
        foreach (var (port, _) in Shifters.Where(shifter => shifter.Line == line))
            result[port] -= 1;
        return result;
    }

    protected bool JoinsZones(Link link) => zones.Of(link.Bus0) != zones.Of(link.Bus1);

    /// <summary>False for the node of the buses that nothing stands at, which needs no balance and whose price is zero.</summary>
    protected bool IsLive(int node) => zones.FirstIdle < 0 || NodeOfBus[zones.FirstIdle] != node;

    /// <summary>Adds a link as a transfer, or as two where a cost or a loss makes the directions differ.</summary>
    protected void AddLink(int index, double share)
    {
        var link = network.Links[index];
        var (from, to) = (NodeOfBus[link.Bus0], NodeOfBus[link.Bus1]);
        var runsBack = link.MinPu.Min < 0 || !double.IsFinite(share);
        var split = runsBack && (link.MarginalCost.Min != 0 || link.MarginalCost.Max != 0 || link.Efficiency < 1);
        foreach (var direction in split ? new[] { 1, -1 } : [0])
            Transfers.Add(new LinkTransfer(from, to, index, link, share, direction));
    }

    /// <summary>Adds a balance for each group of nodes: what its nodes inject and its transfers bring in is zero.</summary>
    protected void AddBalances(Func<int, bool>? only = null)
    {
        var nodes = Enumerable.Range(0, NodeCount).Where(IsLive).Select(node => (Group: GroupOf(node), Term: new Term(node, 1)));
        var ends = Transfers.Index().SelectMany(t => new[]
        {
            (Group: GroupOf(t.Item.From), Term: new Term(NodeCount + t.Index, -1)),
            (Group: GroupOf(t.Item.To), Term: new Term(NodeCount + t.Index, t.Item.Gain)),
        });
        Balances.AddRange(
            nodes.Concat(ends).Where(e => only?.Invoke(e.Group) != false).GroupBy(e => e.Group, e => e.Term).Select(g => g.ToArray()));
    }

    /// <summary>Groups branches by the pair of zones that they join, the zones in order of their names.</summary>
    protected IEnumerable<(int From, int To, string Name, Term[] Members)> ByBorder(
        IEnumerable<(int Index, int Bus0, int Bus1)> branches) =>
        from branch in branches
        let a = zones.Of(branch.Bus0)
        let b = zones.Of(branch.Bus1)
        where a != b
        let forward = string.CompareOrdinal(zones.Names[a], zones.Names[b]) < 0
        group new Term(branch.Index, forward ? 1 : -1) by forward ? (From: a, To: b) : (From: b, To: a) into border
        select (border.Key.From, border.Key.To, $"{zones.Names[border.Key.From]} - {zones.Names[border.Key.To]}", border.ToArray());

    /// <summary>Adds to bus injections what the links between zones inject, times <paramref name="scale"/>.</summary>
    protected void AddHubs(Span<double> busInjectionMw, ReadOnlySpan<double> linkMw, double scale)
    {
        for (var k = 0; k < linkMw.Length; k++)
        {
            if (JoinsZones(network.Links[k]))
                network.Links[k].Inject(linkMw[k], busInjectionMw, scale);
        }
    }

    /// <summary>
    /// Monitors the lines between zones, and those inside one whose sensitivities to the given injections spread by the threshold.
    /// </summary>
    /// <param name="probes">For an area, the injection patterns to compare.</param>
    protected void Monitor(double least, Areas areas, PowerFlow flow, Func<int, IEnumerable<Term[]>> probes)
    {
        threshold = least;
        double[] FlowsOf(Term[] pattern)
        {
            var (busMw, lineMw) = (new double[network.Buses.Length], new double[network.Lines.Length]);
            foreach (var (bus, share) in pattern)
                busMw[bus] += share;
            flow.Flows(busMw, lineMw);
            return lineMw;
        }

        var flows = new Dictionary<int, double[][]>();
        probed = threshold <= 0 ? null : [.. network.Lines.Select((line, index) =>
        {
            var area = areas.Of(line.Bus0);
            var own = flows.TryGetValue(area, out var known) ? known : flows[area] = [.. probes(area).Select(FlowsOf)];
            return Array.ConvertAll(own, lineMw => lineMw[index]);
        })];
        spread = Array.ConvertAll(probed ?? [], factors => factors.Max() - factors.Min());
        for (var line = 0; line < Monitored.Length; line++)
            Monitored[line] = Monitors(line, new Outage(line, 0));
    }

    /// <summary>One MW at each end in an area of a link between zones.</summary>
    protected IEnumerable<Term[]> HubsIn(Areas areas, int area) =>
        network.Links.Where(JoinsZones).SelectMany(link => new[] { link.Bus0, link.Bus1 })
            .Where(bus => areas.Of(bus) == area).Select(bus => new[] { new Term(bus, 1) });

    protected static IEnumerable<Term> Times(double factor, IEnumerable<Term> terms) =>
        terms.Select(term => term with { Value = factor * term.Value });
}
