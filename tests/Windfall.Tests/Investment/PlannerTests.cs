using Windfall.Investment;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Investment;

public class PlannerTests
{
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    /// <summary>A farm with 100, 200, 300 and 400 MW for an hour each, beside a shore priced 50.</summary>
    private static StudyCase Radial(Design design, double cableMw = 0, double minPu = -1) =>
        new Sketch(1, 1, 1, 1).Plant("a", "A", 9000, 50)
        .Load("A", 2000).Hub("hub", "A").Link("hub", "A", cableMw, minPu).Wind("farm", "hub", 400, 0.25, 0.5, 0.75, 1).Case(design);

    private static InvestmentResult Invest(StudyCase study, InvestmentSettings candidates, RunOptions? options = null)
    {
        var planning = new Planner(study, candidates).Plan(options ?? OneThread);
        return InvestmentResult.Run(planning, study with { Network = planning.Best.Plan.Build(study.Network) }, NoSink.Instance, OneThread);
    }

    private static (StudyCase Study, InvestmentSettings Candidates) RandomCase(int seed, int mostLinks)
    {
        var (study, random) = (RandomGrid.Study(seed, snapshots: 4), new Random(seed));
        var loads = Array.ConvertAll(study.Network.Loads, load => load with { ValueOfLostLoad = 200 });
        var network = study.Network with
        {
            Loads = loads,
            Links = Array.ConvertAll(study.Network.Links, link => link with { CapacityMw = link.CapacityMw / 3 })
        };
        var hubs = network.Buses.Index().Where(bus => bus.Item.Offshore);
        return (study with { Network = network }, new InvestmentSettings(
            [.. Enumerable.Range(0, Math.Min(network.Links.Length, mostLinks))
                .Select(link => new LinkCandidate(link, 5 + random.Next(40), 400))],
            [.. hubs.Select(hub => new ElectrolyserCandidate($"new-{hub.Item.Name}", hub.Index, 10 + random.Next(60), 300, 27))])
        { Starts = 2 });
    }

    [Theory]
    [InlineData(40, 400)] // The fourth 100 MW earn 50 per MW, the third 100, the second 150 and the first 200.
    [InlineData(120, 200)]
    [InlineData(100, 200)] // The third 100 MW only break even, and ties go to less.
    [InlineData(201, 0)]
    public void A_cable_is_built_as_far_as_it_pays(double cost, double mw)
    {
        var result = Invest(Radial(Design.Nodal), new([new(0, cost, 1000)], []));
        var sold = new[] { 100, 200, 300, 400 }.Sum(wind => Math.Min(wind, mw));
        Near.Equal([mw, (8000 * 3950) + (50 * sold) - (cost * mw), 0], [result.Plan.LinkMw[0], result.Welfare, result.Gap]);
        Near.Equal(result.Welfare, result.Planning.Bound);
    }

    [Fact]
    public void Capacity_adds_to_what_exists_and_works_both_ways()
    {
        var plan = Invest(Radial(Design.Nodal, cableMw: 50, minPu: 0), new([new(0, 120, 1000)], [])).Plan;
        var link = plan.Build(Radial(Design.Nodal, 50, 0).Network).Links[0];
        Near.Equal([150, 200, -150], [plan.LinkMw[0], link.CapacityMw * link.MaxPu[0], link.CapacityMw * link.MinPu[0]]);
    }

    [Fact]
    public void An_electrolyser_takes_the_wind_that_a_cable_is_too_dear_for()
    {
        // Each further 100 MW earn 27 per MW in two hours, and then in one.
        var result = Invest(Radial(Design.OffshoreZone, cableMw: 200), new([], [new("h2", 1, 40, 600, 27)]));
        Near.Equal([100, 40], [result.Plan.ElectrolyserMw[0], result.Planning.Best.ElectrolyserValuePerMw[0]]);

        // In the third hour both assets are exactly full. The duals pick 14 there, and the market's tie rule 0.
        Near.Equal(100 * 54, result.Earnings.ElectrolyserProfit[0]);
        Near.Equal([1, 3], result.Earnings.HoursByPriceCount);
    }

    [Fact]
    public void Equal_electrolysers_share_by_their_limits()
    {
        var study = new Sketch().Hub("h1", "A").Hub("h2", "A").Link("h1", "h2", 900).Wind("farm", "h1", 400, 1).Case(Design.OffshoreZone);
        Near.Equal([100, 300], Invest(study, new([], [new("small", 0, 10, 300, 27), new("large", 1, 10, 900, 27)])).Plan.ElectrolyserMw);
    }

    [Fact]
    public void A_home_market_hides_the_curtailment_that_would_pay_for_an_electrolyser()
    {
        var result = Invest(Radial(Design.HomeMarket, cableMw: 200), new([], [new("h2", 1, 40, 600, 27)]));
        Near.Equal([0, 100 * (54 - 40)], [result.Plan.ElectrolyserMw[0], result.Gap]);
    }

    [Fact]
    public void A_link_earns_its_share_of_the_rent() =>
        Near.Equal([150 * 3 * 50], Invest(Radial(Design.OffshoreZone, cableMw: 50), new([new(0, 120, 1000)], [])).Earnings.LinkProfit);

