namespace Windfall.Benchmarks;

/// <summary>The real year 2019: 13 zones with commitment, reservoirs and bids on support, scored and reported.</summary>
internal static class BackTestSuite
{
    public static void Run(Bench bench)
    {
        var run = bench.Tool(["run", Path.GetFullPath(Path.Combine("validation", "europe-2019", "study.toml"))], repeats: 1);
        bench.Report("2019: the whole year, with its report", run.Seconds, "s", atMost: 120);
        bench.Report("2019: peak memory", run.Megabytes, "MB");
        bench.Report("2019: the median zone's mean absolute error", run.Summary("base", "median_price_mae"), "EUR/MWh", atMost: 5.5);
    }
}
