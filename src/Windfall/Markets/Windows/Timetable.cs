using Windfall.Grid;

namespace Windfall.Markets.Windows;

/// <summary>A run of snapshots that clear together.</summary>
/// <param name="Kept">How many of them count.</param>
/// <param name="Seen">Those and the look-ahead.</param>
internal readonly record struct Window(int First, int Kept, int Seen)
{
    /// <summary>The first snapshot that it does not see.</summary>
    public int Horizon => First + Seen;
}

/// <summary>How a study's coupled snapshots fall into windows, and the windows into stretches that can clear side by side.</summary>
internal sealed class Timetable
{
    public const double DayHours = 24;
    public const double StretchHours = 28 * DayHours;
    private const int LeastSnapshots = 24;
    private const int MostDaysAhead = 7;
    private readonly int count;
    private readonly int stretchLength;

    public Timetable(Network network, MarketSettings settings)
    {
        count = network.Snapshots.Length;
        var day = network.CouplesSnapshots ? Math.Max(LeastSnapshots, Covering(network.Snapshots, DayHours)) : LeastSnapshots;
        SlowestPlant = network.Generators.Where(g => (g.HasRampLimit || g.Commitment is not null) && g.CapacityMw > 0)
            .OrderByDescending(RampSnapshots).ThenBy(g => g.Name, StringComparer.Ordinal).FirstOrDefault();
        var ramp = SlowestPlant is null ? 0 : RampSnapshots(SlowestPlant);
        (WindowLength, Lookahead) = (settings.Window ?? day, settings.Lookahead ?? (int)Math.Clamp(ramp, day, MostDaysAhead * day));

        var snapshotHours = count == 0 ? 1 : network.Snapshots.Average(snapshot => snapshot.Elapsed);
        var horizonHours = ((double)WindowLength + Lookahead) * snapshotHours;
        NeedsGuide = !IsOneWindow && (network.Limits.Length > 0
            || Array.Exists(network.Storage, unit =>
                unit.RoomMwh > 0 && (unit.IsCyclic || unit.IsSteered || Outlasts(unit, horizonHours))));
        UsesGuide = NeedsGuide && settings.AllowsGuide;

        // The guide knows no plant's state at a seam, and what only adds up cannot be steered back to a plan. Both make one stretch.
        var hasSeams = SlowestPlant is null && network.Limits is []
            && !Array.Exists(network.Storage, unit => unit is { IsStore: true, IsCyclic: false } && Outlasts(unit, horizonHours));
        var windows = Math.Max(Math.Ceiling(StretchHours / (WindowLength * snapshotHours)), Math.Ceiling(4.0 * Lookahead / WindowLength));
        stretchLength = UsesGuide && hasSeams ? (int)Math.Min(windows * WindowLength, count) : Math.Max(count, 1);
        StretchCount = Math.Max((int)Math.Round((double)count / stretchLength, MidpointRounding.AwayFromZero), 1);
    }

    public int WindowLength { get; }

    public int Lookahead { get; }

    public int WindowCount => (int)Math.Ceiling((double)count / WindowLength);

    public bool IsOneWindow => count <= WindowLength;

    /// <summary>The most snapshots that a window sees.</summary>
    public int Longest => (int)Math.Min((long)WindowLength + Lookahead, count);

    /// <summary>Whether a limit, or some store's cycle, is longer than a window sees.</summary>
    public bool NeedsGuide { get; }

    public bool UsesGuide { get; }

    public int StretchCount { get; }

    /// <summary>The plant that takes longest to ramp through its range or to serve a minimum time; null if none has either.</summary>
    public Generator? SlowestPlant { get; }

    /// <summary>How many snapshots that takes a plant.</summary>
    public static double RampSnapshots(Generator plant)
    {
        static double Pace(OnlineRamp? ramp, double free) => ramp is null ? free : ramp.Before + ramp.Now;
        var pace = Math.Min(Pace(plant.Commitment?.Rise, plant.RampUpPu), Pace(plant.Commitment?.Fall, plant.RampDownPu));
        var ramp = plant.MaxPu.Max - plant.MinPu.Min is > 0 and var range ? Math.Ceiling((range / pace) - Tolerances.Snap) : 0;
        return Math.Max(ramp, plant.Commitment?.Memory ?? 0);
    }

    /// <summary>The snapshot at which a stretch starts; after the last one, the number of snapshots.</summary>
    public int Seam(int stretch) => stretch == StretchCount ? count : stretch * stretchLength;

    /// <summary>The snapshot at which the stretch of a snapshot ends.</summary>
    public int SeamAfter(int snapshot) => Seam(Math.Min((snapshot / stretchLength) + 1, StretchCount));

    /// <summary>The window that keeps a snapshot. It sees no further than its stretch.</summary>
    public Window WindowOf(int snapshot)
    {
        var first = snapshot - (snapshot % WindowLength);
        var left = SeamAfter(first) - first;
        return new Window(first, Math.Min(WindowLength, left), Math.Min(Longest, left));
    }

    /// <summary>A store that is slow to fill must see as far ahead as one that is slow to empty.</summary>
    private static bool Outlasts(StorageUnit unit, double hours)
    {
        var empties = unit.RoomMwh / (unit.CapacityMw * unit.MaxPu.Max);
        var fills = unit.RoomMwh / ((unit.CapacityMw * Math.Abs(unit.MinPu.Min) * unit.StoreEfficiency) + unit.InflowMw.Min);
        return (double.IsFinite(empties) || (unit.IsStore && double.IsFinite(fills)))
            && (empties > hours || empties + fills > Math.Max(hours, 2 * DayHours));
    }

    /// <summary>The fewest snapshots of which every run lasts so long; all of them if none does.</summary>
    private static int Covering(Snapshot[] snapshots, double hours)
    {
        var (most, end, sum) = (0, 0, 0.0);
        for (var first = 0; first < snapshots.Length && end < snapshots.Length; sum -= snapshots[first++].Elapsed)
        {
            while (end < snapshots.Length && sum < hours - Tolerances.Primal)
                sum += snapshots[end++].Elapsed;
            most = Math.Max(most, end - first);
        }

        return most;
    }
}
