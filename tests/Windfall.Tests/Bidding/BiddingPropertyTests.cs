using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Bidding;

public class BiddingPropertyTests
{
    private static readonly Contract[][] Contracts =
    [
        [],
        [new OneSided { Strike = 20 }],
        [new TwoSided { Strike = 15, Reference = new(AtHome: true) }],
        [new CapAndFloor(25) { Strike = 5, Suspension = new() }],
        [new Capability { Strike = 20 }],
        [new Financial { Strike = 5 }],
        [new HomePrice(120)],
        [new Ftr(200, IsObligation: true)],
        [new AccessGuarantee()],
    ];

    /// <summary>With more load than the plain random grids, so that prices at sea have steps to withhold for.</summary>
    private static StudyCase Study(int seed, int snapshots)
    {
        var study = RandomGrid.Study(seed, snapshots).With(Contracts[seed % Contracts.Length]);
        var loads = Array.ConvertAll(study.Network.Loads, load => load with { DemandMw = load.DemandMw.Select(mw => mw + 200) });
        return study with { Network = study.Network with { Loads = loads } };
    }

    [Fact]
    public void No_volume_that_brute_force_tries_beats_a_strategic_offer()
    {
        var (withheld, checkedFarms) = (0, 0);
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = Study(seed, snapshots: 1).With(BehaviourKind.Strategic);
            var outcome = study.Run();
            using var search = new BruteForce(study, outcome.Snapshots[0].OfferMw);
            var gains = search.Farms.Select(farm => search.Gain([farm], steps: 150)).ToList();
            var bidding = outcome.Result.Cleared.Bidding[0];

            // The brute force is not bound to ticks, so it may come up to one tick closer to a step.
            Assert.True(gains.Max() <= bidding.GainLeft + search.TickWorth, $"seed {seed}: {gains.Max()} left against {bidding.GainLeft}");
            checkedFarms += bidding.Settled ? gains.Count : 0;
            withheld += outcome.Result.Offshore.WithheldMwh > 1 ? 1 : 0;
        }

