using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Countries;

/// <summary>Accounts by country that can be worked on paper.</summary>
public class CountryTests
{
    private static Sketch TwoShores(double hours = 1) => new Sketch(hours)
        .Plant("a", "A", 9000, 50).Plant("b", "B", 9000, 20).Load("A", 2000).Load("B", 2000);

    private static double[] Of(Outcome outcome, Func<CountryResult, double> figure) => [.. outcome.Result.Countries.Rows.Select(figure)];

    private static double[] Income(Outcome outcome) => [.. outcome.Result.Countries.Interconnectors.Select(row => row.CongestionIncome)];

    [Fact]
    public void A_hub_counts_in_its_home_country_whatever_its_zone()
    {
        var study = TwoShores(hours: 2).Hub("hub", "A").Wind("farm", "hub", 900, 1).Link("hub", "A", 600).Link("hub", "B", 400)
            .Case(Design.OffshoreZone).With(new TwoSided { Strike = 45 });
        var outcome = study.Run();
        Near.Equal([2 * 2000 * 3950, 2 * 2000 * 3980], Of(outcome, c => c.ConsumerSurplus));
        Near.Equal([2 * 900 * 45, 0], Of(outcome, c => c.ProducerSurplus));
        Near.Equal([2 * 900 * 25, 0], Of(outcome, c => c.ContractPayments));
        Near.Equal([2 * 600 * 30, 0], Of(outcome, c => c.CongestionIncome));
        Near.Equal([600, -600], Of(outcome, c => c.NetExportMwh));

        var owned = (study with { Owners = [new("hub-A", true, "A", 0.25), new("hub-A", true, "B", 0.75)] }).Run();
        Near.Equal([9000, 27000], Of(owned, c => c.CongestionIncome));
    }

    [Fact]
    public void A_border_is_shared_by_rating_and_not_by_flow()
    {
        // The first line fills, with 100 MW, and the second carries as much. With the link, 300 MW cross at a difference of 30.
        var outcome = TwoShores().Line("B", "A", 100).Line("B", "A", 400).Link("B", "A", 100).Run();
        Near.Equal([1500, 6000, 1500], Income(outcome));
    }

    [Fact]
    public void Under_ntc_a_pairs_trade_stands_for_its_lines()
    {
        var study = TwoShores().Plant("c", "C", 9000, 40).Load("C", 2000).Line("A", "B", 100).Line("B", "A", 300).Link("B", "C", 100)
            .Case(Design.HomeMarket, Coupling.Ntc);
        Near.Equal([1500, 4500, 2000], Income((study with { FlowBased = new() { NtcShare = 0.5 } }).Run()));
    }

    [Fact]
    public void A_lossy_link_earns_what_it_delivers_less_what_it_takes_and_its_cost_falls_on_both_ends()
    {
        var outcome = TwoShores().Plant("c", "C", 9000, 30).Load("C", 2000)
            .Link("B", "A", 100, efficiency: 0.9, cost: 2).Link("B", "C", 100).Run();
        Near.Equal([(90 * 50) - (100 * 20), 100 * 10], Income(outcome));
        Near.Equal([-100, -100, 0], Of(outcome, c => c.ProducerSurplus));
    }

    [Fact]
    public void A_flow_against_the_prices_earns_its_share_too()
    {
        // A sends 150 MW to C. A third goes by way of B and fills A-B, which makes B the dearest.
        var outcome = new Sketch().Plant("a", "A", 900, 10).Plant("c", "C", 900, 70).Load("C", 600).Load("B", 0)
            .Line("A", "B", 50).Line("A", "C", 900).Line("B", "C", 900).Run();
        Near.Equal([10, 130, 70], [outcome.Price("A"), outcome.Price("B"), outcome.Price("C")]);

        // The raw incomes of 6,000, 6,000 and |−3,000| share a rent of 9,000.
        Near.Equal([3600, 3600, 1800], Income(outcome));
    }

    [Fact]
    public void Zones_that_could_trade_through_two_areas_use_the_one_where_the_power_is()
    {
        // The buses inject 60, 0, −100 and 40. The nearest that balances both areas is 80, −20, −80 and 20.
        var outcome = new Sketch().Bus("A1", "A").Bus("A2", "A").Bus("B1", "B").Bus("B2", "B").Line("A2", "B2", 900).Line("A1", "B1", 900)
            .Plant("a", "A1", 60, 10).Load("B1", 100).Plant("b", "B2", 900, 50).Run(Design.HomeMarket);
        Near.Equal([-20, 80], outcome.Snapshots[0].MarketFlowMw);
    }

    [Fact]
    public void A_line_with_no_limit_takes_its_borders_income()
    {
        var outcome = TwoShores().Line("B", "A", 100).Line("B", "A", double.PositiveInfinity).Run();
        Near.Equal([0, 6000], Income(outcome));
    }

    [Fact]
    public void Load_that_is_shed_pays_nothing_and_stays_in_its_country()
    {
        var outcome = new Sketch().Plant("a", "A", 60, 50).Load("A", 100, value: 900).Plant("b", "B", 99, 20).Load("B", 10).Run();
        Near.Equal([40, 0], Of(outcome, c => c.UnservedMwh));
        Near.Equal([900, 20], Of(outcome, c => c.BoughtCost / c.BoughtMwh));
    }

    [Fact]
    public void Co2_and_curtailment_are_those_after_redispatch()
    {
        var study = new Sketch().Plant("gas", "A", 900, 50).Load("A", 600).Hub("hub", "A").Link("hub", "A", 300).Wind("farm", "hub", 500, 1)
            .Wind("outages", "A", 100, 0.5).Case(Design.HomeMarket);
        var (gas, farm, plant) = (study.Network.Generators[0], study.Network.Generators[1], study.Network.Generators[2]);
        var network = study.Network with
        {
            Generators = [gas with { Co2TonnesPerMwh = 0.4 }, farm, plant with { Carrier = "nuclear", MarginalCost = 99 }],
        };
        var countries = (study with { Network = network }).Run().Result.Countries;
        Near.Equal([120, 200], [countries.Co2Tonnes, countries.CurtailedMwh]);
    }
}
