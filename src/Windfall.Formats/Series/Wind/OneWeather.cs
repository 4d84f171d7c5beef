using MathNet.Numerics.Statistics;
using Windfall.Grid;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <summary>
/// Warns of a farm whose wind is unrelated to its neighbours', and which so sells while theirs is calm and prices are high.
/// </summary>
internal static class OneWeather
{
    // Farms this near correlate by 0.5 or more, and four weeks hold enough weather to tell that from none.
    private const double NearKm = 300, LeastHours = 28 * 24, LeastCorrelation = 0.25;

    /// <param name="network">With the blocks' wind, over all weather years.</param>
    /// <param name="farms">Those of one block.</param>
    /// <param name="taken">Those of all blocks.</param>
    public static void Check(Network network, int[] farms, HashSet<int> taken, WeatherYears years, Place block, InputLog log)
    {
        var (units, count) = (network.Generators, years.Snapshots.Length);
        if (count < 100 || years.Snapshots.Sum(snapshot => snapshot.Hours) < LeastHours)
            return;
        var atSea = network.FindFarms().ToHashSet();
        var others = Enumerable.Range(0, units.Length).Where(at => !taken.Contains(at) && units[at].MaxPu.Varies
            && (units[at].Carrier.Contains("wind", StringComparison.OrdinalIgnoreCase) || (units[at].Carrier == "" && atSea.Contains(at))));
        var pairs = others.SelectMany(other => farms.Select(farm => (Farm: units[farm], Other: units[other])))
            .Select(pair => (pair.Farm, pair.Other, Km: Kilometres(network.Buses[pair.Farm.Bus], network.Buses[pair.Other.Bus])))
            .Where(pair => pair.Km <= NearKm).OrderBy(pair => pair.Km)
            .ThenBy(pair => pair.Farm.Name, StringComparer.Ordinal).ThenBy(pair => pair.Other.Name, StringComparer.Ordinal);
        if (pairs.FirstOrDefault() is not ({ } own, { } neighbour, _))
            return;
        foreach (var year in (int[])[0, years.Count - 1])
        {
            var span = Enumerable.Range(year * count, count);
            var correlation = Correlation.Pearson(span.Select(t => own.MaxPu[t]), span.Select(t => neighbour.MaxPu[t]));
            if (correlation < LeastCorrelation)
            {
                log.Warn(block, $"{Wording.Quote(own.Name)} and {Wording.Quote(neighbour.Name)} have different weather"
                    + $"{(year > 0 ? " after the first weather year" : "")}: their wind correlates by {correlation:0.00}. That overstates "
                    + "the farm's revenue. Give both the same weather, as by naming all wind generators in [[wind]] blocks.");
                return;
            }
        }
    }

    // A bus with no place may be anywhere in the study's area, so it counts as barely near.
    private static double Kilometres(Bus one, Bus other) => one == other ? 0
        : (one.Longitude - other.Longitude, one.Latitude - other.Latitude) is ({ } east, { } north)
            ? 111 * double.Hypot(east * Math.Cos(double.DegreesToRadians(one.Latitude!.Value)), north)
            : NearKm;
}
