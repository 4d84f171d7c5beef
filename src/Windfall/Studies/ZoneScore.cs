using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Studies;

internal enum Quantity { Price, NetPosition }

/// <summary>What a real market came to in one zone.</summary>
/// <param name="Values">By snapshot; NaN in a gap.</param>
/// <param name="Place">Where the study names it.</param>
internal sealed record Observation(string Zone, Quantity Quantity, double[] Values, Place Place);

/// <summary>One zone of a cleared case against what was observed there.</summary>
/// <param name="Price">It has no snapshots if only net positions were observed; and likewise the next.</param>
internal sealed record ZoneScore(string Zone, Agreement Price, Agreement Position)
{
    // Exchanges round their prices to cents.
    private const double HalfCent = 0.005;

    /// <summary>Offshore wind's mean price, weighted by what it has available, at the simulated and the observed prices.</summary>
    public (double Simulated, double Observed) CapturePrice { get; private init; }

    /// <summary>By neighbour, the share of hours in which the zone has its price. The second is NaN where that was not observed.</summary>
    public Dictionary<string, (double Simulated, double Observed)> SamePrice { get; private init; } = [];

    public double HoursBelowZero => Below(t => Price.Simulated[t]);

    public double ObservedHoursBelowZero => Below(t => Price.Observed[t]);

    public double SharedHoursBelowZero => Below(t => Math.Max(Price.Simulated[t], Price.Observed[t]));

    /// <param name="read">By snapshot, a quantity in each of some of the design's zones.</param>
    public static ZoneScore[] Of(Network network, Design design, Observation[] observed, Func<Quantity, int[], double[][]> read)
    {
        var (zones, hours) = (new ScoredZones(network, design), Array.ConvertAll(network.Snapshots, snapshot => snapshot.Hours));
        var none = Array.ConvertAll(hours, _ => double.NaN);
        double[]? Real(string zone, Quantity what) => Array.Find(observed, one => (one.Zone, one.Quantity) == (zone, what))?.Values;
        Dictionary<string, double[]> Simulated(Quantity what, IEnumerable<string> names)
        {
            var markets = names.Distinct().ToDictionary(name => name, zones.MarketsOf);
            int[] all = [.. markets.Values.SelectMany(own => own).Distinct().Order()];
            var rows = all is [] ? [] : read(what, all);
            return markets.ToDictionary(zone => zone.Key, zone =>
            {
                var columns = Array.ConvertAll(zone.Value, market => Array.BinarySearch(all, market));
                return Array.ConvertAll(rows, row => columns.Sum(at => row[at]) / (what == Quantity.Price ? columns.Length : 1));
            });
        }

        string[] scored = [.. observed.Select(one => one.Zone).Distinct()];
        var prices = Simulated(Quantity.Price, scored.Concat(scored.SelectMany(zones.NeighboursOf)));
        var positions = Simulated(Quantity.NetPosition, scored.Where(zone => Real(zone, Quantity.NetPosition) is not null));
        return Array.ConvertAll(scored, zone =>
        {
            var price = new Agreement(prices[zone], Real(zone, Quantity.Price) ?? none, hours);
            var position = new Agreement(positions.GetValueOrDefault(zone, none), Real(zone, Quantity.NetPosition) ?? none, hours);
            return new ZoneScore(zone, price, position)
            {
                CapturePrice = Capture(price, zones.FarmsOf(zone)),
                SamePrice = zones.NeighboursOf(zone)
                    .ToDictionary(other => other, other => Same(price, prices[other], Real(other, Quantity.Price), hours)),
            };
        });
    }

    private static (double Simulated, double Observed) Capture(Agreement price, Generator[] farms)
    {
        var mw = price.Simulated.Select((_, t) => farms.Sum(farm => farm.CapacityMw * farm.MaxPu[t])).ToArray();
        var mwh = price.Sum(t => mw[t]);
        return (price.Sum(t => mw[t] * price.Simulated[t]) / mwh, price.Sum(t => mw[t] * price.Observed[t]) / mwh);
    }

    // Both shares are over the same hours: those in which both zones were observed, if the other was at all.
    private static (double Simulated, double Observed) Same(Agreement own, double[] other, double[]? otherObserved, double[] hours)
    {
        var spreads = otherObserved is null
            ? own
            : new Agreement(own.Simulated, [.. own.Observed.Zip(otherObserved, (a, b) => a - b)], hours);
        double Share(Func<int, double> spread) => spreads.MeanOf(t => Math.Abs(spread(t)) < HalfCent ? 1 : 0);
        return (Share(t => own.Simulated[t] - other[t]), otherObserved is null ? double.NaN : Share(t => spreads.Observed[t]));
    }

    private double Below(Func<int, double> price) => Price.Hours > 0 ? Price.Sum(t => price(t) <= -HalfCent ? 1 : 0) : double.NaN;
}
