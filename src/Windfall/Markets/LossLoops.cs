using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// Breaks the loops in which a cleared period sends power round to burn it in lossy links. A loop may also relieve a line, and most of its
/// links may carry power that is wanted. So it asks which flows would still be needed if the surplus were not made.
/// </summary>
internal sealed class LossLoops(MarketLayout layout, PowerFlow flow) : IDisposable
{
    private readonly List<Arc> arcs = [];
    private readonly bool knowsLineFlows = KnowsLineFlows(layout);

    // Its orders take up the surplus: where power is injected, or where a loop of links alone serves as a sink.
    private Clearing? thrifty;

    public void Restart() => thrifty?.Restart();

    /// <summary>
    /// Closes the direction of the weakest needless link of each loop, or if all are needed holds them to what is. False if none burns.
    /// </summary>
    public bool Break(LinearProgram program, MarketPeriod period)
    {
        bool Pays(Arc link) =>
            Math.Max(program.ReducedCost[period.FirstNode + link.From], program.ReducedCost[period.FirstNode + link.To]) > Tolerances.Dual;

        // Lines close a loop only where burning pays: at other prices a link that runs against them is there to relieve one.
        FindArcs(program, period);
        var lossy = arcs.FindAll(arc => arc.IsLossy);
        if (knowsLineFlows && lossy.Exists(Pays))
            AddLines(period);
        if (period.Published is { } published && lossy.Exists(Pays))
            AddRegion(published.GridMw());
        var leaving = arcs.ToLookup(arc => arc.From);
        bool Returns(Arc link, Func<Arc, bool> open) =>
            Reaches(leaving, link.To, link.From, arc => open(arc) && (!arc.IsLine || Pays(link)));
        var looped = lossy.FindAll(link => Returns(link, _ => true));
        if (looped.Count == 0 || Needed(program, period, looped.Where(link => Returns(link, arc => !arc.IsLine))) is not { } neededMw)
            return false;

        double NeededMw(Arc link) => Math.Max(link.Sign * neededMw[link.Transfer], 0);
        bool IsIdle(Arc arc) => arc.IsLossy && NeededMw(arc) <= Tolerances.CarryMw / 2;
        var cut = looped.FindAll(link => IsIdle(link) && Returns(link, arc => !IsIdle(arc) || arc.Mw >= link.Mw - Tolerances.Primal));
        if (cut.Count == 0)
            cut = looped.FindAll(link => NeededMw(link) < link.Mw - Tolerances.CarryMw);
        foreach (var link in cut)
        {
            var column = period.FirstTransfer + link.Transfer;
            var mw = Math.Clamp(IsIdle(link) ? 0 : link.Sign * NeededMw(link), program.Lower[column], program.Upper[column]);
            (link.Sign > 0 ? program.Upper : program.Lower)[column] = mw;
        }

        return cut.Count > 0;
    }

    public void Dispose() => thrifty?.Dispose();

    /// <summary>Not so where two zones span the same two areas, as the market leaves open which area carries their trade.</summary>
    private static bool KnowsLineFlows(MarketLayout layout)
    {
        var groups = Enumerable.Range(0, layout.NodeCount).Select(layout.GroupOf).ToList();
        var sets = new Partition(layout.NodeCount);
        foreach (var plate in layout.Transfers.Where(transfer => transfer is not (LinkTransfer or ShiftTransfer)))
        {
            var (from, to) = (groups.IndexOf(groups[plate.From]), groups.IndexOf(groups[plate.To]));
            if (sets.Find(from) == sets.Find(to))
                return false;
            sets.Join(from, to);
        }

        return layout.Footprints.Count > 0;
    }

    private static bool Reaches(ILookup<int, Arc> leaving, int start, int end, Func<Arc, bool> open)
    {
        var (seen, waiting) = (new HashSet<int> { start }, new Stack<int>([start]));
        while (!seen.Contains(end) && waiting.TryPop(out var node))
        {
            foreach (var arc in leaving[node].Where(arc => open(arc) && seen.Add(arc.To)))
                waiting.Push(arc.To);
        }

        return seen.Contains(end);
    }