    [Fact]
    public void New_electrolysers_stay_out_of_the_base_case()
    {
        var study = new Sketch().Bus("W1", "W").Bus("W2", "W").Line("W1", "W2", 1000).Line("W2", "E", 1000).Line("W1", "E", 100)
            .Plant("cheap", "W1", 900, 10).Plant("dear", "E", 900, 50).Load("E", 600).Case(Design.HomeMarket) with
        { FlowBased = new() { ShiftKey = ShiftKey.Flat, MinimumMargin = 0 } };
        var built = new Plan(new([], [new("h2", 0, 0, 600, 27)]), [], [300]).Build(study.Network);
        Near.Equal([75, 75], [study.Run().Limit("W1-E").MarginMw, (study with { Network = built }).Run().Limit("W1-E").MarginMw]);
        var atW2 = new Plan(new([], [new("h2", 1, 0, 600, 99)]), [], [30]).Build(study.Network);
        var foreseen = atW2 with { Generators = Array.ConvertAll(atW2.Generators, g => g with { IsInBaseCase = true }) };
        Near.Equal(75, (study with { Network = atW2 }).Run().Limit("W1-E").MarginMw);
        Assert.NotEqual(75, (study with { Network = foreseen }).Run().Limit("W1-E").MarginMw, 3);
    }

    [Fact]
    public void On_random_grids_welfare_is_bounded_search_beats_benders_and_electrolysers_break_even()
    {
        var (interior, gaps) = (0, 0);
        foreach (var seed in RandomGrid.Seeds.Where(seed => seed % 3 == 0))
        {
            var (study, candidates) = RandomCase(seed, mostLinks: 2);
            var search = Invest(study, candidates);
            var benders = Invest(study, candidates with { Method = PlanningMethod.Benders });
            Assert.All(search.Planning.Steps, step => Assert.True(step.Verdict.Welfare <= search.Planning.Bound + 0.05, $"seed {seed}"));
            Assert.True(search.Welfare >= benders.Welfare - 0.05, $"seed {seed}: {search.Welfare} against {benders.Welfare}");
            Near.Equal(search.Planning.Best.Welfare, search.Welfare, $"seed {seed}");
            Assert.True(study.Market.Design != Design.Nodal || search.Gap == 0, $"seed {seed}");
            gaps += search.Gap > 0 ? 1 : 0;
            foreach (var (unit, mw, value) in candidates.Electrolysers.Zip(
                search.Plan.ElectrolyserMw, search.Planning.Best.ElectrolyserValuePerMw))
            {
                Assert.True(mw == unit.LimitMw || value <= unit.CostPerMw + 1e-6, $"seed {seed}: more would pay");
                Assert.True(mw == 0 || value >= unit.CostPerMw - 1e-6, $"seed {seed}: less would pay");
                interior += mw > 0 && mw < unit.LimitMw ? 1 : 0;
            }
        }

        Assert.True(interior > 3 && gaps > 3, $"{interior} electrolysers below their limit, {gaps} gaps");
    }

    [Fact]
    public void No_other_electrolysers_give_a_lower_day_ahead_cost()
    {
        foreach (var seed in RandomGrid.Seeds.Take(25))
        {
            var (study, candidates) = RandomCase(seed, mostLinks: 0);
            double Cost(double[] mw) => new Plan(candidates, [], mw) is var plan
                ? (study with { Network = plan.Build(study.Network) }).Run().Accounts.DayAheadCost + plan.ElectrolyserCost
                : 0;
            var chosen = Invest(study, candidates).Plan.ElectrolyserMw;
            var random = new Random(seed);
            foreach (var reach in new[] { 1, 1, 30, 30, 300 })
                Assert.True(Cost(Array.ConvertAll(chosen, mw => Math.Clamp(mw + (reach * (random.NextDouble() - 0.5)), 0, 300))) >= Cost(
                    chosen) - 1e-3, $"seed {seed}");
        }
    }

    [Fact]
    public void With_two_candidates_the_search_does_as_well_as_a_fine_grid_of_plans()
    {
        var tried = 0;
        foreach (var seed in RandomGrid.Seeds)
        {
            var (study, candidates) = RandomCase(seed, mostLinks: 2);
            if (candidates.Links.Length < 2 || Invest(study, candidates with { Starts = 6 }) is not { Gap: > 0 } found)
                continue;
            using var judge = new PlanJudge(study, candidates, null);
            var steps = Enumerable.Range(0, 21).Select(step => 20.0 * step).ToArray();
            var best = steps.SelectMany(a => steps.Select(b => judge.Judge([a, b], [], null, OneThread).Welfare)).Max();

            // The search ends at steps of 0.01 MW, each worth a few units of money at most.
            Assert.True(found.Welfare >= best - 10, $"seed {seed}: {found.Welfare} against {best}");
            if (++tried == RandomGrid.Seeds.Count() / 40)
                break;
        }

        Assert.True(tried > 0);
    }

    [Fact]
    public void Threads_change_neither_the_plan_nor_the_course_of_the_search()
    {
        var (study, candidates) = RandomGrid.Seeds.Select(seed => RandomCase(seed, 2)).First(c => Invest(c.Study, c.Candidates).Gap > 0);
        double[] Course(int threads) =>
            [.. Invest(study, candidates, new() { Threads = threads }).Planning.Steps.Select(step => step.Verdict.Welfare)];
        Assert.Equal(Course(1), Course(4));
    }

    [Fact]
    public void A_time_limit_gives_the_best_plan_so_far_and_a_bound_that_still_holds()
    {
        var candidates = new InvestmentSettings([new(0, 120, 1000)], [new("h2", 1, 40, 600, 27)]);
        var (whole, cut) = (Invest(Radial(Design.OffshoreZone), candidates),
            Invest(Radial(Design.OffshoreZone), candidates with { TimeLimit = TimeSpan.Zero }));
        Assert.Equal((true, false, 1), (cut.Planning.RanOutOfTime, whole.Planning.RanOutOfTime, cut.Planning.Steps.Length));
        Assert.True(cut.Gap > 0 && cut.Planning.Bound >= whole.Welfare);
    }
}
