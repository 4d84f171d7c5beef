using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets.Countries;

/// <summary>
/// Makes the market flows unique where two zones can trade through either of two areas. No volume or price hangs on which they use, but the
/// borders' incomes do. Within the domain, each part injects as nearly as it can what its own buses do.
/// </summary>
internal sealed class PartFlows : IDisposable
{
    // Of an order; far beyond any flow.
    private const double RangeMw = 1e7;

    private readonly MarketLayout layout;
    private readonly Clearing clearing;
    private readonly double[] busMw;

    // For each zone with several parts: a bus of the part that its buses with no line belong to, those buses, and its balance.
    private readonly (int Bus, int[] Lineless, Row Row)[] zones;

    private PartFlows(MarketModel model, int[] parts, PowerFlow flow)
    {
        (layout, busMw) = (model.DayAhead, new double[model.Network.Buses.Length]);
        var book = new OrderBook(busMw.Length, parts);
        for (var order = 0; order < parts.Length; order++)
            book.Set(order, -RangeMw, RangeMw, 0);
        clearing = new Clearing(layout, [book], flow);
        var lineless = Enumerable.Range(0, busMw.Length).Where(bus => !model.Areas.HasLine(bus)).ToLookup(bus => layout.NodeOfBus[bus]);
        zones =
        [
            .. from zone in parts.Index().GroupBy(part => model.Zones.Of(part.Item))
               let first = zone.MinBy(part => layout.NodeOfBus[part.Item]).Item
               select (first, lineless[layout.NodeOfBus[first]].ToArray(), new Row([.. zone.Select(part => (part.Index, 1.0))])),
        ];
    }

    /// <summary>Null if the zones' and areas' balances fix every part's injection, as they mostly do.</summary>
    public static PartFlows? For(MarketModel model, PowerFlow flow)
    {
        if (model.IsNodal || model.DayAhead is not FlowBasedLayout layout)
            return null;
        var (buses, areas) = (model.Network.Buses.Length, model.Areas);
        var split = Enumerable.Range(0, buses).Where(areas.HasLine).DistinctBy(bus => layout.NodeOfBus[bus]).GroupBy(model.Zones.Of)
            .Where(zone => zone.Count() > 1).SelectMany(zone => zone).ToArray();

        // Each part joins a zone to an area. Only a ring of them leaves a choice.
        var (joined, hasRing) = (new Partition(model.Zones.Count + areas.Count), false);
        foreach (var (zone, area) in split.Select(bus => (model.Zones.Of(bus), model.Zones.Count + areas.Of(bus))))
        {
            hasRing |= joined.Find(zone) == joined.Find(area);
            joined.Join(zone, area);
        }

        return hasRing ? new PartFlows(model, split, flow) : null;
    }

    /// <summary>Rewrites the market flows of a cleared snapshot.</summary>
    public void Settle(TrueOrders orders, Schedule dayAhead, SnapshotResult result)
    {
        var (period, program) = (clearing.Period, clearing.Program);
        clearing.Restart();
        orders.Inject(dayAhead.VolumeMw, period.Orders.FixedMw);
        period.Orders.FixedMw.CopyTo(busMw, 0);
        for (var k = 0; k < dayAhead.LinkMw.Length; k++)
            layout.Network.Links[k].Inject(dayAhead.LinkMw[k], busMw);
        foreach (var (bus, lineless, row) in zones)
        {
            // What the buses with no line inject is the parts' to share.
            var mw = lineless.Sum(other => busMw[other]);
            period.Orders.FixedMw[bus] -= mw;
            (row.Lower, row.Upper) = (mw - Tolerances.Solver, mw + Tolerances.Solver);
            program.Rows.Add(row);
        }

        period.Domain = result.Domain;
        period.Load(result.Snapshot);
        Array.Clear(program.Cost);
        for (var column = period.FirstTransfer; column < period.FirstNode; column++)
            program.Lower[column] = program.Upper[column] =
                layout.Transfers[column - period.FirstTransfer] is LinkTransfer ? result.TransferMw[column - period.FirstTransfer] : 0;

        // Only rounding can make this infeasible, and then the limits left no choice to speak of.
        if (!clearing.OptimiseRelaxed())
            return;
        clearing.Settle(volumes: true, links: false);
        period.MarketFlowMw.CopyTo(result.MarketFlowMw);
    }

    public void Dispose() => clearing.Dispose();
}
