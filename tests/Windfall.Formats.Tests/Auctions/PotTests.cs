using Windfall.Auctions;
using Windfall.Formats.Auctions;
using Windfall.Studies;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Auctions;

/// <summary>Each project has 100 MW, bids its awarded strike, and is valued at 0.438 million for each unit of price above 30.</summary>
public sealed class PotTests : IDisposable
{
    private const string Awards = """
        Auction,Project_Name,Technology_Type,Capacity_MW,Strike_Price_GBP_Per_MWh,Delivery_Year,Region
        R1,A,fixed,100,40,2030,north
        R1,B,fixed,100,45,2031,north
        R1,C,fixed,100,50,2030,south
        R1,D,fixed,100,55,2031,south
        R1,E,floating,100,90,2030,south
        R1,F,floating,100,95,2030,north
        R0,G,fixed,100,10,2020,north
        """;

    private const string Head = """
        runs = 2
        awards = { file = "awards.csv", round = "R1", capacity_factor = 0.5 }
        finance = { discount_rate = 0, contract_years = 1, merchant_years = 0, lease_share = 0, tax_rate = 0 }
        [rules]
        ceiling = 100
        delivery_years = ["2030/31", "2031/32"]
        closing = "whole-auction"
        cumulative = true

        """;

    private const string Valued = "reference_price = 30|load_factor = 0.5|";
    private const string Floating = "|[group.floating]|technology = 'floating'|";
    private const string North = "|[group.north]|region = 'north'|";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("capacity_mw = 300", "50 50 50 - - -")]
    [InlineData("capacity_mw = 300" + North, "45 45 50 - - -")]
    [InlineData("capacity_mw = 300" + North + "maximum_mw = 100", "40 - 55 55 - -")]
    [InlineData(North + "maximum_mw = 100", "40 - 100 100 100 -")]
    [InlineData("capacity_mw = 300" + North + "ceiling = 42", "40 - 55 55 - -")]
    [InlineData("capacity_mw = 300" + Floating + "minimum_mw = 150", "45 45 - - 90 -")]
    [InlineData("capacity_mw = 300" + Floating + "minimum_mw = 99", "50 50 50 - - -")]
    [InlineData(Floating + "minimum_mw = 100|ceiling = 120", "100 100 100 100 120 120")]
    [InlineData("capacity_mw = 300" + Floating + "minimum_mw = 200" + North + "maximum_mw = 100", "- - 50 - 90 95")]
    [InlineData("[pot.a]|technology = 'fixed'|capacity_mw = 200|[pot.b]|technology = 'floating'|ceiling = 150", "45 45 - - 150 150")]
    [InlineData("[pot.a]|region = 'north'|capacity_mw = 200|pricing = 'pay-as-bid'|[pot.b]|region = ['South']|capacity_mw = 200",
        "40 45 55 55 - -")]

    // Three at 50 are 26.28 million, but two at 45 and one at 50 only 21.9.
    [InlineData(Valued + "budget = 22", "45 45 - - - -")]
    [InlineData(Valued + "budget = 22" + North, "45 45 50 - - -")]

    // One floating project is 26.28 million, or at half the load factor 13.14. Both at 95 are then 28.47.
    [InlineData(Valued + "budget = 40" + Floating + "minimum_budget = 27", "45 45 - - 90 -")]
    [InlineData(Valued + "budget = 40" + Floating + "minimum_budget = 29|load_factor = 0.25", "40 - - - 95 95")]
    [InlineData(Valued + North + "maximum_budget = 13", "40 - 100 100 100 -")]
    public void Each_pot_and_group_clears_at_its_own_price(string rules, string prices) => Assert.Equal(prices, Prices(Hold(rules)));

    [Fact]
    public void Limits_count_earlier_years_only_if_they_are_cumulative() => Assert.Equal(
        ("45 45 - - - -", "55 55 55 55 - -"),
        (Prices(Hold("capacity_mw = 200")), Prices(Hold("capacity_mw = 200", "rules.cumulative=false"))));

    [Fact]
    public void The_table_of_pots_has_each_price_and_its_use_of_the_budget()
    {
        var rows = Hold(Valued + "budget = 22" + North).Segments.ToList();
        Assert.Equal(["All others", "north"], rows.Select(row => row.Segment.Name));
        Near.Equal(
            [50, 100, 8.76, 45, 200, 13.14],
            rows.SelectMany(row => ((Measure[])[Measure.Price, Measure.AwardedMw, Measure.BudgetUse]).Select(m => row.Means[m]!.Value)));
    }

    // A year's 438,000 MWh repay 17.52 million at 40, less 2 of opex. B's own capex is kept, and bid.
    [Fact]
    public void An_award_implies_a_capex_and_the_file_goes_before_the_table()
    {
        var projects = Hold("[project.B]|capex = 8.76|opex = 0", "awards.opex_per_mw={fixed=0.02, floating=0}").Projects;
        Near.Equal(
            [15.52, 19.71, 39.42], [projects[0].ImpliedCapex!.Value, projects[1].ImpliedCapex!.Value, projects[4].ImpliedCapex!.Value]);
        Near.Equal([40, 20], [projects[0].Needed, projects[1].Needed]);
        Assert.Equal(2031, projects[1].Project.Finance.FirstYear + projects[1].Project.Finance.FirstRunningYear);
    }

    [SharedFact]
    public void Every_real_round_is_bid_as_it_was_awarded()
    {
        foreach (var (round, winners) in ((string, int)[])[("AR1", 2), ("AR2", 3), ("AR3", 6), ("AR4", 6), ("AR6", 10), ("AR7", 12)])
        {
            var projects = Hold(
                "", $"awards.file='{Repository.Shared("data/uk-awards.csv")}'", $"awards.round={round}", "rules.ceiling=300",
                $"rules.delivery_years=[{string.Join(',', Enumerable.Range(2017, 14))}]", "finance.contract_years=15",
                "finance.inflation=0.02", "finance.price_base=2012", "finance.gearing=0.7", "finance.debt_rate=0.05").Projects;
            Assert.Equal(winners, projects.Length);
            Assert.All(projects, p => Assert.Equal(p.Project.AwardedStrike!.Value, p.Needed, 1e-5));
        }
    }

    [Theory]
    [InlineData("[pot.a]|technology = 'fixed'", "'E' is in no pot")]
    [InlineData("[pot.a]|technology = 'fixed'|[pot.b]|region = 'north'", "'A' is in the pots 'a', 'b'")]
    [InlineData("capacity_mw = 1|[pot.a]|technology = ['fixed', 'floating']", "each has its own capacity_mw")]
    [InlineData("[group.a]|maximum_mw = 1", "does not say which projects")]
    [InlineData(North + "minimum_mw = 2|maximum_mw = 1", "above its maximum")]
    [InlineData(North + "maximum_budget = 1", "needs rules.reference_price")]
    [InlineData(North + "load_factor = 0.1" + Floating + "load_factor = 0.2", "differ in load_factor")]
    [InlineData("", "has no round 'R7'", "awards.round=R7")]
    [InlineData("", "row 8, column 'Delivery_Year': The delivery year 2020 is not among", "awards.round=R0")]
    [InlineData("", "no value for the technology 'floating'", "awards.opex_per_mw={fixed=1}")]
    [InlineData("", "need finance.price_base", "finance.inflation=0.02")]
    [InlineData("", "Give both as calendar years", "finance.inflation=0.02", "finance.price_base=24")]
    [InlineData("", "needs finance.debt_rate", "finance.gearing=0.7")]
    [InlineData("", "for 70 percent write 0.7", "finance.gearing=70")]
    [InlineData("", "runs for 1 years", "finance.debt_years=2")]
    public void A_fault_gets_one_plain_message(string rules, string message, params string[] changes) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(rules, changes)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("[group.a]|region = 'nort'", "Did you mean 'north'")]
    [InlineData("[risk]|measure = 'cvar'", "without debt")]
    [InlineData("[risk]|wind = 0.1", "without risk.measure")]
    [InlineData("[risk]|measure = 'cvar'", "none is bad", "finance.gearing=0.5", "finance.debt_rate=0")]
    public void A_key_without_effect_is_warned_of(string rules, string message, params string[] changes) =>
        Assert.Contains(message, Assert.Single(Load(rules, changes).Warnings), StringComparison.Ordinal);

    private static string Prices(AuctionResult result) =>
        string.Join(' ', result.Projects.Select(p => p.Means[Measure.Price] is { } price ? FormattableString.Invariant($"{price}") : "-"));

    private AuctionResult Hold(string rules, params string[] changes) => new(Load(rules, changes).Cases[0].Auction, new RunOptions());

    private LoadedAuction Load(string rules, string[] changes)
    {
        scratch.Write("awards.csv", Awards + "\n");
        return AuctionFile.Load(scratch.Write("auction.toml", Head + rules.Replace('|', '\n') + "\n"), changes);
    }
}
