using Windfall.Bidding;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tests.Countries;
using Windfall.Tests.Studies;

namespace Windfall.Tests.Later;

/// <summary>What must hold of the intraday market and of explicit trading, tried on seeded random grids.</summary>
public class LaterPropertyTests
{
    private static readonly Lazy<(int Seed, StudyCase Study, Outcome Outcome)[]> Runs =
        new(() => [.. OperatedGrid.All.Select(one => Traded(one.Study, one.Seed) is var study ? (one.Seed, study, study.Run()) : default)]);

    [Fact]
    public void Money_balances_over_both_markets_and_the_countries_add_up()
    {
        var seen = new double[5];
        foreach (var (seed, _, outcome) in Runs.Value)
        {
            AssertBalances(outcome, seed);
            var (a, later) = (outcome.Accounts, outcome.Result.Cleared.Later);
            var cutMwh = later.Links.Sum(link => link.CutMwh);
            double[] rare = [a.IntradayRent, a.RedispatchMwh, later.AdverseHours, cutMwh, outcome.Result.Settlement.Payments];
            seen = [.. seen.Zip(rare, (count, value) => count + (Math.Abs(value) > 0.1 ? 1 : 0))];
        }

        Assert.All(seen, count => Assert.True(count > 4));
    }

    [Fact]
    public void That_holds_with_other_carriers_commitment_and_limits_too()
    {
        foreach (var seed in SectorGrid.Seeds.Take(SectorGrid.Seeds.Count() / 3))
        {
            var outcome = Traded(SectorGrid.Study(seed, snapshots: 30), seed, mayBid: false).Run();
            AssertBalances(outcome, seed);
            outcome.AssertCouplingsHold(seed);
            Assert.True(outcome.Accounts.IntradayMwh > 1, $"seed {seed}");
            Assert.All(outcome.Result.Cleared.Limits, limit => Assert.True(limit.Limit.Allows(limit.FinalUse), $"seed {seed}"));
        }
    }

    [Fact]
    public void Stores_and_ramps_hold_in_every_stage()
    {
        foreach (var (seed, _, outcome) in Runs.Value.Where(run => run.Seed < 0))
        {
            if (!outcome.Result.Warnings.Any(warning => warning.Contains("ramp limit", StringComparison.Ordinal)))
                outcome.AssertCouplingsHold(seed);
        }
    }

