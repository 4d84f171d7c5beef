using Windfall.Tests;

namespace Windfall.Formats.Tests.Networks;

public sealed class ComponentTests : StudyTest
{
    [Fact]
    public void Susceptance_is_voltage_squared_over_reactance_and_keeps_its_sign()
    {
        Table("lines", "name,bus0,bus1,x,s_nom,s_max_pu,num_parallel|a,A,B,2,100,0.7,3|b,A,B,-4,inf,,");
        Assert.Equal([(50, 70), (-25, double.PositiveInfinity)], Network().Lines.Select(line => (line.Susceptance, line.RatingMw[0])));
    }

    [Fact]
    public void A_line_between_dc_buses_goes_by_its_resistance()
    {
        Table("buses", "name,v_nom,carrier|A,10,DC|B,10,DC|hub,10,");
        Table("lines", "name,bus0,bus1,x,r,s_nom|a,A,B,2,5,100");
        Assert.Equal(20, Network().Lines[0].Susceptance);
    }

    [Fact]
    public void A_type_sets_the_reactance_unless_the_study_does()
    {
        Table("line_types", "name,x_per_length|own,0.5");
        Table("lines", "name,bus0,bus1,x,type,length,num_parallel,s_nom|a,A,B,9,Al/St 240/40 4-bundle 380.0,100,2,7|b,A,B,9,own,4,,7");
        var lines = Network().Lines;
        Assert.Equal(100 / 12.3, lines[0].Susceptance, 1e-12);
        Assert.Equal((50, 7), (lines[1].Susceptance, lines[0].RatingMw[0]));
        Assert.Equal(10, Network("set.lines.a.x = 10").Lines[0].Susceptance);
    }

    [Fact]
    public void Transformers_follow_the_lines_under_names_of_their_own()
    {
        Table("transformers", "name,bus0,bus1,x,s_nom,tap_ratio,phase_shift|AB,A,B,0.1,100,1.25,90|T,A,B,0.1,100,,");
        var lines = Network().Lines;
        Assert.Equal(["AB", "AB (transformer)", "T"], lines.Select(line => line.Name));
        Assert.Equal((800, Math.PI / 2, 1000), (lines[1].Susceptance, lines[1].ShiftRadians, lines[2].Susceptance));
    }

    [Fact]
    public void Names_stay_text()
    {
        Table("buses", "Bus|NA|NO|001|1|=1+1|<script>|../x");
        var buses = Network("ignore = ['lines', 'links', 'generators', 'loads']").Buses;
        Assert.Equal(["NA", "NO", "001", "1", "=1+1", "<script>", "../x"], buses.Select(bus => bus.Name));
    }

    [Fact]
    public void Zones_fall_back_to_the_country_and_then_to_one()
    {
        Table("buses", "name,zone,country,offshore|A,DK1,DK,no|B,,NO,|hub,,,yes");
        var study = Load();
        Assert.Equal(
            [("DK1", null), ("NO", null), ("ALL", "OBZ")], study.Cases[0].Case.Network.Buses.Select(b => (b.Zone, b.OffshoreZone)));
        Assert.Contains("'hub'", Assert.Single(study.Warnings));
    }

    [Fact]
    public void An_empty_offshore_zone_stays_at_home()
    {
        Table("buses", "name,zone,offshore,offshore_zone|A,Z,False,|B,Z,True,|hub,Z,True,North");
        Assert.Equal([null, null, "North"], Network().Buses.Select(bus => bus.OffshoreZone));
    }

    [Fact]
    public void A_load_injects_if_negative_or_of_sign_one()
    {
        Table("loads", "name,bus,p_set,sign,voll|a,A,10,1,|b,A,-10,,|c,A,10,-1,900");
        Assert.Equal([(-10, null), (-10, null), (10, 900)], Network().Loads.Select(load => (load.DemandMw[0], load.ValueOfLostLoad)));
    }

    [Fact]
    public void A_generators_sign_turns_and_scales_it()
    {
        Table("generators", "name,bus,p_nom,p_min_pu,marginal_cost,sign|sink,A,10,0.2,-30,-1|kw,A,2000,0,1,0.001");
        Assert.Equal(
            [(10, -1, -0.2, 30), (2, 0, 1, 1000)],
            Network().Generators.Select(g => (g.CapacityMw, g.MinPu[0], g.MaxPu[0], g.MarginalCost[0])));
    }

    [Fact]
    public void Fuel_gives_the_cost_where_none_is_stated()
    {
        Table(
            "generators",
            "name,bus,marginal_cost,fuel_price,co2_per_gj,efficiency,variable_cost|a,A,,7.4,57,0.58,1.6|b,A,0,7.4,57,0.58,1.6");
        var generators = Network("market.co2_price = 25.7").Generators;
        Assert.Equal(56.62, generators[0].MarginalCost[0], 0.005);
        Assert.Equal(0, generators[1].MarginalCost[0]);
    }

    [Fact]
    public void A_solved_network_has_its_optimal_capacities_unless_the_study_sets_them()
    {
        Table("generators", "name,bus,p_nom,p_nom_extendable,p_nom_opt|a,A,1,True,5|b,A,1,True,-1e-9|late,A,3,False,0|c,A,1,True,5");
        Table("generators-p", ",a|0,1");
        Table("buses-marginal_price", ",A|0,1");
        Assert.Equal([5, 0, 3, 9], Network("set.generators.c.p_nom = 9").Generators.Select(generator => generator.CapacityMw));
    }

