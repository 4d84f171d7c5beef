using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Tests.Markets;

/// <summary>Converters, stores, quadratic costs and phase shifters, worked on paper.</summary>
public class CarrierTests
{
    private static Sketch GasPlant => new Sketch().Carrier("gas").Bus("A", "A").Plant("well", "gas", 1000, 20)
        .Converter("ccgt", "A", 100, 0, ("gas", -2)).Load("A", 50);

    [Fact]
    public void Gas_is_not_sold_as_electricity_under_any_design()
    {
        foreach (var outcome in Enum.GetValues<Design>().SelectMany(_ => Enum.GetValues<Coupling>(), GasPlant.Run))
        {
            Near.Equal([40, 20], [outcome.Price("A"), outcome.Price("gas")]);
            Near.Equal([2000, 0, 0], [outcome.Accounts.TotalCost, outcome.Accounts.RedispatchCost, outcome.Accounts.CongestionRent]);
            Assert.Equal("A", Assert.Single(outcome.Result.Zones).Name);
        }
    }

    [Fact]
    public void A_converters_margin_is_producer_surplus_and_its_bid_is_made_of_its_other_buses()
    {
        var full = GasPlant.Load("A", 80).Plant("oil", "A", 100, 90).Run(Design.HomeMarket);
        Near.Equal([100 * (90 - 40), 0], [full.Accounts.ProducerSurplus, full.Accounts.CongestionRent]);
        var bid = GasPlant.Run().Snapshots[0].MarginalOrders.Single(order => order is { Name: "ccgt", Bus: "A" });
        Assert.Equal((OrderKind.Converter, new BidPart(BidPartKind.Bus, "gas", 2, 20)), (bid.Kind, Assert.Single(bid.Parts!)));
    }

    [Fact]
    public void A_converter_shares_a_tie_with_a_plant_by_its_electric_mw()
    {
        var outcome = GasPlant.Plant("same", "A", 400, 40).Run();
        Near.Equal([10, 40], [outcome.DayAhead("ccgt"), outcome.DayAhead("same")]);
    }

    [Fact]
    public void An_efficiency_in_a_series_holds_in_each_snapshot()
    {
        var outcome = new Sketch(1, 1, 1).Carrier("heat").Plant("G", "A", 100, 60).Line("A", "B", 10).Plant("boiler", "heat", 99, 45)
            .Converter("pump", "B", -50, 0, ("heat", new double[] { -1, -4, -2 })).Load("heat", 24).Run();
        Near.Equal([45, 15, 45], outcome.Prices("heat"));
        Near.Equal([0, -6, -10], [.. outcome.Snapshots.Select(result => result.FinalMw[^1])]);
    }

    [Fact]
    public void A_converter_counts_in_the_shift_keys_and_a_shedding_unit_does_not()
    {
        var network = GasPlant.Bus("B", "A").Plant("G", "B", 300, 1).Plant("shed", "B", 1e7, 9000)
            .Change("shed", g => g with { IsShedding = true }).Network;
        var keys = Windfall.Markets.Layouts.ShiftKeys.Of(network, ShiftKey.Capacity).Over([1, 2]);
        Assert.Equal([0.25, 0.75], keys.Select(key => key.Value));
    }

    [Fact]
    public void Redispatch_moves_a_converter_with_its_fuel_and_only_electricity_bears_the_markup()
    {
        // At a markup of 15 on the gas too, the oil plant would be cheaper to move.
        var study =
            GasPlant.Bus("B", "A").Line("B", "A", 20).Plant("cheap", "B", 100, 10).Plant("oil", "A", 100, 50).Case(Design.HomeMarket);
        var outcome = (study with { Redispatch = new() { Markup = 15 } }).Run();
        Near.Equal([0, 30, 60], [outcome.DayAhead("ccgt"), outcome.Final("ccgt"), outcome.Final("well")]);
        Near.Equal([30 * (40 - 10), 30], [outcome.Accounts.RedispatchCost, outcome.Accounts.RedispatchMwh]);
    }

