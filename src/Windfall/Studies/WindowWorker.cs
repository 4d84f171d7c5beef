using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Guides;
using Windfall.Markets.Later;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Studies;

/// <summary>The states at a seam: of the day-ahead market, of the last market, and of redispatch.</summary>
/// <param name="DayAhead">Null if it is the guide's.</param>
internal sealed record Handover(CarriedState? DayAhead, CarriedState Traded, CarriedState Final);

/// <summary>A worker for coupled snapshots. It takes a stretch at a time, and every snapshot of that must be asked for, in order.</summary>
internal sealed class WindowWorker : Worker
{
    private readonly Guide? guide;
    private readonly Guide? marketGuide;
    private readonly BaseCases? known;
    private readonly BaseCaseWindows? baseCases;
    private readonly DayAheadWindow market;
    private readonly WindowBidding? bidding;
    private readonly Traders? traders;
    private readonly (DayAheadWindow Window, IntradayRules Rules)? intraday;
    private readonly OffshoreExport? export;
    private readonly OpenWindow? open;
    private readonly RedispatchWindow? redispatch;
    private readonly Redispatcher? flowsOnly;

    // Under nodal prices and full offers the market is the base case, which other cases can then have for nothing.
    private readonly bool isBaseCase;
    private List<BaseWindow>? offered;
    private BaseWindow? baseCase;
    private CarriedState dayAhead = null!;
    private CarriedState traded = null!;
    private CarriedState final = null!;
    private CarriedState before = null!;
    private bool isDelivered;
    private bool isOnPlan;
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
        var further = Behaviour.FurtherOffers(model, portfolio, settings);
        market = new DayAheadWindow(model, further, guide?.Limits ?? LimitPlan.Even(model), Flow, Watch);
        traders = Traders.For(model, further);
        intraday = model.Later.ClearsIntraday
            ? (new(model, IntradaySteps(further, portfolio, settings), market.Limits, Flow, Watch, model.Network), new(model))
            : null;
        bidding = settings.Behaviour == BehaviourKind.Full ? null : new WindowBidding(model, Flow, portfolio, settings, Watch);
        (export, open) = (OffshoreExport.For(model, Flow), OpenWindow.For(model, market, Flow, Watch));
        redispatch = IsFinal || !model.Redispatch.Enabled ? null : new RedispatchWindow(model, Flow, Watch);
        flowsOnly = IsFinal || model.Redispatch.Enabled ? null : new Redispatcher(model, Shape, Flow);
        if (redispatch is not null && model.Timetable.StretchCount > 1 && (bidding, traders, intraday, open) is (null, null, null, null))
            Ahead = new MarketAhead(model, market, baseCases, guide, marketGuide);
        isBaseCase = model.IsOwnBaseCase && bidding is null && traders is null && known is not null;
    }

    public Watch Watch { get; }

    /// <summary>Null if the design needs none.</summary>
    public BaseCaseWindows? BaseCases => baseCases;

    /// <summary>Null if the day-ahead market is more than one clearing, or nothing follows it.</summary>
    public MarketAhead? Ahead { get; }

    public override double[] FullPrice => bidding?.FullPrice[position] ?? Result.BusPrice;

    protected override TrueOrders Orders => market.Market.Books[position].Truth;

    /// <summary>Starts a stretch cold, so that it is the same to the last bit whatever went before.</summary>
    /// <param name="start">Null for the guide's state.</param>
    /// <param name="earlier">The stretch's base cases, if they are known.</param>
    public void Begin(int number, Handover? start, BaseWindow[]? earlier = null)
    {
        var planned = Guide.StartOf(guide, Model, number);
        (stretch, dayAhead, final, isDelivered) = (number, start?.DayAhead ?? planned, start?.Final ?? planned, false);
        (traded, isOnPlan) = (start?.Traded ?? planned, start?.DayAhead is null);
        offered = isBaseCase && start is null ? [] : null;
        baseCases?.Begin(stretch, earlier);
        market.Market.Restart();
        intraday?.Window.Market.Restart();
        bidding?.Restart();
        export?.Restart();
        open?.Restart();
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
        (traded, final) = isDelivered ? (traded, final) : (planned, planned);
        var missed = dayAhead.IsLike(planned) ? null : dayAhead;
        return missed is null && traded.IsLike(planned) && final.IsLike(planned) ? null : new Handover(missed, traded, final);
    }

    public override BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms)
    {
        var window = Model.Timetable.WindowOf(Result.Snapshot = snapshot);
        position = snapshot - window.First;
        Result.HasUnsettledTies = position == 0 && !ClearWindow(window);
        (before, dayAhead) = (dayAhead, ReadState(market, Result));
        traders?.Read(position, Result);
        market.Readers[position].ReadFarms(snapshot, export, farms);
        market.Readers[position].Read(farms, DayAhead, Result);
        open?.Enter(position, farms, Result);
        return bidding?.Outcomes[position] ?? BiddingOutcome.None;
    }

    public override Accounts Deliver(Span<FarmHour> farms)
    {
        var tradedBefore = traded;
        var accounts = base.Deliver(farms);
        traded = intraday is null ? dayAhead : traded;
        var moves = redispatch is { HasMoved: true } ? redispatch.Moves : null;
        var finalBefore = final;
        (final, isDelivered) = (moves?.StateAfter(position) ?? traded, true);
        Enter(final, Result.FinalStoredMwh, Result.FinalStatus, Result.FinalLimitUse);
        for (var s = 0; s < Result.SpillMw.Length; s++)
            Result.FinalSpillMw[s] = moves?.Storage.SpillMw(position, s) ?? (Result.Intraday ?? Result).SpillMw[s];
        Result.BrokenRamps.Clear();
        Result.BrokenRamps.AddRange(market.Market.Ramps.Plants.Concat(market.Market.Commitments.Plants)
            .Where(g => dayAhead.Breaks(Model.Network, g, before) || final.Breaks(Model.Network, g, finalBefore)
                || (intraday is not null && traded.Breaks(Model.Network, g, tradedBefore))));
        return accounts;
    }

    public override void Dispose()
    {
        base.Dispose();
        baseCases?.Dispose();
        market.Dispose();
        intraday?.Window.Dispose();
        bidding?.Dispose();
        export?.Dispose();
        open?.Dispose();
        redispatch?.Dispose();
        flowsOnly?.Dispose();
    }

    protected override bool Redispatch()
    {
        if (redispatch is null)
            return flowsOnly!.Run(Result.Snapshot, Delivery, Result.LineMw);
        if (position == 0)
        {
            redispatch.Clear(intraday?.Window ?? market, final, guide?.AimsOf(market.Window, Model.Timetable), baseCase?.Precedent);
            Result.HasUnsettledTies |= redispatch.HasMoved && !redispatch.Moves.Clearing.AreTiesSettled;
        }

        return redispatch.Read(position, Final, Result.LineMw);
    }

    protected override TrueOrders ClearIntraday(Schedule schedule, SnapshotResult result)
    {
        var (window, rules) = intraday!.Value;
        if (position == 0)
        {
            window.Follow(market, traded, rules);
            Result.HasUnsettledTies |= !window.Market.Clearing.AreTiesSettled;
        }

        traded = ReadState(window, result);
        rules.Read(window.Readers[position], DayAhead, window.Market.Books[position].Truth, schedule, result);
        return window.Market.Books[position].Truth;
    }

    /// <summary>Returns whether all ties were settled.</summary>
    private bool ClearWindow(Window window)
    {
        baseCase = baseCases?.Of(window);
        var copy = isOnPlan ? Ahead?.Of(window) : null;
        if (copy is not null)
            market.Market.Restart();
        market.Open(window, dayAhead, marketGuide?.AimsOf(window, Model.Timetable), baseCase?.Mw);
        if (copy is not null)
            market.Take(copy);
        else if (traders is null || bidding is not null)
            market.Clear(offered);
        bidding?.Bid(market);
        var tradersSettled = traders is null || Nominate(traders);
        var guidesSettled = window.First > 0 || guide is null || (guide.AreTiesSettled && marketGuide!.AreTiesSettled);
        var marketSettled = copy?.AreTiesSettled ?? market.Market.Clearing.AreTiesSettled;
        return marketSettled && baseCase?.AreTiesSettled != false && guidesSettled && tradersSettled;
    }

    /// <summary>Clears the market on nominated flows. Returns whether the traders' ties were settled.</summary>
    private bool Nominate(Traders nominating)
    {
        var clearing = market.Market.Clearing;
        nominating.Nominate(clearing, market.Window.First, market.ClearVolumes);
        var isSettled = clearing.AreTiesSettled;

        // What the nominations do to prices is no effect of bidding.
        if (bidding is not null)
        {
            nominating.AtFullOffers(clearing, () => market.Clear());
            foreach (var (period, prices) in clearing.Periods.Zip(bidding.FullPrice))
            {
                for (var bus = 0; bus < prices.Length; bus++)
                    prices[bus] = period.Price(bus);
            }
        }

        market.Clear();
        return isSettled;
    }

    /// <summary>Enters a market's storage, commitment and limits in the last snapshot, and returns its state after it.</summary>
    private CarriedState ReadState(DayAheadWindow window, SnapshotResult result)
    {
        var (state, storage) = (window.Market.StateAfter(position), window.Market.Storage);
        Enter(state, result.StoredMwh, result.Status, result.LimitUse);
        for (var l = 0; l < result.LimitPrice.Length; l++)
            result.LimitPrice[l] = window.Market.Limits.Price(l);
        for (var s = 0; s < result.SpillMw.Length; s++)
            (result.SpillMw[s], result.EnergyValue[s]) = (storage.SpillMw(position, s), storage.EnergyValue(position, s));
        return state;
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
