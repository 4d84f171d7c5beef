using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class LaterPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task Intraday_prices_trades_and_adverse_flows_are_those_of_the_files()
    {
        await using var report = await OpenMinimal("""
            market.explicit_links = ["hub-B"]
            forecast = { wind_error = 0.15, trader_error = 0.4 }
            intraday.enabled = true
            """);
        var zones = Result("base/intraday.csv").OrderByDescending(row => double.Parse(row["price_gap"], null)).ToList();
        AssertClose(zones.Column("price_gap"), (await report.Download("intraday-zones")).Column("Mean distance (money/MWh)"));
        var prices = await report.Download("intraday-price");
        AssertClose(Result("base/zones-price_intraday.csv").Column("OBZ"), prices.Column("Intraday (money/MWh)"));
        AssertClose(Result("base/zones-price.csv").Column("OBZ"), prices.Column("Day-ahead (money/MWh)"));
        var adverse = Result("base/links-adverse_flow.csv").Column("hub-B");
        Assert.Contains(adverse, mw => mw > 0);
        var drawn = (await report.Download("explicit-flow")).Column("Of which against the prices (MW)");
        AssertClose(adverse, Array.ConvertAll(drawn, Math.Abs), 1e-3);
        AssertClose([adverse.Count(mw => mw > 0)], (await report.Download("explicit-links")).Column("Time against the prices (h)"));
        Assert.Contains("runs from the dearer to the cheaper zone", await report.Text("#findings"));
        Assert.Contains("Intraday trades", await report.Text("#farm-revenue .legend"));
        Assert.Contains(Result("base/constraints.csv"), row => (row["element"], row["kind"]) == ("hub-B", "nomination"));
        Assert.DoesNotContain("hub-B", await report.Text("#binding"));
        await report.UseEveryControl();
    }
}
