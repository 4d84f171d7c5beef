using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>A link's <c>forward_mw</c> and <c>backward_mw</c>, as the capacity and the shares of it that every link has.</summary>
internal sealed record DirectedCapacity(double CapacityMw, Grid.Series MinPu, Grid.Series MaxPu)
{
    public const string Forward = "forward_mw", Backward = "backward_mw";

    /// <summary>Null if the link gives neither.</summary>
    public static DirectedCapacity? Of(ComponentRow row, int snapshotCount)
    {
        var (given, givenBack) = (row.Whole(Forward), row.Whole(Backward));
        if (given is null && givenBack is null)
            return null;
        Grid.Series Nominal(string share, double sign) => row.Series(share, sign * row.NominalCapacity("p_nom"));
        var (forward, backward) = (given ?? Nominal("p_max_pu", 1), givenBack ?? Nominal("p_min_pu", -1));

        // A negative capacity forces a flow the other way, which must have room there.
        for (var t = 0; t < (forward.Varies || backward.Varies ? snapshotCount : 1); t++)
        {
            if (forward[t] + backward[t] >= 0)
                continue;
            var column = givenBack is null || (given is not null && forward[t] < 0) ? Forward : Backward;
            throw new InputException(row.PlaceOf(column, t), $"{row.Title} may carry {Wording.Number(forward[t])} MW forward and "
                + $"{Wording.Number(backward[t])} MW backward, which no flow fits. Give each capacity as a positive number.");
        }

        var capacity = Math.Max(forward.Max, backward.Max);
        return capacity == 0
            ? new(0, 0, 0)
            : new(capacity, backward.Select(mw => 0 - (mw / capacity)), forward.Select(mw => mw / capacity));
    }

    /// <summary>A what-if on a column that the capacities in MW replace would otherwise pass for one that changes nothing.</summary>
    public static void WarnOfIdle(ComponentRow row, RowScope scope)
    {
        var (forward, backward) = (row.States(Forward), row.States(Backward));
        foreach (var (column, isIdle) in new[] { ("p_nom", forward && backward), ("p_max_pu", forward), ("p_min_pu", backward) })
        {
            if (isIdle && (row.IsEdited(column) || scope.Edits.Factor(Components.Links.Table, row.Name, column, isUsed: true) is not null))
            {
                scope.Log.Warn(
                    row.PlaceOf(column), $"{column} has no effect on a link with {Forward} or {Backward} in its place. Change those.");
            }
        }
    }
}
