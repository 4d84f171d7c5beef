using Windfall.Grid;

namespace Windfall.Markets.Guides;

/// <summary>
/// The states from which a unit can still meet the bounds on its later states, and a cyclic one end where it began, as far as its own power
/// and inflow go.
/// </summary>
internal sealed class Corridor
{
    // From the study's end backwards, for as long as they rule any state out.
    private readonly List<(double Least, double Most)> bounds = [];
    private readonly int count;

    /// <param name="endMwh">Null if it may end anywhere.</param>
    public Corridor(StorageUnit unit, Snapshot[] snapshots, double? endMwh)
    {
        count = snapshots.Length;
        var (least, most) = endMwh is { } end ? (end, end) : unit.RangeMwh(count - 1);
        bounds.Add((least, most));
        for (var t = count - 1; t >= 0 && (unit.IsSteered || least > unit.FloorMwh || most < unit.CapacityMwh); t--)
        {
            var (hours, kept) = (snapshots[t].Elapsed, Math.Max(Math.Pow(1 - unit.StandingLoss, snapshots[t].Elapsed), Tolerances.Snap));
            double Drawn(double dischargePu, double chargePu) =>
                hours * unit.CapacityMw * ((dischargePu / unit.DispatchEfficiency) - (chargePu * unit.StoreEfficiency));
            least = (least - (hours * unit.InflowMw[t]) + Drawn(unit.LeastDischargePu[t], -unit.MinPu[t])) / kept;
            most = (most + Drawn(unit.MaxPu[t], unit.LeastChargePu[t])) / kept;
            var (floor, ceiling) = t > 0 ? unit.RangeMwh(t - 1) : (unit.FloorMwh, unit.CapacityMwh);
            (least, most) = (Math.Clamp(least, floor, ceiling), Math.Clamp(most, floor, ceiling));
            bounds.Add((Math.Min(least, most), most));
        }
    }

    /// <summary>Just before a snapshot.</summary>
    public (double Least, double Most) At(int snapshot) =>
        count - snapshot < bounds.Count ? bounds[count - snapshot] : (double.NegativeInfinity, double.PositiveInfinity);
}
