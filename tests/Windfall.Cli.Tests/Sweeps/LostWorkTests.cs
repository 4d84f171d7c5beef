using System.Text.Json.Nodes;
using Windfall.Tests;

namespace Windfall.Cli.Tests.Sweeps;

/// <summary>A run costs the user no input, no edit and no solved case.</summary>
public sealed class LostWorkTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    private string Result(string name) => Path.Combine(tool.Results, name);

    private FileStream Hold(string name) => File.Open(Result(name), FileMode.Open, FileAccess.ReadWrite, FileShare.None);

    private void AssertRefused(string message, Func<Outcome> run)
    {
        var before = tool.Fingerprint();
        var outcome = run();
        Assert.Equal(2, outcome.Code);
        Assert.Matches(message, outcome.Error);
        Assert.DoesNotContain("%", outcome.Error);
        Assert.Equal(before, tool.Fingerprint());
    }

    [UnixFact]
    public void A_run_does_not_replace_the_plan_that_it_reads_by_whatever_path()
    {
        string[] study = [Path.Combine(tool.New("investment"), "study.toml"), "--case", "nodal", "--no-report"];
        Assert.Equal(0, Tool.Invoke(["invest", .. study, "--out", tool.Results]).Code);
        var (plan, link, alias) = (Result("nodal/investments.csv"), tool.Files.PathOf("plan.csv"), tool.Files.PathOf("alias"));
        File.CreateSymbolicLink(link, plan);
        Directory.CreateSymbolicLink(alias, "out");
        Outcome Run(string from, string to) => Tool.Invoke(["run", .. study, "--set", $"investment.plan={from}", "--out", to]);
        foreach (var (from, to) in new[] { (plan, tool.Results), (link, tool.Results), (plan, alias) })
            AssertRefused("investments.csv: this run reads this file", () => Run(from, to));

        // Nor does a merge of that run into the folder.
        var elsewhere = tool.Files.PathOf("elsewhere");
        Assert.Equal(0, Run(plan, elsewhere).Code);
        AssertRefused("investments.csv: this run reads this file", () => Tool.Invoke("merge", elsewhere, "--out", tool.Results));
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("home-market/zones-price.csv")]
    public void An_edit_that_keeps_the_size_is_not_overwritten(string name)
    {
        tool.Run();
        File.WriteAllText(Result(name), tool.Read(name).Replace('0', '7'));
        AssertRefused("has changed since", () => tool.Run());
        AssertRefused("has changed since", () => tool.Run("--resume"));
    }

    [Fact]
    public void Results_without_hashes_are_resumed_and_replaced()
    {
        tool.Run();
        foreach (var name in (string[])["manifest.json", "home-market/case.json", "offshore-zone/case.json"])
        {
            var json = JsonNode.Parse(tool.Read(name))!.AsObject();
            Assert.True(json.Remove("sha256"));
            File.WriteAllText(Result(name), json.ToJsonString());
        }

        Assert.Contains("Skipped 2 finished cases", tool.Run("--resume").Error);
        Assert.Equal(0, tool.Run().Code);
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("home-market/farms.csv")]
    public void A_file_that_is_open_elsewhere_is_named_before_anything_is_solved(string name)
    {
        tool.Run();
        AssertRefused($"{Path.GetFileName(name)}: this file is open in another program", () =>
        {
            using var held = Hold(name);
            return tool.Run();
        });
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("c2/farms.csv")]
    public void A_file_that_is_opened_during_the_run_costs_no_case(string name)
    {
        Sweep.Write(tool, 2);
        tool.Run();
        tool.Files.Write("study.toml", $"market.voll = 999\n{File.ReadAllText(tool.Study)}");
        using (var opener = new Opener(() => Hold(name)))
        {
            Assert.NotEqual(0, App.Run(["run", tool.Study, "--out", tool.Results], new(TextWriter.Null, opener), CancellationToken.None));
            Assert.Matches($"{Path.GetFileName(name)}: this file is open in another program.*--resume", opener.ToString());
        }

        Assert.True(File.Exists(Result("report.html")));
        Assert.Contains("Skipped 2 finished cases", tool.Run("--resume").Error);
        Sweep.AssertAsLocal(tool);
    }

    /// <summary>Standard error, which opens a file at the first sign of progress.</summary>
    private sealed class Opener(Func<FileStream> open) : StringWriter
    {
        private FileStream? held;

        public override void WriteLine(string? value)
        {
            held ??= value?.Contains('%') == true ? open() : null;
            base.WriteLine(value);
        }

        protected override void Dispose(bool disposing)
        {
            held?.Dispose();
            base.Dispose(disposing);
        }
    }
}
