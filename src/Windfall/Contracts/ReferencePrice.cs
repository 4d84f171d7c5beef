using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Contracts;

internal enum ReferencePeriod { Hour, Month, Quarter, Year }

/// <summary>The price that a strike is set against.</summary>
/// <param name="AtHome">The home price, not the farm's own.</param>
/// <param name="ByWind">Average over the period by the availability of the farm's fleet, not plainly.</param>
internal sealed record ReferencePrice(bool AtHome = false, ReferencePeriod Period = ReferencePeriod.Hour, bool ByWind = false)
{
    /// <summary>Whether that availability is the farm's own.</summary>
    public bool IsOwnWind { get; init; }

    public Formula For(Ledger history, int farm)
    {
        if (Period == ReferencePeriod.Hour)
            return (in p) => AtHome ? p.HomePrice : p.Price;

        var mean = new double[history.Snapshots.Length];
        var wind = !ByWind ? []
            : IsOwnWind ? [.. mean.Select((_, t) => history[t, farm].AvailableMw)]
            : history.FleetMw(history.Farms[farm]);
        foreach (var period in Enumerable.Range(0, mean.Length).GroupBy(t => PeriodOf(history.Snapshots[t])))
        {
            var byWind = ByWind && period.Any(t => wind[t] > 0);
            double Weight(int t) => history.Snapshots[t].Hours * (byWind ? wind[t] : 1);
            var value = period.Sum(t => Weight(t) * (AtHome ? history[t, farm].HomePrice : history[t, farm].Price)) / period.Sum(Weight);
            foreach (var t in period)
                mean[t] = value;
        }

        return (in p) => mean[p.Snapshot];
    }

    /// <summary>Snapshots with no date count as one year, but months and quarters need a calendar.</summary>
    public void Check(Network network, Place? place)
    {
        if (Period is ReferencePeriod.Month or ReferencePeriod.Quarter && network.Snapshots.Any(snapshot => snapshot.Start is null))
            throw new InputException(place, "A monthly or quarterly reference price needs dates. Give snapshots.csv timestamps as labels.");
    }

    private int PeriodOf(Snapshot snapshot) => snapshot.Start is not { } start ? 0 : (12 * start.Year) + Period switch
    {
        ReferencePeriod.Month => start.Month - 1,
        ReferencePeriod.Quarter => (start.Month - 1) / 3,
        _ => 0,
    };
}
