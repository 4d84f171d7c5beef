using Windfall.Markets.Windows;

namespace Windfall.Studies;

/// <summary>Sentences on where a cleared case is not quite what was asked for.</summary>
internal static class CaseWarnings
{
    private const int Named = 3;

    public static IEnumerable<string> Of(ClearedStudy cleared)
    {
        var model = cleared.Ledger.Model;
        var network = model.Network;
        if (cleared.Bidding.Index().Where(outcome => !outcome.Item.Settled).ToList() is [var first, ..] unsettled)
        {
            yield return $"Bidding did not settle in {unsettled.Count} of {network.Snapshots.Length} snapshots, first in "
                + $"'{network.Snapshots[first.Index].Label}'. Their results are those of the last round, and no equilibrium.";
        }

        if (cleared.Bidding.Index().Where(outcome => !outcome.Item.IsProven).ToList() is [var earliest, ..] unproven)
        {
            yield return $"In {unproven.Count} of {network.Snapshots.Length} snapshots, first in "
                + $"'{network.Snapshots[earliest.Index].Label}', an owner's offers are the best found, and not proven the best. "
                + "There gain_left is only an upper bound, or empty.";
        }

        if (Some(model.Physical.Outages?.Skipped.Select(line => network.Lines[line].Name) ?? []) is { } lines)
            yield return $"N-1 leaves out the loss of {lines}, which would split the grid.";
        var timetable = model.Timetable;
        if (timetable is { NeedsGuide: true, UsesGuide: false } && Some(network.Limits.Select(limit => limit.Name)) is { } limits)
            yield return $"With market.guide = false, {limits} will be spent evenly over the study, which can raise costs.";
        foreach (var (limit, (_, dayAhead, final, _)) in network.Limits.Zip(cleared.Limits))
        {
            if (Array.FindAll([dayAhead, final], use => !limit.Allows(use)) is [var use, ..])
            {
                yield return FormattableString.Invariant($"The limit '{limit.Name}' was not kept: the study comes to {use:N0}, against ")
                    + FormattableString.Invariant(
                        $"{(use > limit.Most ? limit.Most : limit.Least):N0}. Check that the network can keep it.");
            }
        }

        if (timetable is { NeedsGuide: true, UsesGuide: false } && network.Storage.Length > 0)
        {
            var cyclic = Some(network.Storage.Where(u => u.IsCyclic).Select(u => u.Name));
            yield return "With market.guide = false, what a window leaves in store has no value, so long stores empty too soon"
                + (cyclic is null ? "." : $", and the cyclic {cyclic} will start half full and may end at any level.");
        }

        if (timetable.SlowestPlant is { } plant && timetable.Longest < network.Snapshots.Length
            && Math.Min(Timetable.RampSnapshots(plant), network.Snapshots.Length) is var needed && needed > timetable.Lookahead)
        {
            var what = plant.Commitment?.Memory > timetable.Lookahead ? "has a minimum time longer" : "ramps more slowly";
            yield return $"'{plant.Name}' {what} than a window looks ahead ({timetable.Lookahead} snapshots), "
                + $"which can raise costs. Set market.lookahead to {(int)needed}.";
        }
    }

    private static string? Some(IEnumerable<string> names) => names.Select(name => $"'{name}'").ToList() switch
    {
        [] => null,
        { Count: > Named } all => $"{string.Join(", ", all[..Named])} and {all.Count - Named} more",
        var all => string.Join(", ", all),
    };
}
