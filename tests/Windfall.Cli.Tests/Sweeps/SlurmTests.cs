using System.Text.RegularExpressions;
using Windfall.Tests;

namespace Windfall.Cli.Tests.Sweeps;

/// <summary>The real tool and its tasks, under <see cref="FakeSlurm"/>.</summary>
public sealed class SlurmTests : IDisposable
{
    private readonly Tool tool = new();

    private string[] Submit => ["run", tool.Study, "--out", tool.Results, "--executor", "slurm"];

    public void Dispose() => tool.Dispose();

    [UnixFact]
    public void Settings_reach_sbatch_arrays_keep_to_the_limit_and_a_lost_task_runs_again()
    {
        using var slurm = new FakeSlurm(maxArraySize: 2);
        Sweep.Write(tool, 5, "[slurm]\npartition = \"short\"\ntime = 5\nmemory = \"2G\"\ncases_per_task = 2\nat_once = 7\n");
        slurm.Set("lose", "2_0\n");
        var outcome = slurm.Run([.. Submit, "--time", "01:30:00", "--account", "wind", "--threads", "3"]);
        Assert.Equal(0, outcome.Code);
        Assert.Contains("lost cases in round 2", outcome.Error);
        Assert.Equal(["0-1%7", "0-0%7", "0-0%7"], slurm.Submitted.Select(line => Regex.Match(line, @"--array=(\S+)").Groups[1].Value));
        Assert.All(slurm.Submitted, line =>
            Assert.Contains("--cpus-per-task=3 --no-requeue --partition=short --time=01:30:00 --mem=2G --account=wind", line));
        Sweep.AssertAsLocal(tool);

        Assert.Contains("Skipped 5 finished cases", slurm.Run([.. Submit, "--resume", "--memory", "8G"]).Error);
        Assert.Equal(3, slurm.Submitted.Length);
        Sweep.AssertAsLocal(tool);
    }

    [UnixFact]
    public void Losses_are_bounded_and_a_case_that_failed_on_its_input_is_not_retried()
    {
        using var slurm = new FakeSlurm();
        Sweep.Write(tool, 2, Sweep.Forced);
        slurm.Set("lose", "1_2\n2_0\n3_0\n");
        var outcome = slurm.Run(Submit);
        Assert.Equal(1, outcome.Code);
        Assert.Equal([false, true, true], slurm.Submitted.Select(line => line.Contains("--array=0-0 ")));
        Assert.Matches("failed: 'forced'.*\nerror: failed: 'c2'. Its task was lost 3 times.*TIME LIMIT", outcome.Error);
        Assert.Matches("\nforced,,.*,failed,.+\nc1,3,.*,done,\nc2,,.*,failed,.+\n$", tool.Read("summary.csv"));
        Assert.True(File.Exists(Path.Combine(tool.Results, ".windfall-slurm/logs/3-0-0.log")));
    }

    [UnixFact]
    public void Every_command_goes_to_the_cluster_of_the_submission_whatever_a_later_shell_says()
    {
        using var slurm = new FakeSlurm { Variables = [("SBATCH_CLUSTERS", "far,wide")] };
        slurm.Set("hold");
        Assert.Equal(0, slurm.Run([.. Submit, "--detach"]).Code);
        slurm.Variables = [("SLURM_CLUSTERS", "other")];
        Assert.Equal(0, slurm.Run("collect", tool.Results, "--cancel").Code);
        Assert.Equal(
            ["scontrol far", "scontrol wide", "sbatch far,wide", "scancel far", "scancel wide", "squeue far,wide"], slurm.Clusters);
    }

    [UnixFact]
    public void The_cause_of_a_loss_is_found_behind_a_timestamp()
    {
        using var slurm = new FakeSlurm();
        Sweep.Write(tool, 1, "slurm.retries = 0\n");
        slurm.Set("lose", "1_0\n");
        slurm.Set("farewell", "[2025-06-02T10:11:12.345] error: *** JOB 7 ON n1 CANCELLED AT 2025-06-02T10:11:12 DUE TO TIME LIMIT ***\n"
            + "Stopped. Nothing was written or changed.\n");
        Assert.Contains("DUE TO TIME LIMIT", slurm.Run(Submit).Error);
    }

