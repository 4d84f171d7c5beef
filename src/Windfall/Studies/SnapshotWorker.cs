using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Studies;

/// <summary>A worker for snapshots with nothing carried over, which can be cleared in any order.</summary>
internal sealed class SnapshotWorker : Worker
{
    private readonly BaseCaseMarket baseCase;
    private readonly DayAheadMarket market;
    private readonly Behaviour? behaviour;
    private readonly Redispatcher? redispatcher;

    public SnapshotWorker(MarketModel model, Portfolio portfolio, BiddingSettings bidding, BaseCases? baseCases)
        : base(model)
    {
        Orders = new TrueOrders(model, model.DayAheadView);
        baseCase = new BaseCaseMarket(model, Orders, Flow, baseCases);
        market = new DayAheadMarket(model, new BidBook(model, Orders, Behaviour.FurtherOffers(model, portfolio, bidding)), Flow);
        behaviour = Behaviour.Create(market, portfolio, bidding);
        FullPrice = behaviour is null ? Result.BusPrice : new double[model.Network.Buses.Length];
        redispatcher = IsFinal ? null : new Redispatcher(model, Shape, Flow);
    }

    public override double[] FullPrice { get; }

    protected override TrueOrders Orders { get; }

    /// <summary>Called before each block of snapshots.</summary>
    public void Restart()
    {
        baseCase.Restart();
        market.Restart();
        redispatcher?.Restart();
    }

    public override BiddingOutcome ClearDayAhead(int snapshot, Span<FarmHour> farms)
    {
        Orders.Load(Result.Snapshot = snapshot);
        baseCase.SetDomain(snapshot, market.Domain);
        market.Open(snapshot);
        var outcome = BiddingOutcome.None;
        if (behaviour is not null)
        {
            market.Clear();
            for (var bus = 0; bus < FullPrice.Length; bus++)
                FullPrice[bus] = market.Price(bus);
            outcome = behaviour.Bid();
        }

        market.Close(DayAhead, Result);
        market.Farms.CopyTo(farms);
        return outcome;
    }

    public override void Dispose()
    {
        base.Dispose();
        baseCase.Dispose();
        market.Dispose();
        redispatcher?.Dispose();
    }

    protected override bool Redispatch() => redispatcher!.Run(Result.Snapshot, Delivery, Result.LineMw);
}
