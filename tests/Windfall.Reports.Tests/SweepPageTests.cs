using Windfall.Cli.Templates;
using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

/// <summary>On the minimal study, whose farm sells 150 MWh at the cost of plant A and 900 MWh at that of plant B.</summary>
public sealed class SweepPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task A_sweep_has_a_line_for_each_case_and_shows_all_its_rows()
    {
        await using var report = await OpenMinimal("""
            title = "<b>Gas</b>"
            description = "<i>Synthetic.</i>"
            currency = "$&<u>"
            [matrix]
            set.generators.plant-A.marginal_cost = [30, 40, 50, 60, 70, 80, 90, 100, 110, 120]
            [[case]]
            name = "zone"
            description = "<img src=x>"
            [[case]]
            name = "home"
            market.design = "home-market"
            """);
        Assert.Equal(("<b>Gas</b>", "<i>Synthetic.</i>"), (await report.Text("h1"), await report.Text(".description")));
        Assert.StartsWith("<b>Gas</b>", await report.Page.GetTitleAsync());
        Assert.Contains(": <img src=x>", await report.Text("#cases"));
        Assert.Equal(["zone", "home"], await report.Texts("#sweep .legend > span"));

        await report.Choose("#sweep", "Of", "farm");
        await report.Choose("#sweep", "Result", "market_revenue");
        var costs = Enumerable.Range(3, 10).Select(tens => 10.0 * tens).ToList();
        AssertClose(
            [.. costs.Select(cost => (150 * cost) + 18_000), .. costs.Select(cost => 2250 * cost)],
            (await report.Download("sweep")).Column("market_revenue of farm ($&<u>)"));

        Assert.True(await report.Page.EvaluateExpressionAsync<bool>(
            "[document.querySelector('#comparison .scroll')].every((box) => box.scrollHeight <= box.clientHeight)"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task A_tornado_has_the_longest_bar_first_and_draws_are_no_part_of_it()
    {
        await using var report = await OpenMinimal(
            """
            [sensitivity]
            set.generators.plant-A.marginal_cost = [40, 70]
            set.generators.plant-B.marginal_cost = [10, 25]
            [draws]
            count = 5
            scale.loads."*".p_set = [0.9, 1.1]
            """,
            width: 375);
        var bars = await report.Download("tornado");
        Assert.Equal(["set.generators.plant-B.marginal_cost", "set.generators.plant-A.marginal_cost"], bars.Select(bar => bar["Key"]));
        AssertClose([-9000, -1500], bars.Column("Change at the lower (money)"));
        AssertClose([4500, 3000], bars.Column("Change at the higher (money)"));

        await report.Choose("#sweep", "Along", "scale.loads.*.p_set");
        await report.Choose("#sweep", "Result", "welfare");
        Assert.Contains("Over 5 random draws", await report.Text("#sweep .findings"));
        Assert.Contains("more load shows as a gain", await report.Text("#sweep .note"));
        await report.UseEveryControl();
    }

    // The electrolyser takes the 200 MWh that hour 3 curtails, which are worth 2,000 to it. Three hours of its cost are 6,000.
    [BrowserFact]
    public async Task Assets_are_ranked_net_of_their_cost()
    {
        await using var report = await OpenMinimal("""
            [[case]]
            name = "without"
            [[case]]
            name = "hydrogen"
            electrolyser = [{ name = "e", bus = "hub", capacity_mw = 200, willingness_to_pay = 10, cost_per_mw_year = 87600 }]
            """);
        Assert.Equal(
            "Net of what the added assets cost, welfare is highest in without. That is 4,000 above hydrogen.", await report.Text(".lead"));
        Assert.Contains("gains 2,000 of welfare and its assets cost 6,000 more: −4,000 net", await report.Text("#findings"));
        AssertClose([0, -4000], (await report.Download("comparison")).Column("Net of added assets (money)"));
    }

    [Fact]
    public void Every_template_tells_its_readers_what_is_synthetic() => Assert.All(Template.All, template =>
    {
        var text = File.ReadAllText(Path.Combine(Windfall.Tests.Repository.Root, "examples", template.Name, template.Start.File));
        Assert.Contains("synthetic", text.Split("\ndescription = \"\"\"")[1].Split("\"\"\"")[0]);
    });
}
