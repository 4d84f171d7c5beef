using System.Text.Json.Nodes;
using Windfall.Formats;
using Windfall.Tests;

namespace Windfall.Library.Tests;

public sealed class ResultTests : LibraryTest
{
    [Theory]
    [InlineData(ResultFormat.Csv, "farms.csv")]
    [InlineData(ResultFormat.Parquet, "farms.parquet")]
    public void An_earlier_run_is_read_from_its_folder(ResultFormat format, string file)
    {
        var folder = NewFolder();
        Study.Load(Minimal).Run(folder, new RunSettings { Format = format });
        Assert.True(File.Exists(Path.Combine(folder, "offshore-zone", file)));
        Assert.False(File.Exists(Path.Combine(folder, "report.html")));

        var result = StudyResults.Open(folder)["offshore-zone"];
        Near.Equal(326_500, result.Summary["total_cost"]);
        Assert.True(double.IsNaN(result.Summary["found_strike"]));
        Near.Equal(25_500, result.ReadTable("farms")["farm", "market_revenue"]);
        Assert.True(double.IsNaN(result.ReadTable("farms")["farm", "revenue_p50"]));
        var prices = result.ReadTable("buses-marginal_price");
        Assert.Equal(["A", "B", "hub"], prices.Columns);
        Assert.Equal("2030-01-01 01:00:00", prices.Labels[1]);
        Assert.Equal([50, 20, 0], prices.Numbers("hub"));
    }

    [Theory]
    [InlineData("007")]
    [InlineData("1.10")]
    [InlineData("NaN")]
    [InlineData("snapshot")]
    [InlineData("=Ærø, \"north\"")]
    public void Names_come_back_as_they_were_given(string name)
    {
        var study = Radial(name, wind: new[] { 1.0 }).AddCase($"a/{name}").Build();
        foreach (var format in Enum.GetValues<ResultFormat>())
        {
            var result = Run(study, new RunSettings { Format = format })[$"a/{name}"];
            Assert.Equal([name], result.ReadTable("farms").Labels);
            Assert.Equal([60], result.ReadTable("generators-p").Numbers(name));
            Assert.Contains(name, result.ReadTable("marginal-orders").Texts("order"));
        }
    }

    [Fact]
    public void A_wrong_name_or_a_damaged_table_is_bad_input()
    {
        var folder = NewFolder();
        var results = Study.Load(Minimal).Run(folder);
        var result = results["offshore-zone"];
        static string Fault(Func<object> act) => Assert.Throws<InputException>(act).Message;
        Assert.Contains("no Windfall results", Fault(() => StudyResults.Open(Minimal)));
        Assert.Contains("Did you mean 'home-market'?", Fault(() => results["home"]));
        Assert.Contains("Did you mean 'farms'?", Fault(() => result.ReadTable("farm")));
        Assert.Contains("Did you mean 'cleared_mwh'?", Fault(() => result.ReadTable("farms").Numbers("cleared_mw")));
        Assert.Contains("no row 'x'", Fault(() => result.ReadTable("farms")["x", "cleared_mwh"]));
        Assert.Contains("row 2, column 'zone'", Fault(() => result.ReadTable("farms").Numbers("zone")));
        Assert.Contains("Several rows", Fault(() => result.ReadTable("constraints")["2030-01-01 02:00:00", "margin"]));

        var prices = Path.Combine(folder, "offshore-zone", "zones-price.csv");
        File.WriteAllText(prices, File.ReadAllText(prices).Replace(",0\n", ";0\n", StringComparison.Ordinal));
        Assert.Contains("has changed", Fault(() => result.ReadTable("zones-price")));

        // Folders of earlier versions have no checksums, so there only the reader finds the damage.
        var inventory = Path.Combine(folder, "offshore-zone", "case.json");
        var json = JsonNode.Parse(File.ReadAllText(inventory))!.AsObject();
        Assert.True(json.Remove("sha256"));
        File.WriteAllText(inventory, json.ToJsonString());
        result = StudyResults.Open(folder)["offshore-zone"];
        var error = Assert.Throws<InputException>(() => result.ReadTable("zones-price"));
        Assert.Equal((prices, 4), (error.File, error.Row));
        File.AppendAllText(prices, "Total,150,60,70\n");
        Assert.Contains("has changed", Fault(() => result.ReadTable("zones-price")));
        File.Delete(prices);
        Assert.Contains("is missing", Fault(() => result.ReadTable("zones-price")));
    }
}
