using Windfall.Markets;

namespace Windfall.Tests.Markets;

/// <summary>Shift keys by availability, margins by zone and the 70% test.</summary>
public class DomainTests
{
    /// <summary>Of each MW sent to C, the line A-C carries two thirds if it comes from A, and one third if from B.</summary>
    private static Sketch Triangle(params double[] windAtA) => new Sketch([.. windAtA.Select(_ => 1.0)])
        .Bus("A", "West").Bus("B", "West").Bus("C", "East").Line("A", "B", 9000).Line("B", "C", 9000).Line("A", "C", 200)
        .Wind("a", "A", 900, windAtA).Plant("b", "B", 1000, 50, minPu: 0.1).Plant("c", "C", 2000, 70).Load("C", 2000);

    private static Outcome Run(Sketch sketch, FlowBasedSettings settings, Coupling coupling = Coupling.Ahc) =>
        (sketch.Case(Design.HomeMarket, coupling) with { FlowBased = settings }).Run();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Available_keys_follow_each_snapshots_range(bool inWindows)
    {
        // B's range is 900 MW, so A's key is 0, a half and a third. The zonal PTDF is then 1/3, 1/2 and 4/9.
        var sketch = inWindows ? Triangle(0, 1, 0.5).Store("C", 0, 0) : Triangle(0, 1, 0.5);
        var study = sketch.Case(Design.HomeMarket) with { FlowBased = new() { ShiftKey = ShiftKey.Available, BaseCase = BaseCase.None } };
        var outcome = study.InWindows(1, 1).Run();
        Near.Equal([600, 400, 450], Enumerable.Range(0, 3).Select(t => outcome.NetPosition("West", t)));
    }

    [Theory]
    [InlineData((int)Formulation.Core)]
    [InlineData((int)Formulation.Kenis2023)]
    public void A_snapshot_clears_under_available_keys_as_it_would_alone(int formulation)
    {
        foreach (var seed in RandomGrid.Seeds.Take(18))
        {
            var study = RandomGrid.Study(seed);
            study = study with
            {
                Market = new() { Design = seed % 2 == 0 ? Design.HomeMarket : Design.OffshoreZone },
                FlowBased = study.FlowBased with { ShiftKey = ShiftKey.Available, Formulation = (Formulation)formulation },
            };
            var all = study.Run().ByName();
            foreach (var t in (int[])[3, 7])
            {
                foreach (var (name, value) in (study with { Network = study.Network.Slice(t, 1) }).Run().ByName())
                    Near.Equal(value, all.GetValueOrDefault(name), $"seed {seed}, {name}");
            }
        }
    }

    [Theory]
    [InlineData("West", 0.3, 120)]
    [InlineData("East", 0.3, 120)]
    [InlineData("East", 0.9, 280)]
    public void A_line_takes_the_least_margin_of_its_ends(string zone, double share, double exportMw)
    {
        var settings = new FlowBasedSettings
        {
            ShiftKey = ShiftKey.Flat,
            BaseCase = BaseCase.None,
            ReliabilityMargin = 1,
            MinimumMargin = new ByName(0.7).With(zone, share),
        };
        Near.Equal(exportMw, Run(Triangle(1), settings).NetPosition("West"));
    }

    [Theory]
    [InlineData(0, false, 0.75)]
    [InlineData(0, true, 0.25)]
    [InlineData(0.7, true, 1)]
    public void A_zone_fails_the_test_while_its_own_flows_take_over_30_percent(double minRam, bool secure, double share)
    {
        // Twin lines of 100 MW inside A carry its load: 30 MW, 60 MW and then 80 MW together.
        var sketch = new Sketch(1, 2, 1).Bus("N", "A").Bus("S", "A").Line("N", "S", 100).Line("N", "S", 100).Plant("n", "N", 900, 10)
            .Load("S", new double[] { 30, 60, 80 }).Plant("b", "B", 900, 10).Link("N", "B", 100);
        var outcome = Run(sketch, new() { MinimumMargin = minRam, SecuresOutages = secure });
        Near.Equal([share, 1], [outcome.Zone("A").OpenShare, outcome.Zone("B").OpenShare]);
    }

    [Theory]
    [InlineData(0.69, 1, 0, 0)]
    [InlineData(0.7, 0.69, 0, 1)]
    [InlineData(0.7, 0.7, 1, 1)]
    public void Links_and_transfer_capacities_fail_at_both_ends(double linkShare, double ntcShare, double a, double c)
    {
        var sketch = new Sketch().Line("A", "B", 100).Link("B", "C", 100).Link("A", "C", 0).Plant("a", "A", 9, 1).Load("C", 1);
        var outcome = Run(sketch, new() { LinkShare = linkShare, NtcShare = ntcShare }, Coupling.Ntc);
        Near.Equal([ntcShare < 0.7 ? 0 : 1, Math.Min(a, c), c], outcome.Result.Zones.Select(zone => zone.OpenShare));
    }

    [Fact]
    public void Wind_first_fails_while_the_wind_takes_over_30_percent_of_the_way_home()
    {
        var study = new Sketch(1, 1, 2).Plant("a", "A", 9000, 50).Plant("b", "B", 9000, 20).Load("A", 2000).Load("B", 2000)
            .Hub("hub", "A").Wind("farm", "hub", 1000, 0.1, 0.3, 0.31).Link("hub", "A", 1000).Link("hub", "B", 1000)
            .Case(Design.HomeMarket);
        var first = study with { Market = study.Market with { WindFirst = true } };
        Near.Equal([0.5, 0.5], first.Run().Result.Zones.Select(zone => zone.OpenShare));
        Near.Equal([1, 1], study.Run().Result.Zones.Select(zone => zone.OpenShare));
    }
}
