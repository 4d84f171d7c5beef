using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

/// <summary>The sentences at the top, on the minimal study: in a zone of its own the farm sells 2,050 MWh for 25,500.</summary>
public sealed class FindingTests(Chromium chromium) : BrowserTests(chromium)
{
    // A tenth more load is 200 MW at 50 and 200 MW at 20, for three hours. No price moves.
    [BrowserFact]
    public async Task More_load_is_no_gain_to_consumers_or_countries()
    {
        await using var report = await OpenMinimal("""
            [[case]]
            name = "base"
            [[case]]
            name = "more"
            set.loads.load-A.p_set = 2200
            set.loads.load-B.p_set = 2200
            """);
        Assert.Contains("so none is best of all", await report.Text("#findings .lead"));
        Assert.Equal("In more, with 10.0% more load, consumers lose 42,000.", await report.Text("#gains .findings"));
        AssertClose([-30_000, -12_000], (await report.Download("country-gains")).Column("more (money)")[..2]);
        Assert.DoesNotContain("Welfare change", await report.Text("#comparison"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task A_tie_names_every_case_in_it()
    {
        await using var report = await OpenMinimal("""
            [[case]]
            name = "none"
            [[case]]
            name = "floor"
            contract = [{ type = "one-sided", strike = 50 }]
            [[case]]
            name = "strike"
            contract = [{ type = "two-sided", strike = 50 }]
            """);
        Assert.Contains(
            "the largest gain is 77,000, for offshore farms in floor and strike; "
            + "the largest loss is 77,000, for taxpayers in the same cases",
            await report.Text("#findings"));
    }

    [BrowserFact]
    public async Task Cases_are_ranked_only_among_those_that_assume_the_same()
    {
        await using var report = await OpenMinimal("""
            [matrix]
            set.generators.plant-A.marginal_cost = [50, 60]
            market.design = ["offshore-zone", "home-market"]
            """);
        Assert.DoesNotContain("highest", await report.Text("#findings"));
        Assert.Contains("marginal_cost = 60. Welfare is the same in both cases", await report.Text("#findings"));
    }

    [BrowserFact]
    public async Task An_asset_without_a_cost_is_not_said_to_pay()
    {
        await using var report = await OpenMinimal("""
            [[case]]
            name = "base"
            [[case]]
            name = "thicker"
            set.links.hub-A.p_nom = 1000
            """);
        Assert.StartsWith("Before the cost of the assets in which they differ, welfare is highest in thicker", await report.Text(".lead"));
        Assert.Contains("cannot say if they pay", await report.Text("#findings"));
    }

    [BrowserFact]
    public async Task An_auction_sets_its_bill_beside_the_rent_and_takes_each_contract_by_itself()
    {
        await using var report = await Open(
        [
            "auction", Path.Combine(Tool.New("design-to-strike"), "auction.toml"), "--set", "runs=20",
            "--set", "market.overrides=['snapshots.count=24']",
        ]);
        var cases = Result("summary.csv");
        var text = await report.Text("#findings");
        Assert.Contains("5 kinds of contract", text);
        Assert.Contains("while congestion rent changes by", text);
        Assert.DoesNotContain("The mean price awarded", text);
        var burdens =
            cases.ConvertAll(c => Number(c["bill_and_redispatch"]) - Number(c["congestion_rent"]) + Number(c["consumer_payments"]));
        AssertClose(burdens.Skip(1).Select(one => one - burdens[0]), (await report.Download("who-pays")).Column("In all (EUR)"), 0.01);
        var zonal = cases.Where(c => c["design"] == "offshore-zone").ToDictionary(c => c["contract"], c => Number(c["revenue_needed"]));
        Assert.Contains(FormattableString.Invariant($"financial by {Math.Abs(zonal["fixed-premium"] - zonal["financial"]):N2}"), text);
        AssertClose(
            cases.GroupBy(c => c["design"]).SelectMany(design => design).Select(c => Number(c["public_and_grid_cost"])),
            (await report.Download("cost-in-all")).Column("In all (EUR)"),
            0.01);
        AssertClose(
            Result($"{cases[0]["case"]}/sensitivity.csv").Take(3).Column("change_high"),
            (await report.Download("strike-sensitivity")).Column("Change at the higher (EUR/MWh)")[..3]);
        await report.UseEveryControl();
    }
}
