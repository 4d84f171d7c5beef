using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>How farms bid. Each worker has its own instance, bound to its own market.</summary>
internal abstract class Behaviour(DayAheadMarket market, Portfolio portfolio, BiddingSettings settings)
{
    private readonly FarmHour[] before = new FarmHour[market.Model.Farms.Length];

    protected DayAheadMarket Market => market;

    protected Portfolio Portfolio => portfolio;

    protected BiddingSettings Settings => settings;

    protected Farm[] Farms { get; } = market.Model.Farms;

    /// <summary>Null for full offers, which need no behaviour.</summary>
    public static Behaviour? Create(DayAheadMarket market, Portfolio portfolio, BiddingSettings settings) => settings.Behaviour switch
    {
        BehaviourKind.PriceTaker => new PriceTaker(market, portfolio, settings),
        BehaviourKind.OpportunityCost => new OpportunityCost(market, portfolio, settings),
        BehaviourKind.Strategic => new Strategic(market, portfolio, settings),
        _ => null,
    };

    /// <summary>The further steps that the farms' bids need, as <see cref="BidBook"/> takes them.</summary>
    public static int[] FurtherOffers(MarketModel model, Portfolio portfolio, BiddingSettings settings) =>
        settings.Behaviour == BehaviourKind.OpportunityCost
            ? [.. model.Farms.SelectMany((farm, f) => portfolio.KinksMw[f].Select(_ => farm.Order))]
            : [];

    /// <summary>Starts from the market cleared at full offers, and leaves the final offers in it.</summary>
    public abstract BiddingOutcome Bid();

    /// <summary>How bidding ends if cut short at these offers, by farm. It has settled only if a search finds no gain.</summary>
    public virtual BiddingOutcome Judge(int rounds, double[] offeredMw) => new(rounds, Settled: false);

    protected void FindPieces(List<Piece> pieces)
    {
        pieces.Clear();
        for (var farm = 0; farm < Farms.Length; farm++)
            Piece.Cut(market, portfolio, farm, pieces);
    }

    /// <summary>Notes the farms' prices, before their offers change.</summary>
    protected void NotePrices() => market.Farms.CopyTo(before);

    /// <summary>Clears, and says whether prices are within the tolerance of those last noted.</summary>
    protected bool ClearsAtSamePrices()
    {
        market.Clear();
        return Ledger.PriceMove(before, market.Farms) < settings.Tolerance;
    }
}
