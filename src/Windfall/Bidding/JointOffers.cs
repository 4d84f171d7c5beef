using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>Searches all mixes of an owner's offers, or where those are too many, the mixes of each two of its farms.</summary>
internal sealed class JointOffers(DayAheadMarket market, Portfolio portfolio, Player player)
{
    // A box has two corners to the power of its axes.
    private const int MostAxes = 6;
    private const int MostSolves = 1500;
    private const int MostSolvesForPair = 100;
    private const int MostSolvesToPolish = 300;

    // Own and home prices at which farms must earn alike to share an axis.
    private static readonly (double Own, double Home)[] Probes = [(-37, 11), (0, 43), (13, -7), (61, 29), (347, 521)];
    private readonly FarmHour[] hours = new FarmHour[player.Best.Length];

    /// <summary>
    /// Lets the player try them. Returns by how much others could still beat its best: zero if it is proven, infinity if unknown.
    /// </summary>
    public double Search()
    {
        var axes = Axes();
        if (axes.Length <= 1)
            return 0;
        var (isWhole, isCurtailed) = axes.Length <= MostAxes ? Search(axes, MostSolves) : default;

        // Curtailed farms sell less than they offer, so that the kinks no longer lie on the boxes' sides.
        if (isWhole && !(isCurtailed && Array.Exists(axes, pieces => pieces.Length > 1)))
            return 0;
        for (var i = 0; i < axes.Length && axes.Length > 2 && !isWhole; i++)
        {
            for (var k = 0; k < i; k++)
                Search([axes[k], axes[i]], MostSolvesForPair);
        }

        if (player.HasContracts)
            Polish(axes);
        var doubt = new OfferBox(market, player, [.. axes.Select(pieces => pieces[0])]).MostProfit() - player.BestProfit;
        return doubt > Tolerances.Profit ? doubt : 0;
    }

    /// <summary>Profit bends at a contract's kink, so each choice of one piece of each axis is a box of its own.</summary>
    private (bool IsWhole, bool IsCurtailed) Search(OfferAxis[][] axes, int solves)
    {
        IEnumerable<OfferAxis[]> choices = [[]];
        foreach (var pieces in axes)
            choices = choices.SelectMany(chosen => pieces.Reverse().Select(piece => (OfferAxis[])[.. chosen, piece]));
        var isCurtailed = false;
        foreach (var chosen in choices)
        {
            var box = new OfferBox(market, player, chosen) { SolvesLeft = solves };
            if (!box.Search())
                return (false, isCurtailed);
            (solves, isCurtailed) = (box.SolvesLeft, isCurtailed || box.MetCurtailment);
        }

        return (true, isCurtailed);
    }

    /// <summary>Moves each axis up and down from the best offers, by steps that halve whenever none gains.</summary>
    private void Polish(OfferAxis[][] axes)
    {
        var widestMw = axes.Max(pieces => pieces.Sum(piece => piece.LengthMw));
        for (var (share, solves) = (0.5, MostSolvesToPolish); share * widestMw >= Tolerances.VolumeTickMw && solves > 0;)
        {
            var before = player.BestProfit;
            foreach (var (farms, step) in axes.SelectMany(pieces => new[] { (pieces[0].Farms, -share), (pieces[0].Farms, share) }))
            {
                player.Offer(player.Best);
                foreach (var farm in farms)
                {
                    var (least, most) = (player.Least(farm), player.Available(farm));
                    market.Offer(farm, Math.Clamp(player.Best[farm] + (step * (most - least)), least, most));
                }

                player.Try();
                solves--;
            }

            share /= player.BestProfit > before + Tolerances.Profit ? 1 : 2;
        }
    }

    /// <summary>Each with its pieces.</summary>
    private OfferAxis[][] Axes()
    {
        List<List<int>> groups = [];
        foreach (var farm in player.Owned.Where(farm => player.Available(farm) - player.Least(farm) > Tolerances.Primal))
        {
            if (groups.Find(group => AreAlike(group[0], farm)) is { } alike)
                alike.Add(farm);
            else
                groups.Add([farm]);
        }

        return [.. groups.Select(group =>
        {
            if (group.Count > 1)
                return [new OfferAxis([.. group], [.. group.Select(player.Least)], [.. group.Select(player.Available)])];
            List<Piece> pieces = [];
            Piece.Cut(market, portfolio, group[0], pieces);
            return pieces.Select(piece => new OfferAxis([piece.Farm], [piece.FromMw], [piece.ToMw])).ToArray();
        })];
    }

    private bool AreAlike(int first, int second)
    {
        var (model, a, b) = (market.Model, market.Model.Farms[first], market.Model.Farms[second]);
        var sharePrice = model.DayAhead.NodeOfBus[a.Generator.Bus] == model.DayAhead.NodeOfBus[b.Generator.Bus]
            || (a.Zone == b.Zone && model.FlowBased.Formulation != Formulation.Kenis2023);
        return sharePrice && market.MarginalCost(first) == market.MarginalCost(second)
            && portfolio.KinksMw[first].Length + portfolio.KinksMw[second].Length == 0
            && (!player.HasContracts || Array.TrueForAll(Probes, p => Math.Abs(Margin(first, p) - Margin(second, p)) <= Tolerances.Profit));
    }

    /// <summary>What one more MW of a farm earns the owner at some prices, the references responding.</summary>
    private double Margin(int farm, (double Own, double Home) prices)
    {
        var farms = market.Model.Farms;
        for (var f = 0; f < hours.Length; f++)
        {
            // Each home zone has a price of its own.
            var home = farms[f].IsAtHome ? prices.Own : prices.Home + farms[f].HomeBuses.FirstOrDefault();
            hours[f] = new FarmHour { AvailableMw = player.Available(f), Price = prices.Own, HomePrice = home };
        }

        var without = player.Profit(hours);
        hours[farm].ClearedMw = 1;
        return player.Profit(hours) - without;
    }
}
