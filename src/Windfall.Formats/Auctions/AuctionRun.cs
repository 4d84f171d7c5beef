using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Formats.Auctions;

/// <summary>Runs the cases of an auction file.</summary>
internal sealed record AuctionRun(LoadedAuction File, Provenance Provenance, string Out)
    : CaseRun<AuctionCase>(File, File.Cases, Provenance, Out)
{
    // Of a case's progress, if it has a market to clear first.
    private const double MarketShare = 0.8;

    private const double FirstRoundShare = 0.3;

    // With fewer, a core does more for a case of its own.
    private const int RunsPerThread = 50_000;

    /// <summary>Told the outcome of the first case that is computed, once its files are written.</summary>
    public Action<AuctionOutcome>? Finished { get; init; }

    protected override RunFile[] RunFiles => Cases.Any(c => c.AllLinks.Any()) ? [DesignToStrike.File] : [];

    public static AuctionOutcome Hold(AuctionCase @case, ClearedMarkets markets, RunOptions options)
    {
        if (@case.Feedback is not { } feedback)
            return HoldOnce(@case, markets, options);
        return Feedback.Settle(
            HoldOnce(@case, markets, options.Part(0, FirstRoundShare)), feedback, options.Part(FirstRoundShare, 1 - FirstRoundShare));
    }

    protected override CaseWork Start(CancellationToken cancellation)
    {
        var markets = new ClearedMarkets(Selected);
        markets.Check(cancellation);
        return new((index, folder, options) =>
        {
            var outcome = Hold(Selected[index], markets, options);
            AuctionTables.Write(folder, Format, outcome);
            if (index == 0)
                Finished?.Invoke(outcome);
            return (Summary.Of(outcome.Case.Name, AuctionColumns.Summary, outcome), outcome.Warnings());
        })
        {
            Families = [.. Selected.Index().GroupBy(c => c.Item.AllLinks.FirstOrDefault()?.Case, c => c.Index).Select(f => f.ToArray())],
            ThreadsPerCase = Selected.Max(c => c.Auction.Runs) / RunsPerThread,
        };
    }

    protected override IEnumerable<(LoadedFile File, INamedCase Case)> DrawsOn(AuctionCase @case) =>
        @case.AllLinks.Select(link => ((LoadedFile)link.Study, (INamedCase)link.Case)).Distinct();

    protected override double Size(AuctionCase @case) => @case.Auction.Runs;

    private static AuctionOutcome HoldOnce(AuctionCase @case, ClearedMarkets markets, RunOptions options)
    {
        var (open, done) = (@case.AllLinks.Where(link => !markets.IsCleared(link)).DistinctBy(link => link.Case).ToList(), 0.0);
        foreach (var link in open)
        {
            markets.Of(link, options.Part(done, MarketShare / open.Count));
            done += MarketShare / open.Count;
        }

        var farms = Array.ConvertAll(@case.Links, own => Array.ConvertAll(own, link => markets.Of(link, options)));
        return AuctionOutcome.Of(@case, farms, options.Part(done, 1 - done));
    }
}
