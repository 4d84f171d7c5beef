using Windfall.Auctions;
using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Studies;

namespace Windfall.Tests.Auctions;

/// <summary>A farm of 100 MW sells 100 MW at 20 and 50 MW at 80: 657,000 MWh a year at a capture price of 40.</summary>
public sealed class MarketEarningsTests
{
    private const double Mwh = 657_000;

    private static readonly StudyCase Market =
        Hubs.Radial(new Sketch(1, 1), 500, new double[] { 20, 80 }).Wind("farm", "hub", 100, 1, 0.5).Case();

    [Fact]
    public void Volumes_and_prices_are_scaled_to_a_year()
    {
        var earnings = Earnings(Market).Under(new TwoSided(), []);
        Near.Equal([0.75, 40], [earnings.CapacityFactor, earnings.CapturePrice]);
        Near.Equal(Mwh * (60 - 40), 100 * earnings.Contract.At(60, 1));
    }

    // To earn 60 on average: two-sided, 60; one-sided, (2 s + 80) / 3 = 60; a collar caps the dear hour, (2 s + 70) / 3 = 60.
    [Fact]
    public void Each_contract_needs_its_own_strike_in_the_auction_and_in_the_study()
    {
        (StruckContract Contract, double Bid, double Level)[] expected =
        [
            (new TwoSided(), 60, 60), (new OneSided(), 50, 50), (new CapAndFloor(70), 55, 55), (new Capability(), 60, 60),
            (new Financial(), 60, 45), (new TwoSided { Reference = new(Period: ReferencePeriod.Year) }, 70, 70),
        ];
        foreach (var (contract, bid, level) in expected)
        {
            Assert.Equal(bid, AuctionStrike(contract, 60), 2 * Tolerances.CurveStrike);
            Near.Equal(level, StudyStrike(Market, contract, 60));
        }
    }

    [Fact]
    public void A_one_sided_contract_that_is_not_needed_is_bid_at_zero() =>
        Near.Equal([0, 0], [AuctionStrike(new OneSided(), 30), StudyStrike(Market, new OneSided(), 30)]);

    [Fact]
    public void A_cap_that_is_too_low_leaves_no_strike() => Assert.Multiple(
        () => Assert.Equal(double.PositiveInfinity, AuctionStrike(new CapAndFloor(55), 60)),
        () => Assert.Throws<InputException>(() => StudyStrike(Market, new CapAndFloor(55), 60)));

    // Unpaid at -10, the farm must get its 60 from the other third of its output: (2 * -10 + s) / 3 = 60.
    [Fact]
    public void A_suspended_contract_must_make_up_for_the_hours_that_it_does_not_pay()
    {
        var market = Hubs.Radial(new Sketch(1, 1), 500, new double[] { -10, 80 }).Wind("farm", "hub", 100, 1, 0.5).Case();
        var mustRun = market.Network.Generators.Select(g => g.Name == "farm" ? g with { MinPu = g.MaxPu } : g);
        market = market with { Network = market.Network with { Generators = [.. mustRun] } };
        Assert.Equal(200, AuctionStrike(new TwoSided { Suspension = new() }, 60, market), 2 * Tolerances.CurveStrike);
    }

    [Fact]
    public void A_poor_yield_cuts_a_payment_on_output_but_not_a_fixed_one()
    {
        double Share(StruckContract contract) =>
            Earnings(Market).Under(contract, []).Contract is var curve ? curve.At(60, 0.5) / curve.At(60, 1) : 0;
        Near.Equal([0.5, 0.5, 1], [Share(new TwoSided()), Share(new Capability()), Share(new Financial())]);
    }

    [Fact]
    public void A_break_even_strike_is_found_together_with_the_bids() =>
        Near.Equal(60, StudyStrike(Market.With(BehaviourKind.PriceTaker), new TwoSided(), 60));

    [Fact]
    public void A_tabulated_payment_gives_the_strikes_of_the_contract_itself()
    {
        var random = new Random(4);
        double[] Series(double most) => [.. Enumerable.Range(0, 200).Select(_ => most * random.NextDouble())];
        var market = Earnings(
            Hubs.Radial(new Sketch([.. Enumerable.Repeat(1.0, 200)]), 500, Series(150)).Wind("farm", "hub", 100, Series(1)).Case());
        var curve = market.Under(new OneSided(), []).Contract;
        for (var strike = 10.0; strike < 200; strike += 3.7)
            Assert.Equal(strike, curve.StrikeFor(market.Payment(new OneSided { Strike = strike }), 1), 2 * Tolerances.CurveStrike);
    }

    // In the first hour it also sells 10 MW intraday at 30, and is 5 MW short at 20 plus a spread of 4: 180 more on 150 MWh.
    [Fact]
    public void Intraday_trades_and_imbalance_count_as_market_revenue()
    {
        var ledger = (Market with { Forecast = new() { ImbalanceSpread = 4 } }).Run().Result.Cleared.Ledger;
        ledger[0][0] = ledger[0, 0] with { IntradayMw = 10, IntradayPrice = 30, ImbalanceMw = -5 };
        Near.Equal(41.2, new MarketEarnings(ledger, 0).Under([]).CapturePrice);
    }

