using Windfall.Sweeps.Folders;

namespace Windfall.Sweeps;

/// <param name="Case">The one that started last; empty where the cases run elsewhere, and then the number is of those that ended.</param>
/// <param name="Share">Of the whole run, 0 to 1.</param>
internal readonly record struct RunProgress(string Case, int CaseNumber, int CaseCount, double Share, string Status = "")
{
    /// <summary>Whether a log must show it, however soon after the last line.</summary>
    public bool IsNews { get; init; }
}

/// <param name="CaseCount">How many cases were asked for.</param>
/// <param name="Unfinished">Those of them that failed or are lacking.</param>
internal sealed record RunOutcome(int CaseCount, Unfinished[] Unfinished, string[] Warnings)
{
    /// <summary>The rows of summary.csv that have figures. None for a shard, which writes no summary.</summary>
    public Summary[] Summaries { get; init; } = [];

    /// <summary>How many cases were finished before the run began.</summary>
    public int Skipped { get; init; }
}

/// <summary>A run was cancelled after it had changed the results folder.</summary>
internal sealed class RunStoppedException(string message) : OperationCanceledException(message)
{
    public static OperationCanceledException Of(ResultsFolder results) => results.HasBegun
        ? new RunStoppedException(Kept(results))
        : new OperationCanceledException();

    /// <summary>A sentence on what a run that was cut short has left.</summary>
    public static string Kept(ResultsFolder results) =>
        $"{results.Root} keeps {results.Plan.Cases.Count(c => c.IsWanted && results.IsCurrent(c))} finished of "
        + $"{results.Plan.Cases.Count(c => c.IsWanted)} cases; --resume runs the rest.";
}
