using Windfall.Formats.Markets;
using Windfall.Sweeps;
using Windfall.Tables.Output;
using Windfall.Tests;

namespace Windfall.Cli.Tests.Sweeps;

public sealed class ResumeTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void Only_a_changed_or_added_case_runs_again()
    {
        Sweep.Write(tool, 3);
        tool.Run();
        Assert.Empty(Resumed());
        Sweep.Write(tool, 4, "# A remark.\n[slurm]\ntime = 5\n");
        Edit(tool.Study, "= 52", "= 70");
        Assert.Equal(["c2", "c4"], Resumed());
        Tool.Invoke("run", tool.Study, "--out", tool.Files.PathOf("local"));
        Assert.All(["summary.csv", "comparison.csv", "report.html", "manifest.json"], name =>
            Assert.Equal(File.ReadAllText(tool.Files.PathOf($"local/{name}")), tool.Read(name)));
    }

    [Fact]
    public void An_input_file_counts_for_the_cases_that_use_it()
    {
        Sweep.Write(tool, 1);
        tool.Run();
        foreach (var file in new DirectoryInfo(tool.Files.PathOf("network")).GetFiles())
            tool.Files.Write($"other/{file.Name}", File.ReadAllText(file.FullName));
        File.AppendAllText(tool.Study, "[[case]]\nname = \"other\"\nnetwork = \"other\"\n");
        Assert.Equal(["other"], Resumed());
        File.AppendAllText(tool.Files.PathOf("network/buses.csv"), "\n");
        Assert.Equal(["c1"], Resumed());
        tool.Files.Write("other/lines.csv", "name,bus0,bus1,x,s_nom\nAB,A,B,1,100\n");
        Assert.Equal(["other"], Resumed());
    }

    [Fact]
    public void A_setting_the_format_and_a_lost_file_each_count()
    {
        Sweep.Write(tool, 3);
        tool.Run();
        File.Delete(Path.Combine(tool.Results, "c1/farms.csv"));
        File.WriteAllText(Path.Combine(tool.Results, "c3/zones.csv"), "");
        Assert.Equal(["c1", "c3"], Resumed());
        Assert.Empty(Resumed("--set", "market.voll=4000", "--threads", "1", "--no-report"));
        Assert.Equal(3, Resumed("--set", "market.voll=3000").Length);
        Assert.Equal(3, Resumed("--set", "market.voll=3000", "--format", "parquet").Length);
    }

    [Fact]
    public void An_auction_case_hangs_on_its_own_market_case_only()
    {
        var chain = tool.New("design-to-strike");
        string[] auction =
            ["auction", chain, "--out", tool.Results, "--resume", "--set", "runs=20", "--set", "market.overrides=['snapshots.count=24']"];
        Assert.Equal(0, Tool.Invoke(auction).Code);
        File.AppendAllText(Path.Combine(chain, "study.toml"), "\n# A remark.\n");
        Assert.Empty(Sweep.Written(tool.Results, () => Tool.Invoke(auction)));
        File.AppendAllText(Path.Combine(chain, "network/buses.csv"), "\n");
        Assert.Equal(Sweep.CasesIn(tool.Results), Sweep.Written(tool.Results, () => Tool.Invoke(auction)));
    }

    [Fact]
    public void A_failing_case_stops_no_other_and_the_code_the_terminal_and_the_summary_say_so()
    {
        Sweep.Write(tool, 2, Sweep.Forced);
        var outcome = tool.Run("--quiet");
        Assert.Equal(2, outcome.Code);
        Assert.Matches("^error: failed: 'forced'.*\nNot finished: 1 of 3 cases.*\n$", outcome.Error);
        Assert.Matches("^case,hours,.*,status,problem\nforced,,.*,failed,.+\nc1,3,.*,done,\nc2,3,.*,done,\n$", tool.Read("summary.csv"));
        Assert.DoesNotContain("forced", tool.Read("comparison.csv"));

        // Another case's run does not forget it.
        Assert.Contains("failed in an earlier run: 'forced'", tool.Run("--case", "c1").Error);
        Edit(tool.Study, "p_min_pu = 1", "p_min_pu = 0");
        Assert.Equal(["forced"], Resumed());
        Assert.DoesNotContain("status", tool.Read("summary.csv"));
        Assert.Equal(3, Directory.GetDirectories(tool.Results).Length);
    }

    [Fact]
    public void A_case_that_now_fails_keeps_its_old_folder_but_not_its_old_figures()
    {
        Sweep.Write(tool, 2);
        tool.Run();
        File.AppendAllText(tool.Study, "set.links.hub-A.p_min_pu = 1\n");
        Assert.Equal(2, tool.Run().Code);
        Assert.Contains("\nc2,,,", tool.Read("summary.csv"));
        Assert.Equal(3, tool.Figure("c2", "hours"));
    }

    [Fact]
    public void Bad_input_in_the_last_case_is_found_before_anything_changes()
    {
        tool.Run();
        var before = tool.Fingerprint();
        File.AppendAllText(tool.Study, "[[case]]\nname = \"bad\"\nset.links.nowhere.p_nom = 1\n");
        Assert.Equal(2, tool.Run("--set", "market.voll=3000").Code);
        Assert.Equal(before, tool.Fingerprint());
    }

    [Fact]
    public void A_failed_write_costs_only_its_case()
    {
        Sweep.Write(tool, 3);
        var outcome = RunFailingIn("c2", new IOException("Input/output error"));
        Assert.Equal(("c2", "failed"), (Assert.Single(outcome.Unfinished).Name, outcome.Unfinished[0].Status));
        Assert.Equal(["c1", "c3"], Sweep.CasesIn(tool.Results));
        Assert.Equal(["c2"], Resumed("--no-report"));
        Sweep.AssertAsLocal(tool, "--no-report");
    }

    [UnixFact]
    public void A_full_disk_ends_the_run_and_loses_no_finished_case()
    {
        Sweep.Write(tool, 3);
        var error = Assert.Throws<IOException>(() => RunFailingIn("c2", new IOException("No space left on device", 28)));
        Assert.Contains("keeps 1 finished of 3 cases", error.Message);
        Assert.Equal(["c2", "c3"], Resumed("--no-report"));
        Sweep.AssertAsLocal(tool, "--no-report");
    }

    // Many cases are dealt out to lanes, and a few wait for the first.
    [Theory]
    [InlineData("matrix.flow_based.min_ram=[0.5,0.7]", "matrix.contract=[[], [{type='two-sided', strike=60}]]")]
    [InlineData("market.window=6", "market.lookahead=3")]
    public void Cases_that_run_side_by_side_and_share_work_give_the_same_bytes_as_each_alone(string first, string second)
    {
        string[] run = ["run", tool.New("north-sea"), "--set", "snapshots.count=30", "--set", first, "--set", second, "--out"];
        Assert.Equal(0, Tool.Invoke([.. run, tool.Results, "--threads", "4"]).Code);
        var alone = tool.Files.PathOf("alone");
        for (var shard = 1; shard <= 16; shard++)
            Tool.Invoke([.. run, alone, "--shard", $"{shard}/16"]);
        Tool.Invoke("merge", alone);
        Sweep.AssertSame(alone, tool.Results);
    }

    [UnixFact]
    public void Two_runs_at_once_leave_the_results_of_one()
    {
        Sweep.Write(tool, 30);
        string[] volls = ["market.voll=1000", "market.voll=2000"];
        using Child first = new([.. Child.Windfall, "run", tool.Study, "--out", tool.Results, "--set", volls[0]]),
            second = new([.. Child.Windfall, "run", tool.Study, "--out", tool.Results, "--set", volls[1]]);
        Assert.All([first.End(), second.End()], one => Assert.True(one.Code == 0 || one.Error.Contains("another run"), one.Error));
        Sweep.AssertAsLocal(tool, "--set", Assert.Single(volls, tool.Read("manifest.json").Contains));
    }

    private static void Edit(string path, string from, string to) => File.WriteAllText(path, File.ReadAllText(path).Replace(from, to));

    private string[] Resumed(params string[] options) =>
        Sweep.Written(tool.Results, () => Assert.Equal(0, tool.Run(["--resume", .. options]).Code));

    private RunOutcome RunFailingIn(string name, IOException error)
    {
        var study = StudyFile.Load(tool.Study, []);
        var run = new StudyRun(study, Provenance.Of("run", tool.Study, [], study.Inputs), tool.Results);
        return (run with { Format = new FailingFormat(name, error) }).Execute(default);
    }

    /// <summary>Fails when one case has written its series.</summary>
    private sealed class FailingFormat(string name, IOException error) : ITableFormat
    {
        public string Extension => CsvFormat.Instance.Extension;

        public ITableWriter Create(string path, IEnumerable<string> columns) =>
            path.EndsWith(Path.Combine(name, "farms.csv"), StringComparison.Ordinal)
                ? throw error
                : CsvFormat.Instance.Create(path, columns);

        public IEnumerable<string[]> Read(string path) => CsvFormat.Instance.Read(path);
    }
}
