using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tests;

namespace Windfall.Benchmarks;

/// <summary>A synthetic grid of 3,000 buses and 30 zones through base case, day-ahead market and redispatch.</summary>
internal static class ScaleSuite
{
    private const int Week = 168;

    public static void Run(Bench bench)
    {
        // The first call pays for compiling.
        TimeLattice(20, 10);
        bench.Report("a snapshot of 200 zones with tied bids, against 60", TimeLattice(20, 10) / TimeLattice(10, 6), "times", atMost: 6);

        var week = Study(bench, Week);
        var intact = bench.Tool(["run", week, "--no-report"], repeats: 1);
        var secure = bench.Tool(["run", week, "--no-report", "--set", "flow_based.contingencies=n-1"], repeats: 1);
        foreach (var (name, run) in new[] { ("a week", intact), ("a week under N-1", secure) })
        {
            bench.ReportAgainstBareLoop(name, run.Seconds, atMost: 200);
            bench.Report($"{name}: peak memory", run.Megabytes, "MB", atMost: 2000);
        }

        var longer = Study(bench, 10 * Week);
        var ten = bench.Tool(["run", longer, "--no-report"], repeats: 1);
        bench.Report("ten weeks against one: time", ten.Seconds / intact.Seconds, "times", atMost: 12);
        bench.Report("ten weeks against one: more memory", ten.Megabytes - intact.Megabytes, "MB");
        bench.Report("ten weeks against one: more memory only to read the input", bench.Check(longer) - bench.Check(week), "MB");
    }

    /// <summary>A lattice of zones that trade over links, whose plants have only three costs, in this process.</summary>
    private static double TimeLattice(int across, int down)
    {
        var (random, count) = (new Random(1), across * down);
        double[] Daily(double peak) => [.. Enumerable.Range(0, Week).Select(t => peak * (0.8 - (0.2 * Math.Cos(t * Math.Tau / 24))))];
        var zones = Enumerable.Range(0, count).ToList();
        var pairs = zones.Where(z => z % across > 0).Select(z => (z - 1, z))
            .Concat(zones.Skip(across).Select(z => (z - across, z)));
        var network = new Network(
            [.. Enumerable.Range(0, Week).Select(t => new Snapshot($"{t}"))], [.. zones.Select(z => new Bus($"b{z}", $"Z{z}"))])
        {
            Links = [.. pairs.Select(p => new Link($"{p.Item1}-{p.Item2}", p.Item1, p.Item2, 100 * random.Next(1, 5)) { MinPu = -1 })],
            Generators =
                [.. zones.Select(z => new Generator($"g{z}", z, 100 * random.Next(3, 10)) { MarginalCost = 10 + (35 * random.Next(3)) })],
            Loads = [.. zones.Select(z => new Load($"d{z}", z, Daily(random.Next(100, 500))))],
        };
        var study = new StudyCase("zones", network) { Market = new() { Design = Design.HomeMarket } };
        return Bench.Time(() => new Simulation(study).Run(NoSink.Instance, new RunOptions { Threads = 1 }));
    }

    private static string Study(Bench bench, int snapshots)
    {
        var path = bench.Write("study.toml", "network = 'network'\nredispatch.markup = 1000\nflow_based.cne_threshold = 0.05\n");
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(path)!, "network"));
        NetworkFolder.Write(folder.FullName, SyntheticGrid.Create(6, 5, snapshots));
        return path;
    }
}
