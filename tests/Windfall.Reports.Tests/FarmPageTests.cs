using Windfall.Grid;
using Windfall.Reports.Data;
using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class FarmPageTests(Chromium chromium) : BrowserTests(chromium)
{
    // The farm sells 150, 900 and 1,000 MWh at 50, 20 and 0. So the fair strike is 25,500 / 2,050.
    [BrowserFact]
    public async Task A_farm_shows_the_strike_that_was_found_and_its_payments_over_time()
    {
        const double Strike = 25_500.0 / 2050;
        await using var report = await OpenMinimal("""
            [[case]]
            name = "fair"
            contract = [{ type = "two-sided", strike = "fair" }]
            """);
        Assert.Contains("a fair strike of 12.44 money/MWh in fair", await report.Text("#findings"));
        Assert.Contains("two-sided, strike 12.44 money/MWh (found: fair)", await report.Text("#farm-terms"));
        var revenue = await report.Download("farm-revenue");
        AssertClose([7500, 18_000, 0], revenue.Column("Market revenue (money)"));
        AssertClose([150 * (Strike - 50), 900 * (Strike - 20), 0], revenue.Column("Contract clawback (money)"), 0.06);
        AssertClose([0, 0, 1000 * Strike], revenue.Column("Contract top-up (money)"), 0.06);
        var offers = await report.Download("farm-offers");
        AssertClose([150, 900, 1200], offers.Column("Offered (MWh)"));
        AssertClose([150, 900, 1000], offers.Column("Cleared (MWh)"));

        var spread = Assert.Single(await report.Download("price-spread"));
        Assert.Equal(("0", "20", "50"), (spread["P5 (money/MWh)"], spread["P50 (money/MWh)"], spread["P95 (money/MWh)"]));
        var plants = await report.Download("plants");
        AssertClose([0, 20, 50], plants.Column("Marginal cost (money/MWh)"));
        AssertClose([750, 2050.0 / 3], [plants.Column("Available (MW)")[0], plants.Column("Sold (MW)")[0]], 0.06);
        AssertClose([4000], [plants.Column("Sold (MW)").Sum()], 0.2);
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task Days_add_up_to_the_farms_totals_with_storage_and_forecast_error()
    {
        await using var report = await Open(
        [
            "run", "--case", "offshore-zone", "--set", "snapshots.count=110", "--set", "forecast.wind_error=0.2",
            "--set", "forecast.imbalance_spread=15", "--set", "contract=[{ type = 'two-sided', strike = 60 }]",
        ]);
        var farm = Result("offshore-zone/farms.csv")[3];
        await report.Choose("#farm-earnings", "Farm", farm["name"]);
        var days = await report.Download("farm-revenue");
        Assert.Equal(5, days.Count);
        AssertClose([Number(farm["total_revenue"])], [days.Sum(day => Number(day.Values.Last()))], 1);
        Assert.Contains("Shorter than the others: 2030-01-05", await report.Text("#farm-revenue .note"));

        Assert.DoesNotContain("Dogger Bank", await report.Texts("#grid-map text"));
        await report.Choose("#grid-map", "Zoom to", "the offshore grid");
        Assert.Contains("Dogger Bank", await report.Texts("#grid-map text"));
    }

    [Theory]
    [InlineData(100, 1, true, "snapshot", 100)]
    [InlineData(2160, 1, true, "day", 90)]
    [InlineData(8760, 1, true, "month", 12)]
    [InlineData(2160, 2, true, "month", 6)]
    [InlineData(8760, 10, true, "weather year", 10)]
    [InlineData(1001, 1, false, "11 snapshots", 91)]
    public void Periods_cover_every_snapshot_once(int hours, int years, bool dated, string unit, int count)
    {
        var start = new DateTime(2030, 1, 1);
        Snapshot[] snapshots =
        [
            .. Enumerable.Range(0, hours * years).Select(t => new Snapshot($"{t}", 1, dated ? start.AddHours(t % hours) : null)
            {
                WeatherYear = years > 1 ? t / hours : null,
            }),
        ];
        var (found, periods) = FarmPeriods.Divide(snapshots);
        Assert.Equal((unit, count), (found, periods.DistinctBy(period => period.Label).Count()));
        Assert.Equal(Enumerable.Range(0, snapshots.Length), periods.SelectMany(p => Enumerable.Range(p.First, p.End - p.First)));
    }
}
