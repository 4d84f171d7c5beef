namespace Windfall.Benchmarks;

/// <summary>The download against the first release, on that release's own inputs, from the start of the process to its end.</summary>
internal static class ReleaseSuite
{
    public static void Run(Bench bench)
    {
        var release = Programs.Release(bench.NewFolder());
        string Template(string name)
        {
            var folder = Path.Combine(bench.NewFolder(), name);
            bench.Once(["new", name, folder], release);
            return Path.Combine(folder, "study.toml");
        }

        (Measurement Then, Measurement Now) Compare(string what, string[] command, double target, int repeats)
        {
            var runs = bench.InTurns(repeats, (command, release), (command, null), (command, Programs.FromClone));
            var (then, now, clone) = (runs[0], runs[1], runs[2]);
            bench.Report($"{what}: time of the first release", then.Seconds, "s");
            bench.Report($"{what}: the download is faster by", then.Seconds / now.Seconds, "times", atLeast: target);
            bench.Report($"{what}: a clone is faster by", then.Seconds / clone.Seconds, "times");
            return (then, now);
        }

        foreach (var name in (string[])["nodal", "offshore-zone"])
            Compare($"103 buses, {name}", ["run", bench.Case("thesis-year/market.toml"), "--case", name], 2, repeats: 5);
        Compare("minimal", ["run", Template("minimal")], 3, repeats: 5);
        Compare("north-sea", ["run", Template("north-sea")], 3, repeats: 5);

        var (before, after) = Compare("dear links", ["invest", bench.Case("investment/invest-dear-links.toml")], 5, repeats: 1);
        var lost = Directory.GetDirectories(before.Output).Where(folder => File.Exists(Path.Combine(folder, "summary.json")))
            .Select(folder => Path.GetFileName(folder)).Max(name => before.Summary(name, "welfare") - after.Summary(name, "welfare"));
        bench.Report("dear links: most welfare that a plan has less", Math.Round(lost, 2), "EUR", atMost: 0);
    }
}
