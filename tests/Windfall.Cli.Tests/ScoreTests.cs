using Windfall.Cli.Tests.Manual;

namespace Windfall.Cli.Tests;

/// <summary>Zone A has its plant's price: 10, 20, −10 and 40. B shares it until its cable is out in the last hour, and pays 90.</summary>
public sealed class ScoreTests : IDisposable
{
    private const string Observed = "[[observed]]\nfile = 'real.csv'\n";
    private readonly Tool tool = new();

    public ScoreTests()
    {
        Write("grid/buses.csv", "name,zone,offshore|a,A,false|b,B,false|hub,A,true");
        Write("grid/links.csv", "name,bus0,bus1,p_nom,p_min_pu|ab,a,b,500,-1|cable,hub,a,100,0");
        Write("grid/generators.csv", "name,bus,p_nom,marginal_cost|plant,a,900,|spare,b,900,90|farm,hub,10,-50");
        Write("grid/loads.csv", "name,bus,p_set|a,a,100|b,b,100");
        Write("grid/links-p_max_pu.csv", Hourly("ab", "1", "1", "1", "0"));
        Write("grid/generators-marginal_cost.csv", Hourly("plant", "10", "20", "-10", "40"));
        Write("grid/generators-p_max_pu.csv", Hourly("farm", "1", "1", "1", "0.5"));
        Write("real.csv", Hourly("A [EUR/MWh],B", "14,14", "n/e,20", "-2,5", "30,30"));
    }

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("home-market", "csv")]
    [InlineData("offshore-zone", "csv")]
    [InlineData("nodal", "parquet")]
    public void The_scores_are_those_worked_out_on_paper(string design, string format)
    {
        var outcome = Run($"market.design = '{design}'\n{Observed}", "--format", format);
        Assert.Matches(@"A +13\.3 +14\.0 +7\.33 +10\.67 +7\.75 +0\.99", outcome.Out);
        Assert.Equal((22 / 3.0 + 79 / 4.0) / 2, tool.Figure("base", "median_price_mae"), 1e-6);
        if (format != "csv")
            return;

        // A's errors are −4, −8 and 10, and its farm has 10, 10 and 5 MW in those hours.
        var scores = new ResultFile(Path.Combine(tool.Results, "base", "scores.csv"));
        (string Column, double Value)[] expected =
        [
            ("hours", 3), ("price_sd", Math.Sqrt(3800 / 9.0)), ("observed_price_sd", Math.Sqrt(512 / 3.0)), ("rmse", Math.Sqrt(60)),
            ("correlation", 800 / Math.Sqrt(3800 / 3.0 * 512)), ("hours_below_zero", 1), ("observed_hours_below_zero", 1),
            ("shared_hours_below_zero", 1), ("offshore_capture_price", 8), ("observed_offshore_capture_price", 10.8),
            ("same_price_as_B", 2 / 3.0), ("observed_same_price_as_B", 2 / 3.0),
        ];
        Assert.All(expected, one => Assert.Equal(one.Value, scores["A", one.Column], 1e-6));
        Assert.Equal((4, 1, 0), (scores["B", "hours"], scores["B", "hours_below_zero"], scores["B", "shared_hours_below_zero"]));
        Assert.Contains("\nA,1,2,1,-8,8\n", tool.Read("base/score-errors.csv"));
        Assert.Contains("01:00,20,,20,20\n", tool.Read("base/scored-prices.csv"));
    }

    [Fact]
    public void Net_positions_are_scored_from_a_finer_file_on_another_clock()
    {
        // In UTC, the first hour has a mean of −90, and the second only half its rows.
        Write("trade.csv", "time,saldo (GW)|2030-01-01 01:00,0.08|2030-01-01 01:30,0.1|2030-01-01 02:00,1");
        var outcome = Run("""
            market.design = "home-market"
            snapshots.time_zone = "UTC"
            observed = [{ file = "trade.csv", zone = "B", quantity = "net-position", time_zone = "CET", scale = -1 }]
            """);
        Assert.Matches(@"B +-100 +-90 +10 +0 +-", outcome.Out);
        Assert.DoesNotContain("Against real prices", outcome.Out);
    }

    [Fact]
    public void Cases_that_share_a_clearing_keep_their_own_scores()
    {
        Run($"{Observed}[matrix]\nobserved.scale = [1, 0]");
        Assert.Equal([(22 / 3.0 + 79 / 4.0) / 2, (20 + 32.5) / 2],
            new ResultFile(Path.Combine(tool.Results, "summary.csv"))["median_price_mae"], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("time,A,AT|2030-01-01 00:00,1,2", "", 0, "not scored: 'AT'")]
    [InlineData("time,A|2019-01-01 00:00,1", "", 0, "no value in the snapshots that run")]
    [InlineData("time,price|2030-01-01 00:00,1", "", 2, "observed.zone")]
    [InlineData("time,price|2030-01-01 00:00,1", "zone = 'AA'", 2, "no zone 'AA'")]
    [InlineData("time,A|2030-01-01 00:00,1", Observed, 2, "already has this")]
    [InlineData("time,A|2030-01-01 00:00,inf", "", 2, "row 2")]
    [InlineData("time,A [MW]|2030-01-01 00:00,1", "", 2, "unit does not fit")]
    public void What_cannot_be_scored_is_told(string rows, string more, int code, string words)
    {
        Write("real.csv", rows);
        var outcome = Start(Observed + more);
        Assert.Contains(words, outcome.Error);
        Assert.Equal(code, outcome.Code);
    }

    [Fact]
    public void A_limit_on_a_net_position_is_read_listed_and_explained()
    {
        Write("limit.csv", Hourly("import,export", "60,0", "500,0", "500,0", "500,0"));
        Run("market.design = 'home-market'\nnet_position.B.max_import_mw = { file = 'limit.csv', column = 'import' }");
        Assert.Contains("00:00,B,,-1,60,80,position,0\n", tool.Read("base/constraints.csv"));
        Assert.Contains(
            "+80.00  the net position of B is at its limit: each MW loads it by 1 MW, at 80.00",
            Tool.Invoke("explain", tool.Results, "--zone", "B", "--snapshot", "0", "--all").Out);
        Assert.Contains("no effect under the design nodal", Run("market.design = 'nodal'\nnet_position.B.max_import_mw = 0").Error);
        Assert.Contains("no bidding zone 'BB'", Start("net_position.BB.max_import_mw = 0").Error);
    }

    private static string Hourly(string header, params string[] rows) =>
        $"snapshot,{header}|{string.Join('|', rows.Select((row, hour) => $"2030-01-01 {hour:00}:00,{row}"))}";

    private void Write(string name, string rows) => tool.Files.Write(name, rows.Replace('|', '\n') + "\n");

    private Outcome Start(string study, params string[] options)
    {
        tool.Files.Write("study.toml", $"network = 'grid'\n{study}\n");
        return tool.Run(["--no-report", .. options]);
    }

    private Outcome Run(string study, params string[] options)
    {
        var outcome = Start(study, options);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }
}
