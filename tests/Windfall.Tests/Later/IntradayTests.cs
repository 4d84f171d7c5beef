using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Later;

/// <summary>On paper. A farm of 100 MW has a cable of 60 MW to a shore with 200 MW of load, coal at 20 and gas at 50.</summary>
public class IntradayTests
{
    private static Sketch Shore(double wind, Sketch? sketch = null, double cableMw = 60) => (sketch ?? new Sketch())
        .Bus("shore", "A").Hub("hub", "A").Link("hub", "shore", cableMw).Load("shore", 200)
        .Plant("coal", "shore", 150, 20).Plant("gas", "shore", 500, 50).Wind("farm", "hub", 100, wind);

    [Fact]
    public void A_farm_that_falls_short_buys_back_at_the_intraday_price_of_its_zone()
    {
        // Day-ahead the cable is full: the farm sells 60 at 0, and coal 140 at 20. With only 30, gas sets both prices.
        var outcome = Shore(0.3).Case(Design.OffshoreZone).Expecting(full: true).Run();
        var (a, farm) = (outcome.Accounts, outcome.Farm("farm").Volumes);
        Near.Equal([0, 20, 50, 50],
            [outcome.Price("hub"), outcome.Price("shore"), outcome.IntradayPrice("hub"), outcome.IntradayPrice("shore")]);
        Near.Equal([150, 20, 30], outcome.Snapshots[0].Intraday!.DayAheadMw);
        Near.Equal([30, -1500, 0, 0], [farm.IntradayMwh, farm.IntradayRevenue, farm.ImbalanceMwh, farm.RedispatchCurtailedMwh]);
        Near.Equal([2800, (10 * 20) + (20 * 50), 0, 4000], [a.DayAheadCost, a.IntradayCost, a.RedispatchCost, a.TotalCost]);
        Near.Equal([30, 0, 1200, (10 * 30) - 1500], [a.IntradayMwh, a.IntradayRent, a.CongestionRent, a.ProducerSurplus]);
    }

    [Fact]
    public void More_wind_fills_the_cable_and_its_rent_goes_to_the_operators()
    {
        // With no wind expected, gas sets 50. The true 90 fill the cable, push out gas and 10 of coal, and take the hub's price to 0.
        var outcome = Shore(0.9).Case(Design.OffshoreZone).Expecting(full: false).Run();
        var (a, country) = (outcome.Accounts, outcome.Result.Countries.Rows.Single());
        Near.Equal([50, 0, 20], [outcome.Price("shore"), outcome.IntradayPrice("hub"), outcome.IntradayPrice("shore")]);
        Near.Equal([60, 0], [outcome.Farm("farm").Volumes.IntradayMwh, outcome.Farm("farm").Volumes.IntradayRevenue]);
        Near.Equal([-2700, 1200, 1200], [a.IntradayCost, a.IntradayRent, a.CongestionRent]);
        Near.Equal([50 * 30, 1200, 1200],
            [country.IntradaySurplus, country.IntradayIncome, outcome.Result.Countries.Interconnectors[0].IntradayIncome]);
        Near.Equal(20, outcome.Snapshots[0].Intraday!.Limits.Single().ShadowPrice);
    }

    [Fact]
    public void Redispatch_starts_from_the_intraday_schedule()
    {
        // The home market sells all 90 intraday. Redispatch takes back the 30 that the cable cannot carry, and coal makes them up.
        var outcome = Shore(0.9).Case(Design.HomeMarket).Expecting(full: false).Run();
        var (a, farm) = (outcome.Accounts, outcome.Farm("farm").Volumes);
        Near.Equal([90, 60, 90 * 20, 30],
            [outcome.Intraday("farm"), outcome.Final("farm"), farm.IntradayRevenue, farm.RedispatchCurtailedMwh]);
        Near.Equal([30, 600, 2800], [a.RedispatchMwh, a.RedispatchCost, a.TotalCost]);
    }

    [Fact]
    public void Load_trades_its_error_too()
    {
        var study = Shore(0).Case(Design.OffshoreZone) with { Forecast = new() { LoadError = 0.05 }, Later = new() { HasIntraday = true } };
        var (outcome, expected) = (study.Run(), study.NewModel().DayAheadView.Loads[0].DemandMw[0]);
        Assert.InRange(Math.Abs(expected - 200), 1, 40);
        Near.Equal([200 * 50, 50 * (200 - expected)],
            [outcome.Accounts.ConsumerPayments, outcome.Result.Countries.Rows[0].IntradayPayments]);
        Near.Equal(Math.Abs(expected - 200), outcome.Accounts.IntradayMwh);
    }

