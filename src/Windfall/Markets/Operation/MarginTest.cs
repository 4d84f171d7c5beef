using Windfall.Markets.Layouts;

namespace Windfall.Markets.Operation;

/// <summary>
/// The 70% test of Regulation (EU) 2019/943, Article 16(8), over some snapshots: whether all of a zone's lines, and its links to other
/// zones, offered the day-ahead market that share of their ratings in both directions.
/// </summary>
internal sealed class MarginTest(MarketModel model)
{
    public const double Share = 0.7;

    private readonly bool[] fails = new bool[model.Zones.Count];

    /// <summary>By zone, the time in which it did not. NaN on a published domain, which has no ratings to test.</summary>
    public double[] FailedHours { get; } = [.. model.Zones.Names.Select(_ => model.Network.Published is null ? 0 : double.NaN)];

    public void Add(SnapshotResult result)
    {
        var (network, layout, snapshot) = (model.Network, model.DayAhead, result.Snapshot);
        Array.Clear(fails);
        for (var l = 0; l < network.Lines.Length; l++)
        {
            if (!result.Domain.Offers(l, Share * network.Lines[l].RatingMw[snapshot]))
                Fail(network.Lines[l].Bus0, network.Lines[l].Bus1);
        }

        foreach (var transfer in layout.Transfers)
        {
            if (transfer is LinkTransfer { Share: < Share } link && (link with { Share = 1 }).Range(snapshot) != (0, 0))
                Fail(link.Link.Bus0, link.Link.Bus1);
            else if (transfer is NtcTransfer { Share: < Share } trade && (trade with { Share = 1 }).Range(snapshot) != (0, 0))
                Fail(trade.Lines[0].Bus0, trade.Lines[0].Bus1);
        }

        foreach (var border in layout.Borders)
            Check(border, result);
        for (var zone = 0; zone < fails.Length; zone++)
            FailedHours[zone] += fails[zone] ? network.Snapshots[snapshot].Hours : 0;
    }

    public void Append(MarginTest later)
    {
        for (var zone = 0; zone < fails.Length; zone++)
            FailedHours[zone] += later.FailedHours[zone];
    }

    /// <summary>Links that are limited as one sum, such as those of a hub whose wind goes home first, pass or fail together.</summary>
    private void Check(Border border, SnapshotResult result)
    {
        var (lowest, highest) = (0.0, 0.0);
        foreach (var (index, weight) in border.Transfers)
        {
            var (lower, upper) = (LinkOf(index) with { Share = Share }).Range(result.Snapshot);
            (lowest, highest) = (lowest + Math.Min(weight * lower, weight * upper), highest + Math.Max(weight * lower, weight * upper));
        }

        var offered = border.Range(result.Snapshot, result.BaseCaseMw);
        if ((lowest >= 0 || offered.Lower <= lowest + Tolerances.Primal) && (highest <= 0 || offered.Upper >= highest - Tolerances.Primal))
            return;
        foreach (var (index, _) in border.Transfers)
            Fail(LinkOf(index).Link.Bus0, LinkOf(index).Link.Bus1);
    }

    private LinkTransfer LinkOf(int transfer) => (LinkTransfer)model.DayAhead.Transfers[transfer];

    private void Fail(int bus0, int bus1) => fails[model.Zones.Of(bus0)] = fails[model.Zones.Of(bus1)] = true;
}
