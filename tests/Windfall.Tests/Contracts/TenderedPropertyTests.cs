using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Contracts;

public class TenderedPropertyTests
{
    private static IEnumerable<int> Seeds => RandomGrid.Seeds.Take(RandomGrid.Seeds.Count() / 3);

    /// <summary>Half have storage. Some have forecast error, intraday or explicit trading, N-1, or priced national redispatch.</summary>
    private static StudyCase Study(int seed)
    {
        var study = seed % 2 == 0 ? RandomGrid.Coupled(seed, 6) : RandomGrid.Study(seed, 6);

        // More load draws the wind ashore, where lines and a home market's cables then bind.
        var loads = Array.ConvertAll(study.Network.Loads, load => load with { DemandMw = load.DemandMw.Select(mw => mw + 200) });
        study = seed % 5 == 1 ? study with { Market = study.Market with { Design = Design.HomeMarket } } : study;
        return study with
        {
            Network = study.Network with { Loads = loads },
            Forecast = seed % 3 == 0 ? new() { WindError = 0.1, ImbalanceSpread = 5, Seed = seed } : study.Forecast,
            Redispatch = seed % 4 < 2 ? new() { CrossBorderMarkup = 100, UpPremium = 0.1, DownCompensation = 6 } : study.Redispatch,
            Later = new()
            {
                HasIntraday = seed % 6 == 0 || seed % 9 == 0,
                ExplicitLinks = seed % 7 < 2 && study.Market.Design != Design.HomeMarket ? [study.Network.Links[0].Name] : [],
                TraderError = seed % 7 < 2 ? 0.2 : 0,
            },
        };
    }

    private static Contract[] Contracts(StudyCase study, int seed)
    {
        string[] all = [.. study.Network.Generators.Where(Holdings.CanHold).Select(unit => unit.Name)];
        return
        [
            new TwoSided
            {
                Strike = 25, Share = 0.5, SettlesOnDelivery = true, LeavesCurtailmentUnpaid = true, Caps = new(9000, 4000, seed % 3 == 0),
            },
            new Ppa(seed % 2 == 0 ? 40 : null) { Strike = 30, Share = 0.3 },
            new FixedPremium { Strike = 8, Farms = all, Suspension = new(2, WholeRun: true), LeavesCurtailmentUnpaid = seed % 5 == 0 },
            new Ftr(50) { Price = null },
            new AccessGuarantee(CoversRevenue: seed % 4 < 2),
        ];
    }

    [Fact]
    public void Money_balances_in_the_system_and_by_country_and_no_cap_is_passed()
    {
        var (capped, boughtBack) = (0, 0);
        foreach (var seed in Seeds)
        {
            var study = Study(seed) with { Bidding = new() { Behaviour = (BehaviourKind)(seed / 2 % 3), MaxRounds = 3 } };
            var result = study.With(Contracts(study, seed)).Run().Result;
            var (a, settlement, countries) = (result.Accounts, result.Settlement, result.Countries.Rows);
            Near.Equal(a.Welfare, countries.Sum(country => country.Welfare), $"seed {seed}");
            Near.Equal(
                [result.ProducerSurplus, result.RedispatchPayments, settlement.Payments, settlement.Payments, result.OffshoreTotalRevenue],
                [
                    countries.Sum(c => c.ProducerSurplus), countries.Sum(c => c.RedispatchPayments), countries.Sum(c => c.PaidBy.Sum()),
                    result.Holders.Sum(holder => holder.Revenue!.Payments), result.OffshoreRevenue.Hourly.Mean * a.Hours,
                ],
                $"seed {seed}");

            var cfd = settlement.Accounts.Where(account => account.Number == 1).ToList();
            var (up, down) = (cfd.Sum(account => account.TopUp), cfd.Sum(account => account.Clawback));
            Assert.True(seed % 3 == 0 ? up - down is > -4000.001 and < 9000.001 : up < 9000.001 && down < 4000.001, $"seed {seed}");
            Assert.All(settlement.Accounts.Where(account => account.Number == 4), right => Near.Equal(0, right.Payments));
            capped += cfd.Exists(account => account.CappedFrom is not null) ? 1 : 0;
            boughtBack += result.Offshore.BuyBack > 1 ? 1 : 0;
        }

        Assert.True(capped > 10 && boughtBack > 3, $"{capped} capped, {boughtBack} bought back");
    }

    [Fact]
    public void Under_full_offers_no_term_changes_a_price_or_a_volume()
    {
        foreach (var seed in Seeds)
        {
            var (plain, held) = (Study(seed).Run(), Study(seed).With(Contracts(Study(seed), seed)).Run());
            Assert.Equal(plain.ByName(), held.ByName());
            Near.Equal(plain.Result.Offshore.ImbalancePayments, held.Result.Countries.Rows.Sum(country => country.ImbalancePayments));
        }
    }

    [Fact]
    public void The_open_market_is_the_study_with_unlimited_lines_and_full_links()
    {
        var keptOut = 0;
        foreach (var seed in RandomGrid.Seeds.Take(2 * Seeds.Count()))
        {
            // One window, so that both start from the same state.
            var study = Study(seed).InWindows(6, 0);
            study = study with { Market = study.Market with { WindFirst = false } };
            var lines = Array.ConvertAll(study.Network.Lines, line => line with { RatingMw = 1e6 });
            var (unlimited, full) = (study.Network with { Lines = lines }, study.FlowBased with { LinkShare = 1 });
            var open = (study with { Network = unlimited, FlowBased = full }).Run();
            var outcome = study.With(new AccessGuarantee()).Run();
            var ledger = outcome.Result.Cleared.Ledger;
            foreach (var (t, result) in outcome.Snapshots.Index())
            {
                var applies = (study.FlowBased.LinkShare < 1 && study.Market.Design != Design.Nodal)
                    || result.Limits.Exists(limit => limit.Kind is LimitKind.Line or LimitKind.Border);
                foreach (var (f, farm) in ledger.Farms.Index())
                {
                    var more = applies ? Math.Max(open.DayAhead(farm.Name, t) - outcome.DayAhead(farm.Name, t), 0) : 0;
                    Near.Equal(more, ledger[t, f].KeptOutMw, $"seed {seed}, snapshot {t}, {farm.Name}");
                    keptOut += more > 1 ? 1 : 0;
                }
            }
        }

        Assert.True(keptOut > 100, $"{keptOut}");
    }
}