    [Fact]
    public void A_fixed_plant_stays_and_sets_no_price()
    {
        // Coal stays at 140, so gas makes up all 30.
        var outcome = Shore(0.3).Case(Design.OffshoreZone).Expecting(full: true).Fixing("coal").Run();
        Near.Equal([140, 30, 30], outcome.Snapshots[0].FinalMw);
        Assert.Equal(["gas"], outcome.Snapshots[0].Intraday!.MarginalOrders.Select(order => order.Name));
        Assert.Empty(outcome.Result.Warnings);
    }

    [Theory]
    [InlineData((int)Design.Nodal, false)]
    [InlineData((int)Design.OffshoreZone, false)]
    [InlineData((int)Design.OffshoreZone, true)]
    public void Redispatch_moves_fixed_plants_rather_than_leave_load_shed(int design, bool inWindows)
    {
        var sketch = inWindows ? Shore(0.3).Store("shore", 0, 0) : Shore(0.3);
        var outcome = sketch.Case((Design)design).Expecting(full: true).Fixing("coal", "gas").Run();
        Near.Equal([4000, 30, 0],
            [outcome.IntradayPrice("shore"), outcome.Snapshots[0].Imbalances.Single().IntradayMw, outcome.Accounts.UnservedMwh]);
        Near.Equal([150, 20, 30], outcome.Snapshots[0].FinalMw);
    }

    [Fact]
    public void A_fixed_unit_gives_way_only_as_far_as_it_must()
    {
        // The electrolyser bought 80 of the 100 expected. With 30 of wind and 10 from shore, it can keep 40, and sets the price.
        var study = Shore(0.3, cableMw: 10).Electrolyser("h2", "hub", 80, 70).Case(Design.OffshoreZone).Expecting(full: true).Fixing("h2");
        var outcome = study.Run();
        Near.Equal([-80, -40, 70], [outcome.DayAhead("h2"), outcome.Intraday("h2"), outcome.IntradayPrice("hub")]);
        Assert.Contains(outcome.Result.Warnings, warning => warning.Contains("had to give way", StringComparison.Ordinal));
    }

    [Fact]
    public void A_store_answers_the_error_and_keeps_its_own_state()
    {
        // Day-ahead both hours are alike, and the battery rests. In truth it can store 30 that the cable cannot carry, for the still hour.
        var sketch = new Sketch(1, 1).Bus("shore", "A").Hub("hub", "A").Link("hub", "shore", 60).Load("shore", 200)
            .Plant("gas", "shore", 500, 50).Wind("farm", "hub", 100, 1, 0).Store("hub", 30, 30);
        var outcome = sketch.Case(Design.OffshoreZone).Expecting(full: false).InWindows(1, 1).Run();
        Near.Equal([0, 0], outcome.Stored());
        Near.Equal([30, 0], outcome.Snapshots.Select(result => result.Intraday!.StoredMwh[0]));
        Near.Equal([30, 0], outcome.Snapshots.Select(result => result.FinalStoredMwh[0]));
        Near.Equal([30 * 50, -90 * 50], [outcome.Result.Cleared.Flexible[0].Profit, outcome.Accounts.IntradayCost]);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, -10)]
    public void Wind_beyond_the_forecast_is_bid_at_a_premium_only_if_the_meter_earns_it(bool onDelivery, double price)
    {
        // A farm that expects 50 and has 90, behind 60. It bids its premium of 10 on what it expects.
        var study = Shore(0.9).Case(Design.OffshoreZone).With(new FixedPremium { Strike = 10, SettlesOnDelivery = onDelivery })
            .With(BehaviourKind.OpportunityCost) with
        { Later = new() { HasIntraday = true } };
        var outcome = Enumerable.Range(1, 50).Select(seed => study with { Forecast = new() { WindError = 0.5, Seed = seed } })
            .First(one => one.NewModel().Farms[0].AvailableMw(0) is > 10 and < 50).Run();
        Near.Equal([60, price], [outcome.Intraday("farm"), outcome.IntradayPrice("hub")]);
        Near.Equal(10 * (onDelivery ? 60 : outcome.DayAhead("farm")), outcome.Result.Settlement.Payments);
    }

    [Fact]
    public void Wind_that_was_held_back_stays_off_the_market()
    {
        // The farm offers just under the cable's 60, to keep the shore's price. The true 90 cover that.
        var outcome = Shore(0.9).Case(Design.OffshoreZone).With(BehaviourKind.Strategic).Expecting(full: true).Run();
        Assert.InRange(outcome.Offer("farm"), 40, 60);
        Near.Equal(0, outcome.Accounts.IntradayMwh);
    }

    [Fact]
    public void It_balances_errors_where_redispatch_is_off()
    {
        StudyCase study = Shore(0.3).Case(Design.OffshoreZone) with { Redispatch = new() { Enabled = false } };
        Near.Equal([150, 20, 30], study.Expecting(full: true).Run().Snapshots[0].FinalMw);
    }
}
