using Windfall.Markets;

namespace Windfall.Explanations;

internal enum PartKind
{
    /// <summary>A line at its limit.</summary>
    Line,

    /// <summary>A link or border at its limit.</summary>
    Transfer,

    /// <summary>A link that has a marginal cost or losses, is closed, or is limited together with others.</summary>
    Passage,

    /// <summary>What the border balances of the kenis-2023 formulation add.</summary>
    Other,

    /// <summary>A zone's net position at its limit.</summary>
    Position,

    /// <summary>A link that is held at its nominated flow.</summary>
    Nomination,
}

/// <summary>What one element adds to the price on the way from a marginal order.</summary>
/// <param name="LoadMw">By how much each MW delivered loads the limit; negative if it relieves it.</param>
internal sealed record PricePart(PartKind Kind, string Element, string? Outage, double LoadMw, double ShadowPrice, double Amount);

/// <summary>The price of a marginal order, plus the parts, is the price explained.</summary>
/// <param name="Orders">The marginal orders at one node, which all have that node's price.</param>
internal sealed record PriceRoute(string Zone, double Price, MarginalOrder[] Orders, PricePart[] Parts);

/// <param name="Routes">
/// From each node with marginal orders that is joined to the zone, the most direct first. None if the tie rule set the price.
/// </param>
internal sealed record PriceExplanation(string Zone, double Price, PriceRoute[] Routes);

/// <summary>
/// Explains a price by sending one MW from a marginal order to the zone. That MW loads each binding limit by some amount, and the limit's
/// share of the price difference is that amount times its shadow price.
/// </summary>
internal sealed class PriceExplainer
{
    // Result files have six decimals.
    private const double Visible = 1e-4;
    private readonly PriceMap map;
    private readonly double[] price;
    private readonly IReadOnlyList<BindingLimit> limits;
    private readonly ILookup<int, MarginalOrder> orders;
    private readonly (BindingLimit Limit, double[] PerMw)[] lines;

    // By transfer: the price difference across it that the lines do not account for.
    private readonly double[] toll;

    public PriceExplainer(
        PriceMap map, Func<string, double> busPrice, IReadOnlyList<BindingLimit> limits, IEnumerable<MarginalOrder> marginal)
    {
        (this.map, this.limits) = (map, limits);
        price = Array.ConvertAll(map.Nodes, node => busPrice(node.Buses[0]));
        var nodeOfBus = map.Nodes.Index().SelectMany(node => node.Item.Buses.Select(bus => (bus, node.Index))).ToDictionary();
        orders = marginal.ToLookup(order => nodeOfBus[order.Bus]);

        // The rows of a published domain may share a name, and are then told apart by their order.
        var perMw = map.Lines.GroupBy(line => (line.Line, line.Outage))
            .ToDictionary(alike => alike.Key, alike => new Queue<double[]>(alike.Select(line => line.PerMw)));
        lines =
        [
            .. limits.Where(limit => limit.Kind == LimitKind.Line).Select(limit => (limit, perMw[(limit.Element, limit.Outage)].Dequeue())),
            .. limits.Where(limit => limit.Kind == LimitKind.Position).Select(limit => (limit, map.PerMwIn(limit.Element))),
        ];
        toll = [.. map.Transfers.Select(
            (t, k) => price[t.To] - price[t.From] - LineParts(t.From, t.To, [(k, 1)]).Sum(part => part.Amount))];
    }

    public PriceExplanation Explain(string zone)
    {
        var target = Array.FindIndex(map.Nodes, node => node.Zone == zone);
        var ways = WaysTo(map.Nodes[target].Group);
        var routes = orders.Where(here => ways.ContainsKey(map.Nodes[here.Key].Group))
            .Select(here => new PriceRoute(
                map.Nodes[here.Key].Zone, price[here.Key], [.. here.OrderBy(order => order.Kind == OrderKind.Converter)],
                Parts(here.Key, target, ways[map.Nodes[here.Key].Group])))
            .OrderBy(route => Math.Round(route.Parts.Sum(part => Math.Abs(part.Amount)), 3))
            .ThenBy(route => route.Zone != zone)
            .ThenBy(route => route.Orders[0].Name, StringComparer.Ordinal);
        return new PriceExplanation(zone, price[target], [.. routes]);
    }

    private PricePart[] Parts(int from, int to, (int Transfer, int Sign)[] way)
    {
        var parts = LineParts(from, to, way).ToList();
        foreach (var (k, sign) in way)
        {
            var name = map.Transfers[k].Name ?? "";
            var limit = limits.FirstOrDefault(limit => limit.Kind is not (LimitKind.Line or LimitKind.Position) && limit.Element == name);
            var share = sign * limit.Direction * limit.ShadowPrice;
            var kind = limit.Kind == LimitKind.Nomination ? PartKind.Nomination : PartKind.Transfer;
            parts.Add(new PricePart(kind, name, null, sign * limit.Direction, limit.ShadowPrice, share));
            parts.Add(new PricePart(PartKind.Passage, name, null, 0, 0, (sign * toll[k]) - share));
        }

        parts.Add(new PricePart(PartKind.Other, "", null, 0, 0, price[to] - price[from] - parts.Sum(part => part.Amount)));
        return [.. parts.Where(part => Math.Abs(part.Amount) > Visible).OrderByDescending(part => Math.Abs(part.Amount))];
    }

    private IEnumerable<PricePart> LineParts(int from, int to, (int Transfer, int Sign)[] way) => lines.Select(line =>
    {
        var (limit, perMw) = line;
        var load = limit.Direction * (perMw[from] - perMw[to] + way.Sum(step => step.Sign * perMw[map.Nodes.Length + step.Transfer]));
        var kind = limit.Kind == LimitKind.Position ? PartKind.Position : PartKind.Line;
        return new PricePart(kind, limit.Element, limit.Outage, load, limit.ShadowPrice, load * limit.ShadowPrice);
    });

    /// <summary>
    /// From each group that is joined to the target, the transfers to take. Dijkstra's method finds those with the least tolls.
    /// </summary>
    private Dictionary<int, (int Transfer, int Sign)[]> WaysTo(int target)
    {
        var steps = map.Transfers.Index().SelectMany(t => new[]
        {
            (From: map.Nodes[t.Item.From].Group, To: map.Nodes[t.Item.To].Group, Step: (t.Index, 1)),
            (From: map.Nodes[t.Item.To].Group, To: map.Nodes[t.Item.From].Group, Step: (t.Index, -1)),
        }).ToLookup(step => step.To);
        var ways = new Dictionary<int, (int Transfer, int Sign)[]>();

        // Equal tolls go to the way with fewer steps, and then to the one found first.
        var (queue, found) = (new PriorityQueue<(int Group, (int, int)[] Way, double Toll), (double, int, int)>(), 0);
        queue.Enqueue((target, [], 0), default);
        while (queue.TryDequeue(out var here, out _))
        {
            if (!ways.TryAdd(here.Group, here.Way))
                continue;
            foreach (var (from, _, step) in steps[here.Group].Where(step => !ways.ContainsKey(step.From)))
            {
                var total = here.Toll + Math.Round(1000 * Math.Abs(toll[step.Index]));
                queue.Enqueue((from, [step, .. here.Way], total), (total, here.Way.Length, found++));
            }
        }

        return ways;
    }
}
