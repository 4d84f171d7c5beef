using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Markets;

public sealed class PositionLimitTests
{
    private const double None = double.PositiveInfinity;

    [Theory]
    [InlineData("Ahc")]
    [InlineData("Shc")]
    [InlineData("Ntc")]
    public void A_limit_parts_the_prices_and_earns_rent(string coupling)
    {
        // A could send all 300 MW. It may send 100, and in the second hour B may take only 40.
        var study = Pair(1, 1).Case(Design.HomeMarket, Enum.Parse<Coupling>(coupling));
        var outcome = Limited(study, new("A", 100, None), new("B", None, new[] { 500.0, 40 })).Run();
        Near.Equal([10, 50, 100, 40], [outcome.Price("a"), outcome.Price("b"), outcome.NetPosition("A"), outcome.NetPosition("A", 1)]);
        var (first, second) = (outcome.Limit("A"), outcome.Limit("B", 1));
        Assert.Equal((LimitKind.Position, 1, -1), (first.Kind, first.Direction, second.Direction));
        Near.Equal([100, 40, 40, 40], [first.MarginMw, first.ShadowPrice, second.MarginMw, second.ShadowPrice]);
        Near.Equal([140 * 40, 140 * 40], [outcome.Accounts.CongestionRent, outcome.Result.Cleared.Countries.Income.Sum()]);
    }

    [Fact]
    public void The_nodal_market_has_no_zones_to_limit() =>
        Near.Equal(300, Limited(Pair(1).Case(), new PositionLimit("a", 100, None)).Run().DayAhead("cheap"));

    [Fact]
    public void A_hub_counts_in_its_zone_only_in_a_home_market()
    {
        var sketch = Pair(1).Hub("hub", "A").Link("hub", "a", 500).Wind("farm", "hub", 150, 1);
        Near.Equal(100, Limited(sketch.Case(Design.HomeMarket), new PositionLimit("A", 100, None)).Run().DayAhead("farm"));
        Near.Equal(50, Limited(sketch.Case(Design.OffshoreZone), new PositionLimit("A", 100, None)).Run().DayAhead("dear"));
    }

    [Fact]
    public void The_guide_values_water_behind_the_limit_at_the_zones_own_price()
    {
        // The reservoir's water can only replace the plant at 10, though the grid would carry it to B at 50.
        var sketch = Pair([.. Enumerable.Repeat(1.0, 240)]).Load("a", 200).Change("cheap", plant => plant with { CapacityMw = 300 })
            .Store("a", 100, 10_000, unit => unit with { MinPu = 0, InflowMw = 50, IsCyclic = true });
        var outcome = Limited(sketch.Case(Design.HomeMarket), new PositionLimit("A", 50, None)).Run();
        Assert.All(outcome.Snapshots, result => Near.Equal([50, 10], [result.NetPositionMw[0], result.EnergyValue[0]]));
        Near.Equal(240 * ((200 * 10) + (250 * 50)), outcome.Accounts.DayAheadCost);
    }

    [Fact]
    public void Random_limits_hold_and_their_shadow_prices_explain_the_rent()
    {
        var random = new Random(19);
        for (var run = 0; run < 20; run++)
        {
            var sketch = new Sketch(1, 1, 1).Bus("a", "A").Bus("b", "B").Bus("c", "C").Bus("d", "C");
            sketch.Line("a", "b", 150).Line("b", "c", 150).Line("a", "c", 150).Link("d", "a", 80).Store("b", 30, 60);
            foreach (var bus in (string[])["a", "b", "c", "d"])
                sketch.Plant(bus, bus, 400, Draw(random, 100)).Load(bus, Draw(random, 200));
            var study = sketch.Case(Design.HomeMarket, (Coupling)(run % 3));
            PositionLimit[] limits = [new("A", Draw(random, 150), None), new("C", Draw(random, 150), Draw(random, 150))];
            var outcome = Limited(study with { FlowBased = new() { SecuresOutages = run % 2 == 0 } }, limits).Run();
            for (var t = 0; t < 3; t++)
            {
                Assert.All(limits, limit =>
                    Assert.InRange(outcome.NetPosition(limit.Zone, t), -limit.ImportMw[t] - 1e-6, limit.ExportMw[t] + 1e-6));
            }

            var worth = outcome.Snapshots.SelectMany(result => result.Limits).Sum(limit => limit.MarginMw * limit.ShadowPrice);
            Assert.Equal(worth, outcome.Accounts.CongestionRent, 1e-3);
        }
    }

    [Fact]
    public void What_must_run_of_a_committed_unit_stays_online_and_is_dumped_if_need_be()
    {
        var outcome = new Sketch(1, 1).Bus("a", "A").Plant("coal", "a", 100, 30, minPu: 0.4).Plant("sun", "a", 100, 0)
            .Change("coal", plant => plant with { Commitment = new() { MustRunPu = 0.2 } }).Load("a", new[] { 50.0, 5 }).Run();
        Near.Equal([20, 20, 0, -500], [outcome.DayAhead("coal"), outcome.DayAhead("coal", 1), .. outcome.Prices("a")]);
        Near.Equal(15, outcome.Accounts.DumpedMwh);
    }

    private static double[] Draw(Random random, double most) => [.. Enumerable.Range(0, 3).Select(_ => most * random.NextDouble())];

    private static Sketch Pair(params double[] hours) => new Sketch(hours).Bus("a", "A").Bus("b", "B").Line("a", "b", 1000)
        .Plant("cheap", "a", 500, 10).Plant("dear", "b", 500, 50).Load("b", 300);

    private static StudyCase Limited(StudyCase study, params PositionLimit[] limits) =>
        study with { Network = study.Network with { PositionLimits = limits } };
}
