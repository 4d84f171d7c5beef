using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Contracts;

/// <summary>A line on land lets 100 MW through to a city priced 50, and the farm's cable 400 MW.</summary>
public class GuaranteeTests
{
    private static Sketch Coast(params double[] windMw) => new Sketch([.. windMw.Select(_ => 1.0)])
        .Bus("coast", "A").Bus("city", "A").Hub("hub", "A").Line("coast", "city", 100).Link("hub", "coast", 400)
        .Wind("farm", "hub", 500, Array.ConvertAll(windMw, mw => mw / 500)).Plant("G", "city", 900, 50).Load("city", 600);

    private static StudyCase Covered(Sketch sketch, bool revenue = false, Design design = Design.OffshoreZone) =>
        sketch.Case(design).With(new AccessGuarantee(revenue) { Farms = ["farm"] });

    [Fact]
    public void It_pays_for_what_the_open_grid_would_have_taken()
    {
        var outcome = Covered(Coast(80, 300, 500)).Run();
        Near.Equal([0, 200 * 50, 300 * 50], outcome.Payments("farm"));
        var volumes = outcome.Farm("farm").Volumes;
        Near.Equal([500, 2, 2, 0], [volumes.KeptOutMwh, volumes.Hours.KeptOut, volumes.Hours.Calculation, volumes.Hours.Allocation]);
    }

    // With 300 MW the open price is the city's. With 500 MW the cable itself is full, and the price collapses there too.
    [Fact]
    public void Covering_revenue_adds_the_price_lost_on_what_was_sold() =>
        Near.Equal([0, (200 * 50) + (100 * 50), 300 * 50], Covered(Coast(80, 300, 500), revenue: true).Run().Payments("farm"));

    [Fact]
    public void A_farm_that_sells_all_is_paid_its_lost_price_if_a_neighbour_is_kept_out()
    {
        // The dearer neighbour sells 40 of its 200 MW, and sets the price at 5.
        var sketch = Coast(60).Plant("neighbour", "hub", 200, 5);
        Near.Equal([0], Covered(sketch).Run().Payments("farm"));
        Near.Equal([60 * 45], Covered(sketch, revenue: true).Run().Payments("farm"));
    }

    [Fact]
    public void Under_nodal_prices_the_home_price_is_the_mean_ashore() =>
        Near.Equal([200 * 25], Covered(Coast(300), design: Design.Nodal).Run().Payments("farm"));

    [Fact]
    public void Under_ntc_a_border_stands_for_its_lines()
    {
        // The coast is a zone of its own, with no load.
        var study = new Sketch().Bus("coast", "B").Bus("city", "A").Hub("hub", "A").Line("coast", "city", 100).Link("hub", "coast", 400)
            .Wind("farm", "hub", 300, 1).Plant("G", "city", 900, 50).Load("city", 600).Case(Design.OffshoreZone, Coupling.Ntc);
        Near.Equal([200 * 50], study.With(new AccessGuarantee()).Run().Payments("farm"));
    }

    [Fact]
    public void It_covers_a_limit_that_binds_only_after_an_outage()
    {
        var study = Covered(Coast(180).Line("coast", "city", 100));
        Near.Equal([0], study.Run().Payments("farm"));
        Near.Equal([80 * 50], (study with { FlowBased = new() { SecuresOutages = true } }).Run().Payments("farm"));
    }

    [Fact]
    public void In_a_window_storage_answers_to_the_open_grid()
    {
        // The line lets the store sell 100 MWh in the calm hour, so it takes no more. With the grid open it takes all the 100 MW that the
        // cable cannot, and nothing is curtailed: the farm sells 500 MW against 200.
        var study = Covered(Coast(500, 0).Store("hub", 150, 150));
        var outcome = study.InWindows(2, 0).Run();
        Near.Equal([200, 300 * 50, 0], [outcome.DayAhead("farm"), .. outcome.Payments("farm")]);
    }

    [Fact]
    public void A_strategic_farm_no_longer_withholds_what_the_guarantee_pays_for()
    {
        var study = Covered(Coast(500)).With(BehaviourKind.Strategic);
        Near.Equal([99.9, 500], [study.With().Run().Offer("farm"), study.Run().Offer("farm")]);

        // One tick short of its cable, it keeps the open price at 50 as well.
        var outcome = Covered(Coast(500), revenue: true).With(BehaviourKind.Strategic).Run();
        Near.Equal([399.9, 399.9 * 50], [outcome.Offer("farm"), outcome.Payments("farm")[0]]);
        Assert.False(outcome.Result.Cleared.Bidding[0].IsProven);
    }

    [Fact]
    public void A_cable_that_is_a_line_is_warned_of()
    {
        var study = new Sketch().Bus("city", "A").Hub("hub", "A").Line("hub", "city", 100).Wind("farm", "hub", 150, 1)
            .Plant("G", "city", 900, 50).Load("city", 600).Case(Design.OffshoreZone).With(new AccessGuarantee());
        Assert.Contains("its own cable 'hub-city'", Assert.Single(study.Run().Result.Warnings));
    }
}
