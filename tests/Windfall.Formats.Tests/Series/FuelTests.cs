namespace Windfall.Formats.Tests.Series;

/// <summary>Two gas plants of efficiency 0.5 and 50 kg/GJ, so 1 per GJ costs 7.2 a MWh and 1 per tonne 0.36.</summary>
public sealed class FuelTests : SeriesTest
{
    private const string Gas = "[[series]]|file = 'load.csv'|component = 'generators'|carrier = 'gas'|";

    public FuelTests()
    {
        Table("generators", "name,bus,carrier,p_nom,efficiency,co2_per_gj|a,A,gas,100,0.5,50|b,B,gas,300,0.5,50|wind,hub,wind,80,,");
        Table("snapshots", "snapshot,objective|2030-01-31 23:00,1|2030-02-01 00:00,1|2030-03-31 12:00,1");
    }

    [Theory]
    [InlineData("date,gas|2030-01-01,1|2030-02-01,2|2030-03-01,3")]
    [InlineData("month,gas [EUR/GJ]|2030-01,1|2030-02,2|2030-03,3")]
    [InlineData("period,gas (EUR/MWh)|2030M01,3.6|2030M02,7.2|2030M03,10.8")]
    [InlineData("month,gas (ct/kWh)|Jan 2030,0.36|Feb 2030,0.72|Mar 2030,1.08")]
    [InlineData("month,gas_eur_per_mwh|1.0,3.6|2.0,7.2|3.0,10.8")]
    [InlineData("Month,gas|January,1|February,2|March,3")]
    [InlineData("year,month,gas|2030,1,1|2030,2,2|2030,3,3")]
    public void A_monthly_fuel_price_is_held_and_converted(string rows)
    {
        Download(rows);
        AssertCosts([7.2, 14.4, 21.6], Gas + "attribute = 'fuel_price'");
    }

    [Theory]
    [InlineData("gas", 2)]
    [InlineData("gas [EUR/GJ]", 7.2)]
    public void A_series_may_be_per_mwh_of_fuel(string heading, double cost)
    {
        Download($"month,{heading}|1,1|2,2|3,3");
        AssertCosts([cost, 2 * cost, 3 * cost], Gas + "attribute = 'fuel_price_per_mwh'");
    }

    [Fact]
    public void The_studys_price_wins_over_the_tables_whatever_their_units()
    {
        Table("generators", "name,bus,p_nom,efficiency,fuel_price|a,A,100,0.5,9");
        AssertCosts([40, 40, 40], "set.generators.a.fuel_price_per_mwh = 20");
        AssertNames(Refusal("set.generators.a = { fuel_price = 1, fuel_price_per_mwh = 20 }"), "both fuel_price and");
    }

    [Fact]
    public void A_zones_co2_price_wins_over_that_for_all_in_either_order()
    {
        Download("month,EU,GB|1,10,100|2,20,200|3,30,300");
        const string All = "[[series]]|file = 'load.csv'|component = 'generators'|attribute = 'co2_price'|";
        var (union, britain) = ($"{All}column = 'EU'|", $"{All}column = 'GB'|zone = 'Z2'|");
        foreach (var study in (string[])[union + britain, britain + union])
        {
            AssertCosts([3.6, 7.2, 10.8], study);
            AssertCosts([36, 72, 108], study, unit: 1);
            Assert.Empty(Load(study).Warnings);
        }

        AssertNames(Refusal($"{All}column = 'EU'|{All}column = 'GB'"), "already has this series");
    }

    [Fact]
    public void The_markets_co2_price_serves_those_with_none_of_their_own()
    {
        const string Study = "market.co2_price = 10|set.generators.'zone=Z2'.co2_price = 100";
        AssertCosts([3.6, 3.6, 3.6], Study);
        AssertCosts([36, 36, 36], Study, unit: 1);
        AssertCosts([7.2, 7.2, 7.2], Study + "|scale.generators.'carrier=gas'.co2_price = 2");
    }

