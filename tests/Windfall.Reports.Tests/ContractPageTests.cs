using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class ContractPageTests(Chromium chromium) : BrowserTests(chromium)
{
    // With 70% of its cables the farm sells 150, 700 and 700 MWh at 20, 0 and 0, and is kept out by 200 and 300 MW.
    [BrowserFact]
    public async Task Each_payer_shows_with_what_it_pays_and_a_cap_with_when_it_ran_out()
    {
        await using var report = await OpenMinimal("""
            flow_based.link_share = 0.7
            [[case]]
            name = "all"
            contract = [
              { type = "two-sided", strike = 50, share = 0.5, payment_cap = 20000 },
              { type = "ppa", price = 50, share = 0.2 },
              { type = "access-guarantee" },
            ]
            [[case]]
            name = "also"
            contract = [{ type = "access-guarantee" }]
            """);
        var payers = await report.Download("contract-payers");
        AssertClose([20_000, 0], payers.Column("Taxpayers (money)"));
        AssertClose([14_900, 0], payers.Column("Private buyers (money)"));
        AssertClose([25_000, 25_000], payers.Column("Grid users (money)"));
        Assert.Contains("What private buyers pay", await report.Text("#findings"));

        await report.Choose(".toolbar", "Case", "all");
        Assert.Contains("A cap of contract 1 first cuts a payment at 2030-01-01 02:00:00", await report.Text("#contract-list"));
        AssertClose([17_250, 0, 0], (await report.Download("contract-list")).Column("Beyond the caps (money)"));
        AssertClose([2], (await report.Download("curtailed-hours")).Column("Kept out by the grid (h)"));
        await report.UseEveryControl();
    }
}
