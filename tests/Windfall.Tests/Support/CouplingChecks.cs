using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Tests;

internal static class CouplingChecks
{
    /// <summary>In every stage: stored energy balances from snapshot to snapshot, cycles close, and ramp limits hold.</summary>
    public static void AssertCouplingsHold(this Outcome outcome, int seed)
    {
        foreach (var (s, unit) in outcome.Network.Storage.Index())
        {
            AssertBalance(outcome, unit, result =>
                (result.StorageMw[s], result.SpillMw[s], result.StoredMwh[s]), $"seed {seed}, {unit.Name}");
            AssertBalance(
                outcome, unit, result =>
                    (result.FinalStorageMw[s], result.FinalSpillMw[s], result.FinalStoredMwh[s]), $"seed {seed}, final {unit.Name}");
            if (outcome.Snapshots[0].Intraday is not null)
            {
                AssertBalance(outcome, unit, result =>
                    (result.Intraday!.StorageMw[s], result.Intraday.SpillMw[s], result.Intraday.StoredMwh[s]), $"seed {seed}, intraday");
            }
        }

        foreach (var (g, plant) in outcome.Network.Generators.Index().Where(g => g.Item.HasRampLimit))
        {
            foreach (var (before, after) in outcome.Snapshots.Zip(outcome.Snapshots.Skip(1)))
            {
                Assert.InRange(after.DayAheadMw[g] - before.DayAheadMw[g], -plant.RampDownMw - 1e-6, plant.RampUpMw + 1e-6);
                var traded = (after.Intraday ?? after).DayAheadMw[g] - (before.Intraday ?? before).DayAheadMw[g];
                Assert.InRange(traded, -plant.RampDownMw - 1e-6, plant.RampUpMw + 1e-6);
                Assert.InRange(after.FinalMw[g] - before.FinalMw[g], -plant.RampDownMw - 1e-6, plant.RampUpMw + 1e-6);
            }
        }
    }

    /// <summary>The balance is worked from the net output alone, so it would break if a unit charged and discharged at once.</summary>
    private static void AssertBalance(Outcome outcome, StorageUnit unit, Func<SnapshotResult, (double, double, double)> read, string what)
    {
        var stored = unit.IsCyclic ? read(outcome.Snapshots[^1]).Item3 : unit.InitialMwh;
        foreach (var (t, (mw, spill, after)) in outcome.Snapshots.Select(read).Index())
        {
            var hours = outcome.Network.Snapshots[t].Hours;
            var expected = (stored * (t == 0 && !unit.IsCyclic ? 1 : Math.Pow(1 - unit.StandingLoss, hours)))
                + (hours * (unit.InflowMw[t] - spill - (mw > 0 ? mw / unit.DispatchEfficiency : mw * unit.StoreEfficiency)));
            Assert.True(Math.Abs(expected - after) <= 1e-5, $"{what}, snapshot {t}: {after} in store, and {expected} by the balance");
            Assert.InRange(spill, 0, unit.InflowMw[t] + 1e-9);
            Assert.InRange(stored = after, unit.RangeMwh(t).Least - 1e-6, unit.RangeMwh(t).Most + 1e-6);
        }
    }
}
