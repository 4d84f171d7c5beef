using System.Collections.Concurrent;
using Windfall.Studies;

namespace Windfall.Auctions;

/// <summary>One bidder tries each of some deviations, while the others keep theirs.</summary>
internal sealed record Sweep(int Project, double[] Deviations);

/// <summary>What a pass over all runs found.</summary>
/// <param name="Bids">By project.</param>
/// <param name="Prices">By delivery year, and after those by segment.</param>
internal sealed record AuctionPass(AuctionTally Means, Histogram[] Bids, Histogram[] Prices);

/// <summary>Holds an auction many times. Nothing is kept of a run, and every pass meets the same draws.</summary>
internal sealed class MonteCarlo(Auction auction)
{
    /// <param name="deviations">By project, what it adds to its break-even strike.</param>
    public AuctionPass Pass(double[] deviations, Sweep? sweep, RunOptions options) =>
        Pass(deviations, sweep, options, (worker, run, tally) => worker.Hold(run, tally));

    /// <summary>A bidder's expected profit per MWh at each deviation, and nothing else.</summary>
    public double[] Profits(double[] deviations, Sweep sweep, RunOptions options) => Array.ConvertAll(
        Pass(deviations, sweep, options, (worker, run, tally) => worker.HoldForProfits(run, tally)).Means.Sweep,
        means => means[Measure.Profit] ?? 0);

    private AuctionPass Pass(double[] deviations, Sweep? sweep, RunOptions options, Action<AuctionWorker, int, AuctionTally> hold)
    {
        AuctionTally NewTally() => new(
            auction.Projects.Length, auction.Rules.Years.Length, sweep?.Deviations.Length ?? 0, auction.Division?.Segments.Length ?? 0);
        var (total, spare, workers) = (NewTally(), new ConcurrentBag<AuctionTally>(), new ConcurrentBag<AuctionWorker>());
        AuctionWorker NewWorker()
        {
            var worker = new AuctionWorker(auction, deviations, sweep);
            workers.Add(worker);
            return worker;
        }

        new BlockRunner(auction.Runs, options).Run(NewWorker, (worker, runs) =>
        {
            var tally = spare.TryTake(out var used) ? used : NewTally();
            foreach (var run in runs)
                hold(worker, run, tally);
            return () =>
            {
                total.Drain(tally);
                spare.Add(tally);
            };
        });

        var all = workers.ToArray();
        foreach (var (into, from) in all.Skip(1).SelectMany(other => all[0].Bids.Zip(other.Bids).Concat(all[0].Prices.Zip(other.Prices))))
            into.Add(from);
        return new(total, all[0].Bids, all[0].Prices);
    }
}
