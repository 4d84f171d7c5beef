using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Contracts;

public class TenderedTermTests
{
    private const double Open = double.PositiveInfinity;

    /// <summary>In a home market at 50 the farm sells 300 and 500 MW, of which its cable delivers 300 and 400.</summary>
    private static StudyCase Home(double cost = 0) => Hubs.Radial(new Sketch(1, 1), 400, 50).Wind("farm", "hub", 500, 0.6, 1)
        .Change("farm", farm => farm with { MarginalCost = cost }).Case(Design.HomeMarket);

    /// <summary>A farm that has 10 MW in each hour, at the prices given.</summary>
    private static StudyCase At(params double[] prices) => Hubs.Radial(new Sketch(Ones(prices.Length)), 500, prices)
        .Wind("farm", "hub", 10, Ones(prices.Length)).Case(Design.HomeMarket);

    /// <summary>A farm of 200 MW behind a cable of 100 MW, which sets its own price.</summary>
    private static StudyCase Behind(int hours) => Hubs.Radial(new Sketch(Ones(hours)), 100, 40).Wind("farm", "hub", 200, Ones(hours))
        .Case(Design.OffshoreZone).With(BehaviourKind.OpportunityCost);

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    [Fact]
    public void A_contract_on_meters_pays_only_what_was_delivered()
    {
        Near.Equal([3000, 5000], Home().With(new TwoSided { Strike = 60 }).Run().Payments("farm"));
        var metered = Home().With(new TwoSided { Strike = 60, SettlesOnDelivery = true }).Run();
        Near.Equal([3000, 4000], metered.Payments("farm"));
        Near.Equal(0, metered.Farm("farm").Revenue!.Basis!.Value.Mean);
    }

    [Fact]
    public void Capability_on_meters_pays_on_the_true_wind()
    {
        var study = Home() with { Forecast = new() { WindError = 0.2 } };
        Near.Equal([3000, 5000], study.With(new Capability { Strike = 60, SettlesOnDelivery = true }).Run().Payments("farm"));
        Assert.NotEqual(3000, study.With(new Capability { Strike = 60 }).Run().Payments("farm")[0], 1.0);
    }

    [Theory]
    [InlineData(1, 5000, 0, 0)]
    [InlineData(0.4, 2000, 2820, 420)]
    public void Unpaid_curtailment_is_bought_back_and_loses_its_compensation(double share, double buyBack, double bill, double kept)
    {
        // Redispatch replaces 100 MW that cost 10 by 100 MW at 50, and pays 7 for each: 4,700. The buy-back takes the place of the 10.
        var study = Home(cost: 10) with { Redispatch = new() { DownCompensation = 7 } };
        var paid = study.Run().Result;
        var result = study.With(new FixedPremium { Share = share, LeavesCurtailmentUnpaid = true }).Run().Result;
        Near.Equal([4700, 40_000], [paid.RedispatchPayments, paid.OffshoreTotalRevenue]);
        Near.Equal([buyBack, bill, 40_000 - buyBack, 0], [result.Offshore.BuyBack, result.RedispatchPayments, result.OffshoreTotalRevenue,
            result.PublicSpending]);
        Near.Equal(
            [kept + (share * 1000), paid.ProducerSurplus - (4700 - bill)], [result.OffshoreRedispatchSurplus, result.ProducerSurplus]);
    }

    [Fact]
    public void Capability_takes_a_reference_period_and_its_weights()
    {
        // The plain mean is 30. By east's wind it is (20 · 10 + 40 · 30) / 40 = 35, and by all wind (20 · 50 + 40 · 30) / 80 = 27.5.
        var study = Hubs.Radial(new Sketch(1, 1), 500, new[] { 20.0, 40 }).Wind("east", "hub", 40, 0.25, 0.75).Wind("west", "hub", 40, 1, 0)
            .Case(Design.OffshoreZone);
        double[] Paid(ReferencePrice price) =>
            study.With(new Capability { Strike = 50, Reference = price with { Period = ReferencePeriod.Month } }).Run().Payments("east");
        Near.Equal([10 * 20, 30 * 20], Paid(new()));
        Near.Equal([10 * 15, 30 * 15], Paid(new(ByWind: true) { IsOwnWind = true }));
        Near.Equal([10 * 22.5, 30 * 22.5], Paid(new(ByWind: true)));
    }

