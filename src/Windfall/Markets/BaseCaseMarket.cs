using Windfall.Grid;
using Windfall.Markets.Countries;

namespace Windfall.Markets;

/// <summary>Clears the base cases of snapshots that are independent of each other, and sets the day-ahead domain from them.</summary>
internal sealed class BaseCaseMarket : IDisposable
{
    private readonly MarketModel model;
    private readonly BaseCases? known;
    private readonly CapacityCalculation capacity;
    private readonly TrueOrders orders;
    private readonly bool ownsOrders;
    private readonly Clearing? clearing;
    private readonly bool leadsRedispatch;
    private BaseSnapshot? last;

    /// <param name="dayAhead">The day-ahead market's orders, which serve here too if both see the same network.</param>
    /// <param name="known">Where base cases are kept for later runs, if there will be any.</param>
    public BaseCaseMarket(MarketModel model, TrueOrders dayAhead, PowerFlow flow, BaseCases? known)
    {
        (this.model, this.known, capacity) = (model, known, new CapacityCalculation(model, flow));
        ownsOrders = model.NeedsBaseCase && !ReferenceEquals(dayAhead.View, model.BaseCaseView);
        orders = ownsOrders ? new TrueOrders(model, model.BaseCaseView) : dayAhead;
        clearing = model.NeedsBaseCase ? new Clearing(model.Physical, [orders], flow) : null;
        leadsRedispatch = model.Redispatch is { Enabled: true, IsPerfect: true } && ReferenceEquals(model.Network, model.BaseCaseView);
    }

    /// <summary>That of the last snapshot, if redispatch will end there too.</summary>
    public NodalOptimum? Optimum => leadsRedispatch ? last?.Optimum : null;

    public void Restart() => clearing?.Restart();

    /// <summary>The day-ahead market's orders must hold the snapshot.</summary>
    public void SetDomain(int snapshot, Domain domain)
    {
        last = clearing is null ? null : known?[snapshot] ?? Clear(clearing, snapshot);
        capacity.Calculate(snapshot, last?.Mw ?? [], domain);
    }

    /// <summary>Enters the last base case as the final schedule and flows, if redispatch is needed and can end nowhere else.</summary>
    public bool TryDeliver(in Delivery delivery, Span<double> lineMw)
    {
        if (Optimum?.IsForcedOn(delivery.Actual, delivery.StartMw, delivery.Final.VolumeMw) != true)
            return false;
        capacity.ReadFlows(last!.Mw, delivery.Final.LinkMw, lineMw);
        return true;
    }

    public void Dispose() => clearing?.Dispose();

    private BaseSnapshot Clear(Clearing market, int snapshot)
    {
        if (ownsOrders)
            orders.Load(snapshot);
        market.Period.Domain.SetPhysical(snapshot);
        market.Period.Load(snapshot);
        if (!market.Optimise())
            throw model.NoAnswer(snapshot, "base case");
        market.Settle(volumes: true, links: true);
        var found = BaseSnapshot.Read(market, withOptimum: leadsRedispatch || known is not null);
        known?[snapshot] = found;
        return found;
    }
}
