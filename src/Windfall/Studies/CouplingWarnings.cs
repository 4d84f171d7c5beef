using System.Runtime.InteropServices;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Guides;

namespace Windfall.Studies;

/// <summary>Notes where windows fell short: ties left open, ramp limits and bounds broken, and cycles that did not close.</summary>
internal sealed class CouplingWarnings(Network network)
{
    private const int Named = 3;
    private readonly List<(int Snapshot, int Generator)> ramps = [];
    private readonly int[] bounded = [.. network.Storage.Index().Where(s => s.Item.StateBounds is not null).Select(s => s.Index)];
    private (int Snapshot, int Unit)? brokenState;
    private int brokenRamps;
    private int firstUnsettled;
    private double[][] endMwh = [];

    /// <summary>The windows whose tie rules ran out of steps.</summary>
    public int TiesUnsettled { get; private set; }

    public void Add(SnapshotResult result)
    {
        if (result.HasUnsettledTies && TiesUnsettled++ == 0)
            firstUnsettled = result.Snapshot;
        brokenRamps += result.BrokenRamps.Count;
        foreach (var g in CollectionsMarshal.AsSpan(ramps.Count < Named ? result.BrokenRamps : null))
            ramps.Add((result.Snapshot, g));
        foreach (var s in brokenState is null ? bounded : [])
        {
            var (least, most) = network.Storage[s].RangeMwh(result.Snapshot);
            var (first, final) = (result.StoredMwh[s], result.FinalStoredMwh[s]);
            var (low, high) = (Math.Min(first, final), Math.Max(first, final));
            brokenState ??= low < least - Tolerances.CarryMw || high > most + Tolerances.CarryMw ? (result.Snapshot, s) : null;
        }

        if (result.Snapshot == network.Snapshots.Length - 1)
            endMwh = [[.. result.StoredMwh], [.. result.FinalStoredMwh]];
    }

    public void Append(CouplingWarnings later)
    {
        firstUnsettled = TiesUnsettled == 0 ? later.firstUnsettled : firstUnsettled;
        (TiesUnsettled, brokenRamps, endMwh) = (TiesUnsettled + later.TiesUnsettled, brokenRamps + later.brokenRamps, later.endMwh);
        brokenState ??= later.brokenState;
        ramps.AddRange(ramps.Count < Named ? later.ramps : []);
    }

    public IEnumerable<string> Describe(Guide? guide)
    {
        if (TiesUnsettled > 0)
        {
            yield return $"The tie rules ran out of steps in {TiesUnsettled} window{(TiesUnsettled > 1 ? "s" : "")}, first in that from "
                + $"'{network.Snapshots[firstUnsettled].Label}'. Their cost is still the least, but equal bids may fare unequally.";
        }

        if (brokenRamps > 0)
        {
            var places = ramps.Select(r => $"'{network.Generators[r.Generator].Name}' in snapshot '{network.Snapshots[r.Snapshot].Label}'");
            var what = ramps.Exists(r => network.Generators[r.Generator].Commitment is not null)
                ? "ramp limit or minimum time"
                : "ramp limit";
            yield return $"A {what} was broken: {Some(places, brokenRamps)}. "
                + "Either the plant's range moves faster than its limit, or a window saw too little: try a longer market.lookahead.";
        }

        if (brokenState is var (t, store))
        {
            yield return $"A bound on stored energy could not be met, first by '{network.Storage[store].Name}' in snapshot "
                + $"'{network.Snapshots[t].Label}'. Check that it can be reached, or try a longer market.lookahead.";
        }

        if (guide?.StateAt(0).StoredMwh is not { } startMwh)
            yield break;
        var misses = network.Storage.Index().Where(unit => unit.Item.IsCyclic)
            .Select(unit => (unit.Item.Name, Mwh: endMwh.Select(end => end[unit.Index] - startMwh[unit.Index]).MaxBy(Math.Abs)))
            .Where(miss => Math.Abs(miss.Mwh) > Tolerances.CarryMw)
            .Select(miss => FormattableString.Invariant($"'{miss.Name}' by {miss.Mwh:+0.####;-0.####} MWh")).ToList();
        if (misses.Count > 0)
        {
            yield return $"The last windows could not bring a cyclic unit back to where it began: {Some(misses, misses.Count)}. "
                + "Try a longer market.lookahead.";
        }
    }

    private static string Some(IEnumerable<string> items, int count) =>
        string.Join("; ", items.Take(Named)) + (count > Named ? $"; and {count - Named} more" : "");
}
