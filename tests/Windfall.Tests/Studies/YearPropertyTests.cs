using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Studies;

/// <summary>What must hold where snapshots are coupled, tried on degenerate grids at the default settings.</summary>
public class YearPropertyTests
{
    private static readonly Lazy<(int Seed, StudyCase Study, Outcome Outcome)[]> Short =
        new(() => [.. DegenerateGrid.Seeds.Select(seed => (seed, DegenerateGrid.Study(seed), DegenerateGrid.Study(seed).Run()))]);

    // Long enough for two stretches.
    private static IEnumerable<(int Seed, StudyCase Study)> Long =>
        DegenerateGrid.Seeds.Where(seed => seed % 12 == 5).Select(seed => (seed, DegenerateGrid.Study(seed, 1100, ramps: false)));

    [Fact]
    public void Energy_is_conserved_cycles_close_ramps_hold_and_no_window_needs_the_fallback()
    {
        foreach (var (seed, _, outcome) in Short.Value)
            AssertSound(outcome, seed);
    }

    [Fact]
    public void No_design_beats_the_whole_lp_and_nodal_is_within_half_a_percent_of_one_window()
    {
        var exact = 0;
        foreach (var (seed, study, outcome) in Short.Value)
            exact += AssertNearWholeLp(study, outcome, seed) ? 1 : 0;
        Assert.True(exact > Short.Value.Length / 2);
    }

    [Fact]
    public void Row_order_changes_no_result()
    {
        foreach (var (seed, study, outcome) in Short.Value)
            MarketPropertyTests.AssertSame(outcome, (study with { Network = RandomGrid.Shuffled(study.Network, seed) }).Run(), seed);
    }

    [Fact]
    public void Across_stretches_all_that_holds_too_and_the_thread_count_changes_no_bit()
    {
        var stretches = 0;
        foreach (var (seed, study) in Long)
        {
            var (one, many) = (study.Run(threads: 1), study.Run(threads: 3));
            Assert.Equal(one.ByName(), many.ByName());
            Assert.Equal(one.Accounts, many.Accounts);
            AssertSound(many, seed);
            AssertNearWholeLp(study, one, seed);
            stretches += study.NewModel().Timetable.StretchCount - 1;
        }

        Assert.True(stretches > 0);
    }

    [Fact]
    public void A_stretch_that_misses_the_guides_state_hands_its_own_on_whatever_the_thread_count()
    {
        // The guide fills the store through a link that the zonal market does not get.
        double[] price = [.. Enumerable.Range(0, 2700).Select(t => t < 2100 ? 10.0 : 90)];
        var study = new Sketch([.. price.Select(_ => 1.0)]).Plant("G", "A", 500, price).Load("A", 200).Link("A", "B", 100)
            .Store("B", 100, 50_000).Case(Design.HomeMarket) with
        { FlowBased = new() { LinkShare = 0.05 } };
        var (one, many) = (study.Run(threads: 1), study.Run(threads: 4));
        Assert.Equal(4, study.NewModel().Timetable.StretchCount);
        Assert.Equal(one.ByName(), many.ByName());
        Near.Equal(5 * 1344, many.Stored()[1343]);
        AssertSound(many, 0);
    }

    [Fact]
    public void Markets_that_are_cleared_ahead_are_the_same_to_the_last_bit()
    {
        var models = Long.Select(one => one.Item2 with { Market = new() { Design = Design.OffshoreZone }, Redispatch = new() })
            .Select(study => (study with { Redispatch = study.Redispatch with { CrossBorderMarkup = 100 } }).NewModel());
        var tried = 0;
        foreach (var model in models.Where(model => model.Timetable.StretchCount > 1).Take(2))
        {
            List<(Accounts, double)> Deliver(bool ahead)
            {
                var ledger = new Ledger(model);
                using var worker = new WindowWorker(model, new Portfolio([], ledger), new(), default, null, new RunOptions());
                worker.Begin(0, null);
                if (ahead)
                    worker.Ahead!.Clear(0);
                Assert.Equal(ahead, worker.Ahead!.Of(model.Timetable.WindowOf(0)) is not null);
                return [.. Enumerable.Range(0, 240).Select(t =>
                {
                    worker.ClearDayAhead(t, ledger[t]);
                    return (worker.Deliver(ledger[t]), worker.Result.MarketFlowMw.Sum() + worker.Result.Limits.Sum(l => l.ShadowPrice));
                })];
            }

            Assert.Equal(Deliver(ahead: false), Deliver(ahead: true));
            tried++;
        }

        Assert.NotEqual(0, tried);
    }

