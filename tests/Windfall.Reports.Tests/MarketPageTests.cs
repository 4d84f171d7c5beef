using System.Text.RegularExpressions;
using Windfall.Cli.Tests;
using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class MarketPageTests(Chromium chromium) : BrowserTests(chromium)
{
    private static readonly string[] NorthSea = ["run", "--set", "snapshots.count=60"];

    [BrowserFact]
    public async Task The_figures_are_those_of_the_result_files()
    {
        await using var report = await Open(NorthSea);
        var summary = Result("summary.csv");
        AssertClose(
            summary.Column("offshore_mean_price"), [.. (await report.Texts("#comparison td:nth-last-child(2)")).Select(Number)], 0.005);
        AssertClose(summary.Column("congestion_rent"), (await report.Download("comparison")).Column("Congestion rent (EUR)"));
        AssertClose(
            Result("comparison.csv").Skip(1).Column("consumer_surplus_change"),
            (await report.Download("gains")).Column("Consumers (EUR)"),
            1e-3);
        var split = await report.Download("welfare-split");
        AssertClose(summary.Column("welfare"), [.. split.Select(row => row.Values.Skip(1).SkipLast(1).Sum(Number))], 1e-3);
        AssertClose(
            summary.Column("offshore_delivered_mwh"), (await report.Download("volumes")).Column("Delivered after redispatch (MWh)"));

        await report.Choose(".toolbar", "Case", "offshore-zone");
        await report.Choose("#duration", "Bus", "Hamburg (DE)");
        var prices = Result("offshore-zone/buses-marginal_price.csv").Column("Hamburg");
        AssertClose(prices, (await report.Download("series")).Column("offshore-zone (EUR/MWh)"));
        var curve = (await report.Download("duration")).Column("offshore-zone (EUR/MWh)");
        AssertClose([prices.Max(), prices.OrderDescending().ElementAt(29), prices.Min()], [curve[0], curve[250], curve[^1]]);
        AssertClose(
            [prices.Average()], (await report.Download("grid-map")).Where(row => row["Name"] == "Hamburg").Column("Price (EUR/MWh)"));
        var farms = Result("offshore-zone/farms.csv");
        AssertClose(farms.Column("total_revenue").OrderDescending(), (await report.Download("revenue")).Column("Total (EUR)"));
        AssertClose(
            [farms.Column("collapse_hours").Average() / 0.6],
            (await report.Download("price-classes")).Where(row => row["Case"] == "offshore-zone").Column("Collapse (%)"));
        Assert.Equal(
            Result("offshore-zone/constraints.csv").CountBy(row => row["element"])
                .ToDictionary(limit => limit.Key, limit => (double)limit.Value),
            (await report.Download("binding")).ToDictionary(row => row["Limit"], row => Number(row["Binding (h)"])));

        var flows = Result("offshore-zone/lines-p0.csv")[17];
        await report.TypeSnapshot(flows["snapshot"]);
        await report.Choose("#grid-map", "Show", "the chosen snapshot");
        var lines = (await report.Download("grid-map")).FindAll(row => row["Kind"] == "line");
        AssertClose(
            lines.Select(line => 100 * Math.Abs(Number(flows[line["Name"]])) / Number(line["Rating (MW)"])),
            lines.Column("Loading (%)"),
            0.501);
        Assert.Single(await report.Texts("#grid-map .land"));
        Assert.Empty(await report.Texts("#omissions"));
    }

    [BrowserFact]
    public async Task A_price_is_explained_as_the_command_explains_it()
    {
        await using var report = await Open([.. NorthSea, "--case", "nodal", "--case", "offshore-zone"]);
        var parts = 0;
        foreach (var name in new[] { "nodal", "offshore-zone" })
        {
            await report.Choose(".toolbar", "Case", name);
            var prices = Result($"{name}/buses-marginal_price.csv");
            var bids = Result($"{name}/marginal-orders.csv").ToLookup(row => row["snapshot"], row => Number(row["price"]));
            var buses = await report.Texts("#why [name=Bus] option");

            // A price that is no marginal order's bid must hang on a limit.
            var limited = prices
                .SelectMany(row => buses.Select(bus => (bus, Label: row["snapshot"], Price: Number(row[bus.Split(" (")[0]]))))
                .Where(at => bids[at.Label].All(bid => Math.Abs(bid - at.Price) > 0.1)).Select(at => (at.bus, at.Label)).ToList();
            for (var i = 0; i < 8; i++)
            {
                var (bus, label) =
                    i < 3 ? (buses[^(1 + (15 * i))], prices[(20 * i) + 5]["snapshot"]) : limited[(i - 3) * limited.Count / 5];
                await report.TypeSnapshot(label);
                await report.Choose("#why", "Bus", bus);
                var rows = await report.Download("why");
                var amounts = rows.Column("Amount (EUR/MWh)");
                var told = Tool.Invoke("explain", Tool.Results, "--case", name, "--zone", bus.Split(" (")[0], "--snapshot", label).Out
                    .Split("Also marginal")[0];
                AssertClose(
                    Regex.Matches(told, @"^[ =]+([-+]?[\d,]+\.\d\d)  ", RegexOptions.Multiline).Select(m => Number(m.Groups[1].Value)),
                    amounts,
                    0.00501);
                AssertClose([amounts[^1]], [amounts[..^1].Sum()], 1e-3);
                Assert.All(rows[1..^1], row => Assert.Contains(row["Part"].Replace("Limit: ", "").Replace("Passing ", ""), told));
                parts += rows.Count - 2;
            }
        }

        Assert.True(parts > 8, $"Only {parts} parts of these prices hang on a limit: too few to test anything.");
    }

    [BrowserFact]
    public async Task Clicking_the_series_explains_that_hour()
    {
        await using var report = await Open([.. NorthSea, "--case", "offshore-zone"]);
        var prices = Result("offshore-zone/zones-price.csv");
        await report.TypeSnapshot(prices[0]["snapshot"]);
        await report.Page.ClickAsync("#series .chart");
        await report.Page.WaitForFunctionAsync(
            "(first) => !document.querySelector('#why h3').textContent.endsWith(first)", prices[0]["snapshot"]);
        var title = await report.Text("#why h3");
        var clicked = prices.FindIndex(row => title.EndsWith(row["snapshot"], StringComparison.Ordinal));
        Assert.InRange(clicked, 25, 32);
        Assert.StartsWith($"Why {Number(prices[clicked]["North Sea"]):0.00} in North Sea?", title);
        await report.Page.ClickAsync("[name=next]");
        Assert.EndsWith(prices[clicked + 1]["snapshot"], await report.Text("#why h3"));
    }

    // Of each MW from A to C, two thirds take the direct line. So the three limits are |2a + b|, |a + 2b| and |a − b| ≤ 300.
    [BrowserFact]
    public async Task The_domain_of_a_triangle_is_its_hexagon()
    {
        Tool.Files.Write("triangle/buses.csv", "name,zone\nA,A\nB,B\nC,C\n");
        Tool.Files.Write("triangle/lines.csv", "name,bus0,bus1,x,s_nom\nAB,A,B,1,100\nBC,B,C,1,100\nAC,A,C,1,100\n");
        Tool.Files.Write("triangle/generators.csv", "name,bus,p_nom,marginal_cost\na,A,900,10\nb,B,900,40\nc,C,900,50\n");
        Tool.Files.Write("triangle/loads.csv", "name,bus,p_set\nload,C,500\n");
        await using var report = await Open(["run", Tool.Files.Write("triangle.toml", "network = 'triangle'")]);
        await report.Choose("#domain", "Across", "A");
        await report.Choose("#domain", "Up", "B");
        var edges = (await report.Download("domain")).Select(row =>
            $"{row["Edge"][3..]} {Math.Round(Number(row["From: A (MW)"])) + 0.0} {Math.Round(Number(row["From: B (MW)"])) + 0.0}");
        Assert.Equal(
            ["AB -100 200", "AB 100 -200", "AC (binding) 200 -100", "AC -200 100", "BC -100 -100", "BC 100 100"],
            edges.Order(StringComparer.Ordinal));
        Assert.Contains("clears at 150 MW in A and 0 MW in B. Binding: AC.", await report.Text("#domain .says"));
        Assert.Contains("the layout is automatic", await report.Text("#grid-map"));
        await report.UseEveryControl();

        // Should AC fail, all that A sends takes AB, so it may send only 100 MW.
        await using var secure = await Open(["run", Tool.Files.PathOf("triangle.toml"), "--set", "flow_based.contingencies=n-1"]);
        Assert.Contains(" fails", await secure.Text("#domain .binds"));
        Assert.Contains("clears at 100 MW in A", await secure.Text("#domain .says"));
    }

    // The market maximises welfare over the domain. So where the three zones' prices differ, it must clear on an edge.
    [BrowserFact]
    public async Task The_market_clears_on_the_edge_of_its_domain_where_prices_differ()
    {
        await using var report = await Open([.. NorthSea, "--case", "offshore-nodal"]);
        string[] zones = ["Dogger Bank", "NO", "DE"];
        foreach (var (control, zone) in new[] { "Across", "Up", "Balanced by" }.Zip(zones))
            await report.Choose("#domain", control, zone);
        var apart =
            Result("offshore-nodal/zones-price.csv").FindAll(row => zones.Max(z => Number(row[z])) - zones.Min(z => Number(row[z])) > 1);
        Assert.True(apart.Count > 20);
        foreach (var row in apart.Where((_, i) => i % 5 == 0))
        {
            await report.TypeSnapshot(row["snapshot"]);
            Assert.NotEmpty(await report.Texts("#domain .binds"));
        }
    }

    [BrowserFact]
    public async Task Contracts_show_on_a_phone_and_in_print()
    {
        await using var report =
            await Open(["run", Path.Combine(Tool.New("cfd-study"), "study.toml"), "--set", "snapshots.count=24"], width: 375);
        await report.Choose(".toolbar", "Case", "one-sided");
        var farms = Result("one-sided/farms.csv");
        AssertClose(farms.Column("top_up").Order(), [.. (await report.Download("revenue")).Column("Contract top-up (EUR)").Order()]);
        await report.Choose("#revenue-spread", "Farm", farms[2]["name"]);
        var spread = (await report.Download("revenue-spread")).Single(row => row["Case"] == "one-sided");
        AssertClose([Number(farms[2]["revenue_sd_hour"])], [Number(spread["Plus one deviation (EUR)"]) - Number(spread["Mean (EUR)"])]);
        await report.UseEveryControl();

        await report.Page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
        Assert.True(await report.Page.EvaluateExpressionAsync<bool>("""
            [...document.querySelectorAll("select, button")].every((control) => !control.checkVisibility())
              && [...document.querySelectorAll(".chart svg")].every((chart) => chart.getBoundingClientRect().height > 50)
            """));
    }
}
