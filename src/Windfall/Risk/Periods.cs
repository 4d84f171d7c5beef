using Windfall.Grid;

namespace Windfall.Risk;

/// <summary>A division of a study's snapshots, such as by month.</summary>
internal sealed class Periods
{
    private readonly Snapshot[] snapshots;

    // By snapshot; −1 for one that is in no period.
    private readonly int[] periodOf;
    private readonly int count;

    /// <param name="key">Equal within a period, and null outside all.</param>
    private Periods(Snapshot[] snapshots, Func<Snapshot, int?> key)
    {
        OrderedDictionary<int, bool> keys = [];
        int Number(int own) => keys.TryAdd(own, true) ? keys.Count - 1 : keys.IndexOf(own);
        (this.snapshots, periodOf) = (snapshots, Array.ConvertAll(snapshots, snapshot => key(snapshot) is { } own ? Number(own) : -1));
        count = keys.Count;
    }

    /// <summary>Those by which risk is measured. Years are weather years, or else those of the calendar.</summary>
    public static (Periods Whole, Periods Months, Periods Years) Of(Snapshot[] snapshots) => (
        new(snapshots, _ => 0),
        new(snapshots, one => one.Start is { } start ? (12 * start.Year) + start.Month : null),
        new(snapshots, one => one.WeatherYear ?? one.Start?.Year ?? -1));

    /// <summary>By period, those of a rate per hour.</summary>
    public Moments[] MomentsOf(double[] values)
    {
        var (hours, sums, scatter) = (new double[count], new double[count], new double[count]);
        for (var t = 0; t < values.Length; t++)
        {
            if (periodOf[t] is >= 0 and var period)
                (hours[period], sums[period]) = (hours[period] + snapshots[t].Hours, sums[period] + (snapshots[t].Hours * values[t]));
        }

        double[] means = [.. sums.Zip(hours, (sum, weight) => weight > 0 ? sum / weight : 0)];
        for (var t = 0; t < values.Length; t++)
        {
            if (periodOf[t] is >= 0 and var period)
                scatter[period] += snapshots[t].Hours * (values[t] - means[period]) * (values[t] - means[period]);
        }

        return [.. means.Select((mean, period) => new Moments(hours[period], mean, scatter[period]))];
    }
}
