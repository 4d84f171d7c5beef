using System.Globalization;
using Windfall.Formats.Markets;
using Windfall.Studies;
using Windfall.Tests;

namespace Windfall.Benchmarks;

/// <summary>
/// Coupled studies beside their whole LPs, which HiGHS solves with its own defaults on one core, and how their time grows.
/// </summary>
internal static class YearSuite
{
    public static void Run(Bench bench)
    {
        var (_, cost, seconds) = SolveWhole(bench, "eur-year");
        var run = bench.Tool(["run", bench.Case("eur-year/coupled.toml"), "--no-report"]);
        bench.Report("eur-year: the whole process against the whole LP", run.Seconds / seconds, "times", atMost: 0.25);
        bench.Report("eur-year: cost above the whole LP's", 100 * ((run.Summary("base", "total_cost") / cost) - 1), "%", atMost: 0.5);
        bench.Report("eur-year: peak memory", run.Megabytes, "MB", atMost: 400);
        CompareSmall(bench, "tied-month");
        CompareSmall(bench, "stressed-week");

        var folder = Path.Combine(bench.NewFolder(), "north-sea");
        bench.Once(["new", "north-sea", folder]);
        string[] northSea = ["run", folder];
        var plain = Path.Combine(bench.NewFolder(), "plain");
        bench.Once(["new", "hub-storage", plain]);
        string[] withoutStorage = [.. northSea, "--set", $"network={Path.Combine(plain, "network")}", "--set", "battery=[]"];
        var ratio = bench.Tool(northSea, repeats: 2).Seconds / bench.Tool(withoutStorage, repeats: 2).Seconds;
        bench.Report("the built-in study against the same on the plain grid", ratio, "times", atMost: 2);

        double Units(int count) => bench.Tool(
            ["run", bench.Write("study.toml", Batteries(Path.Combine(plain, "network"), count)), "--no-report"], repeats: 1).Seconds;
        bench.Report("1,000 storage units against 100, for four weeks", Units(1000) / Units(100), "times", atMost: 15);

        var year = StudyFile.Load(bench.Case("eur-year/coupled.toml"), []).Cases[0].Case;
        bench.Report("eur-year ten times over against once", Engine(Repeated(year, 10), 1) / Engine(year, 2), "times", atMost: 15);
    }

    /// <summary>Whole PyPSA networks.</summary>
    public static void RunCarriers(Bench bench)
    {
        foreach (var (name, share) in new[] { ("eur-france", 1), ("pypsa-seasons", 1 / 3.0) })
        {
            var (study, cost, seconds) = SolveWhole(bench, name, "carriers");
            var run = bench.Tool(["run", bench.Case($"{name}/carriers.toml"), "--no-report"]);
            bench.Report($"{name}: the whole process against the whole LP", run.Seconds / seconds, "times", Math.Round(share, 3));
            var clone = bench.Tool(["run", bench.Case($"{name}/carriers.toml"), "--no-report"], program: Programs.FromClone);
            bench.Report($"{name}: that of a clone against it", clone.Seconds / seconds, "times");
            bench.Report($"{name}: clearing against it", Engine(study, 3) / seconds, "times");
            bench.Report($"{name}: cost above the whole LP's", 100 * ((run.Summary("base", "total_cost") / cost) - 1), "%", atMost: 0.5);
        }
    }

    /// <summary>These take about as long as starting the tool, so both are timed in this process, without files.</summary>
    private static void CompareSmall(Bench bench, string name)
    {
        var (study, _, seconds) = SolveWhole(bench, name);
        bench.Report($"{name}: clearing against the whole LP", Engine(study, 3) / seconds, "times", atMost: 10);
        var run = bench.Tool(["run", bench.Case($"{name}/coupled.toml"), "--no-report"]);
        bench.Report($"{name}: the whole process against it", run.Seconds / seconds, "times");
        bench.Report($"{name}: windows with unsettled ties", run.Summary("base", "ties_unsettled"), "", atMost: 0);
    }

    private static (StudyCase Study, double Cost, double Seconds) SolveWhole(Bench bench, string name, string kind = "coupled")
    {
        var study = StudyFile.Load(bench.Case($"{name}/{kind}.toml"), []).Cases[0].Case;
        var (whole, cost) = (new WholeLp(study.Network, study.Market), 0.0);
        var seconds = Bench.Time(() => cost = whole.Solve()!.Value, repeats: 2);
        bench.Report($"{name}: the whole LP, at a cost of {cost.ToString("N0", CultureInfo.InvariantCulture)}", seconds, "s");
        return (study, cost, seconds);
    }

    private static double Engine(StudyCase study, int repeats) =>
        Bench.Time(() => new Simulation(study).Run(NoSink.Instance, new RunOptions()), repeats);

    private static StudyCase Repeated(StudyCase study, int times)
    {
        var count = study.Network.Snapshots.Length;
        T[] Over<T>(Func<int, T> value) => [.. Enumerable.Range(0, times * count).Select(t => value(t % count))];
        return study with
        {
            Network = study.Network.WithSnapshots(Over(t => study.Network.Snapshots[t]), series =>
                series.Varies ? Over(t => series[t]) : series),
        };
    }

    /// <summary>20 GW in all, of which no two units are alike.</summary>
    private static string Batteries(string network, int count)
    {
        var buses = File.ReadLines(Path.Combine(network, "buses.csv")).Skip(1).Select(row => row.Split(',')[0]).ToArray();
        var draws = new Draws(1);
        string Unit(int i) => FormattableString.Invariant($"""
            [[battery]]
            name = 'b{i}'
            bus = '{buses[(int)(draws.Uniform(4 * i) * buses.Length)]}'
            capacity_mw = {20_000.0 / count * (0.5 + draws.Uniform((4 * i) + 1)):0.00}
            hours = {1 + (7 * draws.Uniform((4 * i) + 2)):0.00}
            round_trip = {0.75 + (0.2 * draws.Uniform((4 * i) + 3)):0.000}

            """);
        return $"network = '{network}'\nmarket = {{ design = 'nodal', co2_price = 80 }}\nsnapshots.count = 672\n"
            + string.Concat(Enumerable.Range(0, count).Select(Unit));
    }
}
