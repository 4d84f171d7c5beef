using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tests.Studies;

namespace Windfall.Tests.Countries;

/// <summary>What must hold of the countries and of redispatch as operated, tried on seeded random grids.</summary>
public class CountryPropertyTests
{
    [Fact]
    public void The_countries_add_up_to_the_system_under_every_design()
    {
        var seen = new double[6];
        foreach (var (seed, study) in OperatedGrid.All)
        {
            foreach (var design in Enum.GetValues<Design>())
            {
                var outcome = (study with { Market = study.Market with { Design = design } }).Run();
                AssertAddsUp(outcome, $"seed {seed}, {design}");
                var (result, a) = (outcome.Result, outcome.Accounts);
                double[] rare =
                [
                    result.Countries.RedispatchSurplus, result.Settlement.Payments, result.Offshore.ImbalancePayments, a.LossesMwh,
                    a.UnservedMwh, result.Countries.CrossBorderMwh,
                ];
                seen = [.. seen.Zip(rare, (count, value) => count + (Math.Abs(value) > 1 ? 1 : 0))];
            }
        }

        Assert.All(seen, count => Assert.True(count > 10));
    }

    [Fact]
    public void They_add_up_with_other_carriers_commitment_and_limits_too()
    {
        var emitted = 0;
        foreach (var seed in SectorGrid.Seeds.Take(SectorGrid.Seeds.Count() / 2))
        {
            var study = SectorGrid.Study(seed, snapshots: 12);
            var (network, terms) = (study.Network, new RedispatchSettings { UpPremium = 0.3, DownDiscount = 0.2, CrossBorderMarkup = 83 });
            network = network with
            {
                Storage = [.. network.Storage[..^1], network.Storage[^1] with { Co2TonnesPerMwh = -1 }],
                Generators = [.. network.Generators, new("lost", network.Loads[0].Bus, 50) { IsShedding = true, MarginalCost = 33 }],
            };
            var outcome = (study with { Network = network, Redispatch = terms }).Run();
            AssertAddsUp(outcome, $"seed {seed}");
            var nowhere = outcome.Result.Countries.Rows.Single(country => country.Name == "(none)");
            Assert.All([nowhere.Co2Tonnes, nowhere.NetExportMwh, nowhere.RedispatchUpMwh], figure => Assert.Equal(0, figure, 1e-4));
            emitted += outcome.Result.Countries.Co2Tonnes > 1 ? 1 : 0;
        }

        Assert.True(emitted > 3);
    }

