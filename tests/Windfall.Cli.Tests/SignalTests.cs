using Windfall.Cli.Tests.Sweeps;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Tests;

/// <summary>The real process, stopped in the middle of its work.</summary>
public sealed class SignalTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [UnixTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_in_the_first_case_harms_no_earlier_result(string signal)
    {
        tool.Run();
        var before = tool.Fingerprint();
        var outcome = InterruptFirstCase(signal);
        Assert.Equal(130, outcome.Code);
        Assert.EndsWith("Stopped. Nothing was written or changed.\n", outcome.Error);
        Assert.Equal(before, tool.Fingerprint());
    }

    [UnixTheory]
    [InlineData("KILL")]
    public void The_next_run_tidies_up_after_a_kill(string signal)
    {
        tool.Run();
        var before = tool.Fingerprint();
        InterruptFirstCase(signal);
        Assert.NotEqual(before, tool.Fingerprint());
        Assert.Subset(tool.Fingerprint().ToHashSet(), before.ToHashSet());
        Assert.Equal(0, tool.Run().Code);
        Assert.Equal(before, tool.Fingerprint());
    }

    [UnixTheory]
    [InlineData("KILL", "100")]
    [InlineData("INT", "100")]
    [InlineData("TERM", "0")]
    public void A_run_that_is_cut_short_keeps_its_finished_cases_and_resumes_to_the_same_results(string signal, string grace)
    {
        string[] run = ["run", "--set", "snapshots.count=400", "--threads", "1", "--out"];
        using (var child = new Child([.. Child.Windfall, .. run, tool.Results], (StopSignals.GraceVariable, grace)))
        {
            child.Await(() => Directory.Exists(tool.Results) && Sweep.CasesIn(tool.Results).Length > 0);
            child.Signal(signal);
            Assert.Equal(signal == "KILL" ? 137 : 130, child.End().Code);
        }

        var kept = Sweep.Stamps(tool.Results);
        Assert.InRange(kept.Length, 1, 5);
        if (signal == "KILL")
            Assert.False(File.Exists(Path.Combine(tool.Results, "summary.csv")));
        else if (grace != "0")
            Assert.Equal(6 - kept.Length, tool.Read("summary.csv").Split(",missing,").Length - 1);

        Assert.Contains($"Skipped {kept.Length} finished case", Tool.Invoke([.. run, tool.Results, "--resume"]).Error);
        Assert.Subset(Sweep.Stamps(tool.Results).ToHashSet(), kept.ToHashSet());
        Tool.Invoke([.. run, tool.Files.PathOf("whole")]);
        Sweep.AssertSame(tool.Files.PathOf("whole"), tool.Results);
    }

    [UnixTheory]
    [InlineData("network/loads.csv", "check", "study.toml")]
    [InlineData("network/loads.csv", "run", "study.toml", "--out", "out")]
    [InlineData("network/loads.csv", "invest", "study.toml", "--out", "out")]
    [InlineData("auction.toml", "auction", "auction.toml", "--out", "out")]
    [InlineData("case.m", "import", "case.m", "out")]
    [InlineData("manifest.json", "explain", ".", "--zone=A", "--snapshot=0")]
    public void A_command_does_not_wait_for_a_file_that_it_is_reading(string file, params string[] command)
    {
        var outcome = InterruptReading(file, command, "100");
        Assert.Equal((130, "Stopped. Nothing was written or changed.\n"), (outcome.Code, outcome.Error));
        Assert.False(Path.Exists(tool.Results));
    }

    [UnixTheory]
    [InlineData("merge")]
    [InlineData("collect")]
    public void A_step_that_never_ends_is_left_behind_after_the_usual_grace(string command)
    {
        tool.Run();
        var before = tool.Fingerprint();
        Directory.CreateDirectory(tool.Files.PathOf("out/stuck"));

        // It is read once the folder is locked.
        var outcome = InterruptReading("out/stuck/case.json", [command, "out"], grace: "");
        Assert.Equal(130, outcome.Code);
        Directory.Delete(tool.Files.PathOf("out/stuck"), recursive: true);
        Assert.Equal(0, Tool.Invoke(command, tool.Results).Code);
        Assert.Equal(before, tool.Fingerprint());
    }

    // A pipe that is open and stays empty holds its reader for good.
    private Outcome InterruptReading(string file, string[] command, string grace)
    {
        var pipe = tool.Files.PathOf(file);
        File.Delete(pipe);
        Assert.Equal(0, Child.Run(["mkfifo", pipe]).Code);
        var arguments = command.Skip(1).Select(word => word[0] == '-' ? word : tool.Files.PathOf(word));
        using var child = new Child([.. Child.Windfall, command[0], .. arguments], (StopSignals.GraceVariable, grace));
        var opening = Task.Run(() => File.OpenHandle(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        child.Await(() => opening.IsCompleted);
        using var writer = opening.Result;
        child.Signal("TERM");
        return child.End();
    }

    private Outcome InterruptFirstCase(string signal)
    {
        using var child = new Child(
            [.. Child.Windfall, "run", "--out", tool.Results, "--threads", "1", "--case", "offshore-zone", "--case", "home-market"]);
        var staging = Path.Combine(tool.Results, FolderLock.Name);
        child.Await(() => Directory.Exists(staging) && Directory.GetDirectories(staging).Length > 0);
        child.Signal(signal);
        return child.End();
    }

    private sealed class UnixTheoryAttribute : TheoryAttribute
    {
        public UnixTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
    }
}
