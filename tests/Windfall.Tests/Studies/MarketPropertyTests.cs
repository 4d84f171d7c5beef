using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Studies;

/// <summary>What must hold on any grid, tried on seeded random ones.</summary>
public class MarketPropertyTests
{
    private static IEnumerable<(int Seed, StudyCase Study)> PlainAndCoupled =>
        RandomGrid.Seeds.Select(seed => (seed, RandomGrid.Study(seed)))
            .Concat(RandomGrid.Seeds.Select(seed => (-seed, RandomGrid.Coupled(seed))));

    [Fact]
    public void Energy_balances_at_every_bus_and_flows_respect_every_rating()
    {
        foreach (var (seed, study) in PlainAndCoupled)
        {
            var outcome = study.Run();
            var network = outcome.Network;
            foreach (var result in outcome.Snapshots)
            {
                var t = result.Snapshot;
                var surplus = new double[network.Buses.Length];
                void Move(int from, int to, double mw, double arrives) =>
                    (surplus[from], surplus[to]) = (surplus[from] - mw, surplus[to] + arrives);
                foreach (var (generator, mw) in network.Generators.Zip(result.FinalMw))
                {
                    Assert.InRange(
                        mw, (generator.CapacityMw * generator.MinPu[t]) - 1e-6, (generator.CapacityMw * generator.MaxPu[t]) + 1e-6);
                    surplus[generator.Bus] += mw;
                }

                foreach (var load in network.Loads)
                    surplus[load.Bus] -= load.DemandMw[t];
                foreach (var (unit, mw) in network.Storage.Zip(result.FinalStorageMw))
                    surplus[unit.Bus] += mw;
                foreach (var imbalance in result.Imbalances)
                    surplus[imbalance.Bus] += imbalance.Kind == ImbalanceKind.Shed ? imbalance.FinalMw : -imbalance.FinalMw;
                foreach (var (line, mw) in network.Lines.Zip(result.LineMw))
                {
                    Assert.InRange(Math.Abs(mw), 0, line.RatingMw[t] + Tolerances.CarryMw);
                    Move(line.Bus0, line.Bus1, mw, mw);
                }

                foreach (var (link, mw) in network.Links.Zip(result.LinkMw))
                {
                    Assert.InRange(mw, (link.CapacityMw * link.MinPu[t]) - Tolerances.CarryMw, link.CapacityMw + Tolerances.CarryMw);
                    Move(link.Bus0, link.Bus1, mw, mw > 0 ? mw * link.Efficiency : mw / link.Efficiency);
                }

                Near.Equal(new double[surplus.Length], surplus, $"seed {seed}, snapshot {t}, surplus");
                var losses = network.Links.Zip(result.DayAheadLinkMw, (link, mw) => mw - link.Delivered(mw)).Sum();
                Near.Equal(losses, result.NetPositionMw.Sum(), $"seed {seed}, net positions");
            }
        }
    }

    [Fact]
    public void Welfare_is_the_sum_of_its_parts()
    {
        foreach (var (seed, study) in PlainAndCoupled)
        {
            var result = study.Run().Result;
            var (a, transfers) = (result.Accounts, result.Offshore.ImbalancePayments);
            Near.Equal(
                a.Welfare, a.ConsumerSurplus + result.ProducerSurplus + a.CongestionRent - a.RedispatchCost - transfers, $"seed {seed}");
        }
    }