    private void FindArcs(LinearProgram program, MarketPeriod period)
    {
        arcs.Clear();
        foreach (var (k, transfer) in layout.Transfers.Index())
        {
            if (transfer is LinkTransfer or NtcTransfer)
            {
                Add(transfer.From, transfer.To, program.Value[period.FirstTransfer + k], k, transfer.Gain != 1);
                continue;
            }

            // The parts of a zone are one place.
            Add(transfer.From, transfer.To, double.PositiveInfinity, k, isLossy: false);
            Add(transfer.To, transfer.From, double.PositiveInfinity, k, isLossy: false);
        }
    }

    private void AddLines(MarketPeriod period)
    {
        foreach (var (l, line) in layout.Network.Lines.Index())
        {
            if (layout.NodeOfBus[line.Bus0] != layout.NodeOfBus[line.Bus1])
                Add(layout.NodeOfBus[line.Bus0], layout.NodeOfBus[line.Bus1], period.MarketFlowMw[l], -1, isLossy: false);
        }
    }

    /// <summary>A published domain tells of no line, so power may pass from any zone that feeds the grid to any that draws on it.</summary>
    private void AddRegion(double[] gridMw)
    {
        for (var from = 0; from < gridMw.Length; from++)
        {
            for (var to = 0; to < gridMw.Length && gridMw[from] > 0; to++)
                Add(from, to, Math.Clamp(-gridMw[to], 0, gridMw[from]), -1, isLossy: false);
        }
    }

    private void Add(int from, int to, double mw, int transfer, bool isLossy)
    {
        if (Math.Abs(mw) > Tolerances.CarryMw)
            arcs.Add(mw > 0 ? new Arc(from, to, mw, 1, transfer, isLossy) : new Arc(to, from, -mw, -1, transfer, isLossy));
    }

    /// <summary>By transfer, the flows with the least losses that bring each node what it takes. Null if rounding leaves none.</summary>
    private double[]? Needed(LinearProgram program, MarketPeriod period, IEnumerable<Arc> sinks)
    {
        if (thrifty is null)
        {
            int[] buses = [.. Enumerable.Range(0, layout.NodeOfBus.Length).DistinctBy(bus => layout.NodeOfBus[bus])];
            thrifty = new Clearing(layout, [new OrderBook(layout.NodeOfBus.Length, buses)], flow);
        }

        var (own, book, nodeMw) = (thrifty.Period, thrifty.Period.Orders, new double[layout.NodeCount]);
        period.Orders.Inject(period.VolumeMw, book.FixedMw);
        for (var bus = 0; bus < book.FixedMw.Length; bus++)
            nodeMw[layout.NodeOfBus[bus]] += book.FixedMw[bus];
        var lostMw = nodeMw.Sum();
        foreach (var link in sinks)
            nodeMw[link.To] = Math.Max(nodeMw[link.To], lostMw);
        own.Domain = period.Domain;
        foreach (var trace in (double[])[0, Tolerances.Primal])
        {
            for (var order = 0; order < book.Count; order++)
                book.Set(order, -Math.Max(nodeMw[layout.NodeOfBus[book.Bus[order]]], 0) - trace, trace, 0);
            own.Load(period.Snapshot);
            Array.Clear(thrifty.Program.Cost);
            Array.Copy(program.Lower, period.FirstTransfer, thrifty.Program.Lower, own.FirstTransfer, layout.Transfers.Count);
            Array.Copy(program.Upper, period.FirstTransfer, thrifty.Program.Upper, own.FirstTransfer, layout.Transfers.Count);
            if (!thrifty.OptimiseRelaxed())
                continue;
            thrifty.Settle(volumes: true, links: true);
            return thrifty.Program.Value[own.FirstTransfer..own.FirstNode];
        }

        return null;
    }

    /// <summary>A flow between two nodes, in the direction in which it runs.</summary>
    /// <param name="Sign">Of the transfer's column.</param>
    /// <param name="Transfer">−1 for a line.</param>
    private readonly record struct Arc(int From, int To, double Mw, int Sign, int Transfer, bool IsLossy)
    {
        public bool IsLine => Transfer < 0;
    }
}
