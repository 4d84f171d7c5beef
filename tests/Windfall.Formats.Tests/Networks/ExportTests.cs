using Windfall.Tests;

namespace Windfall.Formats.Tests.Networks;

/// <summary>Networks as PyPSA exports them, and the study's keys that spare editing one.</summary>
public sealed class ExportTests : StudyTest
{
    private const string Grid = "name,Region,y,at sea,zone|A,north,54,no,|B,south,50,no,|hub,north,55,yes,|DK0 1,,56,,old|DK0 2,,57,,old";

    [Theory]
    [InlineData("pypsa-0.17-classic.nc")]
    [InlineData("pypsa-0.25-scipy.nc")]
    [InlineData("pypsa-0.25-h5netcdf.nc")]
    [InlineData("pypsa-1.0-float32.nc")]
    [InlineData("pypsa-1.0.xlsx")]
    public void Every_form_of_an_export_gives_the_same_network(string file)
    {
        var named = $"network={Sample.PathOf(file)}";
        var whole = Load("", named).Cases[0].Case.Network;
        Assert.Equal(["tank"], whole.Storage.Select(store => store.Name).Concat(whole.Unbuilt.Stores));
        var study = Load("ignore = ['Store', 'shapes']|buses = { offshore = ['at_sea=true'], zones.NO = ['hub'] }", named);
        var network = study.Cases[0].Case.Network;
        Assert.Empty(study.Warnings);
        Assert.Equal(
            [("001", "NO", false), ("Køge", "NA", false), ("hub", "NO", true)], network.Buses.Select(b => (b.Name, b.Zone, b.Offshore)));
        var storageHours = file.Contains("0.17", StringComparison.Ordinal) ? (double?)null : 1;
        Assert.Equal(
            new("2030-01-01 00:30:00", 2, new DateTime(2030, 1, 1, 0, 30, 0)) { StorageHours = storageHours },
            network.Snapshots[^1] with { LimitHours = null });
        Assert.Equal(["gas", "wind"], network.Generators.Select(generator => generator.Name));
        Assert.Equal([1, 1, 0.5, 0.25, 0.5, 0.75], network.Generators.SelectMany(generator => Values(generator.MaxPu, 3)));
        Assert.Equal([10, 20, 30], Values(network.Loads[0].DemandMw, 3));
        Assert.Equal((100, -1), (network.Lines[0].RatingMw[0], network.Links[0].MinPu[0]));
    }

    [Theory]
    [InlineData("pypsa-0.17-classic.nc", 400)]
    [InlineData("pypsa-0.25-h5netcdf.nc", 100)]
    public void A_damaged_netcdf_file_is_read_or_refused(string file, int count)
    {
        var whole = File.ReadAllBytes(Sample.PathOf(file));
        Mutants.Try(
            count,
            random =>
            {
                var (bytes, at) = (whole.ToArray(), random.Next(whole.Length));
                bytes[at] = (byte)random.Next(256);
                File.WriteAllBytes(PathOf("grid.nc"), random.Next(5) == 0 ? bytes[..at] : bytes);
                return $"byte {at} = {bytes[at]}";
            },
            () => Load("ignore = ['stores']", "network=grid.nc"));
    }

    [Fact]
    public void Other_files_and_scenarios_are_refused_by_name()
    {
        AssertNames(Refusal("", "network=network/buses.csv"), "neither netCDF nor xlsx");
        Table("scenarios", "scenario,weight|low,0.5|high,0.5");
        AssertNames(Refusal(), "has scenarios");
    }

    [Fact]
    public void Ignore_leaves_out_a_modelled_kind_with_its_series()
    {
        Table("links-p_max_pu", "snapshot,cable|0,9");
        var network = Network("ignore = ['Link', 'lines', 'StorageUnit']");
        Assert.Equal((0, 0, 2), (network.Links.Length, network.Lines.Length, network.Generators.Length));
    }

