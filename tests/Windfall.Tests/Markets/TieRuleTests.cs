using Windfall.Markets;

namespace Windfall.Tests.Markets;

public class TieRuleTests
{
    [Fact]
    public void Equal_bids_are_accepted_pro_rata()
    {
        var outcome = new Sketch().Wind("large", "A", 300, 1).Wind("small", "A", 200, 0.5).Load("A", 200).Run();
        Near.Equal([150, 50], outcome.Snapshots[0].DayAheadMw);
    }

    [Fact]
    public void Pro_rata_holds_only_as_far_as_the_grid_allows()
    {
        // The vertex that the solver finds need not touch the line that the pro rata split would overload.
        var outcome = new Sketch().Line("A", "B", 30).Wind("near", "B", 300, 1).Wind("far", "A", 300, 1).Load("B", 200).Run();
        Near.Equal([170, 30], outcome.Snapshots[0].DayAheadMw);
    }

    [Fact]
    public void Pro_rata_counts_from_the_minimum_output()
    {
        var outcome = new Sketch().Plant("stiff", "A", 100, 10, minPu: 0.5).Plant("free", "A", 100, 10).Load("A", 110).Run();
        Near.Equal([70, 40], outcome.Snapshots[0].DayAheadMw);
    }

    [Fact]
    public void A_buyer_and_a_seller_at_one_price_do_not_trade()
    {
        var outcome = new Sketch().Plant("G", "A", 100, 27).Electrolyser("h2", "A", 50, 27).Load("A", 10).Run();
        Near.Equal([10, 0], outcome.Snapshots[0].DayAheadMw);
    }

    [Fact]
    public void Parallel_links_share_by_rating_and_nothing_circulates()
    {
        var outcome = new Sketch().Link("A", "B", 300).Link("B", "A", 100).Plant("G", "A", 500, 10).Load("B", 200).Run();
        Near.Equal([150, -50], outcome.Snapshots[0].LinkMw);
    }

    [Theory]
    [InlineData(10, 50, 10)]
    [InlineData(-50, -10, -10)]
    [InlineData(-10, 50, 0)]
    public void On_a_step_of_the_supply_curve_the_price_is_the_one_nearest_zero(double low, double high, double price)
    {
        Near.Equal(price, new Sketch().Plant("low", "A", 100, low).Plant("high", "A", 100, high).Load("A", 100).Run().Price("A"));
        Near.Equal(price, new Sketch().Plant("high", "A", 100, high).Plant("low", "A", 100, low).Load("A", 100).Run().Price("A"));
    }

    [Fact]
    public void A_hub_whose_cable_is_exactly_full_gets_zero()
    {
        var outcome = new Sketch().Hub("hub", "A").Link("hub", "A", 100).Wind("farm", "hub", 100, 1).Plant("G", "A", 500, 60).Load("A", 400)
            .Run(Design.OffshoreZone);
        Near.Equal([0, 60, 60], [outcome.Price("hub"), outcome.Price("A"), outcome.Limit("hub-A").ShadowPrice]);
    }

    [Fact]
    public void A_full_line_between_plants_at_10_and_50_is_worth_40()
    {
        var limit = new Sketch().Line("B", "A", 100).Plant("a", "A", 500, 10).Plant("b", "B", 500, 50).Load("B", 300).Run().Limit("B-A");
        Assert.Equal((LimitKind.Line, -1), (limit.Kind, limit.Direction));
        Near.Equal([100, 40], [limit.MarginMw, limit.ShadowPrice]);
    }

    [Fact]
    public void Twin_lines_share_their_shadow_price()
    {
        var outcome =
            new Sketch().Line("A", "B", 100).Line("A", "B", 100).Plant("a", "A", 500, 10).Plant("b", "B", 500, 50).Load("B", 300).Run();
        Near.Equal([40, 40], outcome.Snapshots[0].Limits.Select(limit => limit.ShadowPrice));
    }

    [Fact]
    public void A_hundred_zones_share_equal_bids_pro_rata_on_either_side_of_a_full_link()
    {
        // All load is in the last zone, and the first fifty can send it only 510 MW.
        var sketch = new Sketch();
        for (var zone = 0; zone < 100; zone++)
            sketch.Plant($"g{zone}", $"z{zone}", zone % 2 == 0 ? 100 : 200, 30).Link($"z{zone}", $"z{zone + 1}", zone == 49 ? 510 : 9000);
        var outcome = sketch.Load("z100", 3510).Run();
        Near.Equal(
            [.. Enumerable.Range(0, 100).Select(zone => (zone < 50 ? 6.8 : 40) * (1 + (zone % 2)))], outcome.Snapshots[0].DayAheadMw);
    }
}
