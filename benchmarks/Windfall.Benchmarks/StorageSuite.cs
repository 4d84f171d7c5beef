namespace Windfall.Benchmarks;

/// <summary>The 103-bus year with ten batteries, three of them at hubs, against the same year without.</summary>
internal static class StorageSuite
{
    private static readonly string[] Buses = ["119", "120", "124", "43", "68", "46", "7", "79", "100", "118"];

    /// <summary>As <c>--set</c> takes them.</summary>
    public static string Batteries { get; } =
        $"battery=[{string.Join(", ", Buses.Select(bus => $"{{ name = 'b{bus}', bus = '{bus}', capacity_mw = 300, hours = 4 }}"))}]";

    public static void Run(Bench bench)
    {
        foreach (var name in new[] { "nodal", "offshore-zone" })
        {
            string[] command = ["run", bench.Case("thesis-year/market.toml"), "--case", name, "--no-report"];
            var (plain, stored) = (bench.Tool(command), bench.Tool([.. command, "--set", Batteries], repeats: 1));
            var quarter = bench.Tool([.. command, "--set", Batteries, "--set", "snapshots.count=2190"], repeats: 1);
            bench.Report($"{name}: time with storage against without", stored.Seconds / plain.Seconds, "times", atMost: 10);
            bench.Report($"{name}: peak memory", stored.Megabytes, "MB");
            bench.Report($"{name}: memory for 365 windows against 92", stored.Megabytes / quarter.Megabytes, "times", atMost: 1.25);
        }
    }
}
