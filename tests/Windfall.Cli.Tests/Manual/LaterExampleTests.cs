using Windfall.Explanations;
using Windfall.Formats.Markets.Results;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Tests.Manual;

/// <summary>Runs the examples of the pages on the intraday market and explicit trading, and what a user can get wrong in them.</summary>
public sealed class LaterExampleTests : IDisposable
{
    private const string Own = "offshore-zone";
    private static readonly string[] Traded = ["forecast.wind_error=0.15", "intraday.enabled=true"];
    private static readonly string[] Nominated = ["market.explicit_links=['*-B']", "forecast.trader_error=0.15"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_farm_trades_its_error_as_the_page_says()
    {
        Assert.Equal(0, Run(Traded).Code);
        var (page, sold, traded) = (new Page("docs/intraday.md"), Table("generators-p")["farm"], Table("generators-p_intraday")["farm"]);
        var (first, second) = (Table("zones-price")["OBZ"], Table("zones-price_intraday")["OBZ"]);
        for (var t = 0; t < 3; t++)
        {
            page.AssertSays($"| {t + 1} | {sold[t]:0.#} | {first[t]} |");
            page.AssertSays($"| {traded[t] - sold[t]:0.#} | {second[t]} | {(traded[t] - sold[t]) * second[t]:N0} |");
        }

        page.AssertSays($"the {tool.Figure(Own, "intraday_rent"):N0} that it pays");
        var revenue = tool.Figure(Own, "offshore_market_revenue") + tool.Figure(Own, "offshore_intraday_revenue");
        Assert.Equal(revenue, Table("farms")["farm", "total_revenue"], 1e-5);
        Assert.Equal(revenue, tool.Figure(Own, "offshore_total_revenue"), 1e-5);
        Assert.Equal([0, 0, 0], Table("farms-imbalance")["farm"]);
        Assert.Equal(150 + 900 + 1200, tool.Figure(Own, "offshore_true_available_mwh"), 1e-5);
        Assert.Contains("final_mw,intraday_mw\n", tool.Read($"{Own}/shed-and-dumped.csv"));
        Assert.Equal(20.0 / 3, Table("intraday")["OBZ", "price_gap"], 1e-5);
        Assert.Equal(1, Table("intraday")["OBZ", "price_gap_hours"]);
    }

    [Fact]
    public void Without_that_market_the_error_is_a_series_of_imbalances()
    {
        Assert.Equal(0, Run(Traded[0]).Code);
        var errors = Table("generators-p")["farm"].Zip([150, 900, 1200], (sold, wind) => Math.Round(wind - sold, 4));
        Assert.Equal(errors, Table("farms-imbalance")["farm"].Select(mw => Math.Round(mw, 4)));
        var refused = Explain("--intraday");
        Assert.NotEqual(0, refused.Code);
        Assert.Contains("has no intraday market", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_traders_go_wrong_as_the_page_says()
    {
        Assert.Equal(0, Run().Code);
        var coupled = tool.Figure(Own, "day_ahead_cost");
        Assert.Equal(0, Run(Nominated).Code);
        var page = new Page("docs/explicit-trading.md");
        Assert.Equal(1203 + 3000, tool.Figure(Own, "day_ahead_cost") - coupled, 0.5);
        Assert.Equal([0, 400, 0], Table("links-adverse_flow")["hub-B"]);
        page.AssertSays($"| −{-Table("links-p0_day_ahead")["hub-B"][0]:0.#} |");
        page.AssertSays($"400 · 30 = {Table("explicit-links")["hub-B", "adverse_flow_loss"]:N0} on it");
        Assert.Contains("hub-B is held at the flow that traders nominated", Explain("--all").Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("csv", "capacity")]
    [InlineData("parquet", "available")]
    public void Every_intraday_price_is_explained_by_lines_alone(string format, string gsk)
    {
        string[] options =
        [
            "--case", "meshed zone", "--out", tool.Results, "--no-report", "--format", format, "--set", "snapshots.count=48",
            "--set", $"flow_based.gsk={gsk}", "--set", "forecast.wind_error=0.3", "--set", "intraday.enabled=true",
        ];
        Assert.Equal(0, Tool.Invoke(["run", tool.New("hybrid-asset"), .. options]).Code);
        var stored = Assert.Single(StoredCase.In(tool.Results));
        var hours = Enumerable.Range(0, 48).Select(t => new StoredSnapshot(stored, $"#{t}")).ToArray();
        var parts = hours.SelectMany(hour => hour.Explain("OBZ", intraday: true).Routes).SelectMany(route => route.Parts).ToArray();
        Assert.True(parts.Length > 20);
        Assert.All(parts, part => Assert.Equal(PartKind.Line, part.Kind));
        Assert.Contains(hours, hour => Math.Abs(hour.Explain("OBZ", intraday: true).Price - hour.Explain("OBZ").Price) > 1);
    }

    [Theory]
    [InlineData("intraday.fixed=['plant-C']", "names the unit 'plant-C'")]
    [InlineData("intraday.fixed=['hub-A']", "list it in market.explicit_links")]
    [InlineData("intraday.fixed=['carrier=coal']", "carrier=coal")]
    [InlineData("market.explicit_links=['hub-C']", "names the link 'hub-C'")]
    [InlineData("forecast.trader_error=10", "trader_error")]
    public void A_wrong_name_or_number_is_refused(string key, string words)
    {
        var outcome = Run(key);
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains(words, outcome.Error, StringComparison.Ordinal);
    }

    private Outcome Run(params string[] keys) =>
        tool.Run(["--case", Own, "--no-report", .. keys.SelectMany(key => new[] { "--set", key })]);

    private Outcome Explain(string option) => Tool.Invoke("explain", tool.Results, "--zone", "OBZ", "--snapshot", "1", option);

    private ResultFile Table(string table) => new(Path.Combine(tool.Results, Own, $"{table}.csv"));
}
