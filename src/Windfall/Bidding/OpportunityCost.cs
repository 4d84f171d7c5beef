using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>Each farm offers everything at the lowest price at which it loses nothing by selling.</summary>
internal sealed class OpportunityCost(DayAheadMarket market, Portfolio portfolio, BiddingSettings settings)
    : Behaviour(market, portfolio, settings)
{
    private const double TicksPerUnit = 1 / Tolerances.PriceTick;

    // Far above any price. A piece that does not pay even there is not offered.
    private const double Ceiling = 1e7;
    private readonly List<Piece> pieces = [];

    public override BiddingOutcome Bid()
    {
        FindPieces(pieces);
        for (var round = 1; round <= Settings.MaxRounds; round++)
        {
            NotePrices();
            foreach (var piece in pieces)
            {
                var price = LowestPrice(piece);
                var mustRun = piece.Number == 0 ? piece.FromMw : 0;
                Market.Offer(piece.Farm, piece.Number, mustRun + (price is null ? 0 : piece.Mw), price ?? Market.MarginalCost(piece.Farm));
            }

            if (ClearsAtSamePrices())
                return new BiddingOutcome(round, Settled: true);
        }

        return new BiddingOutcome(Settings.MaxRounds, Settled: false);
    }

    private double? LowestPrice(Piece piece)
    {
        var (floor, cost) = (Market.Model.Market.PriceFloor, Market.MarginalCost(piece.Farm));
        if (Pays(piece, floor))
            return floor;

        // Most bids are the marginal cost, which is kept even where it lies between two ticks.
        if (cost > floor && Pays(piece, cost) && !Pays(piece, cost - Tolerances.PriceTick))
            return cost;

        // A premium that does not hang on the price is simply taken off the cost.
        var guess = Math.Ceiling(((cost - Margin(piece, cost)) * TicksPerUnit) - Tolerances.Primal) + 0.0;
        if (guess - 1 > floor * TicksPerUnit && Pays(piece, guess / TicksPerUnit) && !Pays(piece, (guess - 1) / TicksPerUnit))
            return guess / TicksPerUnit;
        if (!Pays(piece, Ceiling))
            return null;
        var (losing, paying) = ((long)Math.Floor(floor * TicksPerUnit), (long)(Ceiling * TicksPerUnit));
        while (paying - losing > 1)
        {
            var middle = losing + ((paying - losing) / 2);
            (losing, paying) = Pays(piece, middle / TicksPerUnit) ? (losing, middle) : (middle, paying);
        }

        return paying / TicksPerUnit;
    }

    private bool Pays(Piece piece, double price) => Margin(piece, price) >= -Tolerances.Primal;

    private double Margin(Piece piece, double price)
    {
        var position = new Position(Market.Snapshot, piece.Farm, Market.Farms) { Price = price };
        if (Farms[piece.Farm].IsAtHome)
            position = position with { HomePrice = price };
        return Portfolio.Margin(piece.Farm, position, Market.MarginalCost(piece.Farm), piece.FromMw, piece.ToMw);
    }
}
