using Windfall.Assessment;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Assessment;

public sealed class AssessmentTests
{
    private const double Year = 8760;

    [Fact]
    public void Two_cables_side_by_side_share_their_gain()
    {
        // Up to 150 MW save 40 each. The first cable carries 100 of them, and the second the other 50.
        var study = new Sketch().Plant("cheap", "A", 500, 10).Plant("dear", "B", 500, 50).Load("B", 150)
            .Link("A", "B", 100).Link("A", "B", 100).Case(Design.HomeMarket);
        var result = Assess(study, new([Project("one", (PartKind.Link, "A-B")), Project("two", (PartKind.Link, "A-B'"))]));
        Near.Equal([2000, 4000, 3000, 2000, 4000, 3000], result.Appraisals.Select(one => one.Total.YearlyBenefit / Year));
        Near.Equal(6000, result.Together.YearlyBenefit / Year);
    }

    [Fact]
    public void A_cable_from_a_hub_is_worth_nothing_without_the_hub()
    {
        // The hub lands 60 of its 100 MW in A at 10; the cable takes the rest, and 10 more, to B at 50.
        var study = new Sketch().Hub("hub", "A").Wind("farm", "hub", 100, 1).Plant("a", "A", 500, 10).Plant("b", "B", 500, 50)
            .Load("A", 200).Load("B", 200).Link("hub", "A", 60).Link("hub", "B", 50).Case(Design.OffshoreZone);
        var result = Assess(study, new([Project("hub", (PartKind.Bus, "hub")), Project("cable", (PartKind.Link, "hub-B"))]));
        Near.Equal([3000, 600, 1800, 2400, 0, 1200], result.Appraisals.Select(one => one.Total.YearlyBenefit / Year));
    }

    [Theory]
    [InlineData(Design.Nodal, Coupling.Ahc)]
    [InlineData(Design.HomeMarket, Coupling.Ahc)]
    [InlineData(Design.HomeMarket, Coupling.Shc)]
    [InlineData(Design.HomeMarket, Coupling.Ntc)]
    internal void A_line_may_split_its_area_and_its_zone(Design design, Coupling coupling)
    {
        var study = new Sketch().Bus("north", "A").Bus("south", "A").Plant("cheap", "north", 500, 10).Plant("dear", "south", 500, 50)
            .Load("south", 150).Line("north", "south", 100).Case(design, coupling);
        Near.Equal(4000, Assess(study, new([Project("line", (PartKind.Line, "north-south"))])).Together.YearlyBenefit / Year);
    }

    [Fact]
    public void A_store_gains_the_spread_and_two_hours_are_scaled_to_a_year()
    {
        var study = new Sketch(1, 1).Plant("plant", "A", 500, new[] { 10.0, 50 }).Load("A", 100).Store("A", 20, 20).Case();
        var result = Assess(study, new([Project("store", (PartKind.StorageUnit, "store-0"))]));
        Near.Equal(20 * 40 * Year / 2, result.Together.YearlyBenefit);
    }

    [Theory]
    [InlineData(new double[] { 70, 25, 5, -30 }, 0.1, new double[] { -24, -6, 0, 30 }, 0)]
    [InlineData(new double[] { 70, 25, 5, -60, -40 }, 0.1, new double[] { -60, -15, 0, 45, 30 }, 25)]
    [InlineData(new double[] { 50, 50, -10 }, 0.5, new double[] { 0, 0, 0 }, 10)]
    [InlineData(new double[] { 50, 0 }, 0.1, new double[] { 0, 0 }, 0)]
    [InlineData(new double[] { -5, -10 }, 0.1, new double[] { 0, 0 }, 15)]
    public void Losers_are_made_whole_from_the_gains_above_the_threshold(double[] net, double threshold, double[] paid, double left)
    {
        var (transfers, uncovered) = CostSharing.Of(net, threshold);
        Near.Equal(paid, transfers);
        Near.Equal(left, uncovered);
    }

