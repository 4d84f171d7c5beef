using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>The farms that bid as one, what they earn, and the best offers that a search has tried for them.</summary>
internal sealed class Player(DayAheadMarket market, Portfolio portfolio, int[] owned)
{
    private double bestMw;

    public int[] Owned => owned;

    public bool HasContracts { get; } = owned.Any(farm => portfolio.Of(farm).Count > 0);

    /// <summary>By farm, the others' too.</summary>
    public double[] Best { get; } = new double[market.Model.Farms.Length];

    public double BestProfit { get; private set; }

    /// <summary>Whether <see cref="Best"/> is other than the offers that the search began with.</summary>
    public bool HasImproved { get; set; }

    /// <summary>Begins a search, and leaves the market cleared at these offers.</summary>
    public void Begin(double[] offers)
    {
        Offer(offers);
        market.Clear();
        offers.CopyTo(Best, 0);
        (BestProfit, bestMw, HasImproved) = (Profit(market.Farms), owned.Sum(farm => offers[farm]), false);
    }

    public void Offer(double[] offers)
    {
        for (var farm = 0; farm < offers.Length; farm++)
            market.Offer(farm, offers[farm]);
    }

    /// <summary>Clears the offers that the market holds, and keeps them if they earn more, or as much with more volume.</summary>
    public void Try()
    {
        market.Clear();
        var (profit, offered) = (Profit(market.Farms), 0.0);
        foreach (var farm in owned)
            offered += market.Farms[farm].OfferedMw;
        if (profit <= BestProfit + Tolerances.Profit && (profit < BestProfit - Tolerances.Profit || offered <= bestMw + Tolerances.CarryMw))
            return;
        (BestProfit, bestMw, HasImproved) = (profit, offered, true);
        foreach (var farm in owned)
            Best[farm] = market.Farms[farm].OfferedMw;
    }

    public double Profit(ReadOnlySpan<FarmHour> farms)
    {
        var profit = 0.0;
        foreach (var farm in owned)
            profit += portfolio.Profit(farm, new Position(market.Snapshot, farm, farms), market.MarginalCost(farm));
        return profit;
    }

    public double Least(int farm) => market.Model.Farms[farm].LeastMw(market.Snapshot);

    public double Available(int farm) => market.Model.Farms[farm].AvailableMw(market.Snapshot);
}
