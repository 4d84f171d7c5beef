using System.Text.Json.Nodes;
using Windfall.Cli.Display;

namespace Windfall.Cli.Tests;

/// <summary>What another program needs of the tool. The Python package's tests take it further.</summary>
public sealed class DrivenTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void A_run_tells_its_progress_and_its_end()
    {
        var messages = Drive("run", tool.Study, "--out", tool.Results, "--no-report");
        var last = messages.Last(message => (string?)message["type"] == "progress");
        Assert.Equal((1.0, 2, 2), ((double)last["share"]!, (int)last["number"]!, (int)last["count"]!));
        Assert.Equal("""{"type":"end","code":0}""", messages[^1].ToJsonString());
    }

    [Fact]
    public void An_error_has_its_place()
    {
        var loads = Path.Combine(tool.Files.Root, "network", "loads.csv");
        File.WriteAllText(loads, "name,bus,p_set\na,A,1\nb,B,lots\n");
        var messages = Drive("check", tool.Study);
        Assert.Equal((loads, 3, "p_set"), ((string?)messages[0]["file"], (int)messages[0]["row"]!, (string?)messages[0]["column"]));
        Assert.Equal(2, (int)messages[1]["code"]!);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void A_table_prints_as_its_csv_file_would_be(string format)
    {
        var other = tool.Files.PathOf("other");
        Assert.Equal(0, tool.Run("--no-report").Code);
        Assert.Equal(0, Tool.Invoke("run", tool.Study, "-o", other, "--no-report", "--format", format).Code);
        var folder = Path.Combine(other, "home-market");
        var names = Tool.Invoke("table", folder).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Contains("zones-price", names);
        Assert.All(names, name => Assert.Equal(tool.Read($"home-market/{name}.csv"), Tool.Invoke("table", folder, name).Out));
        Assert.Contains("'zones-price'", Tool.Invoke("table", folder, "zone-price").Error);
        Assert.Contains("several cases", Tool.Invoke("table", other, "farms").Error);
    }

    private static JsonNode[] Drive(params string[] args)
    {
        using StringWriter output = new(), error = new();
        App.Run(args, new Terminal(output, error).Driven(), CancellationToken.None);
        return [.. error.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }
}
