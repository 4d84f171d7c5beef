using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Guides;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Studies;

/// <summary>The states of the day-ahead market and of redispatch at a seam.</summary>
internal sealed record Handover(CarriedState DayAhead, CarriedState Final);

/// <summary>A worker for coupled snapshots. It takes a stretch at a time, and every snapshot of that must be asked for, in order.</summary>
internal sealed class WindowWorker : Worker
{
    private readonly Guide? guide;
    private readonly Guide? marketGuide;
    private readonly BaseCases? known;
    private readonly BaseCaseWindows? baseCases;
    private readonly DayAheadWindow market;
    private readonly WindowBidding? bidding;
    private readonly OffshoreExport? export;
    private readonly RedispatchWindow? redispatch;
    private readonly Redispatcher? flowsOnly;

    // Under nodal prices and full offers the market is the base case, which other cases can then have for nothing.
    private readonly bool isBaseCase;
    private List<BaseWindow>? offered;
    private BaseWindow? baseCase;
    private CarriedState dayAhead = null!;
    private CarriedState final = null!;
    private CarriedState before = null!;
    private bool isDelivered;
    private int stretch;
    private int position;

    /// <param name="known">Where base cases are kept for later runs, if there will be any.</param>
    public WindowWorker(
        MarketModel model, Portfolio portfolio, BiddingSettings settings, (Guide? Nodal, Guide? Market) guides, BaseCases? known,
        RunOptions options)
        : base(model)
    {
        ((guide, marketGuide), this.known, Watch) = (guides, known, new Watch(options.Cancellation) { TieTries = model.Market.TieTries });
        var runsAhead = options.Threads > 1 && model.Timetable.StretchCount == 1 && !model.Timetable.IsOneWindow;
        baseCases = model.NeedsBaseCase ? new(model, guide, known, runsAhead ? new Watch(options.Cancellation) : Watch, runsAhead) : null;
        market = new DayAheadWindow(
            model, Behaviour.FurtherOffers(model, portfolio, settings), guide?.Limits ?? LimitPlan.Even(model), Flow, Watch);
        bidding = settings.Behaviour == BehaviourKind.Full ? null : new WindowBidding(model, Flow, portfolio, settings, Watch);
        export = OffshoreExport.For(model, Flow);
        redispatch = IsFinal || !model.Redispatch.Enabled ? null : new RedispatchWindow(model, Flow, Watch);
        flowsOnly = IsFinal || model.Redispatch.Enabled ? null : new Redispatcher(model, Shape, Flow);
        isBaseCase = IsFinal && bidding is null && known is not null && Array.TrueForAll(model.Network.Generators, g => g.IsInBaseCase);
    }

    public Watch Watch { get; }

    public override double[] FullPrice => bidding?.FullPrice[position] ?? Result.BusPrice;

    protected override TrueOrders Orders => market.Market.Books[position].Truth;

    /// <summary>Starts a stretch cold, so that it is the same to the last bit whatever went before.</summary>
    /// <param name="start">Null for the guide's state.</param>
    public void Begin(int number, Handover? start)
    {
        var planned = Guide.StartOf(guide, Model, number);
        (stretch, dayAhead, final, isDelivered) = (number, start?.DayAhead ?? planned, start?.Final ?? planned, false);
        offered = isBaseCase && start is null ? [] : null;
        baseCases?.Begin(stretch);
        market.Market.Restart();
        bidding?.Restart();
        export?.Restart();
        redispatch?.Restart();
        flowsOnly?.Restart();
    }

    /// <summary>Ends the stretch. Null if it has reached the guide's state, from which the next one starts unless told otherwise.</summary>
    public Handover? End()
    {
        if (offered is not null)
            known!.Stretches[stretch] = [.. offered];
        if (guide?.StateAt(Model.Timetable.Seam(stretch + 1)) is not { } planned)
            return null;
        final = isDelivered ? final : planned;
        return dayAhead.IsLike(planned) && final.IsLike(planned) ? null : new Handover(dayAhead, final);
    }