    [UnixFact]
    public void A_sweep_is_collected_later_and_a_case_that_changed_meanwhile_is_refused()
    {
        using var slurm = new FakeSlurm();
        Sweep.Write(tool, 2);
        slurm.Set("hold");
        Assert.Contains($"windfall collect {tool.Results}", slurm.Run([.. Submit, "--detach"]).Error);
        Assert.Contains("a sweep on Slurm is using this folder", tool.Run().Error);
        Assert.Equal("0 of 2 cases ended; tasks: 0 running, 1 waiting (Priority)\n", slurm.Run("collect", tool.Results, "--detach").Out);

        // A silent controller is no empty queue.
        slurm.Set("down");
        Assert.Matches("^error: squeue refused: Unable to contact.*windfall collect.*\n$", slurm.Run("collect", tool.Results).Error);
        File.AppendAllText(tool.Study, "market.voll = 1000\n");
        Array.ForEach(["hold", "down"], slurm.Unset);
        var outcome = slurm.Run("collect", tool.Results);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("failed: 'c2'. Its input changed after the sweep was submitted: 'study.toml'.", outcome.Error);
        Assert.Equal(["c1"], Sweep.CasesIn(tool.Results));
        Assert.Single(slurm.Submitted);
    }

    [UnixFact]
    public void Ctrl_C_cancels_the_sweeps_own_jobs_and_frees_the_folder()
    {
        using var slurm = new FakeSlurm();
        slurm.Set("hold");
        using var child = slurm.Start(Submit);
        child.Await(() => Directory.Exists(Path.Combine(tool.Results, ".windfall-sweep")));
        child.Signal("INT");
        Assert.Equal(130, child.End().Code);
        var name = Regex.Match(slurm.Submitted[0], "--job-name=(windfall-[0-9a-f]{12}) ").Groups[1].Value;
        Assert.Equal([$"--name={name}"], slurm.Cancelled);
        Assert.Equal(0, tool.Run("--resume").Code);
    }

    [UnixFact]
    public void A_missing_or_refusing_sbatch_is_one_message_and_changes_nothing()
    {
        tool.Run();
        var before = tool.Fingerprint();
        var missing = Child.Run([.. Child.Windfall, .. Submit], ("PATH", tool.Files.Root));
        Assert.Matches("^error: Slurm's sbatch is not on the PATH.*\n$", missing.Error);
        using var slurm = new FakeSlurm();
        slurm.Set("refuse");
        var refused = slurm.Run(Submit);
        Assert.Matches("^error: sbatch refused: Batch job submission failed: Invalid account.*\n$", refused.Error);
        Assert.Equal((2, 2), (missing.Code, refused.Code));
        Assert.Equal(before, tool.Fingerprint());
    }

    [UnixFact]
    public void Names_and_paths_stay_text()
    {
        using var slurm = new FakeSlurm();
        const string Odd = "$(echo a) `echo b`; 'c' * $HOME";
        tool.Files.Write("study.toml", $"network = \"network\"\n[[case]]\nname = \"{Odd}\"\n");
        Assert.Equal(0, slurm.Run("run", tool.Study, "--out", tool.Files.PathOf(Odd), "--executor", "slurm").Code);
        tool.Run();
        Sweep.AssertSame(tool.Results, tool.Files.PathOf(Odd));
    }

    [UnixFact]
    public void Auctions_and_investments_run_there_too()
    {
        using var slurm = new FakeSlurm();
        string[][] runs = [["auction", "--set", "runs=50"], ["invest", "--set", "snapshots.count=2", "--set", "market.design=nodal"]];
        foreach (var run in runs)
        {
            var (there, here) = (tool.Files.PathOf($"{run[0]}-there"), tool.Files.PathOf($"{run[0]}-here"));
            Assert.Equal(0, slurm.Run([.. run, "--out", there, "--executor", "slurm", "--set", "slurm.cases_per_task=50"]).Code);
            Tool.Invoke([.. run, "--out", here]);
            Sweep.AssertSame(here, there);
        }
    }
}
