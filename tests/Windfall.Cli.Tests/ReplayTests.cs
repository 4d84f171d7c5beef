using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Cli.Tests.Manual;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

public sealed class ReplayTests : IDisposable
{
    private static readonly Page HowTo = new("docs/replay.md");
    private readonly Scratch files = new();

    public ReplayTests()
    {
        foreach (var block in HowTo.Blocks.Where(block => block.Language == "csv"))
            files.Write(block.Marks["save"].Single(), block.Text);
    }

    public void Dispose() => files.Dispose();

    [Fact]
    public void Days_that_fit_their_domain_replay_at_their_real_prices()
    {
        Assert.Equal("", Import("--time-zone", "CET").Error);
        Assert.DoesNotContain("warning", Run().Error);
        var prices = Result("base/zones-price.csv");
        Near.Equal([40, 80, 60, 70, 80, 60, 100, 80, 60], [.. prices["NL"], .. prices["DE_LU"], .. prices["FR"]]);
        Near.Equal([1000], Result("base/zones-net_position.csv")["NL"][2..]);
    }

    [Fact]
    public void The_slope_sets_the_steps()
    {
        Import("--time-zone", "CET", "--slope", "5", "--slope", "NL=20", "--step-mw", "100");
        var bids = new ResultFile(files.PathOf("replay/generators-marginal_cost.csv"));
        Near.Equal([40, 42, 40 + (20 * 1.15), 99.5], [bids["NL +0"][0], bids["NL +1"][0], bids["NL +11"][0], bids["FR -1"][0]]);
    }

    [Fact]
    public void Hubs_with_no_price_become_a_link_a_fixed_position_or_nothing()
    {
        files.Write("days/domain.csv", "time,name,ram,NL,FR,NL_X,FR_X,NL_NO2,CH\n2030-01-07 17:00,r,900,0.6,0,0.5,0.1,0.4,0.2\n");
        files.Write("days/net-positions.csv",
            """[{ "time": "2030-01-07 17:00", "NL": 1000, "FR": -1700, "NL_X": -300, "FR_X": 300, "NL_NO2": 700 }]""");
        Assert.Contains("column 'CH': This column has neither", Import().Error);
        Assert.Contains("NL_X - FR_X,NL,FR,300,-1", File.ReadAllText(files.PathOf("replay/links.csv")));
        Run();
        Near.Equal([700], Result("base/zones-net_position.csv")["NL_NO2"]);
    }

    [Fact]
    public void An_hour_that_the_domain_lacks_is_filled_only_on_request()
    {
        var path = files.PathOf("days/domain.csv");
        File.WriteAllLines(path, File.ReadAllLines(path).Where(line => !line.Contains("T17:", StringComparison.Ordinal)));
        var refused = Tool.Invoke("import", files.PathOf("days"), files.PathOf("replay"), "--time-zone", "CET");
        Assert.Matches("no rows for snapshot '2030-01-07 18:00.*--fill", refused.Error);
        Assert.Contains("as --fill asks", Import("--time-zone", "CET", "--fill").Error);
    }

    [Theory]
    [InlineData("--time-zone CET --slope XX=3", "There is no such zone")]
    [InlineData("--time-zone CET --slope -1", "--slope must be a number")]
    [InlineData("--time-zone Mars", "There is no time zone")]
    [InlineData("--time-zone UTC-8", "no time in common")]
    [InlineData("--time-zone CET --steps 3", "only to MATPOWER")]
    [InlineData("--slope 5", "prices.csv: Its times show no clock")]
    public void A_fault_leaves_nothing_behind(string options, string words)
    {
        var outcome = Tool.Invoke(["import", files.PathOf("days"), files.PathOf("replay"), .. options.Split(' ')]);
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains(words, outcome.Error);
        Assert.False(File.Exists(files.PathOf("replay/study.toml")));
    }

    [SharedFact]
    public void The_how_to_holds_on_real_days_whose_rows_share_names()
    {
        Assert.Equal(0, Tool.Invoke("import", Repository.Shared("data/jao"), files.PathOf("replay"), "--time-zone", "CET").Code);
        var (study, toml) = (files.PathOf("replay/study.toml"), HowTo.Blocks.Where(block => block.Language == "toml").ToArray());
        File.WriteAllText(study, toml[0].Text + File.ReadAllText(study) + toml[1].Text);
        Run();
        var (real, replayed) = (new ResultFile(files.PathOf("replay/real/prices.csv")), Result("as-it-was/zones-price.csv"));
        Assert.All((string[])["AT", "BE", "CZ", "DE_LU", "FR", "HR", "HU", "NL", "PL", "RO", "SI", "SK"], zone =>
            Assert.InRange(real[zone].Zip(replayed[zone], (a, b) => Math.Abs(a - b)).Average(), 0, 0.02 * real["DE_LU"].Average()));

        // With wind to spare for neither cable, the hub has the price of the cheaper shore.
        var prices = Result("hub/zones-price.csv");
        Near.Equal([.. prices["NL"].Zip(prices["DE_LU"], Math.Min)], prices["Nova"]);
        for (var t = 0; t < 47; t += 6)
        {
            var told = Tool.Invoke("explain", files.PathOf("out"), "--case", "hub", "--zone", "FR", "--snapshot", $"{t}")
                .Out.Split("Also")[0];
            Assert.DoesNotContain("border balances", told);
            var sum = Regex.Matches(told, @"^ +([-+]?[\d,]+\.\d\d)  ", RegexOptions.Multiline)
                .Sum(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
            Assert.Equal(prices["FR"][t], sum, 0.06);
        }
    }

    private Outcome Import(params string[] options) => Succeed(["import", files.PathOf("days"), files.PathOf("replay"), .. options]);

    private Outcome Run() => Succeed(["run", files.PathOf("replay"), "--out", files.PathOf("out"), "--no-report"]);

    private ResultFile Result(string name) => new(files.PathOf($"out/{name}"));

    private static Outcome Succeed(string[] arguments)
    {
        var outcome = Tool.Invoke(arguments);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }
}