    public override BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms)
    {
        var window = Model.Timetable.WindowOf(Result.Snapshot = snapshot);
        position = snapshot - window.First;
        Result.HasUnsettledTies = position == 0 && !ClearWindow(window);
        (before, dayAhead) = (dayAhead, market.Market.StateAfter(position));
        Enter(dayAhead, Result.StoredMwh, Result.Status, Result.LimitUse);
        for (var l = 0; l < Result.LimitPrice.Length; l++)
            Result.LimitPrice[l] = market.Market.Limits.Price(l);
        var storage = market.Market.Storage;
        for (var s = 0; s < Result.SpillMw.Length; s++)
            (Result.SpillMw[s], Result.EnergyValue[s]) = (storage.SpillMw(position, s), storage.EnergyValue(position, s));
        market.Readers[position].ReadFarms(snapshot, export, farms);
        market.Readers[position].Read(farms, DayAhead, Result);
        return bidding?.Outcomes[position] ?? BiddingOutcome.None;
    }

    public override Accounts Deliver(Span<FarmHour> farms)
    {
        var accounts = base.Deliver(farms);
        var moves = redispatch is { HasMoved: true } ? redispatch.Moves : null;
        var finalBefore = final;
        (final, isDelivered) = (moves?.StateAfter(position) ?? dayAhead, true);
        Enter(final, Result.FinalStoredMwh, Result.FinalStatus, Result.FinalLimitUse);
        for (var s = 0; s < Result.SpillMw.Length; s++)
            Result.FinalSpillMw[s] = moves?.Storage.SpillMw(position, s) ?? Result.SpillMw[s];
        Result.BrokenRamps.Clear();
        Result.BrokenRamps.AddRange(market.Market.Ramps.Plants.Concat(market.Market.Commitments.Plants)
            .Where(g => dayAhead.Breaks(Model.Network, g, before) || final.Breaks(Model.Network, g, finalBefore)));
        return accounts;
    }

    public override void Dispose()
    {
        base.Dispose();
        baseCases?.Dispose();
        market.Dispose();
        bidding?.Dispose();
        export?.Dispose();
        redispatch?.Dispose();
        flowsOnly?.Dispose();
    }

    protected override bool Redispatch()
    {
        if (redispatch is null)
            return flowsOnly!.Run(Result.Snapshot, Delivery, Result.LineMw);
        if (position == 0)
        {
            redispatch.Clear(market, final, guide?.AimsOf(market.Window, Model.Timetable), baseCase?.Precedent);
            Result.HasUnsettledTies |= redispatch.HasMoved && !redispatch.Moves.Clearing.AreTiesSettled;
        }

        return redispatch.Read(position, Final, Result.LineMw);
    }

    /// <summary>Returns whether all ties were settled.</summary>
    private bool ClearWindow(Window window)
    {
        baseCase = baseCases?.Of(window);
        market.Open(window, dayAhead, marketGuide?.AimsOf(window, Model.Timetable), baseCase?.Mw);
        market.Clear(offered);
        bidding?.Bid(market);
        var guidesSettled = window.First > 0 || guide is null || (guide.AreTiesSettled && marketGuide!.AreTiesSettled);
        return market.Market.Clearing.AreTiesSettled && baseCase?.AreTiesSettled != false && guidesSettled;
    }

    private void Enter(CarriedState state, double[] storedMwh, double[] status, double[] limitUse)
    {
        state.StoredMwh.CopyTo(storedMwh, 0);
        foreach (var g in market.Market.Commitments.Plants)
            status[g] = state.OnlineMw[g][^1] / Model.Network.Generators[g].CapacityMw;
        for (var l = 0; l < limitUse.Length; l++)
            limitUse[l] = state.UseOf(Model.Network, l);
    }
}
