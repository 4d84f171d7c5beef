using System.Runtime.CompilerServices;
using Windfall.Grid;
using Windfall.Optimization;
using Windfall.Studies;

namespace Windfall.Cli;

/// <summary>
/// Clears a toy market on a spare core while the study is being read, so that the engine is compiled and the solver loaded by the time they
/// are needed. Compiling is a third of a short run.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();
    }

    private static void Run()
    {
        double[] wind = [.. Enumerable.Range(0, 48).Select(hour => hour % 5 / 4.0)];
        Bus[] buses = [new("a", "A"), new("b", "A"), new("c", "C"), new("hub", "A") { Offshore = true, OffshoreZone = "sea" }];
        var network = new Network([.. wind.Select(_ => new Snapshot(""))], buses)
        {
            Lines = [new("", 0, 1, 1, 1), new("", 1, 2, 1, 1), new("", 0, 2, 1, 1)],
            Links = [new("", 3, 0, 1) { MinPu = -1 }, new("", 3, 1, 1) { MinPu = -1 }],
            Generators = [new("", 3, 2) { MaxPu = wind }, new("", 3, 2) { MaxPu = wind }, new("", 2, 9) { MarginalCost = 1 }],
            Loads = [new("", 2, 4)],
        };
        try
        {
            new Simulation(new StudyCase("", network)).Run(NoSink.Instance, new RunOptions { Threads = 1 });
        }
        catch (SolverException)
        {
            // The real run meets the same fault, and reports it.
        }
    }
}
