using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Markets;

/// <summary>Priced and national redispatch, worked on paper.</summary>
public class OperatedRedispatchTests
{
    /// <summary>The farm sells 200 MW too much for its cable. They cost 50 at home, or 30 in B over an idle link.</summary>
    private static StudyCase Overloaded(RedispatchSettings redispatch, Func<Sketch, Sketch>? more = null, int hours = 1)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, hours)];
        var sketch = new Sketch(ones).Bus("A", "A").Hub("hub", "A").Link("hub", "A", 300).Wind("wind", "hub", 500, ones)
            .Plant("gas", "A", 900, 50).Load("A", 500).Plant("coal", "B", 900, 30).Load("B", 100).Link("A", "B", 500);
        var study = (more?.Invoke(sketch) ?? sketch).Case(Design.HomeMarket);
        return study with
        {
            Network = study.Network with { Generators = Array.ConvertAll(study.Network.Generators, g => g with { Carrier = g.Name }) },
            FlowBased = new() { LinkShare = 0 },
            Redispatch = redispatch,
        };
    }

    [Theory]
    [InlineData(0, 200)]
    [InlineData(19, 200)]
    [InlineData(21, 0)]
    public void A_border_is_crossed_only_for_more_than_its_markup(double markup, double crossingMw)
    {
        var result = Overloaded(new() { CrossBorderMarkup = markup }).Run().Result;
        var cost = (30 * crossingMw) + (50 * (200 - crossingMw));
        Near.Equal([crossingMw, cost, cost], [result.Countries.CrossBorderMwh, result.Accounts.RedispatchCost, result.RedispatchPayments]);
    }

    [Fact]
    public void Prices_above_cost_are_a_transfer_and_the_bill_goes_by_volume_moved()
    {
        var result = Overloaded(new() { UpPremium = 0.2, DownCompensation = new ByName(0).With("wind", 60) }).Run().Result;
        Near.Equal([6000, (200 * 36) + (200 * 60)], [result.Accounts.RedispatchCost, result.RedispatchPayments]);
        Near.Equal([9600, 9600], result.Countries.Rows.Select(country => country.RedispatchPayments));
        Near.Equal([12000, 1200], result.Countries.Rows.Select(country => country.ProducerSurplus));
        Near.Equal(12000, result.OffshoreRedispatchSurplus);
    }

    [Fact]
    public void A_premium_or_markup_by_carrier_can_pass_over_the_cheaper_plant()
    {
        var premium = Overloaded(new() { UpPremium = new ByName(0.1).With("coal", 0.9) }).Run();
        Near.Equal([200, 200 * 55], [premium.Final("gas"), premium.Result.RedispatchPayments]);
        var markup = Overloaded(new() { Markup = new ByName(3).With("coal", 24) }).Run();
        Near.Equal([200, 200 * 50], [markup.Final("gas"), markup.Result.RedispatchPayments]);
    }

    [Fact]
    public void Shedding_gets_no_premium()
    {
        var outcome = Overloaded(new() { UpPremium = 1 }, sketch => sketch.Load("A", 150, value: 55)).Run();

        // At 55 it comes before coal at twice 30.
        Near.Equal([150, 150], [outcome.Accounts.UnservedMwh, outcome.Final("coal")]);
    }

    [Fact]
    public void A_unit_with_a_negative_cost_keeps_a_share_of_its_size()
    {
        var study = Overloaded(new() { DownDiscount = 0.5 });
        study.Network.Generators[0] = study.Network.Generators[0] with { MarginalCost = -20 };
        var result = study.Run().Result;
        Near.Equal([200 * 50, 200 * 60], [result.Accounts.RedispatchCost, result.RedispatchPayments]);
    }

    [Fact]
    public void A_store_at_the_hub_spares_the_compensation()
    {
        var settings = new RedispatchSettings { CrossBorderMarkup = 100, DownCompensation = new ByName(0).With("wind", 60) };
        var outcome = Overloaded(settings, sketch => sketch.Store("hub", 200, 300), hours: 2).Run();
        Near.Equal([300, 0], [outcome.Snapshots[^1].FinalStoredMwh[0], outcome.Result.Countries.CrossBorderMwh]);
        Near.Equal((400 * 50) + (100 * 60), outcome.Result.RedispatchPayments);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_country_balances_its_own_forecast_error(bool inWindows)
    {
        var sketch = new Sketch(1, 1, 1, 1).Plant("a", "A", 2000, 50).Load("A", 1000).Plant("b", "B", 2000, 30).Load("B", 1000)
            .Link("A", "B", 500);
        var study = sketch.Case(Design.HomeMarket) with { Forecast = new() { LoadError = 0.05 }, FlowBased = new() { LinkShare = 0 } };
        study = inWindows ? study with { Network = study.Network with { Storage = [new StorageUnit("none", 0, 0, 0)] } } : study;
        var national = (study with { Redispatch = new() { CrossBorderMarkup = 100 } }).Run();
        Assert.All(national.Snapshots, result => Near.Equal([1000, 1000], result.FinalMw));
        Assert.True(national.Accounts.RedispatchMwh > 1);
        Near.Equal([0, 4 * 500], [national.Result.Countries.CrossBorderMwh, study.Run().Result.Countries.CrossBorderMwh]);
    }

    [Fact]
    public void Under_n_1_a_country_secures_its_own_lines()
    {
        var study = new Sketch().Bus("N", "A").Bus("S", "A").Line("N", "S", 100).Line("N", "S", 100).Plant("north", "N", 900, 10)
            .Plant("south", "S", 900, 50).Load("S", 180).Plant("b", "B", 900, 30).Load("B", 1).Link("B", "S", 500).Case(Design.HomeMarket);
        var outcome = (study with
        {
            FlowBased = new() { LinkShare = 0, SecuresOutages = true },
            Redispatch = new() { CrossBorderMarkup = 100 },
        }).Run();
        Near.Equal([180, 100, 80], [outcome.DayAhead("north"), outcome.Final("north"), outcome.Final("south")]);
    }
}