    // On these grids, tolls or standings that a window left behind would show.
    [Theory]
    [InlineData(9, 0)]
    [InlineData(11, 100)]
    [InlineData(24, 100)]
    public void A_stretch_is_the_same_to_the_last_bit_whatever_its_worker_cleared_before(int seed, double markup)
    {
        var model = (DegenerateGrid.Study(seed, 1100, ramps: false) with
        {
            Market = new() { Design = Design.HomeMarket, Lookahead = 24 },
            Redispatch = new() { CrossBorderMarkup = markup },
        }).NewModel();
        List<(Accounts, double)>[] Clear(params int[] stretches)
        {
            var (ledger, timetable) = (new Ledger(model), model.Timetable);
            using var worker = new WindowWorker(model, new Portfolio([], ledger), new(), default, null, new RunOptions());
            return Array.ConvertAll(stretches, stretch =>
            {
                worker.Begin(stretch, null);
                return Enumerable.Range(0, timetable.Seam(stretch + 1)).Skip(timetable.Seam(stretch)).Select(t =>
                {
                    worker.ClearDayAhead(t, ledger[t]);
                    return (worker.Deliver(ledger[t]), worker.Result.LineMw.Sum());
                }).ToList();
            });
        }

        var (forwards, backwards) = (Clear(0, 1), Clear(1, 0));
        Assert.Equal(forwards[0], backwards[1]);
        Assert.Equal(forwards[1], backwards[0]);
    }

    [Fact]
    public void A_case_is_the_same_to_the_last_bit_with_the_guide_and_base_cases_of_another()
    {
        var (_, study) = Long.First();
        study = study with { Market = new() { Design = Design.HomeMarket }, Redispatch = new() };
        var (shared, options) = (new BaseCases(study.Network.Snapshots.Length), new RunOptions { Threads = 2 });
        new Simulation(study with { Market = new() { Design = Design.Nodal } }).Clear(NoSink.Instance, options, shared);
        Assert.NotEmpty(shared.Stretches);
        Assert.Equal(study.Run().Accounts, new Simulation(study).Clear(NoSink.Instance, options, shared).Accounts);
    }

    [Fact]
    public void Past_the_budget_the_least_cost_is_kept_and_the_window_is_counted()
    {
        var study = new Sketch([.. Enumerable.Repeat(1.0, 72)]).Plant("G", "A", 900, 50).Load("A", 500)
            .Store("A", 100, 800, s => s with { InitialMwh = 800 }).Case();
        var (settled, given) = (study.Run(), (study with { Market = study.Market with { TieTries = 0 } }).Run());
        Near.Equal(settled.Accounts.TotalCost, given.Accounts.TotalCost);
        Assert.Equal((0, true), (settled.Result.Cleared.TiesUnsettled, given.Result.Cleared.TiesUnsettled > 0));
        Assert.Contains("first in that from 't0'", Assert.Single(given.Result.Warnings));
    }

    /// <summary>Returns whether one window costs what the whole LP does. It costs more only where that would burn power.</summary>
    internal static bool AssertNearWholeLp(StudyCase study, Outcome outcome, int seed)
    {
        var whole = new WholeLp(study.Network, study.Market).Solve()!.Value;
        var nodal = study with { Market = new() { Design = Design.Nodal }, FlowBased = new() };
        var single = nodal.InWindows(study.Network.Snapshots.Length, 0).Run();
        var (rolled, one) = (nodal.Run().Accounts.TotalCost, single.Accounts.TotalCost);
        var rounding = 1e-3 + (1e-9 * Math.Abs(whole));
        Assert.All([outcome.Accounts.TotalCost, rolled, one], cost =>
            Assert.True(cost >= whole - rounding, $"seed {seed}: {cost} beats {whole}"));
        Assert.True(rolled <= one + (0.005 * Math.Abs(one)) + rounding, $"seed {seed}: {rolled} against {one}");
        Assert.True(one <= whole + rounding || single.Snapshots.Exists(result => result.BusPrice.Min() < 0), $"seed {seed}");
        return one <= whole + rounding;
    }

    private static void AssertSound(Outcome outcome, int seed)
    {
        Assert.True(outcome.Result.Cleared.TiesUnsettled == 0, $"seed {seed}: unsettled ties");
        outcome.AssertCouplingsHold(seed);
    }
}
