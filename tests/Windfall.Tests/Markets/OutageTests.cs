using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Markets;

public class OutageTests
{
    private static StudyCase Secure(StudyCase study) => study with { FlowBased = study.FlowBased with { SecuresOutages = true } };

    [Theory]
    [InlineData((int)Design.Nodal)]
    [InlineData((int)Design.HomeMarket)]
    public void Two_parallel_lines_carry_what_one_can_and_a_line_that_would_split_the_grid_is_skipped(int design)
    {
        var study = new Sketch().Line("A", "B", 100).Line("A", "B", 100).Line("B", "C", 500)
            .Plant("cheap", "A", 500, 10).Plant("dear", "B", 500, 50).Load("C", 300).Case((Design)design);
        var outcome = Secure(study).Run();
        Near.Equal([50, 50, 300], outcome.Snapshots[0].LineMw);
        Assert.Equal([("A-B", "A-B'", 20), ("A-B'", "A-B", 20)],
            outcome.Snapshots[0].Limits.Select(l => (l.Element, l.Outage, Math.Round(l.ShadowPrice, 6))));
        Assert.Equal("N-1 leaves out the loss of 'B-C', which would split the grid.", Assert.Single(outcome.Result.Warnings));
    }

    [Theory]
    // Once W1-E is lost, the inner line carries all of W1's export, three quarters of the zone's.
    [InlineData(0.7, 60)]
    [InlineData(0.8, 600)]
    public void The_threshold_applies_to_each_line_and_outage(double threshold, double export)
    {
        var study = new Sketch().Bus("W1", "W").Bus("W2", "W").Line("W1", "W2", 45).Line("W2", "E", 1000).Line("W1", "E", 1000)
            .Plant("cheap", "W1", 900, 10).Plant("idle", "W2", 300, 99).Plant("dear", "E", 900, 50).Load("E", 600).Case(Design.HomeMarket);
        Near.Equal(
            export, Secure(study with { FlowBased = new() { BaseCase = BaseCase.None, CneThreshold = threshold } }).Run().NetPosition("W"));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    [InlineData(1e-13)]
    public void The_loss_of_a_coupler_is_secured_however_small_its_reactance(double ohm)
    {
        var study = new Sketch().Bus("C", "C").Line("A", "B", 2000, 144_400 / ohm).Line("A", "C", 300, 2407).Line("C", "B", 300, 2407)
            .Line("B", "D", 2000, 144_400 / ohm).Plant("cheap", "A", 2000, 10).Plant("dear", "B", 2000, 60).Load("D", 1000).Case();
        var outcome = Secure(study).Run();
        Near.Equal([300, 45_000, 1000], [outcome.DayAhead("cheap"), outcome.Accounts.TotalCost, outcome.Snapshots[0].LineMw[3]]);
        Assert.Equal("N-1 leaves out the loss of 'B-D', which would split the grid.", Assert.Single(outcome.Result.Warnings));
    }

    [Fact]
    public void Outage_factors_are_the_flows_without_the_line_whatever_the_spread_of_reactances()
    {
        var checkedFactors = 0;
        foreach (var seed in RandomGrid.Seeds)
        {
            var (network, random) = (RandomGrid.Study(seed, 1).Network, new Random(seed));
            double[] times = [1, 1, 1, 1e4, 1e8, 1e12, 1e15];
            network = network with
            {
                Lines = Array.ConvertAll(network.Lines, l => l with { Susceptance = l.Susceptance * times[random.Next(times.Length)] }),
            };
            var (flow, count) = (new PowerFlow(network, new Areas(network), []), network.Lines.Length);
            var outages = new Outages(network, flow);
            foreach (var (lost, line) in network.Lines.Index())
            {
                var rest = network with { Lines = [.. network.Lines.Where((_, l) => l != lost)] };
                var areas = new Areas(rest);
                Assert.Equal(areas.Of(line.Bus0) != areas.Of(line.Bus1), outages.Skipped.Contains(lost));
                if (outages.Skipped.Contains(lost))
                    continue;
                var (injection, after) = (new double[network.Buses.Length], new double[count - 1]);
                (injection[line.Bus0], injection[line.Bus1]) = (1, -1);
                new PowerFlow(rest, areas, []).Flows(injection, after);
                for (var l = 0; l < count - 1; l++, checkedFactors++)
                    Assert.Equal(after[l], outages.Factors(l < lost ? l : l + 1, flow, new double[count])[lost], 1e-7);
            }
        }

        Assert.True(checkedFactors > 1000);
    }

    /// <summary>The check takes each line out and runs the power flow again, so it shares no outage factor with the market.</summary>
    [Fact]
    public void Final_flows_survive_the_loss_of_any_line()
    {
        var lattice = new StudyCase("lattice", SyntheticGrid.Create(1, 2, snapshots: 2)) { Redispatch = new() { Markup = 1000 } };
        var binding = 0;
        foreach (var study in RandomGrid.Seeds.Take(40).Select(seed => RandomGrid.Study(seed, 3)).Append(lattice))
        {
            var outcome = Secure(study).Run();
            var network = outcome.Network;
            for (var lost = 0; lost < network.Lines.Length; lost++)
            {
                var rest = network with { Lines = [.. network.Lines.Where((_, line) => line != lost)] };
                if (new Areas(rest) is var areas && areas.Count > new Areas(network).Count)
                    continue;
                var flow = new PowerFlow(rest, areas, []);
                foreach (var result in outcome.Snapshots)
                {
                    var (injection, after) = (new double[network.Buses.Length], new double[rest.Lines.Length]);
                    foreach (var (line, mw) in network.Lines.Zip(result.LineMw))
                        (injection[line.Bus0], injection[line.Bus1]) = (injection[line.Bus0] + mw, injection[line.Bus1] - mw);
                    flow.Flows(injection, after);
                    var excess =
                        rest.Lines.Select((line, l) => Math.Abs(after[l] + flow.ShiftFlowMw[l]) - line.RatingMw[result.Snapshot]).Max();
                    Assert.True(excess <= Tolerances.CarryMw, $"{study.Name}: {excess} MW over without {network.Lines[lost].Name}");
                    binding += excess > -1e-6 ? 1 : 0;
                }
            }
        }

        Assert.True(binding > 50);
    }
}