    // Uncapped, the contract pays 300, −200, 300, −200, 300.
    [Theory]
    [InlineData(450, Open, false, new[] { 300.0, -200, 150, -200, 0 }, "t2")]
    [InlineData(Open, 250, false, new[] { 300.0, -200, 300, -50, 300 }, "t3")]
    [InlineData(350, Open, true, new[] { 300.0, -200, 250, -200, 200 }, "t2")]
    [InlineData(100, 0, true, new[] { 100.0, -100, 100, -100, 100 }, "t0")]
    [InlineData(900, 400, false, new[] { 300.0, -200, 300, -200, 300 }, null)]
    public void Caps_run_down_in_the_order_of_time(double payment, double clawback, bool net, double[] expected, string? from)
    {
        var outcome = At(20, 70, 20, 70, 20).With(new TwoSided { Strike = 50, Caps = new(payment, clawback, net) }).Run();
        var account = Assert.Single(outcome.Result.Settlement.Accounts);
        Near.Equal([.. expected, 500 - expected.Sum()], [.. outcome.Payments("farm"), account.BeyondCaps]);
        Assert.Equal(from, account.CappedFrom);
    }

    [Fact]
    public void Farms_share_the_last_of_a_cap_by_their_claims()
    {
        // They claim 300 and 100 an hour. The first two hours leave 200 for the next four.
        var outcome = Hubs.Radial(new Sketch(2, 4), 500, 20).Wind("east", "hub", 30, 1, 1).Wind("west", "hub", 10, 1, 1)
            .Case(Design.OffshoreZone).With(new FixedPremium { Strike = 10, Caps = new(1000, Open) }).Run();
        Near.Equal([300, 37.5, 100, 12.5], [.. outcome.Payments("east"), .. outcome.Payments("west")]);
    }

    [Fact]
    public void A_farm_bids_its_cost_again_once_the_cap_is_spent()
    {
        // Each hour takes 1,000. In the third, 600 are left for an offer of 200 MW, which are worth 3 each.
        var outcome = Behind(4).With(new FixedPremium { Strike = 10, Caps = new(2600, Open) }).Run();
        Near.Equal([-10, -8, -3, 0], outcome.Prices("hub"));
        Near.Equal([1000, 1000, 600, 0], outcome.Payments("farm"));
        Assert.All(outcome.Result.Cleared.Bidding, bidding => Assert.True(bidding.Settled));
    }

    [Fact]
    public void A_fair_strike_allows_for_a_cap()
    {
        // The farm pays back 100 at most, so the hour at 20 may bring no more.
        var settlement = At(20, 70).With(new TwoSided { Rule = StrikeRule.Fair, Caps = new(Open, 100) }).Run().Result.Settlement;
        Near.Equal([30, 0], [((StruckContract)settlement.Accounts[0].Contract).Strike, settlement.Payments]);
    }

    [Fact]
    public void Shares_split_a_farm_between_the_public_and_a_buyer()
    {
        var outcome = At(20, 70).With(new TwoSided { Strike = 50, Share = 0.6 }, new Ppa { Strike = 40, Share = 0.4 }).Run();
        Near.Equal([180 + 80, -120 - 120], outcome.Payments("farm"));
        var result = outcome.Result;
        Near.Equal([60, -40, 0], [result.PublicSpending, result.Settlement.PaidBy(Payer.Private), result.Settlement.RentPayments]);
        Near.Equal([60, 0, -40], Assert.Single(result.Countries.Rows).PaidBy);
    }

    [Fact]
    public void A_share_bids_its_part_of_the_support() =>
        Near.Equal([-10], Behind(1).With(new TwoSided { Strike = 40, Share = 0.2 }).Run().Prices("hub")); // 0.2 · 40 + 0.8 · −10 = 0.

    [Fact]
    public void A_block_is_paid_whatever_the_farm_makes_and_leaves_its_bid_alone()
    {
        Near.Equal([25 * 20, 25 * -30], At(20, 70).With(new Ppa(25) { Strike = 40 }).Run().Payments("farm"));
        Near.Equal([0], Behind(1).With(new Ppa(25) { Strike = 40 }).Run().Prices("hub"));
        Near.Equal([-500], Behind(1).With(new Ppa { Strike = 40 }).Run().Prices("hub"));
    }

