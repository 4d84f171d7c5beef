using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Markets.Published;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// The market model: one snapshot's columns and rows in a linear program. The columns are the orders, the transfers, and each node's
/// fixed injection, whose reduced cost is minus the node's price. A line gets its row only once a solution reaches its limit.
/// </summary>
internal sealed class MarketPeriod
{
    private readonly LinearProgram program;
    private readonly PowerFlow flow;
    private readonly ColumnPorts ports;

    // The first of the two columns of each link that loses power both ways.
    private readonly int[] lossyLinks;
    private readonly Row[] balances;
    private readonly Row[] borders;
    private readonly OrderConstraint[] curves;
    private readonly LineRows lines;
    private readonly List<Reached> reached = [];
    private readonly double[] busMw;
    private readonly double[] lineMw;

    // Under whose shift keys the rows were made.
    private MarketLayout keyed;

    public MarketPeriod(LinearProgram program, int firstColumn, MarketLayout layout, OrderBook orders, PowerFlow flow)
    {
        (this.program, this.flow, Layout, keyed, Orders) = (program, flow, layout, layout, orders);
        FirstOrder = firstColumn;
        FirstTransfer = FirstOrder + orders.Count;
        FirstNode = FirstTransfer + layout.Transfers.Count;
        Domain = new Domain(layout, flow);
        ports = new ColumnPorts(layout, orders, firstColumn);
        lines = new LineRows(program) { KeepsFormer = orders.Converters.Count == 0 };
        Published = layout is PublishedLayout published ? new(program, published, ports) : null;
        (busMw, lineMw) = (new double[layout.NodeOfBus.Length], new double[layout.Monitored.Length]);
        curves = [.. orders.Curves.Select(curve => new OrderConstraint(
            [new(this, curve.Order, 1), .. curve.Ends[1..].Select((_, k) => new OrderTerm(this, curve.FirstStep + k, -1))], false))];
        lossyLinks =
            [.. layout.Transfers.Index().Where(t => t.Item is LinkTransfer { Direction: > 0, Gain: < 1 })
                .Select(t => FirstTransfer + t.Index)];
        orders.Seldom.CopyTo(program.Dormant, FirstOrder);
        Array.Fill(program.Dormant, true, FirstNode, layout.NodeCount);
        balances = [.. layout.Balances.Select(terms => ports.RowOf(terms, 0, isLimit: false))];
        borders = [.. layout.Borders.Select(border => ports.RowOf(border.Ports(layout.NodeCount), 0, isLimit: true))];
    }

    public MarketLayout Layout { get; }

    public OrderBook Orders { get; }

    /// <summary>Fill it in, or share another period's, before <see cref="Load"/>.</summary>
    public Domain Domain { get; set; }

    /// <summary>Null unless the domain is a published one, whose rows take the place of the lines'.</summary>
    public PublishedLimits? Published { get; }

    public int FirstOrder { get; }

    public int FirstTransfer { get; }

    public int FirstNode { get; }

    /// <summary>The one last loaded.</summary>
    public int Snapshot { get; private set; }

    /// <summary>What the costs were multiplied by.</summary>
    public double Weight { get; private set; } = 1;

    public ReadOnlySpan<double> VolumeMw => program.Value.AsSpan(FirstOrder, Orders.Count);

    public ReadOnlySpan<double> TransferMw => program.Value.AsSpan(FirstTransfer..FirstNode);

    /// <summary>The line flows that the market attributes to the solution last checked by <see cref="AddReachedLimits"/>.</summary>
    public ReadOnlySpan<double> MarketFlowMw => lineMw;

    public IReadOnlyList<Row> BalanceRows => balances;

    public IReadOnlyList<Row> BorderRows => borders;

    public IReadOnlyList<(LineLimit Limit, double Factor, Row Row)> LineRows => lines.All;

    /// <summary>Whether a store or a lossy link could run both ways at once.</summary>
    public bool HasOpposites => Orders.Opposites.Count + lossyLinks.Length > 0;

    public static int ColumnCount(MarketLayout layout, OrderBook orders) => orders.Count + layout.PortCount;

