namespace Windfall.Benchmarks;

/// <summary>What the intraday market and explicit trading add to a year with forecast error, as a whole process.</summary>
internal static class IntradaySuite
{
    private static readonly string[] Errors = ["--no-report", "--set", "forecast.wind_error=0.1", "--set", "forecast.load_error=0.02"];

    public static void Run(Bench bench)
    {
        var year = bench.Case("thesis-year/market.toml");
        string[] zonal = ["run", year, "--case", "offshore-zone", .. Errors];
        var seconds = Compare(bench, "103 buses", zonal, repeats: 3);
        Compare(bench, "103 buses, nodal", ["run", year, "--case", "nodal", .. Errors], repeats: 3);
        Compare(bench, "103 buses, ten batteries", [.. zonal, "--set", StorageSuite.Batteries], repeats: 2);
        var europe = bench.Case("eur-year/coupled.toml");
        Compare(bench, "eur-year", ["run", europe, "--set", "market.design=home-market", .. Errors], repeats: 2);
        var nominated = bench.Tool([.. zonal, "--set", "market.explicit_links=['*']", "--set", "forecast.trader_error=0.1"]);
        bench.Report("103 buses: with every link explicit against without", nominated.Seconds / seconds, "times");
    }

    /// <summary>Returns the time without the intraday market.</summary>
    private static double Compare(Bench bench, string name, string[] command, int repeats)
    {
        var (without, with) = (bench.Tool(command, repeats), bench.Tool([.. command, "--set", "intraday.enabled=true"], repeats));
        bench.Report($"{name}: with the intraday market against without", with.Seconds / without.Seconds, "times", atMost: 1.5);
        return without.Seconds;
    }
}
