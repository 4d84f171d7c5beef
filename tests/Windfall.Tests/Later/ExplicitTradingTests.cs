using Windfall.Markets;

namespace Windfall.Tests.Later;

/// <summary>Cases worked on paper. GB has 100 MW of load, gas at 60 and a farm of 300 MW. NL has 200 MW of load and coal at 30.</summary>
public class ExplicitTradingTests
{
    private static Sketch Channel(double wind, double gasMw = 500, double efficiency = 1) => new Sketch()
        .Bus("GB", "GB").Hub("hub", "GB", null).Link("hub", "GB", 1000).Link("GB", "NL", 50, efficiency: efficiency)
        .Load("GB", 100).Load("NL", 200).Plant("gas", "GB", gasMw, 60).Plant("coal", "NL", 500, 30).Wind("farm", "hub", 300, wind);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Traders_who_expect_wind_export_from_the_dearer_zone(bool inWindows)
    {
        // Coupling would import 50 into GB. The traders export 50, so 100 MW come from gas and not from coal.
        var study = (inWindows ? Channel(0.1).Store("NL", 0, 0) : Channel(0.1)).Case(Design.HomeMarket);
        var (coupled, outcome) = (study.Run(), study.TradersExpecting(full: true, "GB-NL").Run());
        var link = outcome.Result.Cleared.Later.Links.Single();
        Near.Equal([50, 60, 30], [outcome.Snapshots[0].DayAheadLinkMw[1], outcome.Price("GB"), outcome.Price("NL")]);
        Near.Equal([100 * 30, -1500], [outcome.Accounts.TotalCost - coupled.Accounts.TotalCost, outcome.Accounts.CongestionRent]);
        Near.Equal([1, 50, 1500, 0], [link.AdverseHours, link.AdverseMwh, link.AdverseLoss, link.CutMwh]);
        Near.Equal([-750, -750], outcome.Result.Countries.Rows.Select(country => country.CongestionIncome));
        var held = outcome.Limit("GB-NL");
        Assert.Equal((LimitKind.Nomination, -1, -50, 30), (held.Kind, held.Direction, held.MarginMw, held.ShadowPrice));
    }

    [Fact]
    public void A_wrong_view_that_leads_to_the_same_flow_costs_nothing()
    {
        var study = Channel(0.1, efficiency: 0.9).Case(Design.HomeMarket);
        var outcome = study.TradersExpecting(full: false, "GB-NL").Run();
        Near.Equal([study.Run().Accounts.TotalCost, 0], [outcome.Accounts.TotalCost, outcome.Result.Cleared.Later.AdverseHours]);
        Assert.Equal(LimitKind.Nomination, outcome.Limit("GB-NL").Kind);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_nomination_is_cut_before_load_is_shed(bool inWindows)
    {
        // GB has 30 of wind and 90 of gas, so only 20 to spare.
        var sketch = inWindows ? Channel(0.1, gasMw: 90).Store("NL", 0, 0) : Channel(0.1, gasMw: 90);
        var outcome = sketch.Case(Design.HomeMarket).TradersExpecting(full: true, "GB-NL").Run();
        Near.Equal([20, 30, 0], [outcome.Link("GB-NL"), outcome.Result.Cleared.Later.Links[0].CutMwh, outcome.Accounts.UnservedMwh]);
        Near.Equal(60, outcome.Price("GB"));
        Assert.Contains(outcome.Result.Warnings, warning => warning.Contains("was cut", StringComparison.Ordinal));
    }

    [Fact]
    public void A_hub_cannot_export_wind_that_it_does_not_have()
    {
        var outcome = Channel(0.1).Case(Design.OffshoreNodal).TradersExpecting(full: true, "hub-GB").Run();
        Near.Equal([30, 150 - 30], [outcome.Link("hub-GB"), outcome.Result.Cleared.Later.Links[0].CutMwh]);

        // Its wind is scarce, and so worth no less than on the shore.
        Near.Equal([60, 60], [outcome.Price("hub"), outcome.Price("GB")]);
    }

    [Fact]
    public void An_explicit_link_bears_its_own_loss_beside_a_coupled_one()
    {
        // The traders export 50, and coupling imports 40 over the other cable.
        var outcome = Channel(0.1).Link("GB", "NL", 40).Case(Design.HomeMarket).TradersExpecting(full: true, "GB-NL").Run();
        Near.Equal([-1500, 1200], outcome.Result.Countries.Interconnectors.Select(row => row.CongestionIncome));
    }

    [Fact]
    public void The_intraday_market_leaves_it_at_its_day_ahead_flow()
    {
        var study = Channel(0.1).Case(Design.HomeMarket).Expecting(full: true);
        var (coupled, held) = (study.Run(), (study with { Later = study.Later with { ExplicitLinks = ["GB-NL"] } }).Run());
        Near.Equal([-50, 50], [coupled.Snapshots[0].Intraday!.DayAheadLinkMw[1], held.Snapshots[0].Intraday!.DayAheadLinkMw[1]]);
        Near.Equal([100 * 30, 0], [coupled.Accounts.IntradayRent, held.Accounts.IntradayRent]);
    }

    [Fact]
    public void A_link_inside_a_zone_is_not_traded()
    {
        var study = Channel(0.1).Case(Design.HomeMarket);
        var outcome = study.TradersExpecting(full: true, "hub-GB").Run();
        Near.Equal(study.Run().Accounts.TotalCost, outcome.Accounts.TotalCost);
        Assert.Contains("nothing is traded explicitly", outcome.Result.Warnings.Single(), StringComparison.Ordinal);
    }
}
