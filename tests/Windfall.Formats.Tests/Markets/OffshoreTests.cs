using Windfall.Grid;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets;

/// <summary><c>[offshore]</c>, on a network laid out like PyPSA-Eur's.</summary>
public sealed class OffshoreTests : StudyTest
{
    private const string Offshore = "offshore.generators = ['carrier=offwind*']|";
    private const string Apart = Offshore + "offshore.zones = 'per-home-zone'|";

    public OffshoreTests()
    {
        Table("buses", "name,country,x,y|DE0 0,DE,9,53|DE0 1,DE,11,49|DK0 0,DK,9.5,56");
        Table("lines", "name,bus0,bus1,x,s_nom|l,DE0 0,DE0 1,2,100");
        Table("links", "name,bus0,bus1,p_nom,p_min_pu|k,DE0 0,DK0 0,50,-1");
        Table(
            "generators",
            "name,bus,p_nom,p_nom_opt,carrier,p_nom_extendable|gas,DE0 0,200,,CCGT,|ac,DE0 0,10,40,offwind-ac,True|dc,DE0 0,60,,offwind-dc,"
            + "|float,DE0 1,0,,offwind-float,|danish,DK0 0,30,,offwind-ac,|onshore,DK0 0,20,,onwind,");
        Table("loads", "name,bus,p_set|town,DE0 1,100");
    }

    [Fact]
    public void Each_bus_with_such_capacity_gets_a_hub_and_a_two_way_cable()
    {
        var study = Load(Apart + "offshore.cable_share = 0.5");
        var network = study.Cases[0].Case.Network;
        Assert.Empty(study.Warnings);
        Assert.Equal(
            [
                new Bus("DE0 0 sea", "DE") { Offshore = true, OffshoreZone = "OBZ DE", Country = "DE", Longitude = 9, Latitude = 53 },
                new Bus("DK0 0 sea", "DK") { Offshore = true, OffshoreZone = "OBZ DK", Country = "DK", Longitude = 9.5, Latitude = 56 },
            ],
            network.Buses[3..]);
        Assert.Equal(
            [new Link("DE0 0 cable", 3, 0, 50) { MinPu = -1 }, new Link("DK0 0 cable", 4, 2, 15) { MinPu = -1 }], network.Links[1..]);
        Assert.Equal([0, 3, 3, 1, 4, 2], network.Generators.Select(generator => generator.Bus));
        Assert.Equal([1, 2, 4], network.FindFarms());
    }

    [Theory]
    [InlineData("pypsa-0.17-classic.nc")]
    [InlineData("pypsa-1.0-float32.nc")]
    [InlineData("pypsa-1.0.xlsx")]
    public void Every_form_of_an_export_gets_its_hubs(string file)
    {
        var study = Load("ignore = ['stores', 'shapes']|offshore.generators = ['bus=hub']", $"network={Sample.PathOf(file)}");
        var network = study.Cases[0].Case.Network;
        var farm = network.Generators[Assert.Single(network.FindFarms())];
        Assert.Equal(("wind", "hub sea"), (farm.Name, network.Buses[farm.Bus].Name));
        Assert.Equal([0.25, 0.5, 0.75], Values(farm.MaxPu, 3));

        // The inactive generator at that bus counts for nothing.
        Assert.Equal(("hub cable", 80), (network.Links[^1].Name, network.Links[^1].CapacityMw));
    }

    [Fact]
    public void Edits_of_generators_come_before_the_move()
    {
        var network = Network(Offshore + "[set.generators]|dc.bus = 'DE0 1'|float.p_nom = 5|ac.active = false|danish.carrier = 'onwind'");
        Assert.Equal([("DE0 1 cable", 65.0)], network.Links[1..].Select(link => (link.Name, link.CapacityMw)));
        Assert.Equal(["dc", "float"], network.FindFarms().Select(farm => network.Generators[farm].Name));
    }

    [Fact]
    public void Edits_reach_the_hubs_and_cables()
    {
        var study = Load(Offshore + "set.links.'DE0 0 cable' = { p_nom = 7, efficiency = 0.9 }|"
            + "set.buses.'DE0 0 sea' = { x = 7, zone = 'DK', offshore_zone = 'Bight' }|set.buses.'DK0 0'.y = 57");
        var network = study.Cases[0].Case.Network;
        Assert.Empty(study.Warnings);
        Assert.Equal((7, 0.9), (network.Links[1].CapacityMw, network.Links[1].Efficiency));
        Assert.Equal([("DK", "Bight", 7, 53), ("DK", "OBZ", 9.5, 57)], network.Buses[3..].Select(
            bus => (bus.Zone, bus.OffshoreZone, bus.Longitude!.Value, bus.Latitude!.Value)));
    }

    [Fact]
    public void A_hub_is_in_the_zone_that_its_shore_ends_up_in()
    {
        var network = Network(Offshore + "buses.zones = { north = ['DE0 0'], rest = ['*'] }|set.buses.'DK0 0'.zone = 'DK1'");
        Assert.Equal(["north", "rest", "DK1", "north", "DK1"], network.Buses.Select(bus => bus.Zone));
    }

    [Fact]
    public void The_buses_table_can_group_hubs_and_spare_a_bus_its_hub()
    {
        var network = Network(Offshore + "buses.offshore_zones.Bight = ['DE* sea']");
        Assert.Equal([null, null, null, "Bight", "OBZ"], network.Buses.Select(bus => bus.OffshoreZone));
        network = Network(Offshore + "buses.offshore_zones.Island = ['DK*']");
        Assert.Equal([("DK0 0", "Island"), ("DE0 0 sea", "OBZ")], network.Buses[2..].Select(bus => (bus.Name, bus.OffshoreZone)));
    }

