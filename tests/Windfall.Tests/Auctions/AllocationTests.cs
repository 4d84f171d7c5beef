using Windfall.Auctions;

namespace Windfall.Tests.Auctions;

public sealed class AllocationTests
{
    private static readonly Rules TwoYears = new([new("first", 1000), new("second", 1000)], Ceiling: 60);
    private static readonly Rules OneYear = new([new("only", 1000)], Ceiling: 60);

    [Fact]
    public void Each_year_closes_at_its_first_misfit_and_pays_its_last_bid() => Assert.Equal(
        ["0:500@42", "0:400@42", "1:600@46", "1:100@46", "-", "-"],
        Clear(TwoYears, Both(40, 500), Both(42, 400), Both(44, 600), Both(46, 100), Both(48, 400), Both(50, 50)));

    [Fact]
    public void Among_many_projects_the_cheapest_win_and_of_equal_ones_the_lowest_lots()
    {
        var (random, projects) = (new Random(1), Enumerable.Range(0, 200).ToList());
        var allocation = new Allocation(OneYear, [.. projects.Select(_ => new Bid[] { new(0, 10) })]);
        for (var run = 0; run < 5; run++)
        {
            var bids = projects.ConvertAll(
                _ => (Price: random.Next(9) == 0 ? double.PositiveInfinity : random.Next(5), Lot: random.NextDouble()));
            projects.ForEach(p => allocation.Submit(p, bids[p].Price, bids[p].Lot));
            allocation.Clear();
            Assert.Equal(projects.OrderBy(p => bids[p]).Take(100).Order(), projects.Where(p => allocation.Awards[p].Won));
        }
    }

    [Fact]
    public void The_whole_auction_closes_at_one_price() => Assert.Equal(
        ["0:500@43", "1:400@43", "-", "-"],
        Clear(TwoYears with { Closing = Closing.WholeAuction }, One(40, 500), (43, [new(1, 400)]), One(44, 600), (45, [new(1, 100)])));

    [Fact]
    public void If_every_bid_fits_all_get_the_ceiling_and_a_bid_above_it_is_no_rival() =>
        Assert.Equal(["0:500@60", "0:500@60", "-"], Clear(OneYear, One(40, 500), One(60, 500), One(60.01, 500)));

    [Fact]
    public void A_misfit_in_one_year_makes_the_other_competitive_too() =>
        Assert.Equal(["-", "1:100@41"], Clear(TwoYears, One(40, 2000), (41, [new(1, 100)])));

    [Fact]
    public void Pay_as_bid_pays_each_its_bid_even_if_all_fit() =>
        Assert.Equal(["0:500@40", "0:400@42"], Clear(OneYear with { Pricing = Pricing.PayAsBid }, One(40, 500), One(42, 400)));

    [Fact]
    public void A_flexible_bid_is_tried_at_once_and_its_price_stands_for_later_cheaper_ones() => Assert.Equal(
        ["0:600@47", "0:300@47", "0:100@47", "-"],
        Clear(OneYear, One(40, 600), (42, [new(0, 800), new(0, 300, Markup: 5)]), One(43, 100), One(44, 1)));

    [Theory]
    [InlineData(500, 1)]
    [InlineData(300, 19)]
    public void A_flexible_bid_that_is_too_large_or_above_the_ceiling_leaves_the_year_closed(double mw, double markup) =>
        Assert.Equal(["0:600@40", "-", "-"], Clear(OneYear, One(40, 600), (42, [new(0, 800), new(0, mw, markup)]), One(45, 100)));

    // At a load factor of 1 / 8.76, 1,000 MW cost a million for each 1 above the reference price.
    [Theory]
    [InlineData(15, "0:1000@45", "0:2000@45")]
    [InlineData(14.9, "0:1000@42", "-")]
    public void A_budget_values_all_accepted_bids_at_the_new_price(double budget, string first, string second) => Assert.Equal(
        [first, second, "-"],
        Clear(new([new("only", Budget: new(budget, 40, 1 / 8.76))], 60), One(42, 1000), One(45, 2000), One(46, 1)));

