using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Sweeps.Clusters;

/// <summary>A command of Slurm's failed. The message is all that the user sees.</summary>
internal sealed class SlurmException(string message) : Exception(message);

/// <summary>The tasks of a sweep that Slurm still has.</summary>
/// <param name="Reason">Why one of those that wait does.</param>
internal sealed record QueueState(int Running, int Waiting, string Reason)
{
    public bool IsEmpty => Running + Waiting == 0;

    public override string ToString() => $"tasks: {Running} running, {Waiting} waiting{(Reason is "" or "None" ? "" : $" ({Reason})")}";
}

/// <summary>
/// Slurm's commands, started without a shell. A sweep's jobs are known by a name that no others have, so none is orphaned by a kill between
/// submitting it and noting its number. Nothing here needs accounting.
/// </summary>
internal static partial class Slurm
{
    private const int UsualMaxArraySize = 1001;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    // Only sbatch reads the first.
    private static readonly string[] ClusterVariables = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"];

    /// <summary>The clusters that sbatch would choose from; empty for the local one.</summary>
    public static string ChosenClusters =>
        ClusterVariables.Select(Environment.GetEnvironmentVariable).FirstOrDefault(names => !string.IsNullOrEmpty(names)) ?? "";

    public static void Require(params string[] commands) => Array.ForEach(commands, command => Find(command));

    /// <summary>The most tasks in an array whose indices start at 0. Slurm's default, if the cluster does not say.</summary>
    public static int MaxArraySize(SlurmJob job)
    {
        try
        {
            var limits = Each(job).SelectMany(cluster => ArrayLimit().Matches(Run("scontrol", ["show", "config"], cluster)));
            return limits.Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
                .DefaultIfEmpty(UsualMaxArraySize).Min();
        }
        catch (Exception error) when (error is SlurmException or InputException)
        {
            return UsualMaxArraySize;
        }
    }

    /// <returns>The job's number.</returns>
    public static string Submit(SlurmJob job, IEnumerable<string> arguments) =>
        Run("sbatch", ["--parsable", $"--job-name={job.Name}", .. arguments], job.Clusters).Trim().Split('\n')[^1].Split(';')[0];

    public static QueueState Queue(SlurmJob job)
    {
        var tasks = Run("squeue", ["--all", "--array", "--noheader", $"--name={job.Name}", "--format=%T|%r"], job.Clusters)
            .Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split('|')).Where(cells => cells.Length > 1).ToList();
        var waiting = tasks.FindAll(task => task[0] == "PENDING");
        return new(tasks.Count - waiting.Count, waiting.Count, waiting.FirstOrDefault()?[1] ?? "");
    }

    public static void Cancel(SlurmJob job) => Array.ForEach(Each(job), cluster => Run("scancel", [$"--name={job.Name}"], cluster));

    // For the commands that take one cluster at a time.
    private static string[] Each(SlurmJob job) => job.Clusters.Split(',', StringSplitOptions.TrimEntries);

    // Process.Start would look in the working folder first.
    private static string Find(string command) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted)
            .Select(folder => Path.Combine(folder, command)).FirstOrDefault(File.Exists)
        ?? throw new InputException($"Slurm's {command} is not on the PATH. Use a login node of the cluster, or load its module. "
            + "With another scheduler, use --shard.");

    private static string Run(string command, string[] arguments, string clusters)
    {
        var start = new ProcessStartInfo(Find(command), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's filters would hide tasks, which would then pass for lost. Slurm's reason for ending a task must reach its log.
        var filters = start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList();
        foreach (var name in (string[])[.. filters, .. ClusterVariables, "SBATCH_WAIT", "SBATCH_ERROR"])
            start.Environment.Remove(name);
        foreach (var name in clusters is "" ? [] : ClusterVariables)
            start.Environment[name] = clusters;
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(Patience))
            {
                process.Kill();
                throw new SlurmException($"{command} gave no answer in {Patience.TotalMinutes} minutes.");
            }

            return process.ExitCode == 0 ? output.Result : throw new SlurmException(error.Result.Trim() is { Length: > 0 } text
                ? $"{command} refused: {Sentences(text.Replace($"{command}: error: ", "", StringComparison.Ordinal))}"
                : $"{command} ended with code {process.ExitCode}.");
        }
        catch (Win32Exception error)
        {
            throw new SlurmException($"{command} could not be started: {error.Message}.");
        }
    }

    private static string Sentences(string lines) => string.Join(' ', lines
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Select(line => $"{Wording.OneLine(line).TrimEnd('.')}."));

    [GeneratedRegex(@"(?:^MaxArraySize|\bmax_array_tasks)\s*=\s*([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();
}
