using Windfall.Cli.Tests;

namespace Windfall.Reports.Tests;

/// <summary>What the tests in a browser share: the tool in a scratch folder, and its result files.</summary>
[Collection("Browser")]
public abstract class BrowserTests(Chromium chromium) : IDisposable
{
    private protected Tool Tool { get; } = new();

    public void Dispose()
    {
        Tool.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Task<OpenReport> Open(string[] command, int width = 1100)
    {
        var outcome = Tool.Invoke([.. command, "--out", Tool.Results, "--quiet"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return Open(width);
    }

    /// <summary>Runs a study of the minimal template's network.</summary>
    private protected Task<OpenReport> OpenMinimal(string study, int width = 1100) =>
        Open(["run", Tool.Files.Write("own.toml", $"network = '{Path.Combine(Tool.New("minimal"), "network")}'\n{study}")], width);

    private protected Task<OpenReport> Open(int width = 1100) => OpenReport.In(chromium, Tool.Results, width);

    private protected List<Dictionary<string, string>> Result(string file) => Csv.Read(Path.Combine(Tool.Results, file));
}

[CollectionDefinition("Browser")]
public sealed class OneBrowser : ICollectionFixture<Chromium>;