    [Fact]
    public void Row_order_changes_nothing()
    {
        foreach (var (seed, study, outcome) in Runs.Value.Where(run => run.Study.Redispatch.Enabled))
            MarketPropertyTests.AssertSame(outcome, (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run(), seed);
    }

    [Fact]
    public void Thread_count_changes_no_bit()
    {
        StudyCase[] studies = [RandomGrid.Study(2, 70), RandomGrid.Study(5, 70), Seasons()];
        foreach (var study in studies.Select((study, seed) => Traded(study, seed, mayBid: seed < 2)))
        {
            var (one, five) = (study.Run(threads: 1), study.Run(threads: 5));
            Assert.Equal(one.ByName(), five.ByName());
            Assert.Equal(one.Accounts, five.Accounts);
            Assert.Equal(one.Result.Warnings, five.Result.Warnings);
        }
    }

    [Fact]
    public void With_no_error_nothing_is_traded_and_explicit_trading_costs_nothing()
    {
        // An error of zero skips both stages. One too small to see makes them clear, and must come to the same.
        var cleared = 0;
        foreach (var (seed, traded, _) in Runs.Value)
        {
            var plain = (traded with { Forecast = new(), Later = new() }).Run();
            StudyCase Within(double error) =>
                traded with { Forecast = new() { WindError = error }, Later = traded.Later with { TraderError = error } };
            var none = Within(0).Run();
            Assert.Equal(plain.Accounts, none.Accounts);
            Assert.All(none.Snapshots, result => Assert.Equal(result.BusPrice, result.Intraday!.BusPrice));

            // Where burning power pays, the directions that get closed against it hang on what is held.
            var canBurn = traded.Network.Storage.Length > 0 || Array.Exists(traded.Network.Links, link => link.Efficiency < 1);
            if (canBurn && plain.Snapshots.Exists(result => result.BusPrice.Min() < -1e-6))
                continue;
            var tiny = Within(1e-14).Run();
            cleared++;
            Assert.True(tiny.Accounts.IntradayMwh < 1e-4, $"seed {seed}: {tiny.Accounts.IntradayMwh} MWh traded");
            Assert.True(Math.Abs(plain.Accounts.DayAheadCost - tiny.Accounts.DayAheadCost) < 1e-3, $"seed {seed}");
        }

        Assert.True(cleared > 20);
    }

    [Fact]
    public void With_nothing_held_it_ends_where_a_perfect_forecast_would_have()
    {
        // With no base case, the forecast has no say in the domain.
        foreach (var (seed, study) in OperatedGrid.All.Where(one => one.Seed % 2 != 0))
        {
            var perfect = study with
            {
                FlowBased = study.FlowBased with { BaseCase = BaseCase.None, ShiftKey = ShiftKey.Flat },
                Market = study.Market with { WindFirst = false },
            };
            var expected = perfect.Run();
            var errors = new Forecast { WindError = 0.2, LoadError = 0.1 };
            var outcome = (perfect with { Forecast = errors, Later = new() { HasIntraday = true } }).Run();
            foreach (var (truth, result) in expected.Snapshots.Zip(outcome.Snapshots))
            {
                Near.Equal(truth.BusPrice, result.Intraday!.BusPrice, $"seed {seed}, prices");
                Near.Equal(truth.DayAheadMw, result.Intraday.DayAheadMw, $"seed {seed}, volumes");
                Near.Equal(truth.FinalMw, result.FinalMw, $"seed {seed}, final");
            }

            Near.Equal(expected.Result.RedispatchPayments, outcome.Result.RedispatchPayments, $"seed {seed}");
            Near.Equal(expected.Result.Countries.CrossBorderMwh, outcome.Result.Countries.CrossBorderMwh, $"seed {seed}");
            Near.Equal(expected.Accounts.TotalCost, outcome.Accounts.TotalCost, $"seed {seed}");
        }
    }

    [Fact]
    public void Wrong_nominations_never_make_the_day_ahead_market_cheaper()
    {
        var dearer = 0;
        foreach (var seed in OperatedGrid.Seeds)
        {
            var study = RandomGrid.Study(seed) with { Forecast = new() { Seed = seed } };
            string[] links = [.. study.Network.Links.Select(link => link.Name)];
            var nominated = study with { Later = new() { TraderError = 0.3, ExplicitLinks = links } };
            var loss = nominated.Run().Accounts.DayAheadCost - study.Run().Accounts.DayAheadCost;
            Assert.True(loss >= -1e-5, $"seed {seed}: {loss}");
            dearer += loss > 1 ? 1 : 0;
        }

        Assert.True(dearer > 3);
    }

    /// <summary>With forecast error and an intraday market, and some of fixed units, explicit links and bidding.</summary>
    private static StudyCase Traded(StudyCase study, int seed, bool mayBid = true)
    {
        var (network, random) = (study.Network, new Random(3_000_000 + seed));
        string[] Some(IEnumerable<string> names, double share) =>
            random.Next(4) == 0 ? [] : [.. names.Where(_ => random.NextDouble() < share)];
        BehaviourKind[] behaviours = [BehaviourKind.Full, BehaviourKind.OpportunityCost, BehaviourKind.PriceTaker];
        return study.With(behaviours[mayBid ? random.Next(3) : 0]) with
        {
            Forecast = new() { WindError = 0.15, LoadError = 0.05, Seed = Math.Abs(seed) },
            Later = new()
            {
                HasIntraday = true,
                FixedUnits = Some(network.Generators.Select(unit => unit.Name).Concat(network.Storage.Select(unit => unit.Name)), 0.3),
                ExplicitLinks = Some(network.Links.Select(link => link.Name), 0.7),
                TraderError = 0.2,
            },
        };
    }

    /// <summary>Three stretches of days, joined by a reservoir.</summary>
    private static StudyCase Seasons()
    {
        double[] wind = [.. Enumerable.Range(0, 84).Select(day => Math.Round(0.5 + (0.45 * Math.Sin(day / 3.0)), 2))];
        var study = new Sketch([.. wind.Select(_ => 24.0)]).Hub("hub", "A").Link("hub", "A", 150).Link("hub", "B", 100).Link("A", "B", 50)
            .Wind("farm", "hub", 300, wind).Plant("coal", "A", 100, 20).Plant("gas", "A", 400, 50).Plant("oil", "B", 400, 70)
            .Load("A", 250).Load("B", 120).Store("B", 80, 30_000, unit => unit with { IsCyclic = true, InflowMw = 20 })
            .Case(Design.OffshoreZone).InWindows(4, 4);
        Assert.Equal(3, study.NewModel().Timetable.StretchCount);
        return study;
    }

    private static void AssertBalances(Outcome outcome, int seed)
    {
        var (result, a, countries) = (outcome.Result, outcome.Accounts, outcome.Result.Countries.Rows);
        void Same(double expected, double actual, string what) =>
            Assert.True(Math.Abs(expected - actual) <= 1e-4 + (1e-12 * a.LoadValue), $"seed {seed}, {what}: {expected} against {actual}");
        var received = a.ConsumerSurplus + result.ProducerSurplus + a.CongestionRent;
        Same(a.Welfare, received - result.RedispatchPayments - result.Settlement.Payments, "welfare");
        Same(a.IntradayRent, countries.Sum(country => country.IntradayIncome), "intraday rent");
        Same(0, result.Offshore.ImbalanceMwh, "imbalance");

        // What the three parties gain intraday is what the change of schedule costs, with lost load counted among the costs.
        var facts = result.Cleared.Ledger.Model.OrderFacts;
        var shed = result.Cleared.Countries.Orders.Where((_, order) => facts[order].IsLoad).Sum(o => o.IntradayCost);
        Same(shed - a.IntradayCost, countries.Sum(c => c.IntradaySurplus + c.IntradayIncome - c.IntradayPayments), "intraday gains");
        CountryPropertyTests.AssertAddsUp(outcome, $"seed {seed}");
    }
}