    [Fact]
    public void No_unit_would_rather_do_something_else_at_its_price()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var outcome = RandomGrid.Study(seed).Run();
            foreach (var result in outcome.Snapshots)
            {
                foreach (var (generator, mw) in outcome.Network.Generators.Zip(result.DayAheadMw))
                {
                    var margin = result.BusPrice[generator.Bus] - generator.MarginalCost[result.Snapshot];
                    var best = generator.CapacityMw * (margin > 0 ? generator.MaxPu : generator.MinPu)[result.Snapshot];
                    if (Math.Abs(margin) > 1e-6)
                        Near.Equal(best, mw, $"seed {seed}, {generator.Name}");
                }
            }
        }
    }

    [Fact]
    public void No_design_ends_cheaper_than_nodal()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed);
            var nodal = (study with { Market = study.Market with { Design = Design.Nodal } }).Run().Accounts.TotalCost;
            var zonal = study.Run().Accounts.TotalCost;
            Assert.True(zonal >= nodal - 1e-5, $"seed {seed}: {zonal} against {nodal}");
        }
    }

    [Fact]
    public void Free_redispatch_of_an_overload_ends_at_the_nodal_cost()
    {
        var overloads = 0;
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed, snapshots: 1) with { Redispatch = new() };
            var zonal = study.Run().Accounts;
            if (zonal.OverloadedHours == 0)
                continue;
            overloads++;
            Near.Equal((study with { Market = new() { Design = Design.Nodal } }).Run().Accounts.TotalCost, zonal.TotalCost, $"seed {seed}");
        }

        Assert.True(overloads > RandomGrid.Seeds.Count() / 5);
    }

    [Fact]
    public void Perfect_redispatch_that_starts_from_the_base_case_ends_where_a_solve_of_its_own_does()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed) with { Redispatch = new() };
            var lines = study.Network.Lines.Select((line, l) => (seed + l) % 9 == 0 ? line with { ShiftRange = (-0.1, 0.2) } : line);
            study = study with { Network = study.Network with { Lines = [.. lines] } };

            // Any markup keeps the base case out of it, even one that no unit pays.
            var (led, own) = (study.Run(), (study with { Redispatch = new() { Markup = new ByName(0).With("absent", 1) } }).Run());
            AssertSame(own, led, seed);
            Near.Equal(own.Accounts.OverloadedHours, led.Accounts.OverloadedHours, $"seed {seed}");
        }
    }

    [Fact]
    public void Row_order_changes_no_result()
    {
        foreach (var (seed, study) in PlainAndCoupled)
        {
            AssertSame(study.Run(), (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run(), seed);
        }
    }

    [Fact]
    public void Slack_buses_change_no_result()
    {
        foreach (var (seed, study) in PlainAndCoupled)
        {
            var areas = new Areas(study.Network);
            int[] slacks = [.. Enumerable.Range(0, areas.Count).Select(area => areas.BusesOf(area)[^1])];
            AssertSame(study.Run(), (study with { FlowBased = study.FlowBased with { SlackBuses = slacks } }).Run(), seed);
        }
    }

    [Fact]
    public void A_warm_start_changes_no_result()
    {
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed);
            var warm = study.Run().ByName();
            foreach (var (name, value) in (study with { Network = study.Network.Slice(7, 1) }).Run().ByName())
                Near.Equal(value, warm.GetValueOrDefault(name), $"seed {seed}, {name}");
        }
    }

    [Fact]
    public void Thread_count_changes_no_bit()
    {
        foreach (var seed in RandomGrid.Seeds.Take(12))
        {
            var study = seed % 2 == 0 ? RandomGrid.Study(seed, snapshots: 70) : RandomGrid.Coupled(seed, snapshots: 70);
            var (one, many) = (study.Run(threads: 1), study.Run(threads: 5));
            Assert.Equal(Enumerable.Range(0, 70), many.Snapshots.Select(result => result.Snapshot));
            Assert.Equal(one.ByName(), many.ByName());
            Assert.Equal(one.Accounts, many.Accounts);
            Assert.Equal(one.Result.Cleared.Warnings, many.Result.Cleared.Warnings);
        }
    }

    internal static void AssertSame(Outcome expected, Outcome actual, int seed)
    {
        var (first, second) = (expected.ByName(), actual.ByName());
        foreach (var name in first.Keys.Union(second.Keys))
            Near.Equal(first.GetValueOrDefault(name), second.GetValueOrDefault(name), $"seed {seed}, {name}");
        Near.Equal(expected.Accounts.TotalCost, actual.Accounts.TotalCost, $"seed {seed}");
    }
}
