using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>Finds whether the physical grid can carry some volumes with only the links moving, and the flows that they cause.</summary>
internal sealed class GridCheck : IDisposable
{
    private readonly MarketModel model;

    // Its only orders are a trace of slack in each area, for the rounding in a schedule.
    private readonly Clearing linksOnly;

    public GridCheck(MarketModel model, PowerFlow flow)
    {
        this.model = model;
        int[] areas =
            [.. Enumerable.Range(0, model.Areas.Count).Select(area => model.Areas.BusesOf(area)[0]).Where(bus => !model.Zones.IsIdle(bus))];
        linksOnly = new Clearing(model.Physical, [new OrderBook(model.Network.Buses.Length, areas)], flow);
    }

    public void Restart() => linksOnly.Restart();

    /// <param name="limit">That of the snapshot, if known.</param>
    public bool CanCarry(int snapshot, TrueOrders orders, double[] volumeMw, RentLimit? limit = null)
    {
        orders.Inject(volumeMw, linksOnly.Period.Orders.FixedMw);
        return limit?.IsExceededBy(linksOnly.Period.Orders.FixedMw) != true && Carries(snapshot, Tolerances.CarryMw);
    }

    /// <summary>The same, and if so fills in the flows that use as little of the limits' tolerance as they can.</summary>
    public bool TryCarry(int snapshot, TrueOrders orders, Schedule schedule, Span<double> lineMw)
    {
        if (!CanCarry(snapshot, orders, schedule.VolumeMw)
            || !(Carries(snapshot, 0) || Carries(snapshot, Tolerances.Primal / 10) || Carries(snapshot, Tolerances.CarryMw)))
            return false;
        ReadFlows(schedule, lineMw);
        return true;
    }

    /// <summary>Fills in the flows of volumes that the grid just failed to carry; NaN if no ratings would do.</summary>
    public void Overload(int snapshot, double[] dayAheadLinkMw, Schedule schedule, Span<double> lineMw)
    {
        if (TryOverload(snapshot, dayAheadLinkMw) || TryOverload(snapshot, null))
        {
            ReadFlows(schedule, lineMw);
            return;
        }

        Array.Fill(schedule.LinkMw, double.NaN);
        lineMw.Fill(double.NaN);
    }

    public void Dispose() => linksOnly.Dispose();

    private bool Carries(int snapshot, double slackMw)
    {
        LoadLinksOnly(snapshot, slackMw);
        for (var k = 0; k < model.Network.Links.Length && slackMw > 0; k++)
        {
            var link = model.Network.Links[k];
            linksOnly.Period.SetLinkRange(
                k, (link.CapacityMw * link.MinPu[snapshot]) - slackMw, (link.CapacityMw * link.MaxPu[snapshot]) + slackMw);
        }

        return linksOnly.Optimise();
    }

    /// <summary>
    /// The flows that the schedule would cause if nothing had a rating, with the links between zones as scheduled if given.
    /// </summary>
    private bool TryOverload(int snapshot, double[]? scheduledMw)
    {
        LoadLinksOnly(snapshot, double.PositiveInfinity);
        for (var k = 0; k < model.Network.Links.Length; k++)
        {
            var link = model.Network.Links[k];
            if (scheduledMw is not null && model.Zones.Of(link.Bus0) != model.Zones.Of(link.Bus1))
                linksOnly.Period.SetLinkRange(k, scheduledMw[k], scheduledMw[k]);
            else if (link.CapacityMw > 0)
                linksOnly.Period.SetLinkRange(k, link.MinPu[snapshot] < 0 ? double.NegativeInfinity : 0, double.PositiveInfinity);
        }

        // A cost could make unlimited links circulate without end.
        Array.Clear(linksOnly.Program.Cost);
        return linksOnly.Optimise();
    }

    private void LoadLinksOnly(int snapshot, double slackMw)
    {
        var (book, trace) = (linksOnly.Period.Orders, Math.Min(slackMw, Tolerances.Primal));
        for (var order = 0; order < book.Count; order++)
            book.Set(order, -trace, trace, 0);
        linksOnly.Period.Domain.SetPhysical(snapshot, slackMw);
        linksOnly.Period.Load(snapshot);
    }

    private void ReadFlows(Schedule schedule, Span<double> lineMw)
    {
        linksOnly.Settle(volumes: true, links: true);
        linksOnly.Period.ReadFlows(schedule.LinkMw, lineMw);
    }
}
