using Windfall.Grid;

namespace Windfall.Markets.Later;

/// <summary>What an explicit link's day-ahead flows came to, weighted by hours.</summary>
internal record struct NominationSums
{
    public double FlowMwh;

    /// <summary>In which it runs from the dearer to the cheaper zone.</summary>
    public double AdverseHours;

    public double AdverseMwh;

    /// <summary>That energy times the difference in price.</summary>
    public double AdverseLoss;

    /// <summary>Nominated, and not scheduled by the last market.</summary>
    public double CutMwh;
}

/// <summary>What a zone's intraday market came to, weighted by hours.</summary>
internal record struct IntradaySums
{
    public double PriceHours;

    /// <summary>Of the size of the intraday price less the day-ahead price.</summary>
    public double GapHours;

    /// <summary>In which the two differ by more than a tick.</summary>
    public double MovedHours;

    public double SoldMwh;

    public double BoughtMwh;
}

/// <summary>Sums the intraday market by zone and explicit trading by link, over a block of snapshots or over the blocks so far.</summary>
internal sealed class LaterTally(MarketModel model, LaterMarkets later)
{
    private readonly Network network = model.Network;

    // How many snapshots, and the first of them.
    private (int Count, int First) cuts;
    private (int Count, int First) yields;

    /// <summary>In the order of <see cref="LaterMarkets.ExplicitLinks"/>.</summary>
    public NominationSums[] Links { get; } = new NominationSums[later.ExplicitLinks.Length];

    /// <summary>Empty without an intraday market.</summary>
    public IntradaySums[] Zones { get; } = new IntradaySums[later.HasIntraday ? model.Zones.Count : 0];

    /// <summary>In which at least one explicit link runs from the dearer to the cheaper zone.</summary>
    public double AdverseHours { get; private set; }

    /// <summary>A link's day-ahead flow if it runs from the dearer to the cheaper zone, as a positive amount; else zero.</summary>
    public static double AdverseMw(Network network, int link, SnapshotResult result)
    {
        var mw = result.DayAheadLinkMw[link];
        return Math.Abs(mw) > Tolerances.CarryMw && Math.Sign(mw) * Fall(network.Links[link], result) > Tolerances.PriceTick / 2
            ? Math.Abs(mw)
            : 0;
    }

    public void Add(SnapshotResult result)
    {
        var hours = network.Snapshots[result.Snapshot].Hours;
        AddLinks(result, hours);
        if (result.Intraday is not { } intraday)
            return;
        yields = intraday.HasYielded ? Join(yields, (1, result.Snapshot)) : yields;
        for (var zone = 0; zone < Zones.Length; zone++)
        {
            ref var sums = ref Zones[zone];
            var gap = Math.Abs(intraday.ZonePrice[zone] - result.ZonePrice[zone]);
            sums.PriceHours += hours * intraday.ZonePrice[zone];
            sums.GapHours += hours * gap;
            sums.MovedHours += gap > Tolerances.PriceTick / 2 ? hours : 0;
            sums.SoldMwh += hours * intraday.SoldMw[zone];
            sums.BoughtMwh += hours * intraday.BoughtMw[zone];
        }
    }

    public void Append(LaterTally next)
    {
        Countries.CountryTally.Sum(Links, next.Links);
        Countries.CountryTally.Sum(Zones, next.Zones);
        (AdverseHours, cuts, yields) = (AdverseHours + next.AdverseHours, Join(cuts, next.cuts), Join(yields, next.yields));
    }

    /// <summary>Warnings, as whole sentences.</summary>
    public IEnumerable<string> Describe()
    {
        string When((int Count, int First) times) =>
            $"In {times.Count} of {network.Snapshots.Length} snapshots, first in '{network.Snapshots[times.First].Label}', ";
        if (later.Settings.ExplicitLinks.Length > 0 && Links is [])
            yield return "No link in market.explicit_links joins two zones under this design, so nothing is traded explicitly.";
        if (cuts.Count > 0)
            yield return When(cuts) + "a nomination on an explicit link was cut, as a zone could not deliver or take it.";
        if (yields.Count > 0)
            yield return When(yields) + "a unit in intraday.fixed had to give way, as the intraday market had no other schedule.";
    }

    private static (int, int) Join((int Count, int First) early, (int Count, int First) late) =>
        (early.Count + late.Count, early.Count > 0 ? early.First : late.First);

    /// <summary>By how much the price falls from a link's first bus to its second.</summary>
    private static double Fall(Link link, SnapshotResult result) => result.BusPrice[link.Bus0] - result.BusPrice[link.Bus1];

    private void AddLinks(SnapshotResult result, double hours)
    {
        var (isAdverse, isCut) = (false, false);
        for (var e = 0; e < Links.Length; e++)
        {
            ref var sums = ref Links[e];
            var k = later.ExplicitLinks[e];
            var (adverse, last) = (AdverseMw(network, k, result), (result.Intraday ?? result).DayAheadLinkMw[k]);
            var cut = Math.Abs(result.NominatedMw[k] - last) is > Tolerances.CarryMw and var mw ? mw : 0;
            sums.FlowMwh += hours * Math.Abs(result.DayAheadLinkMw[k]);
            sums.AdverseHours += adverse > 0 ? hours : 0;
            sums.AdverseMwh += hours * adverse;
            sums.AdverseLoss += hours * adverse * Math.Abs(Fall(network.Links[k], result));
            sums.CutMwh += hours * cut;
            (isAdverse, isCut) = (isAdverse || adverse > 0, isCut || cut > 0);
        }

        AdverseHours += isAdverse ? hours : 0;
        cuts = isCut ? Join(cuts, (1, result.Snapshot)) : cuts;
    }
}
