using Windfall.Markets;

namespace Windfall.Tests.Markets;

/// <summary>Limits over the study. Coal at 20 emits 1 t a MWh and gas at 50 emits 0.4, so a tonne that binds costs 50.</summary>
public class LimitTests
{
    private const double None = double.PositiveInfinity;

    [Fact]
    public void A_cap_has_a_price_that_is_part_of_the_bids()
    {
        var outcome = Plants(2).Limit("co2", -None, 140, ("coal", 1), ("gas", 0.4)).Run();
        Near.Equal([70, 70], outcome.Prices("A"));
        var limit = Assert.Single(outcome.Result.Cleared.Limits);
        Near.Equal([140, 50, (100 * 20) + (100 * 50)], [limit.FinalUse, limit.MeanPrice, outcome.Accounts.TotalCost]);
        var parts = outcome.Snapshots[0].MarginalOrders.Single(order => order.Name == "gas").Parts!;
        Assert.Equal([BidPartKind.Cost, BidPartKind.Limit], parts.Select(part => part.Kind));
        Near.Equal([50, 20], [.. parts.Select(part => part.Amount)]);
    }

    [Fact]
    public void A_least_use_has_a_negative_price_and_a_slack_limit_none()
    {
        var outcome = Plants(2).Limit("least", 30, None, ("gas", 1)).Limit("slack", -None, 999, ("coal", 1)).Run();
        Near.Equal([-30, 0], [.. outcome.Result.Cleared.Limits.Select(limit => limit.MeanPrice)]);
        Near.Equal([30, 170], [.. outcome.Result.Cleared.Limits.Select(limit => limit.FinalUse)]);
    }

    [Theory]
    [InlineData(Design.Nodal)]
    [InlineData(Design.HomeMarket)]
    internal void Over_many_windows_a_cap_on_an_atmosphere_holds_and_keeps_its_price(Design design)
    {
        const int Count = 2000;
        double[] load = [.. Enumerable.Range(0, Count).Select(t => 100 + (60 * Math.Sin(t / 3.0) * Math.Cos(t / 400.0)))];
        var study = new Sketch([.. load.Select(_ => 1.0)]).Carrier("air").Bus("A", "Z").Bus("B", "Z").Line("A", "B", 80).Load("A", load)
            .Converter("coal", "B", 200, 20, ("air", 1)).Converter("gas", "A", 200, 50, ("air", 0.4))
            .Tank("air", 280, 1e9, air => air with { MaxPu = 0 }).Limit("co2", -None, 70 * Count, ("store-0", -1)).Case(design);
        var outcome = study.Run();
        var (limit, whole) = (outcome.Result.Cleared.Limits[0], new WholeLp(study.Network, study.Market).Solve()!.Value);
        Assert.All([limit.DayAheadUse, limit.FinalUse], use => Assert.InRange(use / (70 * Count), 0.999, 1.001));
        Assert.InRange(outcome.Accounts.TotalCost / whole, 1 - 1e-9, 1.005);
        Near.Equal(50, limit.MeanPrice);
        Near.Equal(-50, outcome.Price("air", 1000));
    }

    [Fact]
    public void A_limit_that_cannot_be_kept_gets_a_warning()
    {
        var outcome = Plants(2).Limit("least", 1000, None, ("gas", 1)).Run();
        Assert.Contains("'least' was not kept: the study comes to 200, against 1,000", Assert.Single(outcome.Result.Warnings),
            StringComparison.Ordinal);
    }

    [Fact]
    public void With_no_guide_a_limit_is_spent_evenly_and_still_kept()
    {
        var study = Plants(96).Limit("coal", -None, 4800, ("coal", 1)).Case();
        var outcome = (study with { Market = study.Market with { AllowsGuide = false } }).Run();
        Near.Equal(4800, outcome.Result.Cleared.Limits[0].FinalUse);
        Assert.Contains("spent evenly", Assert.Single(outcome.Result.Warnings), StringComparison.Ordinal);
    }

    private static Sketch Plants(int hours) =>
        new Sketch([.. Enumerable.Repeat(1.0, hours)]).Plant("coal", "A", 200, 20).Plant("gas", "A", 200, 50).Load("A", 100);
}