    [Fact]
    public void A_transformer_type_sets_rating_reactance_tap_and_shift()
    {
        Table("transformer_types", "name,s_nom,vsc,vscr,phase_shift,tap_neutral,tap_step|own,200,5,3,180,1,12.5");
        Table("transformers", "name,bus0,bus1,type,tap_position,num_parallel,s_nom|a,A,B,own,3,2,7|b,A,B,160 MVA 380/110 kV,,,");
        var (own, standard) = (Network().Lines[1], Network().Lines[2]);
        Assert.Equal((200, 160, Math.PI), (own.RatingMw[0], standard.RatingMw[0], own.ShiftRadians));
        Assert.Equal(200 / (0.04 / 2 * 1.25), own.Susceptance, 6);
        Assert.Equal(160 / 0.12197, standard.Susceptance, 0.1);
        Assert.Equal(300, Network("set.transformers.a.s_nom = 300").Lines[1].RatingMw[0]);
        AssertNames(Refusal("set.transformers.a.type = '160 MVA 380/110'"), "Did you mean '160 MVA 380/110 kV'");
    }

    [Fact]
    public void A_low_voltage_type_is_known_and_a_line_with_no_circuit_is_absent()
    {
        Table("lines", "name,bus0,bus1,type,length,num_parallel,s_nom|a,A,B,NAYY 4x150 SE,5,1,1|b,A,B,NAYY 4x150 SE,5,0,0");
        Assert.Equal(100 / 0.4, Assert.Single(Network().Lines).Susceptance, 9);
    }

    [Theory]
    [InlineData("zone_column = 'region'", "north south north old old")]
    [InlineData("zone_pattern = '^([A-Z]{2})[0-9]'|zones.Z = ['A', 'B', 'hub']", "Z Z Z DK DK")]
    [InlineData("zone_column = 'region'|zone_pattern = '^.'", "n s n old old")]
    [InlineData("zones = { rest = ['*'], DK = ['DK*'], west = ['DK0 2'] }", "rest rest rest DK west")]
    [InlineData("zones = { N = ['y >= 54'], S = ['y < 54'] }|[set.buses]|A.zone = 'own'", "own S N N N")]
    public void Zones_come_from_a_column_a_pattern_or_lists(string keys, string zones)
    {
        Table("buses", Grid);
        Assert.Equal(zones.Split(' '), Network($"[buses]|{keys}").Buses.Select(bus => bus.Zone));
    }

    [Fact]
    public void Offshore_buses_and_zones_can_differ_by_case()
    {
        Table("buses", Grid);
        var cases =
            Load("buses.offshore = ['at_sea = true']|[[case]]|name = 'a'|[[case]]|name = 'b'|buses.offshore_zones.far = ['DK? ?']").Cases;
        Assert.Equal([null, null, "OBZ", null, null], cases[0].Case.Network.Buses.Select(bus => bus.OffshoreZone));
        Assert.Equal([null, null, "OBZ", "far", "far"], cases[1].Case.Network.Buses.Select(bus => bus.OffshoreZone));
    }

    [Theory]
    [InlineData("offshore = ['hbu']", "Did you mean 'hub'")]
    [InlineData("offshore = ['NL*']", "No bus fits")]
    [InlineData("offshore = ['y > north']", "with a number")]
    [InlineData("zone_column = 'regoin'", "Did you mean 'Region'")]
    [InlineData("zone_pattern = '('", "regular expression")]
    [InlineData("zone_pattern = 'xx'", "gives no bus a zone")]
    [InlineData("zones = { a = ['DK*'], b = ['* 2'] }", "'DK0 2' is in both 'a' and 'b'")]
    public void A_rule_that_fits_nothing_or_clashes_is_refused(string keys, string problem)
    {
        Table("buses", Grid);
        AssertNames(Refusal($"[buses]|{keys}"), "study.toml, line 3", problem);
    }
}
