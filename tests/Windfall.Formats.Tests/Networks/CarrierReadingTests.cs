using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Networks;

/// <summary>Other carriers, converters, stores, commitment, set points and limits, as a network's tables give them.</summary>
public sealed class CarrierReadingTests : StudyTest
{
    private const string Sectors = "name,carrier,country|A,AC,DE|B,AC,DE|hub,DC,DE|gas,gas,|heat,urban heat,DE|air,co2,";

    [Theory]
    [InlineData("", "", true)]
    [InlineData("offshore hvdc", "", true)]
    [InlineData("H2", "", false)]
    [InlineData("vacuum", "", false)]
    [InlineData("H2", "buses.electric = ['X*']", true)]
    [InlineData("H2", "buses.zones.Z = ['X']", true)]
    [InlineData("H2", "set.buses.X.zone = 'Z'", true)]
    [InlineData("H2", "set.lines.AB.bus1 = 'X'", true)]
    [InlineData("H2", "set.buses.X.offshore = true|set.generators.wind.bus = 'X'", true)]
    [InlineData("H2", "set.buses.X.offshore = true", false)]
    [InlineData("H2", "buses.zones.Z = ['*']|buses.zone_pattern = '.'", false)]
    [InlineData("H2", "buses.offshore = ['X*']|set.generators.wind.bus = 'X'", false)]
    public void A_bus_is_electric_by_its_carrier_its_lines_its_zone_or_its_farm(string carrier, string study, bool isElectric)
    {
        Table("buses", $"name,carrier,country|A,,DE|B,,DE|hub,,DE|X,{carrier},DE");
        var loaded = Load(study);
        var bus = loaded.Cases[0].Case.Network.Buses[3];
        Assert.Equal(isElectric, bus.IsElectric);
        Assert.True(isElectric || !bus.Offshore);
        Assert.Equal(carrier == "vacuum", loaded.Warnings.Any(warning => warning.Contains("buses.electric", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_bus_of_another_carrier_has_its_own_country_or_its_locations()
    {
        Table("buses", "name,carrier,country,location|A,AC,DE,|B,AC,NL,|hub,AC,DE,|a,H2,DK,B|b,H2,,B|c,H2,,EU");
        Assert.Equal(["DK", "NL", "(none)"], Network().Buses[3..].Select(bus => bus.Country));
    }

    [Fact]
    public void A_link_of_any_ports_is_an_order_in_the_mw_of_its_electric_port()
    {
        Table("buses", Sectors);
        Table("links",
            "name,bus0,bus1,bus2,bus11,efficiency,efficiency2,efficiency11,p_nom,marginal_cost|chp,gas,heat,A,air,0.3,0.5,0.2,100,4"
            + "|pump,B,heat,,,,,,10,|none,gas,A,,,,,,0,");
        Table("links-efficiency", ",pump|0,2|1,4");
        var network = Network();
        var (chp, pump) = (network.Generators[2], network.Generators[3]);
        Assert.Equal((0, 50, 8, 2), (chp.Bus, chp.CapacityMw, chp.MarginalCost[0], chp.Conversion!.FlowPerMw[0]));
        Assert.Equal([(3, -2), (4, 0.6), (5, 0.4)], chp.Ports.Select(port => (port.Bus, port.PerMw[0])));
        Assert.Equal((1, 10, -1, 0), (pump.Bus, pump.CapacityMw, pump.MinPu[0], pump.MaxPu[0]));
        Assert.Equal([-2, -4], Values(pump.Ports[0].PerMw, 2));
        Assert.Equal(["none"], network.Unbuilt.Links);
        Assert.Empty(network.Links);
    }

    [Fact]
    public void A_two_way_converter_loses_in_both_directions_and_an_export_is_told_so()
    {
        Table("buses", "name,carrier|A,AC|B,AC|hub,AC|cells,battery");
        Table("links", "name,bus0,bus1,efficiency,p_nom,p_min_pu|inverter,A,cells,0.8,10,-1");
        Table("network", "name,pypsa_version|n,1.3.0");
        var study = Load();
        var halves = study.Cases[0].Case.Network.Generators[2..];
        Assert.Equal([(-1, 0, -0.8), (0, 1, -1.25)], halves.Select(half => (half.MinPu[0], half.MaxPu[0], half.Ports[0].PerMw[0])));
        Assert.Contains("gain it in reverse", Assert.Single(study.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_link_between_electric_buses_that_is_no_cable_gets_a_warning()
    {
        Table("links", "name,bus0,bus1,p_nom,efficiency|cable,hub,A,50,1.5");
        Assert.Contains("producer surplus", Assert.Single(Load().Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Primary_energy_counts_fuel_and_the_stores_that_are_not_cyclic_by_the_generators_weights()
    {
        Table("buses", Sectors);
        Table("snapshots", ",snapshot,objective,stores,generators|0,a,1,1,3|1,b,1,1,1");
        Table("carriers", "name,co2_emissions,water|,0,|coal,0.3,2|co2,-1,");
        Table("generators", "name,bus,p_nom,carrier,efficiency,e_sum_min,e_sum_max|coal,A,9,coal,0.5,0,|wind,hub,9,wind,,,40");
        Table("stores", "name,bus,e_nom,e_min_pu,e_cyclic|sky,air,inf,-1,False|loop,air,5,0,True");
        Table("global_constraints", "name,type,carrier_attribute,sense,constant|cap,,,<=,100|wet,primary_energy,water,==,8"
            + "|least,operational_limit,wind,>=,4|lv,transmission_volume_expansion_limit,AC,<=,1");
        var study = Load();
        var network = study.Cases[0].Case.Network;
        const double Infinity = double.PositiveInfinity;
        Assert.Equal(
            [new("cap", -Infinity, 100), new("wet", 8, 8), new("least", 4, Infinity), new StudyLimit("wind energy", -Infinity, 40)],
                network.Limits);
        Assert.Equal([(0, 0.6), (1, 4)], network.Generators[0].Uses.Select(use => (use.Limit, use.PerMwh[0])));
        Assert.Equal([(0, -1)], network.StoresIn(0));
        Assert.Contains("passed over: 'lv'", Assert.Single(study.Warnings), StringComparison.Ordinal);

        var part = Load("snapshots.count = 1");
        Assert.Equal(75, part.Cases[0].Case.Network.Limits[0].Most);
        Assert.Contains(part.Warnings, warning => warning.Contains("runs 75%", StringComparison.Ordinal));
    }

    [Fact]
    public void Set_points_fix_what_they_name_and_a_gap_leaves_it_free()
    {
        Table("snapshots", "snapshot|a|b|c");
        Table("generators-p_set", ",gas|0,|1,150|2,");
        Table("storage_units", "name,bus,p_nom,max_hours|cells,A,20,4");
        Table("storage_units-p_set", ",cells|0,-15|1,|2,");
        Table("storage_units-state_of_charge_set", ",cells|0,|1,|2,7");
        var outcome = Load("market.design = 'nodal'|set.lines.AB.s_nom = 200").Cases[0].Case.Run();
        Near.Equal(150, outcome.Final("gas", 1));
        Near.Equal(-15, outcome.Discharged()[0]);
        Near.Equal(7, outcome.Stored()[2]);
        AssertNames(Refusal("set.generators.gas.p_nom = 100"), "generators-p_set.csv, row 3", "outside its range of 0 to 100");
    }

    [Theory]
    [InlineData("", 0, false)]
    [InlineData("", 5, true)]
    [InlineData("0.25.2", 5, false)]
    [InlineData("1.1.2", 0, true)]
    public void A_set_point_that_is_no_series_counts_from_pypsa_1_on(string version, double mw, bool isFixed)
    {
        Table("network", $"name,pypsa_version|n,{version}");
        Table("generators", $"name,bus,p_nom,p_set|a,A,10,{mw}");
        Assert.Equal(isFixed ? mw / 10 : 1, Network().Generators[0].MaxPu[0]);
    }

    [Fact]
    public void Commitment_takes_what_is_left_of_its_times_and_ramps_that_are_left_out_are_one()
    {
        Table("snapshots", "snapshot|a|b|c|d|e|f");
        Table("generators",
            "name,bus,p_nom,committable,min_up_time,up_time_before,ramp_limit_start_up|a,A,9,True,5,2,0.25|b,A,9,True,0,0,");
        var study = Load();
        var (a, b) = (study.Cases[0].Case.Network.Generators[0], study.Cases[0].Case.Network.Generators[1]);
        Assert.Equal(new Commitment { LeastUp = 5, StaysUp = 3, Rise = new(0.75, 0.25) }, a.Commitment);
        Assert.Equal((false, 0), (b.Commitment!.StartsOnline, b.InitialMw));
        Assert.Contains("linearised", Assert.Single(study.Warnings), StringComparison.Ordinal);
        AssertNames(Refusal("set.generators.a.min_up_time = 1.5"), "must be whole");
    }

    [Fact]
    public void Only_what_is_extendable_takes_its_solved_capacity_and_a_trace_is_none()
    {
        Table("generators",
            "name,bus,p_nom,p_nom_extendable,p_nom_opt,p_nom_set|edited,A,20,False,100,|trace,A,1,True,3e-9,|set,A,1,True,,6");
        var study = Load();
        Assert.Equal([20, 0, 6], study.Cases[0].Case.Network.Generators.Select(generator => generator.CapacityMw));
        Assert.Contains("differs from p_nom for 'edited'", Assert.Single(study.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Single_precision_breaks_no_bound()
    {
        Table("storage_units", "name,bus,p_nom,max_hours,state_of_charge_initial|s,A,1234.5,6.099999904632568,7530.4501953125");
        Table("generators", "name,bus,p_nom,p_min_pu,p_max_pu|g,A,1,0.30000001192092896,0.3");
        var network = Network();
        Assert.Equal((network.Storage[0].CapacityMwh, 0.3), (network.Storage[0].InitialMwh, network.Generators[0].MinPu[0]));
    }

    [Fact]
    public void Shedding_units_count_as_unserved_and_are_no_farms()
    {
        Table("generators", "name,bus,p_nom,marginal_cost,carrier|gas,A,20,50,|a,B,inf,900,|b,hub,30,800,load");
        var outcome = Load("market.design = 'nodal'").Cases[0].Case.Run();
        Near.Equal(40, outcome.Accounts.UnservedMwh);
        Near.Equal((20 * 50) + (30 * 800) + (10 * 900), outcome.Accounts.TotalCost);
        Assert.Empty(outcome.Result.Farms);
    }

    [Fact]
    public void A_snapshot_that_weighs_nothing_has_prices_and_passes_time_for_storage()
    {
        Table("snapshots", "snapshot,objective,stores|a,0,1|b,10,1");
        Table("stores", "name,bus,e_nom|tank,B,4");
        var outcome = Load().Cases[0].Case.Run();
        Near.Equal(10 * (60 - 50 - 4) * 50, outcome.Accounts.TotalCost);
        Assert.All(outcome.Snapshots, result => Assert.All(result.BusPrice, price => Assert.True(double.IsFinite(price))));
        Table("snapshots", "snapshot,objective|a,0");
        AssertNames(Refusal(), "Every snapshot weighs 0");
    }

    [Fact]
    public void A_phase_shift_in_an_old_export_gets_a_warning()
    {
        Table("transformers", "name,bus0,bus1,x,s_nom,phase_shift|t,A,B,0.1,100,2");
        Assert.Empty(Load().Warnings);
        Table("network", "name,pypsa_version|n,1.2.9");
        Assert.Contains("before version 1.3", Assert.Single(Load().Warnings), StringComparison.Ordinal);
    }

    [SharedFact]
    public void Each_pypsa_eur_network_runs_under_every_design_with_only_expansion_ignored()
    {
        foreach (var file in Directory.GetFiles(Repository.Shared("data/pypsa-eur"), "*.nc"))
        {
            var study = Load("ignore = ['extendable']|snapshots.count = 12|offshore.generators = ['carrier=offwind*']", $"network={file}")
                .Cases[0].Case;
            double Cost(Design design) => (study with { Market = study.Market with { Design = design } }).Run().Accounts.TotalCost;
            var whole = new WholeLp(study.Network, study.Market).Solve()!.Value;
            Assert.All(Enum.GetValues<Design>(), design => Assert.InRange(Cost(design) / whole, 1 - 1e-9, 1.005));
        }
    }
}
