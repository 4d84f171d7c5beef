using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>
/// Each owner, or each farm without one, offers what earns it most given the others' offers. They take turns in order of name.
/// </summary>
internal sealed class Strategic : Behaviour
{
    private readonly BestResponse[] players;
    private readonly double[] offers;

    // By player, what its last search found it could gain.
    private readonly double[] gains;
    private readonly List<double[]> earlier = [];

    public Strategic(DayAheadMarket market, Portfolio portfolio, BiddingSettings settings)
        : base(market, portfolio, settings)
    {
        market.AlwaysOpens = true;
        offers = new double[Farms.Length];
        players =
        [
            .. Enumerable.Range(0, Farms.Length).OrderBy(farm => Farms[farm].Name, StringComparer.Ordinal)
                .GroupBy(farm => (Farms[farm].Generator.Owner, Farms[farm].Generator.Owner is null ? farm : -1))
                .Select(owned => new BestResponse(market, portfolio, [.. owned])),
        ];
        gains = new double[players.Length];
    }

    public override BiddingOutcome Bid()
    {
        for (var farm = 0; farm < Farms.Length; farm++)
            offers[farm] = Farms[farm].AvailableMw(Market.Snapshot);
        earlier.Clear();

        // How many players in a row have nothing better. One whose move is not proven best looks again.
        var (content, rounds) = (0, 0);
        while (content < players.Length && rounds < Settings.MaxRounds && !Repeats())
        {
            rounds++;
            for (var p = 0; p < players.Length && content < players.Length; p++)
            {
                var gain = players[p].Search(offers);
                (content, gains[p]) = players[p].MoveTo(offers) ? (players[p].Doubt == 0 ? 1 : 0, 0) : (content + 1, gain);
            }
        }

        var outcome = content == players.Length ? Outcome(rounds) : Judge(rounds, offers);
        for (var farm = 0; farm < Farms.Length; farm++)
            Market.Offer(farm, offers[farm]);
        return outcome;
    }

    public override BiddingOutcome Judge(int rounds, double[] offeredMw)
    {
        for (var p = 0; p < players.Length; p++)
            gains[p] = players[p].Search(offeredMw);
        return Outcome(rounds);
    }

    private BiddingOutcome Outcome(int rounds)
    {
        var most = players.Select((player, p) => gains[p] + player.Doubt).DefaultIfEmpty().Max();
        return new(rounds, Array.TrueForAll(gains, gain => gain <= Tolerances.Profit), double.IsFinite(most) ? most : double.NaN,
            Array.TrueForAll(players, player => player.Doubt == 0));
    }

    /// <summary>Offers that an earlier round began with would go round for ever.</summary>
    private bool Repeats()
    {
        if (earlier.Exists(known => known.Zip(offers).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerances.Primal)))
            return true;
        earlier.Add([.. offers]);
        return false;
    }
}
