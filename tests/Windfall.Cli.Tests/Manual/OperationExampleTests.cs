using Windfall.Explanations;
using Windfall.Formats.Markets.Results;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Tests.Manual;

/// <summary>Runs the examples of the pages on countries, redispatch and the domain, and finds the results in their text.</summary>
public sealed class OperationExampleTests : IDisposable
{
    private const string Own = "offshore-zone";
    private const string Home = "home-market";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void The_home_market_moves_welfare_from_B_to_A(string format)
    {
        Assert.Equal(0, tool.Run("--format", format, "--set", "snapshots.first=1", "--set", "snapshots.count=1").Code);
        var changes = tool.Read("country-comparison.csv").Trim().Split('\n').Select(row => row.Split(',')).ToArray();
        string Change(string name, string country) =>
            changes.Single(row => (row[0], row[2]) == (name, country))[Array.IndexOf(changes[0], "welfare_change")];
        var first = changes[1][1];
        var (other, sign) = first == Own ? (Home, "") : (Own, "-");
        Assert.Equal(["0", $"{sign}4500"], [Change(first, "A"), Change(other, "A")]);
        new Page("docs/countries.md").AssertSays($"moves 4,500 from B to A");
    }

    [Fact]
    public void The_second_hour_has_the_countries_of_its_page()
    {
        Run("snapshots.first=1", "snapshots.count=1");
        foreach (var column in (string[])["producer_surplus", "congestion_income", "redispatch_payments"])
        {
            var (own, home) = (Table(Own, "countries")[column], Table(Home, "countries")[column]);
            new Page("docs/countries.md")
                .AssertSays($"{column.Replace('_', ' ')} | {own[0]:N0} | {own[1]:N0} | {home[0]:N0} | {home[1]:N0} |");
        }
    }

    [Fact]
    public void The_third_hour_is_redispatched_as_its_page_says()
    {
        var page = new Page("docs/redispatch.md");
        Run("snapshots.first=2", "redispatch={up_premium=0.2,down_discount=0.2,down_compensation={'offshore wind'=60}}");
        page.AssertSays($"800 · 20 | {tool.Figure(Home, "redispatch_cost"):N0} |");
        page.AssertSays($"200 · 60 | {tool.Figure(Home, "redispatch_payments"):N0} |");
        page.AssertSays($"moves {tool.Figure(Home, "cross_border_redispatch_mwh")} MW across");
        Run("snapshots.first=2", "redispatch.cross_border_markup=100");
        page.AssertSays($"{tool.Figure(Home, "curtailed_mwh"):N0} MW, and the cost rises to {tool.Figure(Home, "redispatch_cost"):N0}.");
    }

    [Fact]
    public void The_triangle_has_the_domain_of_its_page()
    {
        string[] options = ["--case", "flow-based", "--out", tool.Results, "--set", "flow_based.write_domain=true"];
        Assert.Equal(0, Tool.Invoke(["run", tool.New("triangle"), .. options]).Code);
        Assert.Contains("A-C,,DIRECT,200,50,150,-0.25,0.25\n", tool.Read("flow-based/domain.csv"));
    }

    [Fact]
    public void Under_available_keys_a_price_is_explained_by_its_own_snapshots_ptdfs()
    {
        string[] options = ["--case", "meshed zone", "--out", tool.Results, "--set", "snapshots.count=72", "--no-report"];
        Assert.Equal(0, Tool.Invoke(["run", tool.New("hybrid-asset"), .. options]).Code);
        var stored = Assert.Single(StoredCase.In(tool.Results));
        var parts = Enumerable.Range(0, 72)
            .SelectMany(t => new StoredSnapshot(stored, $"#{t}").Explain("OBZ").Routes).SelectMany(r => r.Parts).ToArray();
        Assert.All(parts, part => Assert.Equal(PartKind.Line, part.Kind));
        Assert.True(parts.DistinctBy(part => Math.Round(part.LoadMw, 4)).Count() > 30);
    }

    private void Run(params string[] keys) => Assert.Equal(0, tool.Run([.. keys.SelectMany(key => new[] { "--set", key })]).Code);

    private ResultFile Table(string name, string table) => new(Path.Combine(tool.Results, name, $"{table}.csv"));
}
