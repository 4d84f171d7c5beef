using Windfall.Auctions;
using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Formats.Markets;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Formats.Auctions;

/// <param name="Tolerance">Per MWh.</param>
internal sealed record FeedbackSettings(double Tolerance = 0.1, int MaxRounds = 10);

/// <param name="Gap">The greatest distance per MWh between a farm's price in the auction and the strike behind its offers.</param>
internal sealed record FeedbackResult(int Rounds, double Gap, bool Settled);

/// <summary>Clears the markets with the auction's prices as their strikes, and holds the auction again, until the two agree.</summary>
internal static class Feedback
{
    // Of the progress that is left.
    private const double RoundShare = 0.4;
    private const double LongestStep = 4;

    public static AuctionOutcome Settle(AuctionOutcome outcome, FeedbackSettings settings, RunOptions options)
    {
        var (step, lastGaps, done) = (1.0, Array.Empty<double>(), 0.0);
        Dictionary<LoadedCase, BaseCases> baseCases = [];
        for (var round = 1; ; round++)
        {
            var aims = Aims(outcome);
            double[] gaps = [.. aims.Select(aim => aim.Gap)];
            var gap = gaps.Select(Math.Abs).DefaultIfEmpty().Max();
            if (gap <= settings.Tolerance || round == settings.MaxRounds)
                return outcome with { Feedback = new(round, gap, gap <= settings.Tolerance) };

            (step, lastGaps) = (lastGaps.Length == gaps.Length ? NextStep(step, lastGaps, gaps) : 1, gaps);
            var (markets, span) = (aims.GroupBy(aim => aim.Farm.Link.Case).ToList(), RoundShare * (1 - done));
            Dictionary<MarketLink, MarketFarm> farms = [];
            foreach (var market in markets)
            {
                var study = market.Key.Case with { Contracts = Restruck(market.Key.Case, [.. market], step) };
                baseCases.TryAdd(market.Key, new(study.Network.Snapshots.Length));
                var cleared = StudyRun.Prepare(market.First().Farm.Link.Study, study)
                    .Clear(NoSink.Instance, options.Part(done, span / markets.Count), baseCases[market.Key]);
                done += span / markets.Count;
                var users = outcome.Case.AllLinks.Where(link => link.Case == market.Key).Distinct();
                var settled = MarketFarm.Settle([.. users], study.Contracts, cleared, options.Cancellation);
                foreach (var farm in MarketFarm.WithBadYears(settled, cleared.Ledger, options.Cancellation))
                    farms[farm.Link] = farm;
            }

            var next = Array.ConvertAll(outcome.Farms, own => Array.ConvertAll(own, farm => farms.GetValueOrDefault(farm.Link, farm)));
            outcome = AuctionOutcome.Of(outcome.Case, next, options.Part(done, 0));
        }
    }

    /// <summary>
    /// The share of each gap to move by: that which would close them, were they linear in the strikes. It lengthens a slow approach, and
    /// shortens steps that jump to and fro.
    /// </summary>
    private static double NextStep(double step, double[] last, double[] now)
    {
        var best = step * last.Zip(now, (a, b) => a * (a - b)).Sum() / last.Zip(now, (a, b) => (a - b) * (a - b)).Sum();
        return best > 0 && double.IsFinite(best) ? Math.Min(best, LongestStep) : 1;
    }

    /// <summary>For each farm whose offers can depend on it, the strike that the auction gives it in its market's year.</summary>
    private static List<Aim> Aims(AuctionOutcome outcome) =>
    [
        .. outcome.Farms.SelectMany((own, p) => outcome.Result.PriceFor(p) is { } price
            ? own.Select((farm, market) => new Aim(farm, outcome.Result.Auction.Projects[p].StrikeIn(market, price)))
            : [])
        .Where(aim => aim.Farm.Link.Case.Case.Bidding.Behaviour != BehaviourKind.Full)
        .GroupBy(aim => (aim.Farm.Link.Case, aim.Farm.Link.Order))
        .Select(same => same.First() with { Strike = same.Average(aim => aim.Strike) }),
    ];

    /// <summary>Gives each farm a contract of its own in the place of the one that is auctioned, with its part of any cap.</summary>
    private static Contract[] Restruck(StudyCase study, Aim[] aims, double step)
    {
        var network = study.Network;
        var auctioned = aims.ToLookup(aim => aim.Farm.Link.Auctioned(study.Contracts));
        IEnumerable<Contract> Own(StruckContract contract, int at, Func<string[], Caps?> caps) => auctioned[at].Select(aim => contract with
        {
            Farms = [aim.Name],
            Caps = caps([aim.Name]),
            Rule = null,
            Strike = aim.Towards(step),
        });
        IEnumerable<Contract> Split(Contract contract, int at)
        {
            if (!auctioned.Contains(at))
                return [contract];
            var all = contract.Farms ?? Array.ConvertAll(network.FindFarms(), g => network.Generators[g].Name);
            double Mw(string[] names) =>
                Math.Max(network.Generators.Where(g => names.Contains(g.Name)).Sum(g => g.CapacityMw), Tolerances.Primal);
            Caps? Part(string[] names) => contract.Caps is { } caps && Mw(names) / Mw(all) is var share
                ? caps with { Payment = share * caps.Payment, Clawback = share * caps.Clawback }
                : null;
            var own = Own((StruckContract)contract, at, Part);
            return all.Except(auctioned[at].Select(aim => aim.Name)).ToArray() is [_, ..] rest
                ? own.Append(contract with { Farms = rest, Caps = Part(rest) })
                : own;
        }

        return [.. study.Contracts.SelectMany(Split), .. Own(new TwoSided(), -1, _ => null)];
    }

    /// <param name="Strike">In the contract's own unit.</param>
    private sealed record Aim(MarketFarm Farm, double Strike)
    {
        public string Name => Farm.Link.Generator.Name;

        /// <summary>Per MWh; infinite if the farm made its offers without the contract.</summary>
        public double Gap => Farm.Contract is not { } contract ? double.PositiveInfinity
            : Farm.Earnings.LevelPerBid > 0 ? (Strike - contract.Strike) / Farm.Earnings.LevelPerBid
            : 0;

        public double Towards(double step) => Farm.Contract is { } last && MarketEarnings.Range(last) is var (least, most)
            ? Math.Clamp(last.Strike + (step * (Strike - last.Strike)), least, most)
            : Strike;
    }
}
