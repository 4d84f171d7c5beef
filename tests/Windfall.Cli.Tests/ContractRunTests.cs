namespace Windfall.Cli.Tests;

/// <summary>On the minimal network, where the farm sells 150, 900 and 1,000 MWh at 50, 20 and 0, and its home price is 50.</summary>
public sealed class ContractRunTests : IDisposable
{
    private const string Study = """
        network = "network"
        [[case]]
        name = "none"
        [[case]]
        name = "fixed"
        contract = [{ type = "two-sided", strike = 30 }]
        [[case]]
        name = "home"
        market.design = "home-market"
        [[case]]
        name = "fair"
        contract = [{ type = "two-sided", strike = "fair" }]
        [[case]]
        name = "right"
        contract = [{ type = "ftr", volume_mw = 100, farms = ["farm"] }]
        [[case]]
        name = "holding"
        bidding = { behaviour = "price-taker", when_indifferent = "withhold" }
        """;

    private readonly Tool tool = new();

    public ContractRunTests() => tool.Files.Write("study.toml", Study);

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Cases_that_share_a_clearing_give_the_files_that_they_give_alone()
    {
        Assert.Equal(0, tool.Run().Code);
        foreach (var name in (string[])["none", "fixed", "fair", "right"])
        {
            var alone = tool.Files.PathOf(name);
            Assert.Equal(0, Tool.Invoke("run", tool.Study, "--out", alone, "--case", name).Code);
            Assert.Equal(Contents(Path.Combine(alone, name)), Contents(Path.Combine(tool.Results, name)));
        }
    }

    [Fact]
    public void The_comparison_with_the_first_case_is_as_worked_by_hand()
    {
        tool.Run();
        var rows = tool.Read("comparison.csv").Split('\n');
        Assert.Equal(
            "case,against,generation_cost_change,consumer_payments_change,consumer_surplus_change,producer_surplus_change,"
            + "congestion_rent_change,rent_payments_change,public_spending_change,welfare_change,welfare_change_counting_transfers,"
            + "redispatch_payments_change,co2_tonnes_change,added_cost_change,welfare_net_of_added_cost_change",
            rows[0]);
        Assert.Equal("none,none,0,0,0,0,0,0,0,0,0,0,0,0,0", rows[1]);

        // 2,050 x 30 − 25,500 from the public, and 100 x (0 + 30 + 50) from rent.
        Assert.Equal("fixed,none,0,0,0,36000,0,0,36000,0,36000,0,0,0,0", rows[2]);
        Assert.Equal("right,none,0,0,0,8000,0,8000,0,0,8000,0,0,0,0", rows[5]);

        // One tick short of full cables in hour 3, the farm sells 999.9 MWh at 20, and B's plant makes the 0.1 MWh for 2.
        Assert.Equal("holding,none,2,0,0,19998,-20000,0,0,-2,19996,0,0,0,-2", rows[6]);
    }

    [Fact]
    public void The_terminal_shows_payments_a_found_strike_and_withholding()
    {
        var tables = tool.Run().Out;

        // Sums in thousands. Deviations of 4,500, 27,000 and 30,000; of those times 12.44 / 30; and of 7,500, 21,000 and 5,000.
        Assert.Matches(@"\nfixed +- +36\.0 +36\.0 +61\.5 +11,379\.8\n", tables);
        Assert.Matches(@"\nfair +12\.44 +0\.0 +0\.0 +25\.5 +4,718\.5\n", tables);
        Assert.Matches(@"\nright +- +8\.0 +0\.0 +33\.5 +7,027\.7\n", tables);
        Assert.Matches(@"\nholding +200\.1 +\d+ +0\n", tables);
    }

    [Fact]
    public void The_terminal_counts_unsettled_snapshots() =>
        Assert.Matches(@"\nholding +1,200\.0 +1 +1\n", tool.Run("--set", "bidding.max_rounds=1").Out);

    [Fact]
    public void With_no_contract_and_full_offers_there_is_no_table_on_either() =>
        Assert.DoesNotMatch("Contracts|Bidding", tool.Run("--case", "none").Out);

    [Fact]
    public void Check_says_which_contracts_and_behaviour_it_read()
    {
        var said = Tool.Invoke("check", tool.Study).Out;
        Assert.Matches(@"  none: .*\n  fixed: .*\n    Contract: two-sided for all farms \(strike = 30\)\n    Bidding: full\n", said);
        Assert.Contains("Contract: ftr for 'farm' (volume_mw = 100)\n", said);
        Assert.Contains("Bidding: price-taker (when_indifferent = withhold)\n", said);
    }

    private static Dictionary<string, string> Contents(string folder) =>
        Directory.GetFiles(folder).ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
}
