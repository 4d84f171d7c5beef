using Windfall.Formats.Assessment;
using Windfall.Reports;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Cli.Display;

/// <summary>What a run, a merge or a collection says while it works and when it ends. It stays short for any sweep.</summary>
internal sealed record RunDisplay(Terminal Terminal, string Folder, bool Quiet)
{
    private const int MostRows = 50;
    private const int MostMessages = 20;
    private const int MostNames = 10;

    public void Tell(string text)
    {
        if (!Quiet)
            Terminal.Tell(text);
    }

    /// <summary>A command on the results folder, for the user to paste into a shell.</summary>
    public string Command(string words) => Command(words, Folder);

    public static string Command(string words, string folder) => $"windfall {words} {Shell.Word(folder)}";

    public T WithProgress<T>(Func<Action<RunProgress>?, T> work) => Quiet ? work(null) : ProgressDisplay.Show(Terminal, work);

    /// <returns>The exit code.</returns>
    public int End(RunOutcome outcome, RunFile[] runFiles, Action<Summary[]> print)
    {
        Warn(outcome);
        if (!Quiet && outcome.Summaries is [_, ..] cases)
        {
            print(cases[..Math.Min(cases.Length, MostRows)]);
            ScoreComparison.Print(Terminal, Folder, cases[..Math.Min(cases.Length, MostRows)]);
            if (cases.Length > MostRows)
                Tell($"These are the first {MostRows} of {cases.Length:N0} cases.");
            if (runFiles.Contains(AssessmentFiles.Projects))
                AssessmentComparison.PrintProjects(Terminal, Folder);
            var first = Array.Exists(runFiles, file => file.Name == HtmlReport.Name) ? HtmlReport.Name : "summary.csv";
            Tell($"The results are in {Folder}; start with {first}.");
        }

        return Problems(outcome, $" {Path.Combine(Folder, "summary.csv")} says why, and a run with --resume does only those.");
    }

    /// <returns>The exit code.</returns>
    public int EndShard(RunOutcome outcome, Shard shard)
    {
        Warn(outcome);
        Tell($"Shard {shard.Number} of {shard.Count} has {Words.Count(outcome.CaseCount - outcome.Unfinished.Length, "finished case")}. "
            + $"Once all shards have ended: {Command("merge")}");
        return Problems(outcome);
    }

    /// <summary>Names the cases that are not finished, those with the same problem together.</summary>
    /// <returns>The exit code.</returns>
    public int Problems(RunOutcome outcome, string advice = "")
    {
        if (outcome.Unfinished is [])
            return ExitCode.Done;
        foreach (var alike in outcome.Unfinished.GroupBy(one => (one.Status, one.Problem), one => one.Name).Take(MostMessages))
            Terminal.Tell($"error: {alike.Key.Status}: {Wording.Some([.. alike], MostNames)}. {alike.Key.Problem}");
        if (outcome.CaseCount > 1)
            Terminal.Tell($"Not finished: {outcome.Unfinished.Length:N0} of {outcome.CaseCount:N0} cases.{advice}");
        return Array.TrueForAll(outcome.Unfinished, one => one.Fate == Fate.Refused) ? ExitCode.BadInput : ExitCode.Failed;
    }

    /// <param name="rest">A sentence on where to find those that are too many to show.</param>
    public void Warn(string[] warnings, string rest)
    {
        Terminal.Warn(warnings.Take(MostMessages));
        if (warnings.Length > MostMessages)
            Terminal.Warn([$"There are {warnings.Length - MostMessages:N0} more. {rest}"]);
    }

    private void Warn(RunOutcome outcome)
    {
        if (outcome.Skipped > 0)
            Tell($"Skipped {Words.Count(outcome.Skipped, "finished case")}.");
        Warn(outcome.Warnings, "Each case's case.json has its own.");
    }
}
