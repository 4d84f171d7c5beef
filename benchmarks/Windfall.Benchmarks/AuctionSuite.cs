using Windfall.Auctions;
using Windfall.Formats.Auctions;
using Windfall.Studies;

namespace Windfall.Benchmarks;

/// <summary>Allocation Round 3. Ratios of time are taken inside one process, so that no start-up flatters them.</summary>
internal static class AuctionSuite
{
    private const int Runs = 100_000;

    public static void Run(Bench bench)
    {
        var path = bench.Case("ar3/auction.toml");
        var auction = AuctionFile.Load(path, [$"runs={Runs}"]).Cases[0].Auction;
        static double Time(Auction one) => Bench.Time(() => _ = new AuctionResult(one, new RunOptions { Threads = 1 }));

        // The first calls pay for compiling.
        Time(auction);
        var (swept, plain) = (Time(auction), Time(auction with { Strategy = new([]) }));
        bench.Report($"{Runs:N0} runs with the sweep, on one thread", swept, "s");
        bench.Report($"the sweep of {auction.Strategy.Deviations.Length} deviations, against none", swept / plain, "times", atMost: 3);
        bench.Report("ten times the runs", Time(auction with { Runs = 10 * Runs }) / swept, "times", atMost: 12);
        var some = Time(Crowded(auction, 20));
        bench.Report("ten times the projects", Time(Crowded(auction, 200)) / some, "times", atMost: 12);

        Measurement Tool(int runs) => bench.Tool(["auction", path, "--case", "base", "--set", $"runs={runs}"]);
        var (few, many) = (Tool(Runs), Tool(10 * Runs));
        bench.Report($"the tool at {Runs:N0} runs", few.Seconds, "s");
        bench.Report("its memory", few.Megabytes, "MB");
        bench.Report("the tool at ten times the runs", many.Seconds / few.Seconds, "times", atMost: 12);
        bench.Report("its memory, against the first", many.Megabytes / few.Megabytes, "times", atMost: 1.1);
    }

    /// <summary>Each project so many times over, with as many times the capacity on offer.</summary>
    private static Auction Crowded(Auction auction, int copies) => auction with
    {
        Runs = 2000,
        Projects = [.. Enumerable.Range(0, copies).SelectMany(copy => auction.Projects.Select(p => p with { Name = $"{p.Name} {copy}" }))],
        Rules = auction.Rules with
        {
            Years = Array.ConvertAll(auction.Rules.Years, year => year with { CapacityMw = copies * year.CapacityMw }),
        },
    };
}
