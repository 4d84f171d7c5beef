using Windfall.Formats.Auctions;
using Windfall.Studies;

namespace Windfall.Cli.Tests;

public sealed class AuctionTests : IDisposable
{
    // In the minimal study's own zone the farm sells 2,050 MWh for 25,500 in three hours, and at home 2,250 MWh for 112,500.
    // A year is 2,920 times that, and the capex is 60 for each MWh of a year in the zone.
    private const string Costs = """

        [finance]
        discount_rate = 0
        contract_years = 1
        merchant_years = 0
        lease_share = 0
        tax_rate = 0
        [project.farm]
        capex = 359.16

        """;

    private const string Chain = """
        runs = 10
        market.study = "study.toml"
        rules = { ceiling = 100, delivery_years = ["2030"], pricing = "pay-as-bid" }
        """;

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_built_in_auction_is_round_three_and_no_thread_count_changes_a_file()
    {
        var outcome = Auction("--set", "runs=2000", "--threads", "1");
        Assert.Equal(0, outcome.Code);
        Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
        Assert.Matches(@"Seagreen +53\.75", outcome.Out);
        Assert.Equal(38.8, tool.Figure("base", "mean_price"), 0.2);
        var files = tool.Fingerprint();
        Assert.Equal(0, Auction("--set", "runs=2000", "--threads", "3").Code);
        Assert.Equal(files, tool.Fingerprint());
    }