    [Theory]
    [InlineData(2, new[] { 600.0, 400, 0, 0, 400, 0, 0, 0 })]
    [InlineData(3, new[] { 600.0, 400, 600, 600, 400, 0, 0, 0 })]
    [InlineData(4, new[] { 600.0, 400, 600, 600, 400, 600, 600, 600 })]
    public void A_run_that_is_long_enough_is_lost_whole(double hours, double[] expected) => Near.Equal(
        expected, At(-10, 10, -10, -10, 10, -10, -10, -10).With(new Capability { Strike = 50, Suspension = new(hours, WholeRun: true) })
            .Run().Payments("farm"));

    [Fact]
    public void A_farm_that_sets_the_price_breaks_each_run_before_it_is_lost()
    {
        var outcome = Behind(7).With(new FixedPremium { Strike = 10, Suspension = new(3, WholeRun: true) }).Run();
        Near.Equal([-10, -10, 0, -10, -10, 0, -10], outcome.Prices("hub"));
        Assert.All(outcome.Payments("farm"), paid => Near.Equal(1000, paid));
        Assert.All(outcome.Result.Cleared.Bidding, bidding => Assert.True(bidding.Settled));
    }

    [Fact]
    public void A_farm_stays_out_of_a_whole_run_that_it_cannot_break()
    {
        var outcome = At(-5, -5, 10, -5, -5, -5).With(BehaviourKind.OpportunityCost)
            .With(new FixedPremium { Strike = 10, Suspension = new(3, WholeRun: true) }).Run();
        Near.Equal([10, 10, 10, 0, 0, 0], [.. Enumerable.Range(0, 6).Select(t => outcome.DayAhead("farm", t))]);
        Assert.All(outcome.Result.Cleared.Bidding, bidding => Assert.True(bidding.Settled));
    }

    [Theory]
    [InlineData(15.0, 15)]
    [InlineData(null, 10)]
    public void A_bought_ftr_costs_its_price_in_every_hour(double? price, double paid)
    {
        // The gap to the home price is 0 for three hours and 40 for one.
        var outcome = Hubs.Radial(new Sketch(3, 1), 100, 40).Wind("farm", "hub", 200, 0.25, 1).Case(Design.OffshoreZone)
            .With(new Ftr(50) { Price = price }).Run();
        var settlement = outcome.Result.Settlement;
        Near.Equal([50 * -paid, 50 * (40 - paid)], outcome.Payments("farm"));
        Near.Equal([paid, 2000 - (200 * paid)], [settlement.Accounts[0].RightPrice!.Value, settlement.RentPayments]);
    }

    [Fact]
    public void Support_on_land_makes_prices_negative_and_is_no_offshore_figure()
    {
        // In the second hour 2,500 MW of sun meet a load of 2,000. It bids −30, and so the farm at sea is left out.
        var study = Hubs.Radial(new Sketch(1, 1), 100, 40).Wind("farm", "hub", 50, 1, 1).Wind("sun", "A", 2500, 0.4, 1)
            .Case(Design.OffshoreZone).With(new FixedPremium { Strike = 30, Farms = ["sun"] });
        Near.Equal([40, 0], study.Run().Prices("A"));
        var outcome = study.With(BehaviourKind.OpportunityCost).Run();
        Near.Equal([40, -30, 30_000, 60_000], [.. outcome.Prices("A"), .. outcome.Payments("sun")]);
        var result = outcome.Result;
        Near.Equal(
            [90_000, 0, 50, 2000],
            [result.PublicSpending, result.OffshorePayments, result.Offshore.ClearedMwh, result.OffshoreTotalRevenue]);
        Assert.Equal(["farm"], result.Farms.Select(farm => farm.Name));
    }

    [Fact]
    public void A_reference_on_land_follows_the_holders_of_its_carrier()
    {
        // The sun's market value is 20, as it shines only then.
        var study = Hubs.Radial(new Sketch(1, 1), 500, new[] { 20.0, 60 }).Wind("farm", "hub", 100, 0, 1).Wind("sun", "A", 10, 1, 0)
            .Wind("mill", "A", 10, 0, 1).Change("sun", sun => sun with { Carrier = "solar" }).Case(Design.HomeMarket);
        var premium = new OneSided { Strike = 50, Farms = ["farm", "sun", "mill"], Reference = new(false, ReferencePeriod.Year, true) };
        Near.Equal([300, 0], study.With(premium).Run().Payments("sun"));
    }
}