    // To earn 60: a premium of 20; half a two-sided contract, 40 + (s - 40) / 2; a buyer's price of 60, which costs the public nothing.
    [Fact]
    public void The_terms_of_a_tender_reach_the_strike_through_the_payment()
    {
        Near.Equal([20, 80, 60],
            [AuctionStrike(new FixedPremium(), 60), AuctionStrike(new TwoSided { Share = 0.5 }, 60), AuctionStrike(new Ppa(), 60)]);
        double Bill(StruckContract auctioned, params Contract[] others) =>
            100 * new CashFlow(Needing(60) with { Earnings = Earnings(Market).Under(auctioned, others) }).MeanYear(60, 1).Public / Mwh;
        Near.Equal([0, 10], [Bill(new Ppa()), Bill(new TwoSided { Share = 0.5 }, new Ppa { Share = 0.5, Strike = 99 })]);
    }

    // A strike of 50 tops up 20 per MWh of a year's output and takes back 10. Gross, 30 are paid by the middle of the second year.
    [Theory]
    [InlineData(30, 99, false, new[] { 50, 40, 30.0 })]
    [InlineData(99, 15, false, new[] { 50, 55, 60.0 })]
    [InlineData(25, 99, true, new[] { 50, 50, 45.0 })]
    public void Caps_hold_over_the_life_of_the_contract(double payment, double clawback, bool areNet, double[] revenues)
    {
        var (contract, project) = (new TwoSided { Caps = new(payment * Mwh, clawback * Mwh, areNet) }, Needing(60));
        project = project with { Earnings = Earnings(Market).Under(contract, []), Finance = project.Finance with { ContractYears = 3 } };
        var years = new CashFlow(project).Years(50, project.Central).Skip(project.Finance.FirstRunningYear).Take(3);
        Assert.All(years.Zip(revenues), year => Assert.Equal(year.Second, year.First.Revenue / Mwh, 0.01));
    }

    [Fact]
    public void A_study_runs_a_cap_down_over_the_life_too() => Assert.Multiple(
        () => Assert.Equal(60, StudyStrike(Market, new TwoSided { Caps = new(27 * Mwh, double.PositiveInfinity) }, 60), 0.01),
        () => Assert.Throws<InputException>(() => StudyStrike(Market, new TwoSided { Caps = new(15 * Mwh, double.PositiveInfinity) }, 60)));

    // The worst half of years lies 0.797885 deviations below the mean. Each contract gives 60 in the mean year.
    [Fact]
    public void A_bad_year_follows_from_what_each_contract_leaves_to_the_farm()
    {
        const double Deviations = 0.797885;
        var ledger = Market.Run().Result.Cleared.Ledger;
        double Bad(StruckContract contract, double strike, double wind, double price) => 100 / Mwh
            * MarketBadYears.Of(ledger, new(RiskMeasure.Cvar, 0.5, wind, price), [new(0, contract, [])], default)[0].Margin.At(strike, 1);
        Assert.Equal(60 - (40 * 0.1 * Deviations), Bad(new FixedPremium(), 20, 0, 0.1), 1e-4);
        Assert.Equal(60 - (80 * 0.1 * Deviations / 3), Bad(new OneSided(), 50, 0, 0.1), 0.01);
        Assert.Equal(60, Bad(new TwoSided(), 60, 0, 0.1), 1e-4);
        Assert.Equal(60 - (60 * 0.1 * Deviations), Bad(new TwoSided(), 60, 0.1, 0.1), 1e-4);
        Assert.Equal(60 - (60 * 0.1 * Deviations), Bad(new Capability { SettlesOnDelivery = true }, 60, 0.1, 0.1), 1e-4);
        Assert.Equal(60, Bad(new Financial(), 60, 0.1, 0.1), 1e-4);
    }

    // Taken as two weather years, the farm makes 876,000 MWh at 20 in one and 438,000 at 80 in the other.
    [Fact]
    public void Which_weather_year_is_bad_depends_on_the_contract()
    {
        var years = Market.Network with { Snapshots = [.. Market.Network.Snapshots.Select((one, t) => one with { WeatherYear = t })] };
        var bad = MarketBadYears.Of(
            (Market with { Network = years }).Run().Result.Cleared.Ledger, new(RiskMeasure.Cvar, 0.5),
            [new(0, new FixedPremium(), []), new(0, new TwoSided(), [])], default);
        Near.Equal([8760 * 40.0, 4380 * 60.0, 8760 * 20.0], [bad[0].Margin.At(20, 1), bad[1].Margin.At(60, 1), bad[1].MerchantMargin]);
    }

    private static MarketEarnings Earnings(StudyCase study) => new(study.Run().Result.Cleared.Ledger, 0);

    private static Project Needing(double perMwh) => new(
        "farm",
        100,
        new Costs(Capex: perMwh * Mwh / 1e6),
        new Finance { DiscountRate = 0, ContractYears = 1, MerchantYears = 0, LeaseShare = 0, TaxRate = 0 });

    private static double AuctionStrike(StruckContract contract, double perMwh, StudyCase? market = null)
    {
        var project = Needing(perMwh) with { Earnings = Earnings(market ?? Market).Under(contract, []) };
        return new CashFlow(project).BreakEven(project.Central);
    }

    private static double StudyStrike(StudyCase market, StruckContract contract, double perMwh) =>
        ((StruckContract)market.With(contract with { Rule = new BreakEvenStrike([Needing(perMwh)]) }).Run()
            .Result.Settlement.Accounts[0].Contract).Strike;
}