    [Fact]
    public void Row_order_changes_no_country_and_no_schedule()
    {
        foreach (var (seed, study) in OperatedGrid.All)
        {
            var (one, other) = (study.Run(), (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run());
            if (study.Redispatch.Enabled)
                MarketPropertyTests.AssertSame(one, other, seed);
            foreach (var (i, (expected, actual)) in Figures(one).Zip(Figures(other)).Index())
                Assert.True(Math.Abs(expected - actual) <= 1e-3, $"seed {seed}, figure {i}: expected {expected}, got {actual}");
        }
    }

    [Fact]
    public void Thread_count_changes_no_bit()
    {
        foreach (var seed in OperatedGrid.Seeds.Take(4))
        {
            var study = OperatedGrid.Operated(seed % 2 == 0 ? RandomGrid.Study(seed, 70) : RandomGrid.Coupled(seed, 70), seed);
            Assert.Equal(Figures(study.Run(threads: 1)), Figures(study.Run(threads: 5)));
        }
    }

    [Fact]
    public void Stores_and_ramps_hold_under_any_prices()
    {
        foreach (var (seed, study) in OperatedGrid.All.Where(one => one.Seed < 0))
            study.Run().AssertCouplingsHold(seed);
    }

    [Fact]
    public void Windows_with_nothing_to_carry_over_redispatch_as_single_snapshots_do()
    {
        // Losses aside, whose directions are fixed for a whole window at once.
        foreach (var seed in OperatedGrid.Seeds.Where(seed => seed % 3 != 0))
        {
            var study = OperatedGrid.Operated(RandomGrid.Study(seed), seed);
            var joined = study.InWindows(3, 2) with { Network = study.Network with { Storage = [new StorageUnit("none", 0, 0, 0)] } };
            var (alone, together) = (study.Run(), joined.Run());
            foreach (var (expected, actual) in alone.Snapshots.Zip(together.Snapshots))
                Near.Equal(expected.FinalMw, actual.FinalMw, $"seed {seed}, snapshot {expected.Snapshot}");
            Near.Equal(alone.Result.RedispatchPayments, together.Result.RedispatchPayments, $"seed {seed}");
        }
    }

    [Fact]
    public void A_markup_on_borders_never_adds_to_what_crosses_them_nor_saves_money()
    {
        var fell = 0;
        foreach (var seed in OperatedGrid.Seeds.Where(seed => seed % 3 != 0))
        {
            var study = OperatedGrid.Operated(RandomGrid.Study(seed), seed);
            CaseResult At(double markup) => (study with { Redispatch = new() { CrossBorderMarkup = markup } }).Run().Result;
            var (free, national) = (At(0), At(100));
            Assert.True(national.Countries.CrossBorderMwh <= free.Countries.CrossBorderMwh + 1e-6, $"seed {seed}");
            Assert.True(national.Accounts.TotalCost >= free.Accounts.TotalCost - 1e-5, $"seed {seed}");
            fell += national.Countries.CrossBorderMwh < free.Countries.CrossBorderMwh - 1 ? 1 : 0;
        }

        Assert.True(fell > 3);
    }

    internal static void AssertAddsUp(Outcome outcome, string what)
    {
        var (result, a, network) = (outcome.Result, outcome.Accounts, outcome.Network);
        void Sums(double system, Func<CountryResult, double> figure, string name) => Assert.True(
            Math.Abs(system - result.Countries.Rows.Sum(figure)) <= 1e-4 + (1e-12 * Math.Abs(system)), $"{what}, {name}: {system}");
        double OverTime(Func<SnapshotResult, double> mw) => outcome.Snapshots.Sum(r => network.Snapshots[r.Snapshot].Hours * mw(r));
        Sums(a.ConsumerSurplus, c => c.ConsumerSurplus, "consumer surplus");
        Sums(result.ProducerSurplus, c => c.ProducerSurplus, "producer surplus");
        Sums(a.CongestionRent, c => c.CongestionIncome, "rent");
        Sums(result.RedispatchPayments, c => c.RedispatchPayments, "redispatch");
        Sums(result.Settlement.Payments, c => c.ContractPayments, "contracts");
        Sums(result.Offshore.ImbalancePayments, c => c.ImbalancePayments, "imbalances");
        Sums(a.Welfare, c => c.Welfare, "welfare");
        Sums(a.LoadMwh, c => c.LoadMwh, "load");
        Sums(a.ConsumerPayments, c => c.ConsumerPayments, "payments");
        Sums(a.UnservedMwh, c => c.UnservedMwh, "unserved");
        Sums(a.RedispatchMwh, c => c.RedispatchUpMwh, "moved up");
        var held = network.Storage.Zip(outcome.Snapshots[^1].FinalStoredMwh, (unit, mwh) => unit.Co2TonnesPerMwh * (unit.InitialMwh - mwh));
        var burnt = OverTime(r => network.Generators.Zip(r.FinalMw, (g, mw) => g.Co2TonnesPerMwh[r.Snapshot] * mw).Sum());
        Sums(burnt + held.Sum(), c => c.Co2Tonnes, "CO2");
        Sums(
            OverTime(r => network.Generators
                .Zip(r.FinalMw, (g, mw) => g.MaxPu.Varies ? (g.CapacityMw * g.MaxPu[r.Snapshot]) - mw : 0).Sum()),
            c => c.CurtailedMwh,
            "curtailed");
        if (!result.Cleared.Ledger.Model.Redispatch.Enabled)
            return;
        Sums(a.LossesMwh, c => c.NetExportMwh, "net export");
        Assert.True(Math.Abs(a.CongestionRent - result.Countries.Interconnectors.Sum(i => i.CongestionIncome)) <= 1e-3, $"{what}, borders");
    }

    private static double[] Figures(Outcome outcome) =>
    [
        .. outcome.Result.Countries.Rows.SelectMany(
            row => typeof(CountryResult).GetProperties().Select(property => property.GetValue(row)).OfType<double>()),
        .. outcome.Result.Countries.Carriers.SelectMany(c => new[] { c.Co2Tonnes, c.CurtailedMwh, c.Sum(o => o.Revenue) }),
        .. outcome.Result.Countries.Interconnectors.Select(row => row.CongestionIncome),
        .. outcome.Result.Zones.OrderBy(zone => zone.Name, StringComparer.Ordinal).Select(zone => zone.OpenShare),
        outcome.Result.Countries.CrossBorderMwh,
    ];
}
