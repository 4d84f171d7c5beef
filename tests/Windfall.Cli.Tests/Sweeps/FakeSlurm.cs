using Windfall.Tests;

namespace Windfall.Cli.Tests.Sweeps;

/// <summary>
/// Shell scripts in the place of Slurm's commands. sbatch only notes an array; the next squeue runs its tasks. Files steer them: "refuse",
/// "hold" to leave tasks waiting, "down" for a controller that does not answer, and "lose" with a line JOB_TASK for each task to drop.
/// Each command notes the cluster that it would go to in "clusters".
/// </summary>
internal sealed class FakeSlurm : IDisposable
{
    private readonly Scratch files = new();

    public FakeSlurm(int maxArraySize = 1001)
    {
        Script("scontrol", $"echo 'MaxArraySize            = {maxArraySize}'");
        Script("scancel", "echo \"$@\" >>cancelled; rm -f queued.*");
        Script("sbatch", """
            [ -e refuse ] && { echo 'sbatch: error: Batch job submission failed: Invalid account' >&2; exit 1; }
            echo "$@" >>submitted
            job=$(($(wc -l <submitted)))
            printf '%s\n' "$@" >"queued.$job"
            echo "$job;cluster"
            """);
        Script("squeue", """
            [ -e down ] && { echo 'squeue: error: Unable to contact slurm controller' >&2; exit 1; }
            for queued in queued.*; do
              [ -e "$queued" ] || continue
              [ -e hold ] && { echo 'PENDING|Priority'; continue; }
              set --
              while IFS= read -r word; do
                case $#$word in
                  0--array=*) last=${word#*=0-}; last=${last%\%*} ;;
                  0--output=*) log=${word#*=} ;;
                  0--*) ;;
                  *) set -- "$@" "$word" ;;
                esac
              done <"$queued"
              for task in $(seq 0 "$last"); do
                if grep -qsx "${queued#*.}_$task" lose; then
                  cat farewell 2>/dev/null || echo 'slurmstepd: error: *** JOB CANCELLED DUE TO TIME LIMIT ***'
                else
                  SLURM_ARRAY_TASK_ID=$task sh "$@"
                fi >"${log%\%a.log}$task.log" 2>&1
              done
              rm "$queued"
            done
            """);
    }

    /// <summary>The arguments of each sbatch.</summary>
    public string[] Submitted => Lines("submitted");

    public string[] Cancelled => Lines("cancelled");

    public string[] Clusters => Lines("clusters");

    /// <summary>Variables for the next start.</summary>
    public (string Name, string Value)[] Variables { get; set; } = [];

    public void Set(string name, string text = "") => files.Write(name, text);

    public void Unset(string name) => File.Delete(files.PathOf(name));

    public Child Start(params string[] args) =>
        new([.. Child.Windfall, .. args], [("PATH", $"{files.Root}:{Environment.GetEnvironmentVariable("PATH")}"), .. Variables]);

    public Outcome Run(params string[] args)
    {
        using var child = Start(args);
        return child.End();
    }

    public void Dispose() => files.Dispose();

    private string[] Lines(string name) => File.Exists(files.PathOf(name)) ? File.ReadAllLines(files.PathOf(name)) : [];

    // Another process writes it: a file that this one has open cannot be run by a child that a parallel test has just forked.
    private void Script(string name, string body) => Assert.Equal(0, Child.Run(
    [
        "/bin/sh", "-c", "printf '%s' \"$1\" >\"$0\" && chmod +x \"$0\"", files.PathOf(name),
        $"#!/bin/sh\ncd \"${{0%/*}}\"\necho \"{name} ${(name == "sbatch" ? "SBATCH" : "SLURM")}_CLUSTERS\" >>clusters\n{body}\n",
    ]).Code);
}