    [Theory]
    [InlineData("fuel_price", "fuel prices has no effect")]
    [InlineData("co2_price", "CO2 prices has no effect")]
    public void A_series_that_a_stated_cost_overrules_gets_a_warning(string attribute, string warning)
    {
        Table("generators", "name,bus,carrier,p_nom,marginal_cost,co2_per_gj|a,A,gas,100,30,50");
        Download("month,price|1,1|2,2|3,3");
        Assert.Contains(warning, Assert.Single(Load($"{Gas}attribute = '{attribute}'").Warnings));
    }

    [Theory]
    [InlineData("month,coal [USD/t]|1,80|2,80|3,80", "series.scale")]
    [InlineData("month,gas|1,1|13,2", "'13' is no month")]
    [InlineData("month,gas|1,1|3,3|4,4|5,5|6,6", "gap")]
    public void A_price_that_cannot_be_used_is_refused(string rows, string words)
    {
        Download(rows);
        AssertNames(Refusal(Gas + "attribute = 'fuel_price'"), "load.csv", words);
    }

    [Fact]
    public void A_stacked_file_gives_each_zone_and_carrier_its_share_of_what_is_installed()
    {
        Download("area,fuel,month,least_mw|Z1,gas,1,10|Z1,gas,2,20|Z1,gas,3,90|Z2,gas,1,150|Z2,gas,2,0|Z2,gas,3,30|Z9,oil,1,5");
        const string Study = "set.generators.a.p_max_pu = 0.8|[[series]]|file = 'load.csv'|component = 'generators'|"
            + "attribute = 'must_run_pu'|capacity_mw = 'installed'|";
        var units = Network(Study + "match = { zone = 'area', carrier = 'fuel' }").Generators;
        AssertClose([0.1, 0.2, 0.8], units[0].MinPu);
        AssertClose([0.5, 0, 0.1], units[1].MinPu);
        AssertClose([0, 0, 0], units[2].MinPu);
        AssertNames(Refusal(Study + "match = { zone = 'fuel' }"), "'gas'", "'Z1'");
        AssertNames(Refusal(Study + "match = { zone = 'areas' }"), "no column 'areas'", "'area'");
    }

    [Fact]
    public void A_committed_unit_keeps_its_least_load_apart_from_what_must_run()
    {
        var unit = Network("set.generators.a = { committable = true, p_min_pu = 0.4, must_run_pu = 0.1, start_up_cost_per_mw = 50 }")
            .Generators[0];
        Assert.Equal((0.4, 0.1, 5000), (unit.MinPu[0], unit.Commitment!.MustRunPu[0], unit.Commitment.StartCost));
    }

    [Fact]
    public void A_link_takes_a_capacity_for_each_direction()
    {
        Table("links", "name,bus0,bus1,p_nom,forward_mw,backward_mw|both,A,B,,400,100|back,A,B,50,,200");
        Download("month,NTC (GW)|1,1|2,0|3,-0.05");
        var links = Network("[[series]]|file = 'load.csv'|component = 'links'|attribute = 'forward_mw'|names = ['both']").Links;
        AssertClose([1000, 0, -50], links[0].MaxPu.Select(pu => pu * links[0].CapacityMw));
        AssertClose([-100, -100, -100], links[0].MinPu.Select(pu => pu * links[0].CapacityMw));
        Assert.Equal((200, -1, 0.25), (links[1].CapacityMw, links[1].MinPu[0], links[1].MaxPu[0]));
        AssertNames(Refusal("set.links.both.backward_mw = -500"), "no flow fits");
        Assert.Contains(Load("scale.links.both.p_nom = 2").Warnings, warning => warning.Contains("p_nom has no effect"));
    }

    [Fact]
    public void A_gap_in_a_capacity_is_refused()
    {
        Table("links-forward_mw", "snapshot,cable|2030-01-31 23:00,1|2030-02-01 00:00,|2030-03-31 12:00,1");
        AssertNames(Refusal(), "links-forward_mw.csv", "row 3", "gap");
    }

    private static void AssertClose(double[] expected, Grid.Series series) =>
        Assert.Equal(expected, Values(series, 3), (a, b) => Math.Abs(a - b) < 1e-9);

    private void AssertCosts(double[] expected, string study, int unit = 0) =>
        AssertClose(expected, Network(study).Generators[unit].MarginalCost);
}
