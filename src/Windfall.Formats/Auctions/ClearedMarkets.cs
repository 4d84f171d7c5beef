using System.Collections.Concurrent;
using Windfall.Formats.Markets;
using Windfall.Studies;

namespace Windfall.Formats.Auctions;

/// <summary>Clears each market of a run once, for all the projects and auction cases that use it, and keeps only their earnings.</summary>
internal sealed class ClearedMarkets(IEnumerable<AuctionCase> cases)
{
    private readonly MarketLink[] links = [.. cases.SelectMany(c => c.AllLinks).Distinct()];
    private readonly ConcurrentDictionary<MarketLink, MarketFarm> farms = [];
    private int clearings;

    public int Clearings => clearings;

    public void Check(CancellationToken cancellation)
    {
        foreach (var link in links.DistinctBy(link => link.Case))
        {
            cancellation.ThrowIfCancellationRequested();
            StudyRun.Prepare(link.Study, link.Case.Case);
        }
    }

    public bool IsCleared(MarketLink link) => farms.ContainsKey(link);

    public MarketFarm Of(MarketLink link, RunOptions options)
    {
        if (farms.TryGetValue(link, out var known))
            return known;
        var cleared = StudyRun.Prepare(link.Study, link.Case.Case).Clear(NoSink.Instance, options);
        Interlocked.Increment(ref clearings);
        List<MarketFarm> settled = [];
        foreach (var users in links.Where(other => other.Case == link.Case || other.Case.Case.ClearsLike(link.Case.Case))
            .GroupBy(l => l.Case))
        {
            try
            {
                settled.AddRange(MarketFarm.Settle([.. users], users.Key.Case.Contracts, cleared, options.Cancellation));
            }
            catch (InputException) when (users.Key != link.Case)
            {
                // It is another case's fault, which that case meets in its turn.
            }
        }

        foreach (var farm in MarketFarm.WithBadYears(settled, cleared.Ledger, options.Cancellation))
            farms[farm.Link] = farm;
        return farms[link];
    }
}
