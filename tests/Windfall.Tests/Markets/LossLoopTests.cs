using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Tests.Markets;

public class LossLoopTests
{
    public static TheoryData<int, double, double, bool, string> Stages
    {
        get
        {
            TheoryData<int, double, double, bool, string> all = [];
            (Design, int)[] designs = [(Design.Nodal, 0), (Design.OffshoreNodal, 0), (Design.HomeMarket, 0), (Design.HomeMarket, 1000)];
            foreach (var (design, markup) in designs)
            {
                foreach (var (bid, stores) in new[] { (0, false), (-30, false), (0, true), (-30, true) })
                {
                    foreach (var loop in new[] { "pair", "twins", "ring", "lossless link", "line" })
                        all.Add((int)design, markup, bid, stores, loop);
                }
            }

            return all;
        }
    }

    private static Sketch Shore(double bid) => new Sketch(1, 1).Bus("A", "A").Hub("h1", "A").Hub("h2", "A").Hub("h3", "A")
        .Plant("gas", "A", 3000, 50).Load("A", 2000).Plant("farm", "h1", 1000, bid).Link("h1", "A", 800, efficiency: 0.97);

    private static Sketch Lossy(Sketch sketch, double minPu, params string[] buses) =>
        buses.Zip(buses[1..]).Aggregate(sketch, (s, ends) => s.Link(ends.First, ends.Second, 2000, minPu, efficiency: 0.97));

    [Theory]
    [MemberData(nameof(Stages))]
    public void Wind_is_curtailed_and_not_burnt(int design, double markup, double bid, bool stores, string loop)
    {
        var sketch = loop switch
        {
            "pair" => Lossy(Shore(bid), 0, "h1", "h2", "h1"),
            "twins" => Lossy(Shore(bid), -1, "h1", "h2", "h1"),
            "ring" => Lossy(Shore(bid), -1, "h1", "h2", "h3", "h1"),
            "lossless link" => Lossy(Shore(bid), -1, "h1", "h2").Link("h1", "h2", 900),
            _ => Lossy(Shore(bid), -1, "h1", "h2").Line("h1", "h2", 900),
        };
        var study = (stores ? sketch.Store("A", 10, 10) : sketch).Case((Design)design) with { Redispatch = new() { Markup = markup } };
        var outcome = study.Run();
        Near.Equal([800, 800, 48], [outcome.Final("farm"), outcome.Final("farm", 1), outcome.Accounts.LossesMwh]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-30)]
    public void A_broken_loop_still_brings_what_is_wanted_and_twin_links_share_it(double bid)
    {
        var outcome = Lossy(Lossy(Shore(bid), 0, "h1", "h2", "h1"), 0, "h1", "h2").Load("h2", 97).Run();
        Near.Equal([900, 50, 50, 0], [outcome.Final("farm"), outcome.Link("h1-h2"), outcome.Link("h1-h2'"), outcome.Link("h2-h1")]);
        Near.Equal([bid, bid / 0.97], [outcome.Price("h1"), outcome.Price("h2")]);
    }

    [Fact]
    public void A_link_that_is_needed_beside_a_full_line_carries_no_more_than_is_needed()
    {
        var outcome =
            new Sketch().Plant("G", "A", 5000, -30).Line("A", "B", 100).Link("A", "B", 2000, efficiency: 0.9).Load("B", 190).Run();
        Near.Equal([100, 100, 200], [outcome.Line("A-B"), outcome.Link("A-B'"), outcome.DayAhead("G")]);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(-10)]
    public void A_link_may_run_against_the_lines_to_relieve_one(double cost)
    {
        // C-B carries a third of what A sends to B, less a third of what the link takes at C.
        var outcome = new Sketch().Plant("cheap", "A", 900, cost).Plant("dear", "B", 900, 90).Load("B", 600)
            .Line("A", "B", 1000).Line("A", "C", 1000).Line("C", "B", 100).Link("C", "A", 1000, 0, efficiency: 0.9).Run();
        Near.Equal([0, 100, 300], [outcome.DayAhead("dear"), outcome.Snapshots[0].LineMw[2], outcome.Link("C-A")]);
    }

    [Fact]
    public void Of_equal_bids_the_one_with_the_least_losses_is_taken()
    {
        var outcome =
            new Sketch().Wind("near", "A", 100, 1).Wind("far", "B", 100, 1).Link("B", "A", 100, efficiency: 0.9).Load("A", 109).Run();
        Near.Equal([100, 10], [outcome.DayAhead("near"), outcome.DayAhead("far")]);
    }

    [Fact]
    public void On_random_grids_no_power_goes_round_in_links_and_row_order_does_not_matter()
    {
        foreach (var seed in RandomGrid.Seeds.Where(seed => seed % 3 == 0).Union([138, 1296]))
        {
            var (study, random) = (seed % 5 == 1 ? RandomGrid.Coupled(seed, 5) : RandomGrid.Study(seed, 4), new Random(seed));
            var network = study.Network with
            {
                Links =
                [
                    .. study.Network.Links.SelectMany(link => new[] { link, new Link($"{link.Name} back", link.Bus1, link.Bus0, 200) })
                        .Select(link => link with { Efficiency = random.Next(2) == 0 ? 0.95 : 0.98 }),
                ],
                Generators = Array.ConvertAll(
                    study.Network.Generators, g => g.Name[0] == 'f' && seed % 2 == 0 ? g with { MarginalCost = -20 } : g),
            };
            var outcome = (study with { Network = network }).Run();
            foreach (var result in outcome.Snapshots)
            {
                var arcs = network.Links.Zip(result.LinkMw).Where(e => Math.Abs(e.Second) > 1e-3)
                    .Select(e => e.Second > 0 ? (From: e.First.Bus0, To: e.First.Bus1) : (From: e.First.Bus1, To: e.First.Bus0)).ToList();
                while (arcs.Select(arc => arc.From).ToHashSet() is var senders
                    && arcs.RemoveAll(arc => !senders.Contains(arc.To)) > 0)
                    continue;
                Assert.True(arcs.Count == 0, $"seed {seed}, snapshot {result.Snapshot}");
            }

            var shuffled = (study with { Network = RandomGrid.Shuffled(network, seed) }).Run();
            Assert.True(Math.Abs(outcome.Accounts.LossesMwh - shuffled.Accounts.LossesMwh) < 1e-3, $"seed {seed}");
            Assert.True(Math.Abs(outcome.Accounts.TotalCost - shuffled.Accounts.TotalCost) < 1e-2, $"seed {seed}");
        }
    }
}
