using Windfall.Grid;

namespace Windfall.Markets.Guides;

/// <summary>
/// Sorts snapshots into kinds by k-means (Lloyd 1982) on what moves prices: the load that wind and sun leave, in all and by zone, and the
/// costs that vary. The features are rounded and the zones sorted, so the order of a table's rows changes no kind.
/// </summary>
internal sealed class HourKinds
{
    private const int MostRounds = 20;
    private readonly Snapshot[] snapshots;

    // By feature and snapshot, in MW. The first is the whole system's.
    private readonly double[][] features;

    public HourKinds(Network network)
    {
        snapshots = network.Snapshots;
        var (load, cost) = (new SortedDictionary<string, double[]>(StringComparer.Ordinal), new double[snapshots.Length]);
        double[] Of(int bus) =>
            load.TryGetValue(network.Buses[bus].Zone, out var known) ? known : load[network.Buses[bus].Zone] = new double[cost.Length];
        foreach (var unit in network.Loads)
            Add(Of(unit.Bus), unit.DemandMw, 1);
        foreach (var unit in network.Generators.Where(unit => double.IsFinite(unit.CapacityMw)))
        {
            Add(Of(unit.Bus), unit.MaxPu, -unit.CapacityMw);

            // A plant whose cost doubles counts as if it had gone out.
            if (unit.MarginalCost.Varies)
                Add(cost, unit.MarginalCost, unit.CapacityMw / Math.Max(Math.Max(unit.MarginalCost.Max, -unit.MarginalCost.Min), 1));
        }

        double[] total = [.. cost.Select((own, t) => own + load.Values.Sum(zone => zone[t]))];

        // The offset keeps round numbers away from where rounding noise would decide.
        features =
            [.. load.Values.Prepend(total).Append(cost).Select(series => Array.ConvertAll(series, mw => Math.Round((16 * mw) + 0.123)))];
    }

    /// <summary>The snapshots from one up to another, in at most so many kinds.</summary>
    public int[][] Group(int from, int to, int kinds)
    {
        var count = to - from;
        if (count <= kinds)
            return [.. Enumerable.Range(from, count).Select(t => (int[])[t])];

        // Each centre starts at the snapshot farthest from those before it, the first at the peak. So rare extremes get kinds of their own.
        var points = Enumerable.Range(from, count).Select(t => Array.ConvertAll(features, feature => feature[t])).ToArray();
        List<double[]> centres = [points.MaxBy(point => point[0])!];
        while (centres.Count < kinds)
            centres.Add(points.MaxBy(point => centres.Min(centre => Distance(point, centre)))!);

        var kind = new int[count];
        for (var round = 0; round < MostRounds && (Assign(points, centres, kind) || round == 0); round++)
        {
            for (var k = 0; k < kinds; k++)
                centres[k] = Mean(points, kind, k, from) ?? centres[k];
        }

        return [.. Enumerable.Range(from, count).GroupBy(t => kind[t - from]).Select(members => members.ToArray())];
    }

    /// <summary>Of the points of one kind; null if it has none.</summary>
    private double[]? Mean(double[][] points, int[] kinds, int kind, int from)
    {
        var (sum, hours) = (new double[features.Length], 0.0);
        for (var i = 0; i < points.Length; i++)
        {
            for (var f = 0; f < sum.Length && kinds[i] == kind; f++)
                sum[f] += snapshots[from + i].Weight * points[i][f];
            hours += kinds[i] == kind ? snapshots[from + i].Weight : 0;
        }

        for (var f = 0; f < sum.Length; f++)
            sum[f] /= hours;
        return kinds.Contains(kind) ? sum : null;
    }

    private static void Add(double[] feature, Series series, double factor)
    {
        for (var t = 0; t < feature.Length && series.Varies; t++)
            feature[t] += factor * series[t];
    }

    private static bool Assign(double[][] points, List<double[]> centres, int[] kind)
    {
        var changed = false;
        for (var i = 0; i < points.Length; i++)
        {
            var (nearest, least) = (0, double.PositiveInfinity);
            for (var k = 0; k < centres.Count; k++)
                (nearest, least) = Distance(points[i], centres[k]) is var distance && distance < least ? (k, distance) : (nearest, least);
            (changed, kind[i]) = (changed || kind[i] != nearest, nearest);
        }

        return changed;
    }

    private static double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var f = 0; f < a.Length; f++)
            sum += (a[f] - b[f]) * (a[f] - b[f]);
        return sum;
    }
}