    /// <summary>Puts the rows that always apply into the program, and forgets the lines'.</summary>
    public void AddFixedRows()
    {
        lines.Forget();
        Published?.Forget();
        program.Rows.AddRange(balances);
        program.Rows.AddRange(borders);
        program.Rows.AddRange(curves.Select(curve => curve.Row));
    }

    /// <summary>Takes over the orders, the domain and the snapshot's transfer limits.</summary>
    public void Load(int snapshot, double weight = 1)
    {
        (Snapshot, Weight) = (snapshot, weight);
        if (keyed != Domain.Layout)
            Rekey();
        LoadOrders();
        if (Orders.Converters.Count > 0)
            ports.Update(program, balances.Concat(borders).Concat(LineRows.Select(line => line.Row)).Concat(Published?.Rows ?? []));
        Published?.Load(snapshot);
        for (var k = 0; k < Layout.Transfers.Count; k++)
        {
            (program.Lower[FirstTransfer + k], program.Upper[FirstTransfer + k]) = Layout.Transfers[k].Range(snapshot);
            program.Cost[FirstTransfer + k] = weight * Layout.Transfers[k].Cost(snapshot);
        }

        for (var b = 0; b < borders.Length; b++)
            (borders[b].Lower, borders[b].Upper) = Layout.Borders[b].Range(snapshot, Domain.BaseCaseMw);
        lines.Bound(Domain);
    }

    /// <summary>Gives a loaded link another range.</summary>
    public void SetLinkRange(int link, double lowerMw, double upperMw)
    {
        for (var k = 0; k < Layout.Transfers.Count; k++)
        {
            if (Layout.Transfers[k] is LinkTransfer transfer && transfer.Index == link)
                (program.Lower[FirstTransfer + k], program.Upper[FirstTransfer + k]) = transfer.Within(lowerMw, upperMw);
        }
    }

    /// <summary>
    /// Adds rows for the worst violated limits and returns true; or, with none violated, for those that are just reached.
    /// </summary>
    public bool AddReachedLimits()
    {
        if (Layout.Footprints.Count == 0)
            return Published?.AddReached() == true;
        keyed.Flows(ports.PortMw(program.Value), flow, busMw, lineMw);
        reached.Clear();
        Domain.FindReached(lineMw, reached);

        var fresh = 0;
        for (var i = 0; i < reached.Count; i++)
        {
            if (lines.Find(reached[i].Limit) is null)
                reached[fresh++] = reached[i];
        }

        if (fresh == 0)
            return false;
        reached.RemoveRange(fresh, reached.Count - fresh);
        reached.Sort((a, b) => b.ExcessMw.CompareTo(a.ExcessMw));
        var violated = reached[0].ExcessMw > Tolerances.Solver;

        // Relieving the worst overloads ends most others, so a few rows at a time keep the program small.
        foreach (var (limit, factor, _) in reached.Take(violated ? (program.Watch is null ? 2 : 6) + (LineRows.Count / 4) : fresh))
            RowOf(limit, factor);
        return violated;
    }

    /// <summary>A limit that has no row gets one.</summary>
    public Row RowOf(LineLimit limit, double factor)
    {
        if (lines.Find(limit) is { } known)
            return known;
        var row = lines.TakeFormer(limit) ?? NewRow(limit);
        (row.Lower, row.Upper) = Domain.Range(limit, factor);
        lines.Add(limit, factor, row);
        return row;
    }

    public IEnumerable<int> ColumnsOf(int order) => Orders.PartsOf(order).Select(part => FirstOrder + part);

    /// <summary>What a true order comes to in the solution.</summary>
    public double LevelMw(int order)
    {
        var mw = Orders.StartMw(order);
        foreach (var part in Orders.PartsOf(order))
            mw += program.Value[FirstOrder + part];
        return mw;
    }

