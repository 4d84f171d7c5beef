using System.IO.Compression;
using System.Xml.Linq;
using Windfall.Cli.Tests.Sweeps;
using Windfall.Tables.Output;

namespace Windfall.Cli.Tests;

/// <summary>What-ifs from the study file to the tables across cases, on the minimal example.</summary>
public sealed class WhatIfRunTests : IDisposable
{
    private const string Swept = """
        title = "Sweep"
        currency = "EUR"
        network = "network"
        add.generators."=1+1" = { bus = "hub", p_nom = 100, series_from = "farm", cost_per_mw_year = 8760 }
        [[case]]
        name = "2030"
        description = "=2+2"
        [sensitivity]
        set.generators."carrier=gas".marginal_cost = [40, 60]
        """;

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Set_scale_and_add_give_the_results_of_edited_tables()
    {
        const string Rest = """
            contract = [{ type = "two-sided", strike = 60, farms = ["carrier=offshore wind"] }]
            bidding.behaviour = "opportunity-cost"
            matrix.market.design = ["nodal", "offshore-zone", "home-market"]

            """;
        void Table(string name, string rows) => tool.Files.Write($"network/{name}.csv", rows.Replace('|', '\n') + "\n");
        tool.Files.Write("study.toml", $$"""
            network = "network"
            {{Rest}}
            set.generators."carrier=gas".marginal_cost = 70
            scale.loads."*".p_set = 1.25
            scale.generators.farm.p_max_pu = 0.5
            scale.links."bus1=B".p_nom = 2
            [add]
            buses.isle = { zone = "B", offshore = true, x = 6, y = 55 }
            buses.H2 = { zone = "B", carrier = "H2" }
            generators.new = { bus = "isle", carrier = "offshore wind", p_nom = 2000, series_from = "farm" }
            generators.reformer = { bus = "H2", carrier = "smr", p_nom = 500, marginal_cost = 90 }
            links.isle-A = { bus0 = "isle", bus1 = "A", p_nom = 700, p_min_pu = -1 }
            links.isle-B = { bus0 = "isle", bus1 = "B", p_nom = 150, p_min_pu = -1 }
            links.cell = { bus0 = "isle", bus1 = "H2", p_nom = 300, efficiency = 0.75 }
            stores.tank = { bus = "H2", e_nom = 200 }
            loads.works = { bus = "H2", p_set = 80 }
            carriers.smr = { co2_emissions = 0.25 }
            global_constraints.cap = { sense = "<=", constant = 1000 }
            """);
        Succeed(tool.Run("--no-report"));

        Table("buses",
            "name,zone,offshore,x,y,carrier|A,A,False,4.5,52.4,|B,B,False,8.5,55.5,|hub,A,True,4.5,54.5,|isle,B,True,6,55,|H2,B,,,,H2");
        Table("generators", "name,bus,carrier,p_nom,marginal_cost|plant-A,A,gas,3000,70|plant-B,B,biomass,3000,20"
            + "|farm,hub,offshore wind,1200,0|new,isle,offshore wind,2000,|reformer,H2,smr,500,90");
        Table("generators-p_max_pu",
            "snapshot,farm,new|2030-01-01 00:00:00,0.0625,0.125|2030-01-01 01:00:00,0.375,0.75|2030-01-01 02:00:00,0.5,1");
        Table("links", "name,bus0,bus1,p_nom,p_min_pu,efficiency|hub-A,hub,A,600,-1,|hub-B,hub,B,800,-1,|isle-A,isle,A,700,-1,"
            + "|isle-B,isle,B,300,-1,|cell,isle,H2,300,,0.75");
        Table("loads", "name,bus,p_set|load-A,A,2500|load-B,B,2500|works,H2,100");
        Table("stores", "name,bus,e_nom|tank,H2,200");
        Table("carriers", "name,co2_emissions|smr,0.25");
        Table("global_constraints", "name,sense,constant|cap,<=,1000");
        tool.Files.Write("study.toml", $"network = \"network\"\n{Rest}");
        var edited = tool.Files.PathOf("edited");
        Succeed(Tool.Invoke("run", tool.Study, "--out", edited, "--no-report"));

        string[] tables =
            [.. Directory.GetFiles(edited, "*.csv", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(edited, file))];
        Assert.Contains(Path.Combine("nodal", "limits.csv"), tables);
        Assert.All(tables, table => Assert.Equal(File.ReadAllText(Path.Combine(edited, table)), tool.Read(table)));
    }

    [Fact]
    public void The_tables_across_cases_carry_the_swept_value_and_the_cost()
    {
        tool.Files.Write("study.toml", Swept);
        Succeed(tool.Run());
        const string Key = "set.generators.carrier=gas.marginal_cost";
        Assert.Equal(["", "40", "60"], Column("summary", Key));
        Assert.Equal(["300", "300", "300"], Column("summary", "added_cost"));
        Assert.Equal(tool.Figure("2030", "welfare") - 300, tool.Figure("2030", "welfare_net_of_added_cost"), 1e-6);
        Assert.Equal(["", "", "40", "40", "60", "60"], Column("farms-by-case", Key));
        Assert.Equal(Column("2030/farms", "market_revenue"), Column("farms-by-case", "market_revenue")[..2]);
        Assert.Equal(["A", "B", "A", "B", "A", "B"], Column("countries-by-case", "country"));
        Assert.Equal(Column("2030/countries", "welfare"), Column("countries-by-case", "welfare")[..2]);
    }

