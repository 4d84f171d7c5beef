using System.Globalization;
using Windfall.Tests;

namespace Windfall.Cli.Tests.Manual;

/// <summary>Runs the validation studies as their pages say, and holds Windfall's figures in the manual to the results.</summary>
[Collection(nameof(InOwnFolder))]
public sealed class ValidationTests
{
    private const string PageName = "docs/validation.md";
    private const string CommandsPageName = "validation/README.md";
    private const string Revenue = "offshore_market_revenue";
    private const string Rent = "congestion_rent";

    private static readonly string[] Hubs = ["A1", "A2", "B1", "B2", "C1", "C2"];

    private readonly Page page = new(PageName);

    public static string[] PageNames => [PageName, CommandsPageName];

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    [Fact]
    public void The_page_shows_what_its_own_commands_give()
    {
        using var reader = new Reader();
        reader.Follow(page);
        HybridAssetPrices();
        Kell();
        Kenis2024();
    }

    [SharedFact]
    public void The_page_shows_what_the_studies_on_other_peoples_data_give()
    {
        using var reader = new Reader();
        reader.Follow(new Page(CommandsPageName));
        Kenis2023();
        Gupte();
        HybridAssetTotals();
        AssertRow("without its storage units", null, Show(Summary("scigrid", "without-storage", "total_cost"), 2));
        AssertRow("with them, in one window", null, Show(Summary("scigrid", "with-storage", "total_cost"), 2));
    }

    private static double Read(string file, string row, string column) => new ResultFile(file)[row, column];

    private static double Summary(string folder, string name, string column) => Read($"{folder}/summary.csv", name, column);

    private static string Show(double value, int decimals) => value.ToString($"N{decimals}", Invariant);

