using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Studies;

/// <summary>What must hold with other carriers, stores, commitment and limits, under any design.</summary>
public class SectorPropertyTests
{
    private static readonly Lazy<(int Seed, StudyCase Study, Outcome Outcome)[]> Runs =
        new(() => [.. SectorGrid.Seeds.Select(seed => (seed, SectorGrid.Study(seed), SectorGrid.Study(seed).Run()))]);

    [Fact]
    public void Every_carrier_balances_at_every_bus_and_every_coupling_holds()
    {
        foreach (var (seed, _, outcome) in Runs.Value)
        {
            outcome.AssertCouplingsHold(seed);
            Assert.True(outcome.Result.Cleared.TiesUnsettled == 0, $"seed {seed}: unsettled ties");
            Assert.All(outcome.Result.Cleared.Limits, l =>
                Assert.True(l.Limit.Allows(l.DayAheadUse) && l.Limit.Allows(l.FinalUse), $"seed {seed}"));
            outcome.Snapshots.ForEach(result => AssertBalanced(outcome.Network, result, seed));
        }
    }

    [Fact]
    public void Money_balances()
    {
        foreach (var (seed, accounts) in Runs.Value.Select(run => (run.Seed, run.Outcome.Accounts)))
        {
            var parts = accounts.ConsumerSurplus + accounts.ProducerSurplus + accounts.CongestionRent - accounts.RedispatchCost;
            Assert.True(
                Math.Abs(parts - accounts.Welfare) <= 1e-9 * accounts.LoadValue, $"seed {seed}: {parts} against {accounts.Welfare}");
        }
    }

    [Fact]
    public void No_design_beats_the_whole_lp_and_one_window_equals_it()
    {
        var exact = 0;
        foreach (var (seed, study, outcome) in Runs.Value)
            exact += YearPropertyTests.AssertNearWholeLp(study, outcome, seed) ? 1 : 0;
        Assert.True(exact > Runs.Value.Length / 2);
    }

    [Fact]
    public void Row_order_changes_no_result()
    {
        foreach (var (seed, study, outcome) in Runs.Value)
            MarketPropertyTests.AssertSame(outcome, (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run(), seed);
    }

    [Fact]
    public void The_thread_count_changes_no_bit_in_one_stretch_or_in_several()
    {
        var stretched = SectorGrid.Study(5, 1030, hasSeams: true);
        Assert.True(stretched.NewModel().Timetable.StretchCount > 1);
        Assert.Equal(stretched.Run(threads: 1).ByName(), stretched.Run(threads: 3).ByName());
        foreach (var (_, study, outcome) in Runs.Value.Where(run => run.Study.Market.Design != Design.Nodal).Take(2))
            Assert.Equal(outcome.ByName(), study.Run(threads: 3).ByName());
    }

    private static void AssertBalanced(Windfall.Grid.Network network, SnapshotResult result, int seed)
    {
        var (t, surplus) = (result.Snapshot, new double[network.Buses.Length]);
        foreach (var (g, unit) in network.Generators.Index())
        {
            var (mw, online) = (result.FinalMw[g], unit.CapacityMw * (unit.Commitment is null ? 1 : result.FinalStatus[g]));
            Assert.InRange(mw, (online * unit.MinPu[t]) - 1e-6, (online * unit.MaxPu[t]) + 1e-6);
            foreach (var (bus, perMw) in unit.Ports.Append(new(unit.Bus, 1)))
                surplus[bus] += mw * perMw[t];
        }

        foreach (var (unit, mw) in network.Storage.Zip(result.FinalStorageMw))
            surplus[unit.Bus] += mw;
        foreach (var load in network.Loads)
            surplus[load.Bus] -= load.DemandMw[t];
        foreach (var (kind, bus, _, mw) in result.Imbalances)
            surplus[bus] += kind == ImbalanceKind.Shed ? mw : -mw;
        foreach (var (link, mw) in network.Links.Zip(result.LinkMw))
            link.Inject(mw, surplus);
        foreach (var (line, mw) in network.Lines.Zip(result.LineMw))
        {
            Assert.InRange(Math.Abs(mw), 0, line.RatingMw[t] + 2e-4);
            (surplus[line.Bus0], surplus[line.Bus1]) = (surplus[line.Bus0] - mw, surplus[line.Bus1] + mw);
        }

        Assert.All(surplus, mw => Assert.True(Math.Abs(mw) <= 1e-5, $"seed {seed}, snapshot {t}: {mw} MW are left"));
    }
}