    [Fact]
    public void A_store_keeps_to_its_bounds_and_its_cost_is_on_the_signed_output()
    {
        var outcome = Battery([10, 90], store => store with { FloorMwh = 10, InitialMwh = 20, MarginalCost = 3 }).Run();
        Near.Equal([60, 10], outcome.Stored());
        Near.Equal((10 * (100 + 50)) + (90 * (100 - 40)) + (3 * (50 - 40)), outcome.Accounts.TotalCost);
    }

    [Fact]
    public void A_store_behind_two_links_burns_no_power_at_negative_prices()
    {
        var outcome = Battery([-50, -50], store => store with { InitialMwh = 60 }).Run();
        Assert.All(outcome.Snapshots, result => Near.Equal(0, result.FinalMw[1] * result.FinalMw[2]));
    }

    [Fact]
    public void Holding_and_spilling_have_their_costs()
    {
        var outcome = new Sketch(1, 1).Plant("G", "A", 100, 10).Load("A", 5)
            .Store("A", 5, 20, unit => unit with { InflowMw = 20, HoldingCost = 1, SpillCost = 4, MinPu = 0 }).Run();

        // Of the 30 MWh left over, 10 must be spilt, and that is best done at once.
        Near.Equal([5, 20], outcome.Stored());
        Near.Equal((4 * 10) + 5 + 20, outcome.Accounts.TotalCost);
    }

    [Fact]
    public void A_state_that_is_set_far_ahead_is_met()
    {
        const int Count = 240;
        Series Bound(double usual) => Enumerable.Range(0, Count).Select(t => t == 200 ? 1500 : usual).ToArray();
        var study = new Sketch([.. Enumerable.Repeat(1.0, Count)]).Plant("G", "A", 100, 10).Load("A", 50)
            .Store("A", 10, 2000, unit => unit with { StoreEfficiency = 0.9, StateBounds = (Bound(0), Bound(2000)) }).Case();
        var outcome = study.Run();
        Near.Equal(1500, outcome.Stored()[200]);
        Assert.Empty(outcome.Result.Warnings);
        var blind = (study with { Market = study.Market with { AllowsGuide = false } }).Run();
        Assert.Contains(blind.Result.Warnings, warning => warning.Contains("'store-0' in snapshot 't200'", StringComparison.Ordinal));
    }

    [Fact]
    public void A_quadratic_cost_is_ten_chords_in_the_market_and_in_redispatch()
    {
        var outcome = new Sketch().Bus("A", "Z").Bus("B", "Z").Plant("G", "A", 100, 10).Change("G", g => g with { QuadraticCost = 0.5 })
            .Plant("dear", "B", 100, 200).Line("A", "B", 20).Load("B", 35).Run(Design.HomeMarket);

        // From 30 to 40 MW the chord rises by 0.5 · (30 + 40).
        Near.Equal(45, outcome.Price("A"));
        Near.Equal([350 + 450 + (5 * 35), 200 + 200 + (15 * 200)], [outcome.Accounts.DayAheadCost, outcome.Accounts.TotalCost]);
    }

    [Theory]
    [InlineData(0.2, 150)]
    [InlineData(0.02, 120)]
    public void A_phase_shifter_is_steered_within_its_range_and_a_zonal_market_takes_it_as_left(double radians, double traded)
    {
        var network = new Sketch().Plant("cheap", "A", 200, 10).Plant("dear", "B", 200, 100).Load("B", 150).Line("A", "B", 50)
            .Line("A", "B", 100).Network;
        network = network with { Lines = [network.Lines[0], network.Lines[1] with { ShiftRange = (-radians, radians) }] };
        foreach (var design in (Design[])[Design.Nodal, Design.HomeMarket])
        {
            var outcome = new Sketch().With(network).Run(design);
            Near.Equal([traded, traded, 50, traded - 50],
                [outcome.DayAhead("cheap"), outcome.Final("cheap"), outcome.Line("A-B"), outcome.Line("A-B'")]);
        }
    }

    private static Sketch Battery(double[] price, Func<StorageUnit, StorageUnit> change) => new Sketch(1, 1).Carrier("cells")
        .Plant("G", "A", 500, price).Load("A", 100).Converter("in", "A", -100, 0, ("cells", -0.8))
            .Converter("out", "A", 100, 0, ("cells", -1.25))
        .Tank("cells", 125, 60, change);
}
