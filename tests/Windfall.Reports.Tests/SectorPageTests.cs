using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class SectorPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task Converters_stores_commitment_and_limits_show_and_other_carriers_stay_off_the_map()
    {
        // Gas costs 20, and 30 with the limit on it, since the 100 MWh that the plant makes of it replace oil at 60.
        Tool.Files.Write("grid/buses.csv", "name,carrier,zone\ngas,gas,\nA,AC,A\nspare,H2,\nB,AC,B\n");
        Tool.Files.Write("grid/snapshots.csv", "snapshot\nfirst\nsecond\n");
        Tool.Files.Write("grid/generators.csv", """
            name,bus,carrier,p_nom,marginal_cost,e_sum_max,committable,stand_by_cost
            well,gas,gas,1000,20,200,False,0
            oil,A,oil,200,59,,True,200
            """);
        Tool.Files.Write("grid/links.csv", "name,bus0,bus1,p_nom,efficiency\nCCGT,gas,A,400,0.5\ncable,A,B,100,1\n");
        Tool.Files.Write("grid/stores.csv", "name,bus,e_nom,e_initial,e_min_pu\ncavern,gas,10,10,1\n");
        Tool.Files.Write("grid/loads.csv", "name,bus,p_set\nload,B,80\n");
        await using var report = await Open(["run", Tool.Files.Write("study.toml", "network = 'grid'\nmarket.design = 'home-market'")]);

        Assert.Equal(["A", "B", "cable"], (await report.Download("grid-map")).Select(row => row["Name"]));
        Assert.Equal(["cable: 80% of 100 MW"], await report.Texts("#grid-map path[stroke-dasharray] title"));
        AssertClose([100, 60], (await report.Download("carriers")).Column("Output (MWh)"), 1e-3);
        var converters = await report.Download("converters");
        AssertClose([200], converters.Column("Taken in (MWh)"), 1e-3);
        AssertClose([100], converters.Column("Electricity made, or used if negative (MWh)"), 1e-3);
        var flow = Result("base/links-p0_day_ahead.csv").Column("CCGT");
        AssertClose(flow, (await report.Download("converter-flow")).Column("Taken in (MW)"), 1e-3);
        AssertClose([30], (await report.Download("carrier-prices")).Column("Mean (money/unit)"));
        AssertClose([10], (await report.Download("study-limits")).Column("Price (money/unit)"));
        AssertClose([10, 10], (await report.Download("stored")).Column("Stored (MWh)"));
        var online = Result("base/generators-status.csv").Column("oil").Select(share => 200 * share);
        AssertClose(online, (await report.Download("commitment")).Column("Online (MW)"), 1e-3);
        Assert.Contains("The bid of CCGT is made of 60.00 for 2 per MWh at gas, priced 30.00.", await report.Text("#why .findings"));
        await report.UseEveryControl();
    }
}
