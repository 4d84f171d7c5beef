using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Later;

namespace Windfall.Studies;

/// <summary>A worker for snapshots with nothing carried over, which can be cleared in any order.</summary>
internal sealed class SnapshotWorker : Worker
{
    private readonly BaseCaseMarket baseCase;
    private readonly DayAheadMarket market;
    private readonly Behaviour? behaviour;
    private readonly Traders? traders;
    private readonly IntradayMarket? intraday;
    private readonly Redispatcher? redispatcher;

    // Given where the market is the base case, which other cases can then have for nothing.
    private readonly BaseCases? offered;

    public SnapshotWorker(MarketModel model, Portfolio portfolio, BiddingSettings bidding, BaseCases? baseCases)
        : base(model)
    {
        Orders = new TrueOrders(model, model.DayAheadView);
        baseCase = new BaseCaseMarket(model, Orders, Flow, baseCases);
        var further = Behaviour.FurtherOffers(model, portfolio, bidding);
        market = new DayAheadMarket(model, new BidBook(model, Orders, further), Flow);
        traders = Traders.For(model, further);
        intraday = model.Later.ClearsIntraday ? new IntradayMarket(model, IntradaySteps(further, portfolio, bidding), Flow) : null;
        behaviour = Behaviour.Create(market, portfolio, bidding);
        FullPrice = behaviour is null ? Result.BusPrice : new double[model.Network.Buses.Length];
        redispatcher = IsFinal ? null : new Redispatcher(model, Shape, Flow);
        offered = model.IsOwnBaseCase && behaviour is null && traders is null ? baseCases : null;
    }

    public override double[] FullPrice { get; }

    protected override TrueOrders Orders { get; }

    /// <summary>Called before each block of snapshots.</summary>
    public void Restart()
    {
        baseCase.Restart();
        market.Restart();
        intraday?.Restart();
        redispatcher?.Restart();
    }

    public override BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms)
    {
        Orders.Load(Result.Snapshot = snapshot);
        baseCase.SetDomain(snapshot, market.Domain);
        market.Open(snapshot);
        market.Clearing.Holds.Clear();
        var outcome = BiddingOutcome.None;
        if (behaviour is not null)
        {
            ReadFullPrices();
            outcome = behaviour.Bid();
        }

        if (traders is not null)
            Nominate(traders);
        market.Close(DayAhead, Result);
        offered?[snapshot] ??= BaseSnapshot.Read(market.Clearing, withOptimum: true);
        market.Farms.CopyTo(farms);
        return outcome;
    }

    public override void Dispose()
    {
        base.Dispose();
        baseCase.Dispose();
        market.Dispose();
        intraday?.Dispose();
        redispatcher?.Dispose();
    }

    protected override bool Redispatch() => !baseCase.TryDeliver(Delivery, Result.LineMw)
        && redispatcher!.Run(Result.Snapshot, Delivery, Result.LineMw, intraday?.FallsShort == true, baseCase.Optimum);

    protected override TrueOrders ClearIntraday(Schedule schedule, SnapshotResult result)
    {
        intraday!.Clear(market.Clearing.Period, DayAhead, schedule, result);
        return intraday.Orders;
    }

    private void ReadFullPrices()
    {
        market.Reopen();
        market.Clear();
        for (var bus = 0; bus < FullPrice.Length; bus++)
            FullPrice[bus] = market.Price(bus);
    }

    private void Nominate(Traders nominating)
    {
        nominating.Nominate(market.Clearing, Result.Snapshot, () =>
        {
            market.Reopen();
            market.Optimise();
            market.Clearing.Settle(volumes: true, links: true);
        });
        nominating.Read(0, Result);

        // What the nominations do to prices is no effect of bidding.
        if (behaviour is not null)
            nominating.AtFullOffers(market.Clearing, ReadFullPrices);
        market.Reopen();
    }
}