    /// <summary>Closes the lesser direction of each store and link that runs both ways. False if there is none.</summary>
    /// <param name="emptying">Stores, by their order to discharge, that close their charging instead.</param>
    public bool FixDirections(IReadOnlySet<int> emptying)
    {
        var any = false;
        foreach (var (plus, minus) in Orders.Opposites)
        {
            if (Lesser(plus, LevelMw(plus), minus, LevelMw(minus)) is not { } order)
                continue;
            (any, order) = (true, emptying.Contains(plus) ? minus : order);
            foreach (var part in Orders.PartsOf(order))
                Fix(FirstOrder + part, -Orders.StartMw(order));
        }

        foreach (var plus in lossyLinks)
        {
            if (Lesser(plus, program.Value[plus], plus + 1, program.Value[plus + 1]) is not { } column)
                continue;
            any = true;
            Fix(column, 0);
        }

        return any;
    }

    public double Price(int bus) => -program.ReducedCost[FirstNode + Layout.NodeOfBus[bus]] / Weight;

    /// <summary>What one MW of an order is paid per hour, at all its buses.</summary>
    public double Worth(int order) =>
        Orders.IsSide[order] ? 0 : Price(Orders.Bus[order]) + Orders.Ports[order].Sum(port => port.Value * Price(port.Index));

    /// <summary>What a cost curve adds to a true order's bid.</summary>
    public double CurvePrice(int order)
    {
        for (var at = 0; at < curves.Length; at++)
        {
            if (Orders.Curves[at].Order == order)
                return -curves[at].Row.Dual / Weight;
        }

        return 0;
    }

    /// <summary>What one more MW of a link's capacity, in both directions, would save per hour.</summary>
    public double LinkValue(int link)
    {
        var value = 0.0;
        for (var k = 0; k < Layout.Transfers.Count; k++)
        {
            var saving = -program.ReducedCost[FirstTransfer + k] / Weight;
            if (Layout.Transfers[k] is LinkTransfer transfer && transfer.Index == link && transfer.Direction * saving >= 0)
                value += Math.Abs(saving);
        }

        return value;
    }

    /// <summary>The flow on each link; zero on those that the market does not see.</summary>
    public void ReadLinks(Span<double> linkMw)
    {
        linkMw.Clear();
        for (var k = 0; k < Layout.Transfers.Count; k++)
        {
            if (Layout.Transfers[k] is LinkTransfer transfer)
                linkMw[transfer.Index] += program.Value[FirstTransfer + k];
        }
    }

    /// <summary>For a period on the physical grid: the flows on links and lines.</summary>
    public void ReadFlows(Span<double> linkMw, Span<double> lineFlowMw)
    {
        ReadLinks(linkMw);
        TensorPrimitives.Add<double>(lineMw, flow.ShiftFlowMw, lineFlowMw);
    }

    private static int? Lesser(int plus, double plusMw, int minus, double minusMw) =>
        plusMw <= Tolerances.Primal || minusMw >= -Tolerances.Primal ? null : plusMw + minusMw >= -Tolerances.Primal ? minus : plus;

    private void Fix(int column, double mw) =>
        program.Lower[column] = program.Upper[column] = Math.Clamp(mw, program.Lower[column], program.Upper[column]);

    private void Rekey()
    {
        (var before, keyed) = (keyed, Domain.Layout);
        for (var b = 0; b < balances.Length && keyed.Balances != before.Balances; b++)
            balances[b] = program.Replace(balances[b], ports.RowOf(keyed.Balances[b], 0, isLimit: false));
        lines.Replace(NewRow);
    }

    private Row NewRow(LineLimit limit) => ports.RowOf(keyed.Sensitivities(limit, flow));

    private void LoadOrders()
    {
        Orders.LowerMw.CopyTo(program.Lower, FirstOrder);
        Orders.UpperMw.CopyTo(program.Upper, FirstOrder);
        TensorPrimitives.Multiply(Orders.Price, Weight, program.Cost.AsSpan(FirstOrder, Orders.Count));
        var fixedMw = program.Lower.AsSpan(FirstNode, Layout.NodeCount);
        fixedMw.Clear();
        var (nodeOf, byBus) = (Layout.NodeOfBus, Orders.FixedMw);
        for (var bus = 0; bus < byBus.Length; bus++)
            fixedMw[nodeOf[bus]] += byBus[bus];
        fixedMw.CopyTo(program.Upper.AsSpan(FirstNode));
        foreach (var curve in curves)
            curve.Bound(0, 0);
    }
}
