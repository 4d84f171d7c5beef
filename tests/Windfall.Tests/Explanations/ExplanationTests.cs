using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Explanations;
using Windfall.Markets;

namespace Windfall.Tests.Explanations;

public class ExplanationTests
{
    private static PriceExplainer Explainer(Outcome outcome, int t = 0)
    {
        var (result, model) = (outcome.Snapshots[t], outcome.Result.Cleared.Ledger.Model);
        var lines = result.Limits.Where(limit => limit.Kind == LimitKind.Line)
            .Select(limit => new LineLimit(limit.Index, limit.OutageIndex)).OrderBy(limit => (limit.Line, limit.Outage)).ToList();
        var map = PriceMap.Of(model, lines);
        if (model.KeysVary)
        {
            // The PTDFs are then the snapshot's own, as in the result files.
            var ports = PriceMap.PortsOf(model.DayAhead);
            double[] Own(LineLimit limit) => Array.ConvertAll(ports, port => outcome.Sensitivities[(t, limit)][port]);
            map = map with { Lines = [.. map.Lines.Zip(lines, (line, limit) => line with { PerMw = Own(limit) })] };
        }

        return new(map, bus => outcome.Price(bus, t), result.Limits, result.MarginalOrders);
    }

    [Fact]
    public void A_price_beyond_every_cost_is_either_plants_plus_its_share_of_the_line()
    {
        var outcome = new Sketch().Line("A", "B", 500).Line("B", "C", 500).Line("A", "C", 150)
            .Plant("a", "A", 500, 10).Plant("b", "B", 500, 50).Load("C", 300).Run();
        var routes = Explainer(outcome).Explain("C").Routes;
        Assert.Equal(["b", "a"], routes.Select(route => route.Orders.Single().Name));
        var (fromB, fromA) = (routes[0].Parts.Single(), routes[1].Parts.Single());
        Near.Equal([1.0 / 3, 120, 40, 2.0 / 3, 120, 80],
            [fromB.LoadMw, fromB.ShadowPrice, fromB.Amount, fromA.LoadMw, fromA.ShadowPrice, fromA.Amount]);
    }

    [Fact]
    public void A_hub_takes_its_price_over_the_cable_that_is_not_full()
    {
        var routes = Explainer(Hubs.ThreeShores(new Sketch()).Wind("farm", "hub", 300, 1).Run(Design.OffshoreZone)).Explain("OBZ").Routes;
        Assert.Equal(["c", "a", "b"], routes.Select(route => route.Orders.Single().Name));
        Assert.Empty(routes[0].Parts);
        Assert.Equal([(PartKind.Transfer, "hub-A", -10), (PartKind.Transfer, "hub-B", 10)],
            routes[1..].Select(r => r.Parts.Single()).Select(p => (p.Kind, p.Element, Math.Round(p.Amount, 6))));
    }

    [Fact]
    public void A_links_cost_is_a_part_of_its_own()
    {
        var part = Explainer(new Sketch().Link("A", "B", 100, cost: 2).Plant("a", "A", 500, 10).Load("B", 50).Run()).Explain("B")
            .Routes.Single().Parts.Single();
        Assert.Equal((PartKind.Passage, "A-B", 2), (part.Kind, part.Element, Math.Round(part.Amount, 6)));
    }

    [Fact]
    public void A_price_that_only_the_tie_rule_sets_has_no_route() =>
        Assert.Empty(
            Explainer(new Sketch().Plant("low", "A", 100, -10).Plant("high", "A", 100, 50).Load("A", 100).Run()).Explain("A").Routes);

    /// <summary>No remainder is allowed to close the sum: each part must be a shadow price times a load, or a link's own cost.</summary>
    [Fact]
    public void On_meshed_grids_and_at_negative_prices_the_parts_add_up_to_the_price()
    {
        var (negative, meshed) = (0, 0);
        foreach (var seed in RandomGrid.Seeds)
        {
            var study = RandomGrid.Study(seed, snapshots: 4);
            var outcome = (seed % 3 == 0 ? study.With(new TwoSided { Strike = 30 }).With(BehaviourKind.OpportunityCost) : study).Run();
            foreach (var result in outcome.Snapshots)
            {
                var explainer = Explainer(outcome, result.Snapshot);
                foreach (var (zone, price) in outcome.Result.Zones.Zip(result.ZonePrice))
                {
                    foreach (var route in explainer.Explain(zone.Name).Routes)
                    {
                        var sum = route.Orders[0].Price + route.Parts.Sum(part => part.Kind switch
                        {
                            PartKind.Line or PartKind.Transfer =>
                                part.LoadMw * result.Limits.First(l => l.Element == part.Element && l.Outage == part.Outage).ShadowPrice,
                            PartKind.Passage when Math.Abs(part.Amount) <= outcome.Network.Links.First(l => l.Name == part.Element)
                                .MarginalCost[0] + 1e-6 => part.Amount,
                            _ => 0,
                        });
                        Assert.True(
                            Math.Abs(sum - price) < 1e-3, $"seed {seed}, snapshot {result.Snapshot}, {zone.Name}: {sum} against {price}");
                        negative += price < 0 && route.Parts.Length > 0 ? 1 : 0;
                        meshed += route.Parts.Any(part => part.Kind == PartKind.Line && Math.Abs(part.LoadMw) < 0.99) ? 1 : 0;
                    }
                }
            }
        }

        Assert.True(negative > 100 && meshed > 100, $"{negative} negative, {meshed} meshed");
    }
}
