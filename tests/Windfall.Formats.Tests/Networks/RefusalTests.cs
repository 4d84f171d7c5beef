using Microsoft.VisualBasic.FileIO;
using Windfall.Formats.Networks;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Networks;

/// <summary>Each of PyPSA's inputs is modelled, refused by name, or known to change nothing.</summary>
public sealed class RefusalTests : StudyTest
{
    [Theory]
    [InlineData("storage_units", "name,bus,sign|s,A,-1", "storage_signs")]
    [InlineData("stores", "name,bus,sign|s,A,-1", "storage_signs")]
    [InlineData("processes", "name,bus0|p,A", "processes")]
    [InlineData("global_constraints", "name,type|own,solar_share", "custom_constraints")]
    [InlineData("global_constraints", "name,investment_period|co2,2030", "investment_periods")]
    [InlineData("investment_periods", "period,years|2030,5", "investment_periods")]
    [InlineData("snapshots", ",period,timestep|0,2030,0|1,2040,0", "investment_periods")]
    [InlineData("generators", "name,bus,maintainable|a,A,True", "maintenance")]
    [InlineData("generators", "name,bus,p_nom,committable,p_nom_mod|a,A,9,True,3", "modules")]
    [InlineData("generators-ramp_limit_down", ",gas|0,0.2", "ramp_limits")]
    [InlineData("generators", "name,bus,p_nom_extendable|a,A,True", "extendable")]
    [InlineData("links", "name,bus0,bus1,delay|a,A,B,3", "link_delays")]
    [InlineData("links", "name,bus0,bus1,delay12|a,A,B,3", "link_delays")]
    [InlineData("lines-x", ",AB|0,1", "lines-x")]
    [InlineData("generators-p_max", ",wind|0,1", "generators-p_max")]
    [InlineData("load-p_set", ",town|0,1", "load-p_set")]
    public void What_is_not_modelled_is_refused_until_ignored(string table, string rows, string name)
    {
        Table(table, rows);
        AssertNames(Refusal(), $"{table}.csv", $"ignore = [\"{name}\"]");
        Assert.Equal(3, Network($"ignore = ['{name}']").Buses.Length);
    }

    [Fact]
    public void All_refusals_come_in_one_message_whose_list_accepts_them()
    {
        Table("processes", "name,bus0|p,A");
        Table("lines-x", ",AB|0,1");
        Table("generators", "name,bus,p_nom_extendable,maintainable|a,A,True,False|b,A,False,True");
        Table("stores", "name,bus,e_nom,standing_loss|tank,A,5,0.5");
        Table("stores-standing_loss", ",tank|0,0.1");
        var message = Refusal("ignore = ['loads']").Message;
        Assert.All(
            (string[])["5 things", "processes.csv", "lines-x.csv", "generators.csv, row 2", "generators.csv, row 3",
                "stores-standing_loss.csv"],
            part => Assert.Contains(part, message, StringComparison.Ordinal));
        var network = Network(message[message.IndexOf("ignore = [", StringComparison.Ordinal)..(message.LastIndexOf(']') + 1)]);
        Assert.Equal((0, 0.5), (network.Loads.Length, network.Storage[0].StandingLoss));
    }

    [Fact]
    public void What_is_modelled_can_still_be_left_out()
    {
        Table("buses", "name,carrier|A,AC|B,AC|hub,AC|heat,heat");
        Table("generators", "name,bus,p_nom,committable,marginal_cost_quadratic,e_sum_max|a,A,9,True,1,5");
        Table("links", "name,bus0,bus1,bus2,bus7,p_nom,efficiency,p_set|a,A,B,heat,heat,5,3,1");
        Table("stores", "name,bus,e_nom|s,A,1");
        Table("global_constraints", "name,type,carrier_attribute|all,operational_limit,AC");
        var network = Network("ignore = ['unit_commitment', 'quadratic_costs', 'energy_limits', 'multi_port_links', 'link_efficiency', "
            + "'fixed_dispatch', 'stores', 'global_constraints']");
        Assert.False(network.CouplesSnapshots);
        Assert.True(Assert.Single(network.Generators).QuadraticCost.IsZero);
        Assert.Equal((1, 0, 1), (network.Links[0].Efficiency, network.Links[0].MinPu[0], network.Links[0].MaxPu[0]));
    }

    [SharedFact]
    public void Every_attribute_in_pypsas_tables_is_accounted_for()
    {
        var (inputs, results) = (0, 0);
        foreach (var path in Directory.GetFiles(Repository.Shared("data/pypsa/attributes"), "*.csv"))
        {
            var (name, table) = (Path.GetFileNameWithoutExtension(path), Read(path));
            if (name.StartsWith("standard-", StringComparison.Ordinal) || Omission.WholeTables.Any(omission => omission.Name == name))
                continue;

            // What describes the network as a whole is in snapshots.csv, investment_periods.csv and network.csv.
            if (name == "networks" || PassedOver.Tables.Any(group => group.Names.Contains(name)))
                continue;
            var component = Assert.Single(Components.All, one => one.Table == name);
            foreach (var (attribute, type, status) in Column(table, "attribute").Zip(Column(table, "type"), Column(table, "status"))
                .Skip(1))
            {
                var column = component.Find(attribute);
                if (!status.StartsWith("Input", StringComparison.Ordinal))
                {
                    Assert.True(column is not null || PassedOver.Has(attribute), $"The result {name}.{attribute} would be refused.");
                    results++;
                    continue;
                }

                var isExplained = PassedOver.Inputs.Any(group => group.Attributes.Contains(attribute));
                Assert.True(column is not null || isExplained, $"{name}.{attribute} is neither read, refused nor explained.");
                Assert.True(column?.Varies != false || !type.Contains("series", StringComparison.Ordinal), $"{name}.{attribute} may vary.");
                inputs++;
            }
        }

        Assert.True(inputs > 250 && results > 80, $"{inputs} inputs and {results} results");
    }

    [SharedFact]
    public void Every_standard_type_has_pypsas_figures()
    {
        var lines = Read(Repository.Shared("data/pypsa/attributes/standard-line_types.csv"));
        Assert.Equal(Column(lines, "name").Order(), StandardTypes.LineNames.Order());
        foreach (var column in (string[])["r", "x"])
        {
            Assert.Equal(
                Column(lines, $"{column}_per_length").Select(text => (double?)double.Parse(text, null)),
                Column(lines, "name").Select(name => StandardTypes.OhmsPerKm(name, column)));
        }

        var transformers = Read(Repository.Shared("data/pypsa/attributes/standard-transformer_types.csv"));
        Assert.Equal(Column(transformers, "name").Order(), StandardTypes.Transformers.Select(type => type.Name).Order());
    }

    private static List<string[]> Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
            rows.Add(row);
        return rows;
    }

    private static IEnumerable<string> Column(List<string[]> table, string heading) =>
        table.Skip(1).Select(row => row[Array.IndexOf(table[0], heading)]);
}