    [Fact]
    public void One_price_for_all_years_must_fit_every_budget()
    {
        Rules rules = new([new("first", Budget: new(3, 40, 1 / 8.76)), new("second")], 60) { Closing = Closing.WholeAuction };
        Assert.Equal(["0:1000@43", "1:10@43", "-"], Clear(rules, One(41, 1000), (43, [new(1, 10)]), (44, [new(1, 10)])));
    }

    [Fact]
    public void The_lot_orders_a_tie_and_the_earlier_year_comes_first()
    {
        var allocation = new Allocation(TwoYears, [[new(1, 700), new(0, 700)], [new(1, 700), new(0, 700)]]);
        allocation.Submit(0, 40, lot: 0.9);
        allocation.Submit(1, 40, lot: 0.1);
        allocation.Clear();
        Assert.Equal([1, 0], allocation.Awards.Select(award => award.Year));
    }

    [Fact]
    public void No_cap_is_exceeded_no_project_wins_twice_and_no_winner_gets_less_than_its_bid()
    {
        var (random, winners) = (new Random(2), 0);
        for (var i = 0; i < 3000; i++)
        {
            DeliveryYear[] years = [.. Enumerable.Range(0, random.Next(1, 4)).Select(y => new DeliveryYear(
                $"{y}", 100 * random.Next(20), random.Next(2) == 0 ? null : new Budget(random.Next(60), random.Next(35, 50), 0.5)))];
            var rules = new Rules(years, 55) { Closing = (Closing)random.Next(2), Pricing = (Pricing)random.Next(2) };
            Bid[][] bids = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => Enumerable.Range(0, 2 * years.Length)
                .Where(_ => random.Next(3) > 0).Select(n => new Bid(n / 2, 100 * random.Next(1, 9), random.Next(4))).Take(4).ToArray())];
            var prices = Array.ConvertAll(bids, _ => (double)random.Next(35, 58));
            var allocation = Run(rules, [.. prices.Zip(bids)]);
            foreach (var (award, p) in allocation.Awards.Select((award, p) => (award, p)).Where(pair => pair.award.Won))
            {
                Assert.Contains(new Bid(award.Year, award.Mw, award.Bid - prices[p]), bids[p]);
                Assert.InRange(award.Price, award.Bid, rules.Ceiling);
                winners++;
            }

            foreach (var (y, year) in years.Index())
            {
                // The year's total counts every acceptance, so it would exceed the awards if a project had won twice.
                var won = Array.FindAll(allocation.Awards, award => award.Won && award.Year == y);
                Assert.Equal(won.Sum(award => award.Mw), allocation.AwardedMw(y));
                Assert.True(allocation.AwardedMw(y) <= year.CapacityMw);
                if (year.Budget is { } budget && (allocation.IsCompetitive || rules.Pricing == Pricing.PayAsBid))
                    Assert.True(won.Sum(award => (award.Price - budget.ReferencePrice) * award.Mw * 4380) <= (budget.Millions * 1e6) + 1);
            }
        }

        Assert.True(winners > 3000);
    }

    private static (double, Bid[]) One(double price, double mw) => (price, [new(0, mw)]);

    private static (double, Bid[]) Both(double price, double mw) => (price, [new(0, mw), new(1, mw)]);

    private static Allocation Run(Rules rules, (double Price, Bid[] Bids)[] projects)
    {
        var allocation = new Allocation(rules, Array.ConvertAll(projects, project => project.Bids));
        foreach (var (p, project) in projects.Index())
            allocation.Submit(p, project.Price, p);
        allocation.Clear();
        return allocation;
    }

    /// <summary>Each project's award as year:MW@price.</summary>
    private static string[] Clear(Rules rules, params (double Price, Bid[] Bids)[] projects) =>
        Array.ConvertAll(Run(rules, projects).Awards, award => award.Won ? $"{award.Year}:{award.Mw}@{award.Price}" : "-");
}
