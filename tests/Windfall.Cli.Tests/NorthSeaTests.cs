using System.Text.Json.Nodes;
using Windfall.Cli.Templates;
using Windfall.Formats.Markets;
using Windfall.Tests;
using Windfall.Wind;

namespace Windfall.Cli.Tests;

public sealed class NorthSeaTests : IDisposable
{
    private static readonly string[] Perfect = ["offshore-zone-perfect", "home-market-perfect"];
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_built_in_year_shows_the_effects_of_each_design_as_the_readme_prints_them()
    {
        var outcome = Tool.Invoke("run", "--out", tool.Results);
        Assert.Equal(0, outcome.Code);
        Assert.Contains("synthetic", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.Equal("built-in:north-sea", (string?)JsonNode.Parse(tool.Read("manifest.json"))!["study"]);
        var readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        Assert.All(outcome.Out.Split('\n'), line => Assert.Contains(line.TrimEnd(), readme));

        Assert.Equal(365, tool.Figure("nodal", "windows"));
        var nodalCost = tool.Figure("nodal", "total_cost");
        foreach (var name in (string[])["nodal", "offshore-nodal", "offshore-zone", "home-market", .. Perfect])
        {
            Assert.Equal((8760, 0), (tool.Figure(name, "hours"), tool.Figure(name, "unserved_mwh")));
            Assert.Equal(0, tool.Figure(name, "ties_unsettled"));
        }

        // Each design's days clear alone, so they meet the nodal cost only within the windows' error.
        Assert.All(Perfect, name => Assert.Equal(nodalCost, tool.Figure(name, "total_cost"), 5e-5 * nodalCost));
        var (zone, home) = (tool.Figure("offshore-zone", "total_cost") - nodalCost, tool.Figure("home-market", "total_cost") - nodalCost);
        Assert.InRange(zone, 1e-3 * nodalCost, home / 2);

        double[] stored = [.. tool.Read("home-market/storage_units-state_of_charge_final.csv").Split('\n')[1..^1]
            .Select(row => double.Parse(row.Split(',')[1], null))];
        Assert.InRange(Array.IndexOf(stored, stored.Min()) / 24, 90, 125);

        // From late July to mid-November the level is nearly flat, so the day of its very peak says little.
        Assert.All(stored[(200 * 24)..(315 * 24)], level => Assert.InRange(level / stored.Max(), 0.9, 1));
        Assert.InRange(stored[^1] / stored.Max(), 0, 0.9);

        foreach (var name in (string[])["offshore-nodal", "offshore-zone"])
        {
            Assert.True(tool.Figure(name, "offshore_mean_price") < 0.95 * tool.Figure("home-market", "offshore_mean_price"), name);
            Assert.True(tool.Figure("home-market", "redispatch_cost") > 1.2 * tool.Figure(name, "redispatch_cost"), name);
        }
    }

    [Fact]
    public void On_the_plain_grid_perfect_redispatch_ends_at_the_nodal_cost()
    {
        string[] plain = ["--set", $"network={Path.Combine(tool.New("cfd-study"), "network")}", "--set", "battery=[]"];
        string[] cases = [.. Perfect.Append("nodal").SelectMany(name => new[] { "--case", name })];
        Assert.Equal(
            0, Tool.Invoke(["run", .. plain, .. cases, "--set", "snapshots.count=500", "--out", tool.Results, "--no-report"]).Code);
        var nodalCost = tool.Figure("nodal", "total_cost");
        Assert.All(Perfect, name => Assert.Equal(nodalCost, tool.Figure(name, "total_cost"), 1e-6 * nodalCost));
    }

    [Fact]
    public void The_template_runs_with_its_commented_suggestions_taken_up()
    {
        var folder = tool.New("north-sea", withSuggestions: true);
        Assert.Equal(new Outcome(0, "", ""), Tool.Invoke("run", folder, "--out", tool.Results, "--quiet"));
        Assert.Equal(14, Directory.GetDirectories(tool.Results).Length);
    }

    [Fact]
    public void A_new_farm_with_synthetic_wind_has_the_weather_of_the_template()
    {
        var folder = tool.New("north-sea");
        var study = Path.Combine(folder, "study.toml");
        var before = StudyFile.Load(study, []).Cases[0].Case.Network;
        var farm = before.FindFarms()[0];
        string Block(string keys) =>
            $"wind=[{{ farms = ['{before.Generators[farm].Name}'], weather = 'synthetic', turbine = 'V164', height_m = 105, {keys} }}]";

        var same = StudyFile.Load(study, [Block("losses = 0.05")]);
        var (written, drawn) = (before.Generators[farm].MaxPu, same.Cases[0].Case.Network.Generators[farm].MaxPu);
        Assert.InRange(Enumerable.Range(0, 8760).Max(t => Math.Abs(written[t] - drawn[t])), 0, 0.0005 + 1e-12);
        Assert.DoesNotContain(same.Warnings, warning => warning.Contains("different weather", StringComparison.Ordinal));
        Assert.Contains("different weather: ", string.Concat(StudyFile.Load(study, [Block("seed = 2")]).Warnings));
        var years = StudyFile.Load(study, [Block("seed = 1"), "snapshots.weather_years=2"]);
        Assert.Contains("different weather after the first", string.Concat(years.Warnings));
    }

    [Fact]
    public void The_synthetic_year_is_plausible_and_repeats()
    {
        Site[] sites = [new(2, 54.7), new(10, 52)];
        (Site, bool)[] farms = [(sites[0], true), (sites[1], false)];
        var wind = SyntheticYear.Wind(farms, 2030, 8760);
        Assert.Equal(wind, SyntheticYear.Wind(farms, 2030, 8760));
        Assert.InRange(wind[0].Average(), 0.4, 0.6);
        Assert.InRange(wind[1].Average(), 0.2, 0.35);

        var sun = SyntheticYear.Sun(sites, 8760, seed: 1)[1];
        Assert.InRange(sun.Average(), 0.09, 0.14);
        Assert.All(sun.Chunk(24), day => Assert.True(day[0] == 0 && day[11] > 0));
        Assert.InRange(SyntheticYear.Load([(sites[1], 1000)], DayOfWeek.Monday, 8760, seed: 1)[0].Average(), 980, 1020);
    }
}