    /// <param name="cells">After the label. Null for a published figure.</param>
    private void AssertRow(string label, params string?[] cells)
    {
        var rows = page.Text.Split('\n').Where(line => line.StartsWith($"| {label} |", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[2..^1]);
        Assert.True(
            rows.Any(row => row.Length == cells.Length && row.Zip(cells).All(cell => cell.Second is null || cell.First == cell.Second)),
            $"{PageName} should have the row | {label} | {string.Join(" | ", cells.Select(cell => cell ?? "..."))} |");
    }

    private void Kenis2023()
    {
        foreach (var label in (string[])["nodal", "offshore zone, SHC", "offshore zone, AHC", "home market, SHC", "home market, AHC"])
        {
            var name = label.Replace(",", "", StringComparison.Ordinal).Replace(' ', '-').ToLowerInvariant();
            string?[] Cells(string column) =>
            [
                null,
                name == "nodal" ? "" : Show(Summary("kenis",  $"published-{name}", column) / 1e6, 3),
                Show(Summary("kenis", name, column) / 1e6, 3),
            ];
            AssertRow(label, [.. Cells("day_ahead_cost"), .. Cells(Revenue), .. Cells(Rent)]);
        }

        page.AssertSays($"with the farms switched off gives {Summary("kenis", "no-offshore-wind", "total_cost") / 1e6:N3}.");
        page.AssertSays($"turns our 40.486 into {Summary("kenis", "other-slack", "day_ahead_cost") / 1e6:N3},");
    }

    private void Gupte()
    {
        void Row(string label, string column, double unit, int decimals)
        {
            string Cell(string name) => Show(Read($"gupte/{name}/zones.csv", "OBZ", column) / unit, decimals);
            AssertRow(label, null, Cell("published-no-contract"), Cell("no-contract"),
                null, Cell("published-financial"), Cell("financial"));
        }

        Row("cleared, GWh", "cleared_mwh", 1e3, 1);
        Row("of that at a price of zero or less", "sold_at_zero_mwh", 1e3, 1);
        Row("mean price, EUR/MWh", "mean_price", 1, 2);
        Row("hours of oversupply", "oversupply_hours", 1, 0);
        Row("hours of price collapse", "collapse_hours", 1, 0);
        page.AssertSays($"another slack bus makes it {Read("gupte/other-slack/zones.csv", "OBZ", "cleared_mwh") / 1e3:N1}.");
    }

    private void HybridAssetTotals()
    {
        void Totals(string label, string folder, string name) =>
            AssertRow(label, null, Show(Summary(folder, name, Rent) / 1e6, 0), null, Show(Summary(folder, name, Revenue) / 1e6, 0));
        Totals("radial, offshore zone", "radial", "offshore-zone");
        Totals("radial, home market A", "radial", "home-market-a");
        Totals("radial, home market B", "radial", "home-market-b");
        Totals("meshed, a zone per hub", "meshed", "offshore-nodal");
        Totals("meshed, one offshore zone", "meshed", "offshore-zone");
        Totals("meshed, home market", "meshed", "home-market");

        double Million(string name, string column) => Summary("meshed", name, column) / 1e6;
        page.AssertSays($"pays {Million("offshore-zone-by-capacity", Revenue):N1} million, against");
        page.AssertSays($"million, against {Million("offshore-nodal", Revenue):N1} for a zone per hub");
        page.AssertSays($"costs {Million("offshore-zone", "redispatch_cost"):N1} million for one offshore zone");
        page.AssertSays($"one offshore zone and {Million("home-market", "redispatch_cost"):N1} for");
        HybridAssetCountries("a zone per hub", "offshore-nodal");
        HybridAssetCountries("one offshore zone", "offshore-zone");
        HybridAssetCountries("home market", "home-market");
        var passes = Array.ConvertAll(new ResultFile("meshed/home-market/zones.csv")["margin_70_share"], share => 100 * share);
        page.AssertSays($"pass in {passes[0]:N0}%, {passes[1]:N0}% and {passes[2]:N0}% of hours");
        foreach (var name in (string[])["offshore-nodal", "offshore-zone"])
            Assert.All(new ResultFile($"meshed/{name}/zones.csv")["margin_70_share"], share => Assert.InRange(share, 1 - (1.5 / 8784), 1));
    }

    private void HybridAssetCountries(string label, string name)
    {
        foreach (var country in (string[])["A", "B", "C"])
        {
            string Million(string column) => Show(Read($"meshed/{name}/countries.csv", country, column) / 1e6, 0);
            var farms = "12".Sum(hub => Read($"meshed/{name}/farms.csv", $"owf-{country}{hub}", "market_revenue"));
            AssertRow($"{label}, {country}", null, Show(Read($"meshed/{name}/zones.csv", country, "mean_price"), 2),
                null, Million("consumer_payments"), null, Million("producer_surplus"), null, Show(farms / 1e6, 0));
        }
    }

    private void HybridAssetPrices()
    {
        void Prices(string label, string name, string[] hubs)
        {
            string At(int hour) => string.Join(", ", hubs.Select(hub =>
                Read($"prices/{name}/buses-marginal_price.csv", $"2015-01-01 0{hour}:00:00", hub).ToString("0.##", Invariant)));
            AssertRow(label, null, At(2), null, At(0));
        }

        Prices("a zone per hub", "offshore-nodal", Hubs);
        Prices("home market", "home-market", Hubs);
        Prices("one offshore zone", "offshore-zone", ["A1"]);
    }

    private void Kell()
    {
        void Row(string label, string table, string row, string column, bool percent = false)
        {
            var value = Read($"round-3/{table}.csv", row, column);
            AssertRow(label, null, percent ? Show(100 * value, 1) : Show(value, 2), null);
        }

        foreach (var year in (string[])["2023/24", "2024/25"])
        {
            Row($"mean price in {year}", "base/years", year, "mean_price");
            Row($"standard deviation in {year}", "base/years", year, "price_sd");
        }

        Row("Seagreen's median bid", "base/projects", "Seagreen", "bid_p50");
        Row("the same, expecting 10% higher prices", "optimistic-seagreen/projects", "Seagreen", "bid_p50");
        Row("Seagreen's chance then, %", "optimistic-seagreen/projects", "Seagreen", "win_probability", percent: true);
        Row("Sofia's chance, %", "base/projects", "Sofia", "win_probability", percent: true);
        Row("East Anglia 3's chance at +2.5, %", "base/strategy", "2.5", "win_probability", percent: true);
        AssertRow("East Anglia 3's best deviation", null, Show(Summary("round-3", "base", "best_deviation"), 1), null);
    }

    private void Kenis2024()
    {
        static double Loss(string folder, string name) =>
            100 * (1 - (Summary(folder, name, "welfare") / Summary(folder, "nodal", "welfare")));
        void Row(string label, string design)
        {
            double Figure(string column) => Summary("cheap", $"{design} electrolyser_cost_per_mw=50", column);
            var (price, revenue) = (Show(Figure("offshore_mean_price"), 1), Show(Figure(Revenue) / 1e6, 2));
            AssertRow(label, null, price, null, revenue, Show(Figure("link_mw"), 1));
            AssertRow(label, null, Show(Loss("small", design), 0), null, Show(Summary("small", design, "offshore_mean_price"), 1),
                null, Show(Summary("small", design, Revenue) / 1e6, 2));
        }

        Row("nodal", "nodal");
        Row("a zone per hub", "offshore-nodal");
        Row("one offshore zone", "offshore-zone");
        Row("home market", "home-market");
        page.AssertSays($"the home market loses at most {Loss("full", "home-market"):N1}%.");
        Assert.Equal(0, Loss("small", "home-market-large-links"), 6);
        Assert.Equal(Enumerable.Repeat(1.0, 12), new ResultFile("cheap/summary.csv")["optimal"]);
    }
}
