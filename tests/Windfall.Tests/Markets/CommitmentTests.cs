using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Markets;

/// <summary>Linearised commitment, worked on paper. The plant has 100 MW at 10, and a peaker costs 100.</summary>
public class CommitmentTests
{
    private static readonly Commitment Cold = new() { StartsOnline = false };

    [Fact]
    public void Half_a_plant_starts_and_the_price_includes_the_start()
    {
        var outcome = Study(Cold with { StartCost = 2000 }, 0, 50).Run();
        Near.Equal([0.5, 30, 1500], [outcome.Snapshots[0].Status[0], outcome.Price("A"), outcome.Accounts.TotalCost]);
        Assert.Equal(OrderKind.Committed, Assert.Single(outcome.Snapshots[0].MarginalOrders).Kind);
        Near.Equal(0, outcome.Accounts.ProducerSurplus);
    }

    [Fact]
    public void Least_output_is_not_dumped_so_the_plant_stops_and_pays_to_start_again()
    {
        var outcome = Study(new() { StartCost = 1000, StopCost = 100, StandByCost = 20 }, 0.5, 100, 20, 100).Run();
        Near.Equal([1, 0.4, 1], [.. outcome.Snapshots.Select(result => result.Status[0])]);
        Near.Equal([2200 + (0.6 * 1100) + (2.4 * 20), 0], [outcome.Accounts.TotalCost, outcome.Accounts.DumpedMwh]);
    }

    [Theory]
    [InlineData(9, 0)]
    [InlineData(1, 3)]
    public void Minimum_times_hold_across_windows(int window, int lookahead)
    {
        Near.Equal([40, 20, 100, 100], Output(Study(Cold with { LeastUp = 2 }, 0.5, 100, 20, 100, 100).InWindows(window, lookahead)));

        // Half of the 60 MW that must stop can do so an hour early at the same cost, which the tie rule prefers.
        Near.Equal([70, 20, 70, 100], Output(Study(new() { LeastDown = 2 }, 0.5, 100, 20, 100, 100).InWindows(window, lookahead)));
    }

    [Fact]
    public void Time_already_down_and_the_ramp_at_a_start_hold()
    {
        var terms = Cold with { StaysDown = 1, Rise = new(0.2 - 0.5, 0.5) };
        Near.Equal([0, 50, 70], Output(Study(terms, 0, 100, 100, 100)));
    }

    [Fact]
    public void A_window_too_short_for_a_minimum_time_goes_on_and_warns()
    {
        var outcome = Study(Cold with { LeastUp = 3 }, 0.5, 100, 0, 0).InWindows(1, 0).Run();
        Assert.Contains(outcome.Result.Warnings, warning =>
            warning.Contains("minimum time was broken: 'G' in snapshot 't1'", StringComparison.Ordinal));
        Assert.Contains(outcome.Result.Warnings, warning => warning.Contains("lookahead to 3", StringComparison.Ordinal));
    }

    [Fact]
    public void Redispatch_starts_a_plant_and_pays_for_it()
    {
        var outcome = new Sketch().Bus("A", "Z").Bus("B", "Z").Plant("G", "A", 100, 10)
            .Change("G", g => g with { Commitment = Cold with { StartCost = 2000 } })
            .Plant("wind", "B", 100, 0).Line("A", "B", 20).Load("A", 70).Run(Design.HomeMarket);
        Near.Equal([0, 0.5], [outcome.Snapshots[0].Status[0], outcome.Snapshots[0].FinalStatus[0]]);
        Near.Equal([1500, 50], [outcome.Accounts.RedispatchCost, outcome.Accounts.RedispatchMwh]);
    }

    private static double[] Output(StudyCase study) => [.. study.Run().Snapshots.Select(result => result.FinalMw[0])];

    private static StudyCase Study(Commitment terms, double minPu, params double[] load) =>
        new Sketch([.. load.Select(_ => 1.0)]).Plant("G", "A", 100, 10, minPu).Change("G", g => g with { Commitment = terms })
            .Plant("peaker", "A", 100, 100).Load("A", load).Case();
}