    // The idle plant costs 876,000 a year, or 300 in the three hours.
    [Fact]
    public void The_terminal_nets_the_cost_and_compares_no_welfare_across_loads()
    {
        tool.Files.Write("study.toml", """
            network = "network"
            [[case]]
            name = "first"
            [[case]]
            name = "idle"
            add.generators.idle = { bus = "A", p_nom = 1, marginal_cost = 999, cost_per_year = 876e3 }
            [[case]]
            name = "more"
            scale.loads."*".p_set = 1.1
            """);
        var printed = tool.Run("--no-report").Out;
        Assert.Matches(@"\nidle .* 0\.0 +-0\.3 *\n", printed);
        Assert.Matches(@"\nmore .* - +- *\nWelfare is not compared", printed);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Shards_and_a_resumed_run_give_the_same_tables(string format)
    {
        tool.Files.Write("study.toml", Swept);
        string[] Tables() => [.. ((string[])["summary", "farms-by-case", "countries-by-case"]).Select(name => tool.Read($"{name}.csv"))];
        Succeed(tool.Run("--format", format));
        var whole = Tables();
        Directory.Delete(tool.Results, recursive: true);
        string[] parts = [tool.Files.PathOf("1"), tool.Files.PathOf("2")];
        foreach (var (index, part) in parts.Index())
            Succeed(Tool.Invoke("run", tool.Study, "--out", part, "--shard", $"{index + 1}/2", "--format", format, "--xlsx"));
        Succeed(Tool.Invoke(["merge", .. parts, "--out", tool.Results]));
        Assert.Equal(whole, Tables());
        Assert.True(File.Exists(Path.Combine(tool.Results, "results.xlsx")));

        // A new description computes nothing again, and a merge of the finished folder keeps it.
        tool.Files.Write("study.toml", Swept.Replace("=2+2", "newer", StringComparison.Ordinal));
        Assert.Empty(Sweep.Written(tool.Results, () => Succeed(tool.Run("--format", format, "--resume"))));
        Succeed(Tool.Invoke("merge", tool.Results));
        Assert.Equal(["newer", "newer", "newer"], Column("summary", "description"));
        Assert.Equal(whole[1].Split('\n').Length, Tables()[1].Split('\n').Length);
        Assert.Contains("\"title\": \"Sweep\"", tool.Read("manifest.json"));
    }

    [Fact]
    public void A_case_whose_table_was_changed_is_marked_and_not_dropped()
    {
        tool.Files.Write("study.toml", Swept);
        Succeed(tool.Run());
        File.AppendAllText(Path.Combine(tool.Results, "2030", "farms.csv"), "mine\n");
        Tool.Invoke("merge", tool.Results);
        Assert.Equal([Column("summary", "status")[0], "done", "done", "done", "done"], Column("farms-by-case", "status"));
        Assert.Equal(["", "farm"], Column("farms-by-case", "name")[..2]);
    }

    [Fact]
    public void The_workbook_has_units_and_formats_and_keeps_names_as_text()
    {
        tool.Files.Write("study.toml", Swept);
        Succeed(tool.Run("--xlsx"));
        using var book = ZipFile.OpenRead(Path.Combine(tool.Results, "results.xlsx"));
        XElement[] All(string part, string name)
        {
            using var stream = book.GetEntry($"xl/{part}.xml")!.Open();
            return [.. XDocument.Load(stream).Descendants().Where(element => element.Name.LocalName == name)];
        }

        var rows = Array.ConvertAll(All("worksheets/sheet3", "row"), row => row.Elements().ToArray());
        XElement Cell(int row, string column) => rows[row][Array.FindIndex(rows[0], heading => heading.Value == column)];
        Assert.Equal(2 + 6, rows.Length);
        Assert.Equal(("EUR", "EUR/MWh"), (Cell(1, "market_revenue").Value, Cell(1, "capture_price").Value));
        Assert.Equal(["2030", "=2+2", "=1+1"], [Cell(3, "case").Value, Cell(3, "description").Value, Cell(3, "name").Value]);
        Assert.All([Cell(3, "case"), Cell(3, "name")], cell => Assert.Equal("inlineStr", (string?)cell.Attribute("t")));
        Assert.Equal((Column("2030/farms", "available_mwh")[1], null),
            (Cell(3, "available_mwh").Value, Cell(3, "available_mwh").Attribute("t")));
        Assert.NotEqual((string?)Cell(3, "market_revenue").Attribute("s"), (string?)Cell(3, "capture_price").Attribute("s"));
        Assert.All(Enumerable.Range(1, 6), sheet => Assert.Empty(All($"worksheets/sheet{sheet}", "f")));
    }

    private static void Succeed(Outcome outcome) => Assert.True(outcome.Code == 0, outcome.Error);

    private string[] Column(string table, string name)
    {
        string[][] rows = [.. CsvFormat.Instance.Read(Path.Combine(tool.Results, $"{table}.csv"))];
        return [.. rows[1..].Select(row => row[Array.IndexOf(rows[0], name)])];
    }
}