    [Fact]
    public void Hubs_join_the_offshore_zone_though_the_table_leaves_their_shores_cell_empty()
    {
        Table("buses", "name,country,offshore_zone|DE0 0,DE,|DE0 1,DE,|DK0 0,DK,");
        Assert.Equal(["OBZ", "OBZ"], Network(Offshore).Buses[3..].Select(bus => bus.OffshoreZone));
    }

    [Fact]
    public void Every_other_section_can_name_what_is_new()
    {
        Write("shares.csv", "share\n0.5\n0.25\n");
        var loaded = Load(Apart + """
            [[series]]|file = 'shares.csv'|component = 'links'|attribute = 'p_max_pu'|names = ['DK0 0 cable']
            [[series]]|file = 'shares.csv'|component = 'generators'|zone = 'DE'|carrier = 'offwind-ac'
            [[wind]]|weather = 'synthetic'|farms = ['dc']
            [[electrolyser]]|name = 'h2'|bus = 'DE0 0 sea'|capacity_mw = 5|willingness_to_pay = 40
            [[contract]]|type = 'two-sided'|strike = 60|farms = ['danish']
            [investment]|links = ['DE0 0 cable']|link_cost_per_mw = 1|link_max_mw = 10
            """).Cases[0];
        var network = loaded.Case.Network;
        Assert.Equal([0.5, 0.25], Values(network.Links[2].MaxPu, 2));
        Assert.Equal([0.5, 0.25], Values(network.Generators[1].MaxPu, 2));
        Assert.Equal(1, network.Generators[4].MaxPu[0]);
        Assert.Single(loaded.Wind);
        Assert.Equal(3, network.Generators[^1].Bus);
        Assert.Equal(["danish"], loaded.Case.Contracts[0].Farms!);
        Assert.Equal(1, loaded.Investment!.Value.Candidates.Links[0].Link);
    }

    [Fact]
    public void Cases_share_a_network_only_if_they_agree_on_it()
    {
        var networks = Load(Apart + "[[case]]|name = 'a'|[[case]]|name = 'b'|market.design = 'nodal'|[[case]]|name = 'c'|"
            + "offshore.cable_share = 2|[[case]]|name = 'd'|offshore.generators = ['dc']|[[case]]|name = 'e'|offshore.generators = []")
            .Cases.Select(loaded => loaded.Case.Network).ToArray();
        Assert.Same(networks[0], networks[1]);
        Assert.Equal([130, 130, 260, 60, 0], networks.Select(network => network.Links[1..].Sum(link => link.CapacityMw)));
    }

    [Theory]
    [InlineData("", "There is no farm", "[offshore]")]
    [InlineData("offshore.generators = []", "There is no farm", "[offshore]")]
    [InlineData("buses.offshore = ['DE0 0']", "burn fuel", "'gas'", "[offshore]")]
    [InlineData("buses.offshore = ['DK0 0']|set.generators.onshore.fuel_price = 3", "burn fuel", "'onshore'")]
    [InlineData("offshore.generators = ['gas']", "burn fuel", "'gas'")]
    [InlineData("offshore.generators = ['float']", "moves nothing", "no capacity")]
    [InlineData("offshore.generators = ['danish']|buses.offshore = ['DK0 0']", "moves nothing", "at sea already")]
    [InlineData(Offshore, "'DE', 'DK' form one offshore zone", "per-home-zone")]
    public void What_looks_like_a_slip_gets_one_warning(string study, params string[] parts)
    {
        var warning = Assert.Single(Load(study).Warnings);
        Assert.All(parts, part => Assert.Contains(part, warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Offshore + "offshore.zones = 'one'")]
    [InlineData(Offshore + "market.design = 'home-market'")]
    [InlineData("buses.offshore = ['DK0 0']")]
    public void What_is_meant_gets_none(string study) => Assert.Empty(Load(study).Warnings);

    [Theory]
    [InlineData("offshore.cable_share = 1", "offshore.generators")]
    [InlineData(Offshore + "offshore.cable_share = 80", "line 3", "cable_share")]
    [InlineData(Offshore + "offshore.cable_share = -1", "line 3", "cable_share")]
    [InlineData("offshore.generators = ['carrier=ofwind*']", "line 2", "No generator fits", "'offwind-ac'")]
    [InlineData("offshore.generators = ['carier=offwind*']", "line 2", "'carrier'")]
    [InlineData("offshore.generators = ['danis']", "line 2", "'danish'")]
    [InlineData(Offshore + "set.links.'DE0 1 cable'.p_nom = 5", "line 3", "no link 'DE0 1 cable'")]
    [InlineData(Offshore + "set.generators.dc.bus = 'nowhere'", "line 3", "no bus 'nowhere'")]
    [InlineData(Offshore + "set.links.'DE0 0 cable'.p_nom = -5", "line 3", "p_nom")]
    public void A_fault_is_refused_at_its_place(string study, params string[] parts) => AssertNames(Refusal(study), parts);

    [Fact]
    public void A_name_that_is_taken_is_refused()
    {
        Table("links", "name,bus0,bus1,p_nom|DK0 0 cable,DE0 0,DK0 0,50");
        AssertNames(Refusal(Offshore), "line 2", "link 'DK0 0 cable'", "links.csv", "Rename");
        Table("buses", "name|DE0 0|DE0 1|DK0 0|DE0 0 sea");
        AssertNames(Refusal(Offshore), "line 2", "bus 'DE0 0 sea'", "buses.csv", "Rename");
    }
}
