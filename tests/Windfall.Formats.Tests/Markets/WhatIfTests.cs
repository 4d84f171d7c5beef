namespace Windfall.Formats.Tests.Markets;

/// <summary>Selectors, <c>set</c>, <c>scale</c> and <c>add</c>.</summary>
public sealed class WhatIfTests : StudyTest
{
    private const string Farm = "add.generators.new = { bus = 'hub', p_nom = 40, series_from = 'wind' }";

    public WhatIfTests()
    {
        Table("generators", "name,bus,carrier,p_nom,fuel_price,efficiency|gas,A,gas,200,10,0.5|peak,B,gas,50,10,0.25|wind,hub,wind,80,,");
        Table("generators-p_max_pu", "snapshot,wind|0,0.25|1,0.5");
        Table("loads", "name,bus,p_set|town,B,60|city,A,0");
        Table("loads-p_set", "snapshot,city|0,10|1,20");
    }

    [Fact]
    public void A_name_wins_over_a_test_and_that_over_the_rest_in_any_order()
    {
        string[] lines = ["set.generators.peak.p_nom = 1", "set.generators.'carrier=gas'.p_nom = 2", "set.generators.'*'.p_nom = 3"];
        foreach (var order in new[] { lines, [.. Enumerable.Reverse(lines)] })
            Assert.Equal([2, 1, 3], Network(string.Join('|', order)).Generators.Select(unit => unit.CapacityMw));
    }

    [Fact]
    public void The_command_line_takes_a_test_without_quotes() => Assert.Equal(
        [36, 72, 0], Load("", "set.generators.carrier=gas.fuel_price=5").Cases[0].Case.Network.Generators.Select(g => g.MarginalCost[0]));

    [Fact]
    public void Tests_are_joined_by_an_ampersand() => Assert.Equal(
        [200, 7, 80], Load("", "set.generators.carrier=gas & zone=Z2.p_nom=7").Cases[0].Case.Network.Generators.Select(g => g.CapacityMw));

    [Fact]
    public void Factors_multiply_cells_series_defaults_and_each_other()
    {
        var network = Network("scale.loads.'*'.p_set = 2|scale.loads.'zone=Z1'.p_set = 3|scale.generators.'*'.p_max_pu = 0.5"
            + "|set.generators.gas.p_nom = 10|scale.generators.gas.p_nom = 3|scale.generators.peak.marginal_cost = 2");
        Assert.Equal([120, 120, 60, 120], network.Loads.SelectMany(load => Values(load.DemandMw, 2)));
        Assert.Equal([0.5, 0.5, 0.25], network.Generators.Select(unit => unit.MaxPu[1]));
        Assert.Equal((30, 288), (network.Generators[0].CapacityMw, network.Generators[1].MarginalCost[0]));
    }

    [Fact]
    public void A_factor_scales_what_a_solve_built()
    {
        Table("links", "name,bus0,bus1,p_nom,p_nom_opt,p_nom_extendable,p_min_pu|cable,hub,A,0,70,True,-1");
        Assert.Equal(140, Network("scale.links.cable.p_nom = 2").Links[0].CapacityMw);
    }

    [Fact]
    public void Wind_from_weather_is_lent_and_scaled()
    {
        Table("buses", "name,zone,offshore,x,y|A,Z1,False,4,52|B,Z2,False,5,52|hub,Z1,True,4,54");
        const string Wind = "[[wind]]|weather = 'synthetic'|farms = ['wind']";
        var plain = Values(Network(Wind).Generators[2].MaxPu, 2);
        var changed = Network($"{Farm}|scale.generators.wind.p_max_pu = 0.5|{Wind}");
        Assert.NotEqual([0.25, 0.5], plain);
        Assert.Equal(plain.Select(share => share / 2), Values(changed.Generators[2].MaxPu, 2));
        Assert.Equal(plain, Values(changed.Generators[3].MaxPu, 2));
    }

    [Fact]
    public void A_series_block_takes_a_selector_is_lent_and_splits_before_it_is_scaled()
    {
        Write("total.csv", "hour,mw\n0,150\n1,300\n");
        var network = Network("scale.loads.town.p_set = 2|add.loads.port = { bus = 'A', series_from = 'town' }"
            + "|[[series]]|file = 'total.csv'|component = 'loads'|names = ['t*', 'c?ty']");
        Assert.Equal([240, 30, 120], network.Loads.Select(load => Math.Round(load.DemandMw[0], 9)));
    }

    [Fact]
    public void Selectors_see_added_rows_and_the_hubs_that_offshore_makes()
    {
        var network = Network("add.generators.new = { bus = 'B', carrier = 'offwind', p_nom = 40, series_from = 'wind' }"
            + "|offshore.generators = ['carrier=offwind']|scale.generators.new.p_nom = 2|scale.links.'*'.p_nom = 0.5");
        Assert.Equal([("cable", 25), ("B cable", 40)], network.Links.Select(link => (link.Name, link.CapacityMw)));
    }

