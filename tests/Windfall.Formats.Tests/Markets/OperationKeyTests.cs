using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Formats.Tests.Markets;

/// <summary>The keys of priced redispatch, margins by zone and owners.</summary>
public sealed class OperationKeyTests : StudyTest
{
    public OperationKeyTests()
    {
        Table("buses", "name,v_nom,zone,country,offshore|A,10,Z1,DK,False|B,10,Z2,,False|hub,10,Z1,DK,True");
        Table("generators", "name,bus,carrier,p_nom,marginal_cost,co2_per_gj,efficiency"
            + "|gas,A,gas,200,50,50,0.45|wind,hub,offshore wind,80,0,,");
    }

    [Fact]
    public void A_table_by_name_falls_back_to_its_default_and_then_to_the_keys()
    {
        var study = Load("[redispatch]|markup = { default = 3, gas = 500 }|up_premium = 0.3|down_compensation.'offshore wind' = 61"
            + "|cross_border_markup = 83|[flow_based]|min_ram = { Z2 = 0.3 }").Cases[0].Case;
        var (redispatch, margin) = (study.Redispatch, study.FlowBased.MinimumMargin);
        Assert.Equal([500, 3, 0.3], [redispatch.Markup["gas"], redispatch.Markup["offshore wind"], redispatch.UpPremium["gas"]]);
        Assert.Equal([0, 61], [redispatch.DownCompensation["gas"], redispatch.DownCompensation["offshore wind"]]);
        Assert.Equal(83, redispatch.CrossBorderMarkup);
        Assert.Equal([0.7, 0.3], [margin["Z1"], margin["Z2"]]);
    }

    [Fact]
    public void A_country_falls_back_to_the_zone_and_co2_follows_from_fuel()
    {
        var network = Network();
        Assert.Equal(["DK", "Z2", "DK"], network.Buses.Select(bus => bus.Country));
        Assert.Equal(0.4, network.Generators[0].Co2TonnesPerMwh[0], 12);
    }

    [Theory]
    [InlineData("redispatch.markup = { gass = 3 }", "line 2", "redispatch.markup names the carrier 'gass'", "Did you mean 'gas'?")]
    [InlineData("redispatch.down_discount.nuclear = 0", "the carrier 'nuclear'", "'gas'", "'offshore wind'")]
    [InlineData("redispatch.up_premium = 30", "redispatch.up_premium", "percent")]
    [InlineData("redispatch.markup = { gas = -1 }", "redispatch.markup.gas")]
    [InlineData("redispatch.markup = [1, 2]", "[matrix]")]
    [InlineData("redispatch.cross_border_markup = { DK = 3 }", "cross_border_markup must be a number")]
    [InlineData("flow_based.min_ram = { DK = 0.3 }", "the zone 'DK'", "'Z1'")]
    [InlineData("flow_based.min_ram = { Z1 = 30 }", "flow_based.min_ram.Z1", "percent")]
    [InlineData("congestion_income.owners.AB = { DK = 0.2, Z2 = 0.7 }", "owners.\"AB\" sum to 0.9")]
    [InlineData("congestion_income.owners.AB = {}", "sum to 0")]
    [InlineData("congestion_income.owners.AB = { Z1 = 1 }", "the country 'Z1'")]
    [InlineData("congestion_income.owners.cabel = { DK = 1 }", "the line or link 'cabel'", "Did you mean 'cable'?")]
    [InlineData("congestion_income.owners = { AB = { DK = 1 }, 'line AB' = { DK = 1 } }", "'AB' twice")]
    [InlineData("flow_based = { write_domain = true, formulation = 'kenis-2023', slack_buses = ['A'] }", "cannot be written", "kenis")]
    public void Bad_input_gets_one_clear_error(string study, params string[] parts) => AssertNames(Refusal(study), parts);

    [Fact]
    public void A_domain_cannot_be_written_for_a_zone_in_two_areas()
    {
        Table("buses", "name,v_nom,zone|A,10,Z1|B,10,Z2|hub,10,Z1|C,10,Z3");
        Table("lines", "name,bus0,bus1,x,s_nom|AB,A,B,2,100|other,hub,C,2,100");
        AssertNames(Refusal("flow_based.write_domain = true"), "line 2", "zone 'Z1' lie in several areas");
    }

    [Fact]
    public void A_name_that_a_line_and_a_link_share_needs_its_kind()
    {
        Table("links", "name,bus0,bus1,p_nom|AB,hub,A,50");
        AssertNames(Refusal("congestion_income.owners.AB = { DK = 1 }"), "\"line AB\" or \"link AB\"");
        Assert.Equal([new Ownership("AB", true, "Z2", 1)], Load("congestion_income.owners.'link AB' = { Z2 = 1 }").Cases[0].Case.Owners);
    }

    [Fact]
    public void A_case_may_take_out_what_the_study_names()
    {
        var study = Load("congestion_income.owners.cable = { DK = 1 }|redispatch.markup.'offshore wind' = 5"
            + "|set.links.cable.active = false|set.generators.wind.active = false");
        Assert.Empty(study.Cases[0].Case.Network.Links);
    }

    [Fact]
    public void Cases_clear_alike_only_if_their_tables_say_the_same()
    {
        var cases = Load("[matrix]|redispatch.markup = [3, { default = 3, gas = 3 }, { default = 3, gas = 4 }]").Cases;
        Assert.Equal([true, true, false], cases.Select(one => one.Case.ClearsLike(cases[0].Case)));
        Assert.Equal(new ByName(3).GetHashCode(), cases[1].Case.Redispatch.Markup.GetHashCode());
    }

    [Fact]
    public void The_manual_lists_every_column()
    {
        Reference.AssertInDocs("countries.md", "countries", Reference.Columns(CountryTables.Countries));
        Reference.AssertInDocs("countries.md", "carriers", Reference.Columns(CountryTables.Carriers));
        Reference.AssertInDocs("countries.md", "interconnectors", Reference.Columns(CountryTables.Interconnectors));
        Reference.AssertInDocs("domain.md", "domain", Reference.Columns(MarketDomainFiles.Columns));
    }
}