        Assert.True(withheld > RandomGrid.Seeds.Count() / 10 && checkedFarms > RandomGrid.Seeds.Count(),
            $"{withheld} withheld, {checkedFarms} farms");
    }

    [Fact]
    public void No_pair_of_volumes_beats_an_owner_of_two_farms_in_one_zone()
    {
        var owners = 0;
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = Study(seed, snapshots: 1).With(BehaviourKind.Strategic);
            if (!study.Network.Generators.Any(g => g.Name == "farm-1-2"))
                continue;
            var generators =
                Array.ConvertAll(study.Network.Generators, g => g.Name is "farm-1-1" or "farm-1-2" ? g with { Owner = "one" } : g);
            study = study with { Network = study.Network with { Generators = generators } };
            var outcome = study.Run();
            using var search = new BruteForce(study, outcome.Snapshots[0].OfferMw);
            var gain = search.Gain(
                [.. search.Farms.Where(farm => outcome.Result.Farms[farm].Name.StartsWith("farm-1-", StringComparison.Ordinal))], 14);
            var left = double.MaxNumber(outcome.Result.Cleared.Bidding[0].GainLeft, 0);
            Assert.True(gain <= left + search.TickWorth, $"seed {seed}: {gain} left");
            owners++;
        }

        Assert.True(owners > 20);
    }

    [Fact]
    public void No_mix_of_volumes_beats_an_owner_of_farms_at_different_prices()
    {
        var (owners, proven) = (0, 0);
        foreach (var seed in RandomGrid.Seeds.Union([375]))
        {
            var study = Study(seed, snapshots: 1).With(BehaviourKind.Strategic);
            string[] names = ["farm-1-1", "farm-2-1", "farm-3-1"];
            var generators = Array.ConvertAll(study.Network.Generators, g => names.Contains(g.Name) ? g with { Owner = "one" } : g);
            if (generators.Count(g => g.Owner is not null) is not (> 1 and var count))
                continue;
            study = study with
            {
                Network = study.Network with { Generators = generators },
                Market = study.Market with { Design = seed % 2 == 0 ? Design.Nodal : Design.OffshoreNodal },
            };
            var outcome = study.Run();
            var bidding = outcome.Result.Cleared.Bidding[0];
            using var search = new BruteForce(study, outcome.Snapshots[0].OfferMw);
            var gain = search.Gain([.. search.Farms.Where(farm => names.Contains(outcome.Result.Farms[farm].Name))], count == 2 ? 17 : 7);
            var left = double.IsNaN(bidding.GainLeft) && bidding.Settled ? 0 : bidding.GainLeft;
            Assert.False(gain > left + (count * search.TickWorth), $"seed {seed}: {gain} left against {bidding.GainLeft}");
            (owners, proven) = (owners + 1, proven + (bidding.IsProven ? 1 : 0));
        }

        Assert.True(owners > 50 && proven > 0.9 * owners, $"{proven} of {owners} proven");
    }

    [Fact]
    public void A_price_taker_with_no_contract_or_a_one_sided_cfd_gives_what_full_gives_at_prices_that_are_not_negative()
    {
        var compared = 0;
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed).With(Contracts[seed % 2]);
            foreach (var (full, taker) in study.Run().Snapshots.Zip(study.With(BehaviourKind.PriceTaker).Run().Snapshots))
            {
                if (full.BusPrice.Min() < -1e-6)
                    continue;
                Near.Equal([.. full.BusPrice, .. full.DayAheadMw], [.. taker.BusPrice, .. taker.DayAheadMw], $"seed {seed}");
                compared++;
            }
        }

        Assert.True(compared > 200);
    }

    [Fact]
    public void Under_full_offers_contracts_move_money_and_no_welfare()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var (plain, result) = (Study(seed, 8).With().Run().Result, Study(seed, 8).Run().Result);
            var a = result.Accounts;
            Assert.Equal(plain.Accounts, a);
            Near.Equal(
                a.Welfare, a.ConsumerSurplus + result.ProducerSurplus + a.CongestionRent - a.RedispatchCost - result.Settlement.Payments);
            Near.Equal(result.Settlement.Payments, result.Farms.Sum(farm => farm.Revenue!.Payments));
        }
    }

    [Fact]
    public void Volumes_and_price_classes_add_up_under_every_behaviour()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var result = Study(seed, 6).With((BehaviourKind)(seed % 4)).Run().Result;
            foreach (var site in result.Farms.Concat(result.Zones.Where(zone => zone.IsOffshore)))
            {
                var v = site.Volumes;
                double[] parts = [v.ClearedMwh, v.WithheldMwh, v.CapacityCalculationMwh, v.CapacityAllocationMwh, v.HomeCurtailedMwh];
                Assert.All(parts, part => Assert.True(part >= -1e-6, $"seed {seed}"));
                Near.Equal([v.AvailableMwh, result.Accounts.Hours, v.ClearedMwh],
                    [parts.Sum(), site.Prices.ClassHours.Sum(), site.Prices.ClassMwh.Sum()]);
            }
        }
    }

    [Fact]
    public void Row_order_and_thread_count_change_no_bid()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = Study(seed, seed % 10 == 0 ? 26 : 3) with
            {
                Bidding = new() { Behaviour = (BehaviourKind)(1 + (seed / 9 % 3)), WithholdsWhenIndifferent = seed % 2 == 0 },
            };
            var (first, second) =
                (study.Run().ByName(), (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run(threads: 3).ByName());
            foreach (var name in first.Keys.Union(second.Keys))
                Near.Equal(first.GetValueOrDefault(name), second.GetValueOrDefault(name), $"seed {seed}, {name}");
        }
    }

    /// <summary>Clears the first snapshot at given offers, with none of the search for price steps.</summary>
    private sealed class BruteForce : IDisposable
    {
        private readonly DayAheadMarket market;
        private readonly Portfolio portfolio;
        private readonly double[] offers;

        public BruteForce(StudyCase study, double[] offers)
        {
            var model = study.NewModel();
            var (orders, flow) = (new TrueOrders(model, study.Network), model.NewPowerFlow());
            (this.offers, portfolio) = (offers, new Portfolio(study.Contracts, new Ledger(model)));
            market = new DayAheadMarket(model, new BidBook(model, orders, []), flow);
            using var baseCase = new BaseCaseMarket(model, orders, flow, null);
            orders.Load(0);
            baseCase.SetDomain(0, market.Domain);
            market.Open(0);
        }

        public IEnumerable<int> Farms => Enumerable.Range(0, offers.Length);

        /// <summary>What a tick can earn or lose at the prices met so far, a strike of 25 included.</summary>
        public double TickWorth { get; private set; }

        public double Gain(int[] owned, int steps)
        {
            IEnumerable<double[]> trials = [offers];
            foreach (var farm in owned)
            {
                var available = market.Model.Farms[farm].AvailableMw(0);
                trials = trials.SelectMany(trial => Enumerable.Range(0, steps + 1)
                    .Select(step => trial.Select((mw, f) => f == farm ? available * step / steps : mw).ToArray()));
            }

            return trials.Max(trial => Profit(owned, trial)) - Profit(owned, offers);
        }

        public void Dispose() => market.Dispose();

        private double Profit(int[] owned, double[] trial)
        {
            foreach (var farm in Farms)
                market.Offer(farm, trial[farm]);
            market.Clear();
            TickWorth = Math.Max(
                TickWorth, 0.1 * (25 + owned.Max(farm => Math.Max(Math.Abs(market.Farms[farm].Price), market.Farms[farm].HomePrice))));
            return owned.Sum(farm => portfolio.Profit(farm, new Position(0, farm, market.Farms), 0));
        }
    }
}
