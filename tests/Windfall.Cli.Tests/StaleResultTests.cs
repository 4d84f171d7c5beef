namespace Windfall.Cli.Tests;

/// <summary>Results that are not all that they seem say so.</summary>
public sealed class StaleResultTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    private Outcome Explain(params string[] options) =>
        Tool.Invoke(["explain", tool.Results, "--zone", "hub", "--snapshot", "1", .. options]);

    [Fact]
    public void The_finished_cases_of_a_run_that_left_no_summary_are_explained()
    {
        // A shard leaves its folder as a killed run does.
        tool.Run("--shard", "1/2");
        Assert.False(File.Exists(Path.Combine(tool.Results, "manifest.json")));
        Assert.Equal(0, Explain().Code);
        Assert.Contains("They have 'offshore-zone'", Explain("--case", "home-market").Error);
    }

    [Fact]
    public void Explain_warns_of_a_table_added_since_the_run_and_of_no_other_file()
    {
        tool.Files.Write("network/generators-p.csv", "snapshot,farm\n0,1\n");
        tool.Run();
        tool.Files.Write("network/my-notes.csv", "a\n1\n");
        Assert.Equal("", Explain().Error);
        var added = tool.Files.Write("network/storage_units.csv", "name,bus,p_nom\nbattery,hub,100\n");
        File.SetLastWriteTimeUtc(added, DateTime.UnixEpoch);
        Assert.Matches("inputs have changed.*storage_units.csv", Explain().Error);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2920, false)]
    [InlineData(4380, true)]
    public void A_break_even_strike_warns_unless_the_study_stands_for_whole_years(int weight, bool warns)
    {
        tool.Files.Write(
            "network/snapshots.csv", "snapshot,objective\n" + string.Concat("012".Select(h => $"2030-01-01 0{h}:00:00,{weight}\n")));
        tool.Files.Write(
            "study.toml", "network = 'network'\nproject.farm.capex = 2000\n[[contract]]\ntype = 'two-sided'\nstrike = 'break-even'\n");
        var outcome = tool.Run();
        Assert.Equal((0, warns), (outcome.Code, outcome.Error.Contains("scaled to 8,760", StringComparison.Ordinal)));
    }
}