    [Fact]
    public void A_contracts_selector_takes_only_farms_and_each_once()
    {
        var loaded = Load($"{Farm}|[[contract]]|type = 'two-sided'|strike = 50|farms = ['zone=Z1', 'new', 'w*']");
        Assert.Equal(["wind", "new"], loaded.Cases[0].Case.Contracts[0].Farms!);
    }

    [Fact]
    public void Owners_candidates_and_projects_take_selectors()
    {
        var loaded = Load("add.links.second = { bus0 = 'hub', bus1 = 'B', p_nom = 5, p_min_pu = -1 }"
            + "|congestion_income.owners = { '*' = { Z1 = 1 }, second = { Z2 = 1 } }"
            + "|investment = { links = ['bus0=hub'], link_cost_per_mw = { '*' = 1, second = 2 }, link_max_mw = 9 }"
            + "|assessment.project.P = { links = ['p_nom < 10'], capex = 1, paid_by = ['Z1'] }").Cases[0];
        Assert.Equal(3, loaded.Case.Owners.Length);
        Assert.Contains(new Studies.Ownership("second", true, "Z2", 1), loaded.Case.Owners);
        Assert.Equal([1, 2], loaded.Investment!.Value.Candidates.Links.Select(link => link.CostPerMw));
        Assert.Equal("second", loaded.Settings["assessment"]!["project"]!["P"]!["links"]!.AsArray().Single()!.ToString());
    }

    [Fact]
    public void The_yearly_cost_follows_the_capacity_and_skips_what_is_inactive() => Assert.Equal(
        2 * 40 * 100 + 7 + 10 * 3 + 5,
        Load($"{Farm}|add.generators.new.cost_per_mw_year = 100|scale.generators.new.p_nom = 2"
            + "|add.stores.tank = { bus = 'A', e_nom = 5, cost_per_year = 7 }|add.buses.off = { active = false, cost_per_year = 1000 }"
            + "|battery = [{ name = 'b', bus = 'A', capacity_mw = 10, hours = 1, cost_per_mw_year = 3 }]"
            + "|electrolyser = [{ name = 'e', bus = 'A', capacity_mw = 10, willingness_to_pay = 1, cost_per_year = 5 }]")
            .Cases[0].AddedCostPerYear);

    [Theory]
    [InlineData("set.generators.'carrier=coal'.p_nom = 1", "No generator fits 'carrier=coal'")]
    [InlineData("set.generators.'carrier=wind & zone=Z2'.p_nom = 1", "fits all parts")]
    [InlineData("scale.loads.'x*'.p_set = 2", "No load fits")]
    [InlineData("scale.loads.towm.p_set = 2", "'town'")]
    [InlineData("scale.loads.town.p_set = -1", "0 or more")]
    [InlineData("scale.loads.town.bus = 2", "cannot be scaled")]
    [InlineData("scale.generators.wind.p_max_pu = 110", "Scaled, the series")]
    [InlineData("set.generators = { 'g*'.p_nom = 1, 'carrier=gas'.p_nom = 2 }", "both set p_nom of 'gas'")]
    [InlineData("add.generators.gas = { bus = 'A' }", "already a generator")]
    [InlineData("add.generator.x = { bus = 'A' }", "'generators'")]
    [InlineData("add.generators.x = { p_nom = 1 }", "needs 'bus'")]
    [InlineData("add.generators.x = { bus = 'C', p_nom = 1 }", "'C'")]
    [InlineData("add.generators.x = { bus = 'A', p_nom = -1 }", "p_nom")]
    [InlineData("add.generators.x = { bus = 'A', series_form = 'wind' }", "'series_from'")]
    [InlineData("add.generators.x = { bus = 'A', series_from = 'gas' }", "no series to lend")]
    [InlineData("add.buses.x = { zone = 'Z1', cost_per_mw_year = 1 }", "cost_per_year")]
    [InlineData("contract = [{ type = 'two-sided', strike = 1, farms = ['ga*'] }]", "fits no active farm")]
    public void A_fault_names_its_line(string line, string words) => AssertNames(Refusal(line), "study.toml", "2", words);

    [Theory]
    [InlineData("scale.generators.'*'.variable_cost = 2", "has no effect")]
    [InlineData("scale.generators.wind.p_max_pu = 3", "more than their capacity")]
    [InlineData("add.links.x = { bus0 = 'hub', bus1 = 'B', p_nom = 1 }", "one way only")]
    public void What_would_mislead_is_warned_of(string line, string words) => Assert.Contains(words, Assert.Single(Load(line).Warnings));
}
