using Windfall.Cli.Tests.Manual;

namespace Windfall.Cli.Tests;

public sealed class TenderedContractTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Under_denmarks_terms_at_the_hubs_price_the_farm_earns_its_strike_on_all_its_wind()
    {
        var outcome = Tool.Invoke("run", tool.New("capped-cfd"), "--out", tool.Results, "--no-report", "--set", "snapshots.count=24");
        Assert.True(outcome.Code == 0, outcome.Error);
        double PerMwh(string name) => Column($"{name}/farms", "total_revenue")[8] / Column($"{name}/farms", "available_mwh")[8];
        Assert.Equal(85, PerMwh("denmark"), 1e-6);
        Assert.True(PerMwh("home-reference") < 84);
    }

    [Fact]
    public void Cases_share_no_clearing_that_lacks_what_their_contracts_need()
    {
        // With 70% of its cables the farm is kept out by 200 and 300 MW. Plant B, at home in B, is paid 1 on each MWh.
        var study = tool.Files.Write("own.toml", """
            network = "network"
            flow_based.link_share = 0.7
            assessment.project.cable = { links = ["hub-B"], capex = 1, paid_by = { A = 1 } }
            [[case]]
            name = "plain"
            [[case]]
            name = "guarantee"
            contract = [{ type = "access-guarantee" }]
            [[case]]
            name = "ashore"
            contract = [{ type = "fixed-premium", strike = 1, farms = ["carrier=biomass"] }]
            """);
        Assert.Equal(0, Tool.Invoke("run", study, "--out", tool.Results, "--no-report", "--threads", "1").Code);
        Assert.Equal([0, 200, 300], Column("guarantee/farms-kept-out", "farm"));
        Assert.Equal(Column("plain/generators-p", "plant-B").Sum(), tool.Figure("ashore", "public_spending"), 1e-6);

        // Without the cable to B, it is kept out by 180 MW in two hours.
        Directory.Delete(tool.Results, recursive: true);
        var assessed = Tool.Invoke("assess", study, "--out", tool.Results, "--no-report");
        Assert.True(assessed.Code == 0, assessed.Error);
        double PerStudy(string name) => Column($"{name}/projects", "contract_payments_change")[0] * 3 / 8760;
        Assert.Equal(50 * (500 - 360), PerStudy("guarantee"), 1e-3);
        Assert.NotEqual(0, PerStudy("ashore"));
    }

    private double[] Column(string table, string column) => new ResultFile(Path.Combine(tool.Results, $"{table}.csv"))[column];
}