    [Fact]
    public void The_Shapley_weights_are_those_of_every_order_of_building()
    {
        static IEnumerable<int[]> Orders(int[] left) =>
            left is [] ? [[]] : left.SelectMany(first => Orders([.. left.Except([first])]), (first, rest) => (int[])[first, .. rest]);
        var settings = new AssessmentSettings([.. Enumerable.Range(0, 5).Select(p => Project($"{p}"))]);
        var before = Orders([0, 1, 2, 3, 4]).CountBy(order => order.TakeWhile(p => p != 2).Aggregate(ProjectSet.None, (s, p) => s.With(p)));
        var weights = settings.Steps(AssessmentMethod.Shapley, 2).ToDictionary();
        Assert.Equal(16, weights.Count);
        Assert.All(before, count => Near.Equal(count.Value / 120.0, weights[count.Key]));
        Assert.Equal(32, settings.Grids.Length);
        Assert.Equal(12, (settings with { Methods = [AssessmentMethod.Toot, AssessmentMethod.Pint] }).Grids.Length);
    }

    [Fact]
    public void Shapley_values_add_up_to_the_gain_of_all_projects_in_every_country()
    {
        var interacting = 0;
        foreach (var seed in RandomGrid.Seeds.Where(seed => seed % 4 == 0))
        {
            var (study, random) = (seed % 12 == 0 ? RandomGrid.Coupled(seed, 6) : RandomGrid.Study(seed, 3), new Random(seed));
            study = study with { Redispatch = study.Redispatch with { UpPremium = 0.2, CrossBorderMarkup = 30 } };
            var parts = Enum.GetValues<PartKind>().SelectMany(kind => PartList.NamesIn(study.Network, kind), (kind, name) => (kind, name))
                .OrderBy(_ => random.Next()).Take(6).Chunk(2);
            var payer = new Dictionary<string, double> { [study.Network.Buses[0].Country] = 1 };
            var settings = new AssessmentSettings([.. parts.Select((own, p) => Project($"{p}", own) with { Capex = 1e6, Payers = payer })]);
            var result = Assess(study, settings);

            // Welfare holds load at its value, so the sums are only as exact as that allows.
            var (all, none) = (result.Grids[settings.All], result.Grids[ProjectSet.None]);
            var noise = 1e-11 * result.ToYear * Effects.Sum(all.Countries.Values).ConsumerSurplus;
            void Equal(double expected, double actual) => Assert.Equal(expected, actual, Math.Max(noise, 1e-3));
            var values = result.Appraisals.Where(one => one.Method == AssessmentMethod.Shapley).ToArray();
            foreach (var country in values.SelectMany(one => one.Countries).GroupBy(own => own.Country, own => own.Worth.Change))
            {
                var (sum, gain) = (Effects.Sum(country), (all.Countries[country.Key] - none.Countries[country.Key]).Times(result.ToYear));
                Equal(gain.Welfare, sum.Welfare);
                Equal(gain.CongestionIncome, sum.CongestionIncome);
                Equal(gain.UnservedMwh, sum.UnservedMwh);
            }

            var bare = settings.Lacking(ProjectSet.None).TakeFrom(study);
            var direct = result.ToYear * (Run(study).Accounts.Welfare - Run(bare).Accounts.Welfare);
            Assert.Equal(direct, values.Sum(one => one.Total.YearlyBenefit), Math.Max(1e4 * noise, 1));
            Assert.All(result.Appraisals, one =>
            {
                Equal(0, one.Countries.Sum(own => own.Transfer));
                Equal(one.Total.Npv, one.Countries.Sum(own => own.Worth.Npv));
                Equal(one.UncoveredLoss, one.Countries.Sum(own => Math.Max(-own.Worth.Npv - own.Transfer, 0)));
            });
            interacting += Math.Abs(result.Appraisals[0].Total.Npv - result.Appraisals[1].Total.Npv) > 1e3 ? 1 : 0;
        }

        Assert.True(interacting > 10, $"TOOT and PINT differ in only {interacting} studies.");
    }

    private static GridProject Project(string name, params (PartKind, string)[] parts) =>
        new(name, new([.. parts]), 0, 0, new Dictionary<string, double>());

    private static CaseResult Run(StudyCase study) => new Simulation(study).Run(NoSink.Instance, new() { Threads = 1 });

    private static AssessmentResult Assess(StudyCase study, AssessmentSettings settings) =>
        new(settings, settings.Grids.ToDictionary(built => built, built => GridOutcome.Of(Run(settings.Lacking(built).TakeFrom(study)))));
}