    [Fact]
    public void A_hopeless_project_and_an_empty_year_are_named_and_leave_no_nan()
    {
        var outcome = Auction(
            "--case", "base", "--set", "runs=50", "--set", "rules.ceiling=1", "--set", "strategy.all=true",
            "--set", "project.East Anglia 3.capacity_factor=0", "--no-report");
        Assert.Equal(0, outcome.Code);
        Assert.Contains("'East Anglia 3' cannot break even at any strike", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("No run has a winner in delivery year '2023/24'", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("2023/24,,,0,0,", tool.Read("base/years.csv"), StringComparison.Ordinal);
        Assert.All(
            Directory.GetFiles(tool.Results, "*", SearchOption.AllDirectories).Select(File.ReadAllText).Append(outcome.Out),
            text => Assert.DoesNotMatch(@"NaN|Infinity|∞|\binf\b", text));
    }

    [Fact]
    public void The_chain_gives_each_design_its_strike_bill_and_redispatch()
    {
        var outcome = Auction(ChainFile());
        Assert.Matches(@"offshore-zone +two-sided +60\.00 +60\.00 +284\.7 +0\.0", outcome.Out);
        Assert.Equal(359.16e6 - (2920 * 25_500.0), tool.Figure("offshore-zone", "public_bill"), 10.0);
        Assert.Equal(60 * 2050 / 2250.0, tool.Figure("home-market", "strike_needed"), 1e-5);
        Assert.Equal(359.16e6 - (2920 * 112_500.0), tool.Figure("home-market", "public_bill"), 10.0);
        Assert.Equal(2920 * 55_000.0, tool.Figure("home-market", "redispatch_cost"), 1.0);
        Assert.Contains("\nhome-market,two-sided,54.666667,", tool.Read("design-to-strike.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_market_is_cleared_once_for_all_projects_contracts_and_auction_cases()
    {
        File.AppendAllText(tool.Study, "\n[matrix]\ncontract = [[], [{ type = \"one-sided\", strike = 1 }]]\n");
        var file = AuctionFile.Load(ChainFile("[project.twin]\nfarm = \"farm\"\ncapex = 400\n[matrix]\nseed = [1, 2]"), []);
        var markets = new ClearedMarkets(file.Cases);
        Array.ForEach(file.Cases, one => AuctionRun.Hold(one, markets, new RunOptions()));
        Assert.Equal((8, 2), (file.Cases.Length, markets.Clearings));
    }

    [Fact]
    public void Offers_that_may_hang_on_another_strike_are_warned_of()
    {
        File.AppendAllText(tool.Study, "\n[bidding]\nbehaviour = \"price-taker\"\n[[contract]]\ntype = \"two-sided\"\nstrike = 30\n");
        Assert.Contains("cleared at 30.00, but 'farm' wins at 60.00", Auction(ChainFile()).Error, StringComparison.Ordinal);
    }

    // The farm offers at minus its premium, and sets that price for 1,000 MWh: 25,500 - 1,000 s + 2,050 s = 60 * 2,050.
    [Fact]
    public void The_price_is_fed_back_into_the_offers_until_both_settle()
    {
        File.AppendAllText(
            tool.Study, "\n[bidding]\nbehaviour = \"opportunity-cost\"\n[[contract]]\ntype = \"fixed-premium\"\nstrike = 30\n");
        string[] options = [ChainFile(), "--case", "offshore-zone", "--no-report", "--set", "market.feedback=true"];
        Assert.DoesNotContain("offers", Auction(options).Error, StringComparison.Ordinal);
        Assert.Equal((1, 3), (tool.Figure("offshore-zone", "feedback_settled"), tool.Figure("offshore-zone", "feedback_rounds")));
        Assert.Equal(97_500 / 1050.0, tool.Figure("offshore-zone", "mean_price"), Tolerances.PriceTick);

        var once = Auction([.. options, "--set", "market.max_rounds=1"]);
        Assert.Contains("did not settle: after round 1 a farm's price is 32.20", once.Error, StringComparison.Ordinal);
        Assert.Equal(0, tool.Figure("offshore-zone", "feedback_settled"));
    }

    // The one contract year, 2035, lies half way. The farm sells 2,150 MWh in it for 69,000, and half the redispatch is left.
    [Fact]
    public void A_year_between_two_markets_takes_from_both()
    {
        var file = ChainFile("[[market.year]]\nyear = 2040\ncase = 'offshore-zone'\n[[market.year]]\nyear = 2030\ncase = 'home-market'");
        Assert.Contains("as finance.first_year", Auction(file).Error, StringComparison.Ordinal);
        Assert.Equal(0, Auction(file, "--set", "finance.first_year=2024", "--no-report").Code);
        Assert.Equal(60 * 2050 / 2150.0, tool.Figure("base", "strike_needed"), 1e-5);
        Assert.Equal(359.16e6 - (2920 * 69_000.0), tool.Figure("base", "public_bill"), 10.0);
        Assert.Equal(2920 * 27_500.0, tool.Figure("base", "redispatch_cost"), 1.0);
    }

    // At home the farm sells 2,250 MWh at 50 and delivers 2,050. Paid on those and buying the rest back, it needs 60 for each.
    [Theory]
    [InlineData("compensated", 60 - (200 * 50 / 2050.0))]
    [InlineData("unpaid", 60)]
    public void A_metered_contract_leaves_the_cable_limit_to_the_farm(string curtailment, double strike)
    {
        File.AppendAllText(
            tool.Study, $"\n[[contract]]\ntype = \"two-sided\"\nstrike = 1\nsettle_on = \"delivered\"\ncurtailment = \"{curtailment}\"\n");
        Assert.Equal(0, Auction(ChainFile(), "--case", "home-market", "--no-report").Code);
        Assert.Equal(strike, tool.Figure("home-market", "strike_needed"), 1e-5);
        Assert.Equal(2920 * 2050 * (strike - 50), tool.Figure("home-market", "public_bill"), 10.0);
    }

    [Fact]
    public void A_market_study_finds_a_break_even_strike_and_asks_for_the_costs()
    {
        File.AppendAllText(tool.Study, "\n[[contract]]\ntype = \"two-sided\"\nstrike = \"break-even\"\n");
        Assert.Contains("needs the costs of farm 'farm'", tool.Run().Error, StringComparison.Ordinal);
        File.AppendAllText(tool.Study, Costs);
        Assert.Equal(0, tool.Run().Code);
        Assert.Equal((60 * 2050) - 25_500, tool.Figure("offshore-zone", "contract_payments"), 0.01);
    }

    [Fact]
    public void The_chain_template_is_valid_and_its_table_fits_eighty_columns()
    {
        var folder = tool.Files.PathOf("chain");
        Assert.Contains("windfall auction", Tool.Invoke("new", "design-to-strike", folder).Out, StringComparison.Ordinal);
        Assert.Contains("15 cases", Tool.Invoke("check", folder).Out, StringComparison.Ordinal);
        Assert.Contains("windfall auction", Tool.Invoke("run", Path.Combine(folder, "auction.toml")).Error, StringComparison.Ordinal);
        var table = Auction(folder, "--set", "runs=50", "--set", "market.overrides=snapshots.count=48").Out.Split('\n');
        Assert.Equal(2 * 5, table.Count(line => line.StartsWith("offshore-nodal", StringComparison.Ordinal)));
        Assert.All(table, line => Assert.True(line.Length <= 80, line));
    }

    private string ChainFile(string more = "") => tool.Files.Write("auction.toml", Chain + Costs + more);

    private Outcome Auction(params string[] options) => Tool.Invoke(["auction", "--out", tool.Results, .. options]);
}
