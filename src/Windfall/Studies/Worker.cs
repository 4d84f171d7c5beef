using Windfall.Bidding;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Countries;

namespace Windfall.Studies;

/// <summary>Takes snapshots through the day-ahead stages, redispatch and the accounts, on solvers of its own.</summary>
internal abstract class Worker : IDisposable
{
    private readonly RealTime realTime;
    private readonly Accountant accountant;
    private readonly PartFlows? partFlows;

    protected Worker(MarketModel model)
    {
        (Model, Flow, realTime, accountant) = (model, model.NewPowerFlow(), new RealTime(model), new Accountant(model));
        (DayAhead, Final) = (new Schedule(model.Network, Shape.Count), new Schedule(model.Network, Shape.Count));
        Result = new SnapshotResult(model.Network, model.Zones.Count, model.Farms.Length);
        partFlows = PartFlows.For(model, Flow);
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

    /// <summary>Whether the day-ahead schedule is the final one, because it was cleared on the physical grid and the true series.</summary>
    protected bool IsFinal => Model.DayAhead == Model.Physical && Model.Forecast.IsPerfect;

    /// <summary>Runs a snapshot up to the close of the day-ahead market, and enters the farms' outcome.</summary>
    public abstract BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms);

    /// <summary>Runs the rest of that snapshot.</summary>
    public virtual Accounts Deliver(Span<FarmHour> farms)
    {
        partFlows?.Settle(Orders, DayAhead, Result);
        var (actual, start) = realTime.Meet(Result.Snapshot, Orders, DayAhead.VolumeMw, farms);
        Delivery = new(Orders, DayAhead, actual, start, IsFinal ? DayAhead : Final, Result.BusPrice);
        var (carried, final) = (IsFinal || Redispatch(), Delivery.Final);
        for (var line = 0; line < Result.LineMw.Length && IsFinal; line++)
            Result.LineMw[line] = Result.MarketFlowMw[line] + Flow.ShiftFlowMw[line];
        final.LinkMw.CopyTo(Result.LinkMw, 0);
        Array.Copy(DayAhead.VolumeMw, Result.DayAheadMw, Result.DayAheadMw.Length);
        Array.Copy(final.VolumeMw, Result.FinalMw, Result.FinalMw.Length);
        for (var unit = 0; unit < Result.StorageMw.Length; unit++)
        {
            var order = actual.Discharge(unit);
            Result.StorageMw[unit] = DayAhead.VolumeMw[order] + DayAhead.VolumeMw[order + 1];
            Result.FinalStorageMw[unit] = final.VolumeMw[order] + final.VolumeMw[order + 1];
        }

        for (var f = 0; f < farms.Length; f++)
            farms[f].DeliveredMw = final.VolumeMw[Model.Farms[f].Order];
        return accountant.DayAhead(Orders, DayAhead, Result) + accountant.OnTheDay(actual, start, DayAhead, final, carried, Result);
    }

    public virtual void Dispose() => partFlows?.Dispose();

    /// <summary>Fills in <see cref="Final"/> and the line flows. Returns whether the grid could carry the volumes at the start.</summary>
    protected abstract bool Redispatch();
}
