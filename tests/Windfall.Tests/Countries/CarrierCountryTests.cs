using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Countries;

/// <summary>Accounts by country and priced redispatch with converters, stores and commitment, worked on paper.</summary>
public class CarrierCountryTests
{
    /// <summary>The farm sells 200 MW too much for its cable. A's gas plant costs 2 + 2 · 20 = 42, and B's coal 30.</summary>
    private static Sketch Gas(params double[] hours) => new Sketch(hours).Bus("A", "A").Hub("hub", "A").Link("hub", "A", 300)
        .Plant("wind", "hub", 500, 0).Load("A", 600).Plant("coal", "B", 900, 30).Load("B", 100).Link("A", "B", 500)
        .Carrier("gas").Carrier("air").Plant("well", "gas", 9000, 20).Converter("ccgt", "A", 900, 2, ("gas", -2), ("air", 0.4))
        .Change("ccgt", g => g with { Carrier = "CCGT" }).Tank("air", 9000, 1e9, air => air with { MaxPu = 0, Co2TonnesPerMwh = -1 });

    private static Outcome Run(Sketch sketch, RedispatchSettings redispatch) =>
        (sketch.Case(Design.HomeMarket) with { FlowBased = new() { LinkShare = 0 }, Redispatch = redispatch }).Run();

    private static double[] Of(Outcome outcome, Func<CountryResult, double> figure) => [.. outcome.Result.Countries.Rows.Select(figure)];

    [Fact]
    public void A_converter_counts_its_electricity_and_its_co2_at_home_and_its_premium_is_on_its_fuel_too()
    {
        var outcome = Run(Gas(2), new() { CrossBorderMarkup = 100, UpPremium = 0.5 });
        Assert.Equal(["(none)", "A", "B"], outcome.Result.Countries.Rows.Select(country => country.Name));
        Near.Equal([0, 2 * 300 * 0.4, 0], Of(outcome, c => c.Co2Tonnes));
        Near.Equal([0, 2 * 200 * 63, 0], Of(outcome, c => c.RedispatchPayments));
        Near.Equal([0, 0, 0, 0], [.. Of(outcome, c => c.NetExportMwh), outcome.Result.Countries.CrossBorderMwh]);
        var (well, plant) = (outcome.Result.Countries.Carriers[0], outcome.Result.Countries.Carriers.Single(row => row.Carrier == "CCGT"));
        Near.Equal([0, 0, 2 * 200 * 20], [well.CapacityMw, well.Sum(o => o.OutputMwh), well.Sum(o => o.Revenue)]);
        Near.Equal([600, 2 * 100 * 42, 2 * 100 * 42], [plant.Sum(o => o.OutputMwh), plant.Sum(o => o.Revenue), plant.Sum(o => o.Cost)]);
    }

    [Fact]
    public void Fuel_from_abroad_crosses_no_border()
    {
        // Going abroad saves 12 a MWh. Were the plant's 2 MWh of gas counted, it would cross more than the coal does.
        Near.Equal(300, Run(Gas(), new() { CrossBorderMarkup = 13 }).Final("ccgt"));
        Near.Equal(0, Run(Gas(), new() { CrossBorderMarkup = 11 }).Final("ccgt"));
    }

    [Fact]
    public void A_boiler_belongs_where_its_heat_goes_and_heat_is_not_in_the_price_of_load()
    {
        var sketch = Gas().Carrier("heat", "B").Load("heat", 50).Converter("boiler", "gas", -900, 0, ("air", -0.2), ("heat", -1));
        var outcome = Run(sketch, new() { CrossBorderMarkup = 100 });
        Near.Equal([0, 120, 10], Of(outcome, c => c.Co2Tonnes));
        var b = outcome.Result.Countries.Rows[2];
        Near.Equal([150, 100, 30], [b.LoadMwh, b.ElectricLoadMwh, b.BoughtCost / b.BoughtMwh]);
    }

    [Fact]
    public void A_converter_between_two_countries_is_no_way_round_the_markup()
    {
        var sketch = new Sketch(1, 1).Bus("A", "A").Hub("hub", "A").Link("hub", "A", 300).Plant("wind", "hub", 500, 0).Load("A", 500)
            .Plant("gas", "A", 900, 50).Plant("coal", "B", 900, 30).Converter("cable", "A", 900, 0, ("B", new double[] { -1, -1.25 }));
        var (free, national) = (Run(sketch, new()), Run(sketch, new() { CrossBorderMarkup = 100 }));
        Near.Equal([200 + 250, 0], [free.Result.Countries.CrossBorderMwh, national.Result.Countries.CrossBorderMwh]);
    }

    [Fact]
    public void A_start_gets_the_premium_too()
    {
        var sketch = new Sketch().Bus("A", "A").Hub("hub", "A").Link("hub", "A", 300).Plant("wind", "hub", 500, 0).Load("A", 500)
            .Plant("gas", "A", 400, 50).Change("gas", g => g with { Commitment = new() { StartCost = 4000, StartsOnline = false } });
        var result = Run(sketch, new() { UpPremium = 0.5, Markup = 7 }).Result;
        Near.Equal([12000, 18000], [result.Accounts.RedispatchCost, result.RedispatchPayments]);
        Near.Equal(200, result.Countries.Rows[0].RedispatchUpMwh);
    }

    [Fact]
    public void A_store_of_fuel_emits_what_it_ends_without_and_a_plant_by_each_snapshots_efficiency()
    {
        var outcome = new Sketch(1, 2).Plant("gas", "A", 900, 50).Change("gas", g => g with { Co2TonnesPerMwh = new double[] { 0.4, 0.5 } })
            .Load("A", 100).Load("B", 10)
            .Store("B", 10, 90, unit => unit with { InitialMwh = 80, DispatchEfficiency = 0.5, Co2TonnesPerMwh = 0.2 }).Run();
        Near.Equal([40 + 100, 60 * 0.2], Of(outcome, c => c.Co2Tonnes));
    }
}
