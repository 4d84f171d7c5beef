using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class ScorePageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task The_page_sets_observed_prices_beside_ours_and_traces_a_limit_on_a_net_position()
    {
        // Ours are 10 in A and 50 in B. A's real price is 12 in the first week and 30 in the second, and B's is 45.
        string[] hours = [.. Enumerable.Range(0, 336).Select(t => $"{new DateTime(2030, 1, 1).AddHours(t):yyyy-MM-dd HH:mm}")];
        Tool.Files.Write("grid/snapshots.csv", $"snapshot\n{string.Join('\n', hours)}\n");
        Tool.Files.Write("real.csv", $"time,A,B\n{string.Join('\n', hours.Select((hour, t) => $"{hour},{(t < 168 ? 12 : 30)},45"))}\n");
        Tool.Files.Write("grid/buses.csv", "name,zone\nA,A\nB,B\n");
        Tool.Files.Write("grid/generators.csv", "name,bus,p_nom,marginal_cost\ncheap,A,500,10\ndear,B,500,50\n");
        Tool.Files.Write("grid/links.csv", "name,bus0,bus1,p_nom,p_min_pu\ncable,A,B,400,-1\n");
        Tool.Files.Write("grid/loads.csv", "name,bus,p_set\nload,B,300\n");
        await using var report = await Open(["run", Tool.Files.Write("study.toml", """
            network = "grid"
            net_position.A.max_export_mw = 100
            observed = [{ file = "real.csv" }]
            """)]);

        AssertClose([11, 5], (await report.Download("price-scores")).Column("MAE (money/MWh)"));
        var curve = (await report.Download("score-duration")).Column("Observed (money/MWh)").ToArray();
        AssertClose([30, 12], [curve[0], curve[^1]]);
        Assert.Contains("Its MAE is 20.00", await report.Text("#score-week .says"));
        await report.Choose("#score-week", "Week", "2030-01-01 00:00, MAE 2.0");
        AssertClose(Enumerable.Repeat(12.0, 168), (await report.Download("score-week")).Column("Observed (money/MWh)"));
        await report.Choose("#score-week", "Zone", "B");
        AssertClose(Enumerable.Repeat(5.0, 24), (await report.Download("score-errors")).Column("Mean error (money/MWh)"));
        Assert.Contains("Net position of A", await report.Text("#limits"));
        await report.UseEveryControl();
    }
}