    [Fact]
    public void An_inactive_component_is_absent_with_its_faults_and_its_series()
    {
        Table("generators", "name,bus,p_nom,active,committable|old,nowhere,1,False,True|new,A,1,,");
        Table("generators-p_max_pu", ",old,new|0,,0.5");
        Assert.Equal("new", Assert.Single(Network().Generators).Name);
    }

    [Fact]
    public void Headings_may_differ_in_case_spacing_order_and_stated_unit()
    {
        Table("generators", "Bus, Name ,P Nom (MW),Marginal-Cost [EUR/MWh],p_max_p|A,gas,7,8,0.5");
        var study = Load();
        var gas = study.Cases[0].Case.Network.Generators[0];
        Assert.Equal(("gas", 7, 8), (gas.Name, gas.CapacityMw, gas.MarginalCost[0]));
        Assert.Contains("Did you mean 'p_max_pu'?", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData("lines", "name,bus0,bus1,x|L,A,B,0", 2, "x", "Line 'L' has x = 0")]
    [InlineData("lines", "name,bus0,bus1|L,A,B", 2, "x", "Line 'L' has x = 0")]
    [InlineData("lines", "name,bus0,bus1,x|L,A,A,1", 2, "bus1", "Line 'L' runs from bus 'A' to itself")]
    [InlineData("lines", "name,bus0,bus1,x,s_nom|L,A,B,1,-1", 2, "s_nom", "0 or more")]
    [InlineData("lines", "name,bus0,bus1,type|L,A,B,Al/St 240/40 4-bundle 380", 2, "type", "'Al/St 240/40 4-bundle 380.0'?")]
    [InlineData("lines", "name,bus0,bus1,type|L,A,B,HTLS 4-bundle 380.0", 2, "length", "above 0")]
    [InlineData("transformers", "name,bus0,bus1,x|T,A,B,0.1", 2, "s_nom", "s_nom = 0")]
    [InlineData("transformers", "name,bus0,bus1,s_nom|T,A,B,1", 2, "x", "x = 0")]
    [InlineData("links", "name,bus0,bus1,p_min_pu,marginal_cost|H,A,B,-1,-2", 2, "marginal_cost", "both ways")]
    [InlineData("generators", "name,bus|a,A||b,hup", 4, "bus", "Did you mean 'hub'?")]
    [InlineData("generators", "name,bus|a,A|a,B", 3, "name", "Duplicate name: row 2")]
    [InlineData("generators", "name,bus|,A", 2, "name", "no name")]
    [InlineData("generators", "name,bus,p_nom|a,A,-1", 2, "p_nom", "0 or more")]
    [InlineData("generators", "name,bus,p_nom,p_min_pu|a,A,inf,0.5", 2, "p_nom", "finite")]
    [InlineData("generators", "name,bus,p_nom|a,A,N/A", 2, "p_nom", "not a number")]
    [InlineData("generators", "name,bus,p_nom (kW)|a,A,1", 1, "p_nom (kW)", "must be MW")]
    [InlineData("generators", "name,bus,p_nom,P_NOM|a,A,1,2", 1, "P_NOM", "twice")]
    [InlineData("generators", "name,bus,p_min_pu,p_max_pu|a,A,0.6,0.5", 2, "p_min_pu", "above p_max_pu")]
    [InlineData("generators", "name,bus,p_max_pu|a,A,95", 2, "p_max_pu", "percent")]
    [InlineData("generators", "name,bus,fuel_price,efficiency|a,A,7,58", 2, "efficiency", "percent")]
    [InlineData("generators", "name,bus,active|a,A,maybe", 2, "active", "true or false")]
    [InlineData("loads", "name,bus,sign|a,A,0", 2, "sign", "sign 0")]
    [InlineData("buses", "name,v_nom|A,0", 2, "v_nom", "above 0")]
    public void A_fault_names_its_file_row_and_column(string table, string rows, int row, string column, string problem)
    {
        Table(table, rows);
        AssertNames(Refusal(), $"{table}.csv, row {row}, column '{column}': ", problem);
    }

    [Fact]
    public void A_line_between_an_ac_and_a_dc_bus_is_refused()
    {
        Table("buses", "name,carrier|A,AC|B,DC|hub,AC");
        AssertNames(Refusal(), "lines.csv, row 2", "Line 'AB' joins an AC bus and a DC bus");
    }

    [SharedFact]
    public void A_pypsa_export_reads_as_it_is()
    {
        var folder = $"network={Repository.Shared("data/pypsa/scigrid-de")}";
        var study = Load("", folder);
        var network = study.Cases[0].Case.Network;
        Assert.Equal(
            (24, 585, 852 + 96, 1423), (network.Snapshots.Length, network.Buses.Length, network.Lines.Length, network.Generators.Length));
        Assert.Equal(network.Lines.Length, network.Lines.DistinctBy(line => line.Name).Count());
        Assert.Empty(study.Warnings);
    }
}
