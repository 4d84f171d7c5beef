using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Bidding;

/// <summary>Farms in several offshore zones.</summary>
public class SeveralPricesTests
{
    private static Outcome Withholding(Sketch sketch) =>
        (sketch.Case(Design.OffshoreNodal) with
        {
            Bidding = new() { Behaviour = BehaviourKind.PriceTaker, WithholdsWhenIndifferent = true },
        }).Run();

    private static Sketch Shores => new Sketch(1, 1).Plant("a", "A", 9000, 50).Plant("b", "B", 9000, 50).Load("A", 2000).Load("B", 2000)
        .Hub("h1", "A").Hub("h2", "B").Wind("small", "h1", 100, 1, 1).Wind("big", "h2", 1000, 1, 1);

    /// <summary>Hubs with 200 MW of wind and a cable of 100 MW each, to a shore whose price falls from 60 to 50 at 250 MW.</summary>
    private static StudyCase Chain(int hubs)
    {
        var sketch = new Sketch().Plant("base", "A", 4750, 50).Plant("peak", "A", 9000, 60).Load("A", 5000);
        foreach (var hub in Enumerable.Range(0, hubs))
            sketch.Hub($"h{hub}", "A").Wind($"f{hub}", $"h{hub}", 200, 1).Link($"h{hub}", "A", 100).Owner("one", $"f{hub}");
        return sketch.Case(Design.OffshoreNodal).With(BehaviourKind.Strategic);
    }

    [Theory]
    [InlineData("B", false)]
    [InlineData("A", false)]
    [InlineData("B", true)]
    public void Price_takers_that_cannot_move_each_others_price_find_their_shares_apart(string shore, bool stores)
    {
        var sketch = Shores.Link("h1", "A", 10).Link("h2", shore, 900);
        var outcome = Withholding(stores ? sketch.Store("A", 10, 10) : sketch);
        Near.Equal([9.9, 899.9, 50, 50], [outcome.Offer("small"), outcome.Offer("big"), outcome.Price("h1"), outcome.Price("h2")]);
    }

    [Fact]
    public void Price_takers_behind_one_cable_keep_a_common_share()
    {
        var outcome = Withholding(Shores.Link("h1", "h2", 1000).Link("h2", "B", 550.1));
        Near.Equal([50, 500], [outcome.Offer("small"), outcome.Offer("big")]);
    }

    [Fact]
    public void An_owner_finds_the_mix_that_no_farm_reaches_alone()
    {
        // The tie is full, so that the east keeps B's price while the west fills its own cable at A's.
        var outcome = new Sketch().Plant("a", "A", 5000, 35).Plant("b", "B", 5000, 98).Load("A", 3000).Load("B", 3000)
            .Hub("W", "A").Hub("E", "B").Wind("west", "W", 1500, 1).Wind("east", "E", 1500, 1).Owner("one", "west", "east")
            .Link("W", "A", 1000).Link("W", "E", 200).Link("E", "B", 300).Case(Design.OffshoreNodal).With(BehaviourKind.Strategic).Run();
        Near.Equal([1199.9, 99.9, 35, 98], [outcome.Offer("west"), outcome.Offer("east"), outcome.Price("W"), outcome.Price("E")]);
        Assert.Equal(new BiddingOutcome(1, Settled: true), outcome.Result.Cleared.Bidding[0]);
        Assert.Empty(outcome.Result.Warnings);
    }

    [Fact]
    public void An_owner_at_too_many_prices_is_told_that_its_offers_are_not_proven_and_what_it_could_gain_at_most()
    {
        var outcome = Chain(8).Run();
        var bidding = outcome.Result.Cleared.Bidding[0];
        Assert.True(bidding is { Settled: true, IsProven: false });

        // Its 800 MW save the market 250 · 60 + 550 · 50, and it earns 799.9 · 50.
        Near.Equal([799.9, 2505], [outcome.Snapshots[0].OfferMw.Sum(), bidding.GainLeft]);
        Assert.Contains("not proven", Assert.Single(outcome.Result.Warnings), StringComparison.Ordinal);
        Assert.Equal(double.NaN, Chain(8).With(new OneSided { Strike = 10 }).Run().Result.Cleared.Bidding[0].GainLeft);
        Assert.True(Chain(5).Run().Result.Cleared.Bidding[0].IsProven);
    }
}
