using Windfall.Cli.Tests;
using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class OtherPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task An_auction_shows_the_figures_of_its_files()
    {
        await using var report = await Open(["auction", "--set", "runs=500"], width: 375);
        AssertClose(
            Result("summary.csv").Column("mean_price"), [.. (await report.Texts("#comparison td:nth-child(2)")).Select(Number)], 0.005);
        AssertClose(
            Result("base/years.csv").Column("mean_price"), (await report.Download("clearing-prices")).Column("Mean (GBP/MWh)")[..2]);
        var sweep = Result("base/strategy.csv");
        AssertClose(
            sweep.Column("expected_profit_per_mwh"), (await report.Download("expected-profit")).Column("Expected profit (GBP/MWh)"));
        AssertClose(
            sweep.Column("win_probability").Select(p => 100 * p),
            (await report.Download("win-probability")).Column("Chance of an award (%)"));
        await report.Choose(".toolbar", "Case", "optimistic-seagreen");
        AssertClose(
            Result("optimistic-seagreen/merit-order.csv").Column("bid_p50"),
            (await report.Download("merit-order")).Column("P50 (GBP/MWh)"));
        AssertClose(
            Result("optimistic-seagreen/bid-distribution.csv").Column("probability").Select(p => 100 * p),
            (await report.Download("bid-distribution")).Column("Runs (%)"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task An_auction_with_no_winner_says_so()
    {
        await using var report = await Open(
            ["auction", "--set", "runs=50", "--set", "rules.ceiling=1", "--set", "project.East Anglia 3.capacity_factor=0"]);
        Assert.Equal("No bid wins in any run.", await report.Text("#findings .lead"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task An_investment_shows_its_plan_its_gap_and_its_search()
    {
        const string Case = "home-market";
        await using var report = await Open(["invest", "--case", Case, "--set", "investment.method=benders"]);
        var (summary, assets) = (Result("summary.csv"), Result($"{Case}/investments.csv"));
        AssertClose(assets.Column("capacity"), (await report.Download("plan-map")).Column("Built (MW)"));
        Assert.Contains($"+{assets.Column("capacity")[0]:N0} MW", await report.Text("#plan-map .map"));
        AssertClose(summary.Column("gap"), (await report.Download("bound")).Column("Gap (money)"));
        AssertClose(
            Result($"{Case}/search.csv").Column("best_welfare").Select(best => best - summary.Column("welfare_bound")[0]),
            (await report.Download("search")).Column("Best so far (money)"));
        Assert.Contains("may not be optimal", await report.Text("#findings"));
        Assert.DoesNotContain("Others (money)", (await report.Download("welfare-split"))[0].Keys);
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task Names_stay_text()
    {
        const string Markup = "</script><img src=x onerror=console.log(1)>";
        Tool.Files.Write("odd/snapshots.csv", $"snapshot\n{Markup}\n@now\n");
        Tool.Files.Write("odd/buses.csv", $"name,zone,offshore\n{Markup},{Markup},False\n__proto__,{{a|b}},True\n");
        Tool.Files.Write("odd/links.csv", $"name,bus0,bus1,p_nom\n{Markup},__proto__,{Markup},50\n");
        Tool.Files.Write(
            "odd/generators.csv", $"name,bus,p_nom,marginal_cost\n=1+1,__proto__,80,0\n{Markup},__proto__,9,1\n<!--,{Markup},900,50\n");
        Tool.Files.Write("odd/loads.csv", $"name,bus,p_set\nload,{Markup},500\n");
        var study = Tool.Files.Write(
            "{{data}} &amp;.toml", $"network = 'odd'\n[[case]]\nname = '=1+1'\nmarket.design = 'nodal'\n[[case]]\nname = '{Markup}'\n");
        await using var report = await Open(["run", study]);
        Assert.Contains("{{data}} &amp;", await report.Page.GetTitleAsync());
        Assert.Equal(["=1+1", Markup], await report.Texts("#comparison td:first-child"));
        Assert.Equal(["'=1+1", Markup], (await report.Download("revenue")).Select(row => row["Farm"]));
        Assert.Equal(
            ["snapshot", "'=1+1 (money/MWh)"], (await report.Download("series"))[0].Keys.Take(2), StringComparer.OrdinalIgnoreCase);

        Assert.Contains("the domain is a line", await report.Text("#domain .says"));
        Assert.Equal([Markup], await report.Texts("#domain .binds"));

        // Tooltips are the one place where the chart library writes markup.
        foreach (var chart in await report.Page.QuerySelectorAllAsync(".chart"))
            await chart.HoverAsync();

        // Point at the bar, as a reader would. Whether the middle of so low a chart is on its plot or its axis hangs on the fonts.
        await report.Page.HoverAsync("#binding .chart path[fill^='#']");
        await report.Page.WaitForSelectorAsync("#binding .chart > div + div", new() { Visible = true });
        Assert.Contains(Markup, await report.Text("#binding .chart > div + div"));
        await report.UseEveryControl();
        Assert.Empty(await report.Texts("img"));
    }

    [BrowserFact]
    public async Task A_case_without_usable_data_keeps_its_totals_and_the_page_says_so()
    {
        string[] run = ["run", "--set", "snapshots.count=3"];
        Assert.Equal(0, Tool.Invoke([.. run, "--out", Tool.Results, "--case", "nodal", "--no-report"]).Code);
        Assert.Equal(0, Tool.Invoke([.. run, "--out", Tool.Results, "--case", "home-market", "--case", "offshore-nodal"]).Code);
        var damaged = Path.Combine(Tool.Results, "home-market", Data.PartFile.Market);
        var bytes = File.ReadAllBytes(damaged);
        bytes[^5] ^= 1;
        File.WriteAllBytes(damaged, bytes);

        await using var report = await Open([.. run, "--case", "offshore-zone"]);
        Assert.Equal(4, (await report.Texts("#comparison tbody tr")).Length);
        Assert.StartsWith("For nodal and home-market this page has only totals", await report.Text("#omissions"));
        await report.Choose(".toolbar", "Case", "offshore-nodal");
        Assert.Contains("offshore-nodal", await report.Text("#grid-map h3"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task A_hub_with_its_shores_coordinates_is_drawn_at_sea()
    {
        // As in PyPSA-Eur, each place also has a bus for hydrogen and one for batteries.
        string[] places = ["DE,10,51", "NL,5.5,52", "ES,-3.7,40.4"];
        var rows = places.SelectMany(_ => new[] { "", " H2", " battery" }, (place, kind) => $"{place[..2]}{kind},{place}\n");
        Tool.Files.Write("eur/buses.csv", $"name,country,x,y\n{string.Concat(rows)}");
        Tool.Files.Write("eur/generators.csv", "name,bus,p_nom,carrier\na,DE,9,offwind-ac\nb,NL,9,offwind-ac\nc,ES,9,offwind-dc\n");
        var study = Tool.Files.Write("eur.toml", "network = 'eur'\noffshore.generators = ['carrier=offwind*']\n");
        await using var report = await Open(["run", study]);
        var marks = await report.Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll("#grid-map .bus")].map((mark) => {
              const { x, y, width, height } = mark.getBBox();
              return document.querySelector("#grid-map .land").isPointInFill({ x: x + width / 2, y: y + height / 2 }) ? "land" : "sea";
            })
            """);
        Assert.Equal([.. Enumerable.Repeat("land", 9), "sea", "sea", "sea"], marks);
        Assert.Contains("open water for want of coordinates: 3 hubs", await report.Text("#grid-map .note"));
    }

    [BrowserFact]
    public async Task A_page_names_the_cases_that_it_lacks()
    {
        Tool.Run("--shard", "1/2");
        Assert.Equal(1, Cli.Tests.Tool.Invoke("merge", Tool.Results).Code);
        await using var report = await Open();
        Assert.Equal("Not finished, and so left out: home-market.", await report.Text("#unfinished"));
    }

    [BrowserFact]
    public async Task A_page_that_is_short_of_room_samples_the_snapshots_and_says_so()
    {
        // Counted beyond the page's own code, so that a longer script takes no room from the data.
        var limit = new Page("").FixedBytes + 150_000;
        var path = Path.Combine(Tool.New("north-sea"), "study.toml");
        var study = Formats.Markets.StudyFile.Load(
            path, ["snapshots.count=500"], new HashSet<string> { "nodal", "offshore-nodal", "offshore-zone", "home-market" });
        var provenance = Sweeps.Provenance.Of("run", path, [], []);
        var html = new HtmlReport(provenance, Tables.Output.CsvFormat.Instance) { LimitBytes = limit };
        new Formats.Markets.StudyRun(study, provenance, Tool.Results) { Report = html, Format = html.Format }.Execute(default);
        Assert.InRange(new FileInfo(Path.Combine(Tool.Results, HtmlReport.Name)).Length, 0.9 * limit, limit);

        await using var report = await Open();
        Assert.Matches(@"sample of the snapshots: \d+ in 500 for prices", await report.Text("#omissions"));
        var prices =
            Result("offshore-nodal/buses-marginal_price.csv").ToDictionary(row => row["snapshot"], row => Number(row["Dogger Bank"]));
        var kept = await report.Download("series");
        AssertClose(kept.Select(row => prices[row["Snapshot"]]), kept.Column("offshore-nodal (EUR/MWh)"));
        var map = await report.Download("grid-map");
        AssertClose([prices.Values.Average()], map.Where(row => row["Name"] == "Dogger Bank").Column("Price (EUR/MWh)"));
        await report.TypeSnapshot(prices.Keys.Except(kept.Select(row => row["Snapshot"])).First());
        Assert.Contains("the nearest to the chosen snapshot", await report.Text("#why .note"));
    }
}
