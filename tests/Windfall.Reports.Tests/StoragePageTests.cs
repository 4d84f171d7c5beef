using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class StoragePageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task A_battery_shows_its_profit_its_charge_and_the_price_it_sets()
    {
        Tool.Files.Write("grid/buses.csv", "name,zone\nA,A\n");
        Tool.Files.Write("grid/snapshots.csv", "snapshot\nnight\npeak\n");
        Tool.Files.Write("grid/generators.csv", "name,bus,p_nom,marginal_cost\ncheap,A,100,10\ndear,A,100,50\n");
        Tool.Files.Write("grid/loads.csv", "name,bus\nload,A\n");
        Tool.Files.Write("grid/loads-p_set.csv", "snapshot,load\nnight,10\npeak,120\n");
        var study = Tool.Files.Write("study.toml", """
            network = "grid"
            [[case]]
            name = "small"
            battery = [{ name = "cells", bus = "A", capacity_mw = 20, hours = 4, round_trip = 0.25 }]
            [[case]]
            name = "large"
            battery = [{ name = "cells", bus = "A", capacity_mw = 100, hours = 4, round_trip = 0.25 }]
            """);
        await using var report = await Open(["run", study]);

        // The small one buys 20 MWh at 10, holds 10 and sells 5 at 50.
        AssertClose([2.5, 0], (await report.Download("flexibility")).Column("Profit per MW (money/MW)"));
        await report.Choose(".toolbar", "Case", "small");
        AssertClose([10, 0], (await report.Download("stored")).Column("Stored (MWh)"));

        // The large one displaces all dear power, so its bid of 10 / 0.25 is the price.
        await report.Choose(".toolbar", "Case", "large");
        await report.TypeSnapshot("peak");
        Assert.Contains("cells (storage) in A is marginal at 40.00", await report.Text("#why .says"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task Designs_are_not_ranked_by_the_error_of_their_windows()
    {
        await using var report = await Open(
            ["run", "--set", "snapshots.count=700", "--case", "nodal", "--case", "offshore-zone-perfect", "--case", "home-market-perfect"]);
        Assert.Contains("Welfare is the same in all 3 cases, within the error of clearing storage", await report.Text("body"));
    }

    [BrowserFact]
    public async Task Imbalance_is_part_of_revenue_and_the_parties_still_add_up()
    {
        await using var report = await Open(
        [
            "run", "--case", "offshore-zone", "--set", "snapshots.count=48",
            "--set", $"network={Path.Combine(Tool.New("cfd-study"), "network")}", "--set", "battery=[]",
            "--set", "forecast.wind_error=0.2", "--set", "forecast.imbalance_spread=15",
        ]);
        var farms = Result("offshore-zone/farms.csv").OrderByDescending(farm => Number(farm["total_revenue"]));
        AssertClose(farms.Column("imbalance_payments"), (await report.Download("revenue")).Column("Imbalance settlement (EUR)"));
        Assert.DoesNotContain("Others (EUR)", (await report.Download("welfare-split"))[0].Keys);
        Assert.Empty(await report.Texts("#flexible:not([hidden])"));
    }
}
