using System.Diagnostics;
using System.Text.Json.Nodes;
using Windfall.Formats.Markets;

namespace Windfall.Benchmarks;

/// <param name="Output">The results folder of the run.</param>
internal sealed record Measurement(double Seconds, double Megabytes, string Output)
{
    public double Summary(string caseName, string key) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Output, caseName, "summary.json")))![key]!.GetValue<double>();
}

/// <summary>
/// What the suites share: the reference cases, a scratch folder, the baseline, and a table of figures against their targets.
/// </summary>
internal sealed class Bench(string shared) : IDisposable
{
    private const int Repeats = 3;
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("windfall-benchmark-");
    private (double Seconds, double Cost)? bareLoop;
    private string[]? download;
    private int folders;

    public int Missed { get; private set; }

    /// <summary>The bare HiGHS loop on the 103-bus year, measured once in this run.</summary>
    public (double Seconds, double Cost) BareLoop => bareLoop ??= MeasureBareLoop();

    public string Case(string path) => Path.GetFullPath(Path.Combine(shared, "cases", path));

    public string NewFolder() => scratch.CreateSubdirectory($"{folders++}").FullName;

    /// <summary>Writes a file into a new folder and returns its path.</summary>
    public string Write(string name, string text)
    {
        var path = Path.Combine(NewFolder(), name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>The least time of a few calls, which is the one least disturbed by other work.</summary>
    public static double Time(Action action, int repeats = Repeats) => Enumerable.Range(0, repeats).Min(_ =>
    {
        var watch = Stopwatch.StartNew();
        action();
        return watch.Elapsed.TotalSeconds;
    });

    /// <summary>Runs the tool as a process of its own: the least time and the greatest peak memory of a few runs.</summary>
    /// <param name="program">If not given, the download's.</param>
    public Measurement Tool(string[] arguments, int repeats = Repeats, string[]? program = null) =>
        InTurns(repeats, (arguments, program))[0];

    /// <summary>The same for several commands, which take turns so that a slow minute of the machine falls on all.</summary>
    public Measurement[] InTurns(int repeats, params (string[] Arguments, string[]? Program)[] commands)
    {
        Measurement[] Round() => Array.ConvertAll(commands, command => RunOnce(command.Arguments, command.Program));
        var best = Round();
        for (var round = 1; round < repeats; round++)
        {
            foreach (var (i, run) in Round().Index())
            {
                Directory.Delete(run.Output, recursive: true);
                best[i] = new(Math.Min(best[i].Seconds, run.Seconds), Math.Max(best[i].Megabytes, run.Megabytes), best[i].Output);
            }
        }

        return best;
    }

    /// <summary>The peak memory, in MB, of reading and checking a study.</summary>
    public double Check(string study) => Once(["check", study]).Megabytes;

    /// <summary>Runs the tool once, with no results folder added to its arguments.</summary>
    public Measurement Once(string[] arguments, string[]? program = null) => Start(arguments, "", program);

    /// <summary>Prints a figure, and counts it as missed if it is beyond its target.</summary>
    public void Report(string what, double value, string unit, double? atMost = null, double? atLeast = null)
    {
        var (missed, target) = (value > atMost || value < atLeast, atMost ?? atLeast);
        Missed += missed ? 1 : 0;
        Console.WriteLine($"  {what,-68}{value,9:0.00} {unit,-7}{(target is null ? "" : $"target {target}{(missed ? "  MISSED" : "")}")}");
    }

    /// <summary>Prints a time as a multiple of the bare HiGHS loop's.</summary>
    public void ReportAgainstBareLoop(string what, double seconds, double atMost) =>
        Report($"{what}: time against the bare HiGHS loop", seconds / BareLoop.Seconds, "times", atMost);

    public void Dispose() => scratch.Delete(recursive: true);

    private Measurement RunOnce(string[] arguments, string[]? program)
    {
        var output = Path.Combine(NewFolder(), "out");
        return Start([.. arguments, "--out", output], output, program);
    }

    private Measurement Start(string[] arguments, string output, string[]? program)
    {
        program ??= download ??= Programs.Download(NewFolder());
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(program[0], [.. program[1..], .. arguments, "--quiet"]);
        var peak = 0L;
        do
        {
            // The system forgets a process's peak when it ends, so it is read while it runs.
            process.Refresh();
            peak = Math.Max(peak, PeakOf(process));
        }
        while (!process.WaitForExit(20));
        return process.ExitCode == 0
            ? new Measurement(watch.Elapsed.TotalSeconds, peak / 1e6, output)
            : throw new InvalidOperationException($"windfall {string.Join(' ', arguments)} ended with {process.ExitCode}.");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0;
        }
    }

    private (double Seconds, double Cost) MeasureBareLoop()
    {
        var loop = new BareHighsLoop(StudyFile.Load(Case("thesis-year/market.toml"), []).Cases[0].Case.Network);
        var cost = 0.0;
        var seconds = Time(() => cost = loop.Run());
        Report("the bare HiGHS loop: a nodal year", seconds, "s");
        return (seconds, cost);
    }
}
