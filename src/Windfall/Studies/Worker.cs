using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Countries;

namespace Windfall.Studies;

/// <summary>Takes snapshots through the markets, redispatch and the accounts, on solvers of its own.</summary>
internal abstract class Worker : IDisposable
{
    private readonly RealTime realTime;
    private readonly Accountant accountant;
    private readonly PartFlows? partFlows;

    // The intraday market's schedule, if it clears.
    private readonly Schedule? traded;

    protected Worker(MarketModel model)
    {
        (Model, Flow, realTime, accountant) = (model, model.NewPowerFlow(), new RealTime(model), new Accountant(model));
        (DayAhead, Final) = (new Schedule(model.Network, Shape.Count), new Schedule(model.Network, Shape.Count));
        Result = new SnapshotResult(model.Network, model.Zones.Count, model.Farms.Length);
        partFlows = PartFlows.For(model, Flow);
        traded = model.Later.ClearsIntraday ? new Schedule(model.Network, Shape.Count) : null;
        Result.Intraday = traded is not null ? new SnapshotResult(model.Network, model.Zones.Count, model.Farms.Length)
            : model.Later.HasIntraday ? Result
            : null;
    }

    /// <summary>That of the last snapshot.</summary>
    public SnapshotResult Result { get; }

    /// <summary>The last snapshot by order, once it is delivered.</summary>
    public Delivery Delivery { get; private set; }

    /// <summary>By bus, the last snapshot's prices at full offers.</summary>
    public abstract double[] FullPrice { get; }

    protected MarketModel Model { get; }

    protected PowerFlow Flow { get; }

    protected Schedule DayAhead { get; }

    protected Schedule Final { get; }

    /// <summary>For where the orders stand.</summary>
    protected TrueOrders Shape => realTime.Shape;

    /// <summary>The last snapshot's orders at true cost, as forecast.</summary>
    protected abstract TrueOrders Orders { get; }

    /// <summary>Whether the last market's schedule is the final one.</summary>
    protected bool IsFinal => Model.Later.IsFinal;

    /// <summary>Runs a snapshot up to the close of the day-ahead market, and enters the farms' outcome.</summary>
    public abstract BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms);

    /// <summary>Runs the rest of that snapshot.</summary>
    public virtual Accounts Deliver(Span<FarmHour> farms)
    {
        partFlows?.Settle(Orders, DayAhead, Result);
        if (!Model.Later.Nominates)
            DayAhead.LinkMw.CopyTo(Result.NominatedMw, 0);
        var (last, schedule) = (Result.Intraday ?? Result, traded ?? DayAhead);
        var (actual, start) = traded is null
            ? realTime.Meet(Result.Snapshot, Orders, DayAhead.VolumeMw, farms)
            : (Trade(traded, last), traded.VolumeMw);
        Delivery = new(Orders, DayAhead, actual, start, IsFinal ? schedule : Final, Result.BusPrice)
        {
            Intraday = traded is null ? null : (traded, last.BusPrice),
        };
        var (carried, final) = (IsFinal || Redispatch(), Delivery.Final);
        for (var line = 0; line < Result.LineMw.Length && IsFinal; line++)
            Result.LineMw[line] = last.MarketFlowMw[line] + Flow.ShiftFlowMw[line];
        final.LinkMw.CopyTo(Result.LinkMw, 0);
        EnterVolumes(DayAhead, Result.DayAheadMw, Result.StorageMw);
        EnterVolumes(final, Result.FinalMw, Result.FinalStorageMw);
        for (var f = 0; f < farms.Length; f++)
        {
            var farm = Model.Farms[f];
            (farms[f].DeliveredMw, Result.FarmImbalanceMw[f]) = (final.VolumeMw[farm.Order], farms[f].ImbalanceMw);
            if (traded is not null)
                (farms[f].IntradayMw, farms[f].IntradayPrice) = (start[farm.Order] - farms[f].ClearedMw, last.BusPrice[farm.Generator.Bus]);
        }

        var accounts = accountant.DayAhead(Orders, DayAhead, Result) + accountant.OnTheDay(Delivery, carried, Result);
        return traded is null ? accounts : accounts + accountant.Intraday(Delivery, last);
    }

    public virtual void Dispose() => partFlows?.Dispose();

    /// <summary>Fills in <see cref="Final"/> and the line flows. Returns whether the grid could carry the volumes at the start.</summary>
    protected abstract bool Redispatch();

    /// <summary>Clears the last snapshot's intraday market into a schedule and a result. Returns its true orders.</summary>
    protected abstract TrueOrders ClearIntraday(Schedule schedule, SnapshotResult result);

    /// <summary>
    /// The further steps of the intraday market's bids. Where a contract shapes a bid and does not pay on meters, wind beyond the forecast
    /// earns nothing from it, and has a step of its own.
    /// </summary>
    protected int[] IntradaySteps(int[] dayAhead, Portfolio portfolio, BiddingSettings bidding)
    {
        bool IsMetered(int farm) => portfolio.Of(farm).Any(terms => portfolio.Contracts[terms.Contract].SettlesOnDelivery);
        return bidding.Behaviour == BehaviourKind.OpportunityCost
            ? [.. dayAhead, .. Model.Farms.Where((_, f) => !IsMetered(f)).Select(farm => farm.Order)]
            : dayAhead;
    }

    private TrueOrders Trade(Schedule schedule, SnapshotResult intraday)
    {
        intraday.Snapshot = Result.Snapshot;
        var orders = ClearIntraday(schedule, intraday);
        partFlows?.Settle(orders, schedule, intraday);
        EnterVolumes(schedule, intraday.DayAheadMw, intraday.StorageMw);
        return orders;
    }

    private void EnterVolumes(Schedule schedule, double[] generatorMw, double[] storageMw)
    {
        Array.Copy(schedule.VolumeMw, generatorMw, generatorMw.Length);
        for (var unit = 0; unit < storageMw.Length; unit++)
            storageMw[unit] = schedule.VolumeMw[Shape.Discharge(unit)] + schedule.VolumeMw[Shape.Discharge(unit) + 1];
    }
}
