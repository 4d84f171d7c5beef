using Windfall.Formats.Markets;
using Windfall.Grid;
using Windfall.Tests;

namespace Windfall.Formats.Tests;

/// <summary>A scratch study on a small network, whose files a test replaces as it needs. A bar stands for a line break.</summary>
public abstract class StudyTest : IDisposable
{
    private readonly Scratch scratch = new();

    protected StudyTest()
    {
        Table("buses", "name,v_nom,zone,offshore|A,10,Z1,False|B,10,Z2,False|hub,10,Z1,True");
        Table("lines", "name,bus0,bus1,x,s_nom|AB,A,B,2,100");
        Table("links", "name,bus0,bus1,p_nom,p_min_pu|cable,hub,A,50,-1");
        Table("generators", "name,bus,p_nom,marginal_cost|gas,A,200,50|wind,hub,80,0");
        Table("loads", "name,bus,p_set|town,B,60");
    }

    /// <summary>Most tests leave out what they do not need, such as the farm's series, and so are spared the warnings on that.</summary>
    protected bool WarnsOfDefaults { get; init; }

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Table(string name, string rows) => scratch.Write($"network/{name}.csv", rows.Replace('|', '\n') + "\n");

    protected string PathOf(string name) => scratch.PathOf(name);

    protected void Write(string name, string text) => scratch.Write(name, text);

    private protected static void AssertNames(InputException error, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, error.Message, StringComparison.Ordinal));

    /// <param name="study">What follows line 1, which names the network.</param>
    private protected LoadedStudy Load(string study = "", params string[] overrides)
    {
        var loaded = StudyFile.Load(scratch.Write("study.toml", $"network = \"network\"\n{study.Replace('|', '\n')}\n"), overrides);
        static bool IsOnDefault(string warning) => warning.Contains(": With no ", StringComparison.Ordinal);
        return loaded with { Warnings = Array.FindAll(loaded.Warnings, warning => WarnsOfDefaults || !IsOnDefault(warning)) };
    }

    private protected Network Network(string study = "") => Load(study).Cases[0].Case.Network;

    private protected InputException Refusal(string study = "", params string[] overrides) =>
        Assert.Throws<InputException>(() => Load(study, overrides));

    private protected static double[] Values(Grid.Series series, int count) => [.. Enumerable.Range(0, count).Select(t => series[t])];
}
