namespace Windfall.Optimization;

/// <summary>
/// Finds the columns that have stood at one bound through many solves. Each costs the solver a little in every run, against one more run
/// if it is taken out and must be woken.
/// </summary>
internal sealed class IdleColumns(int columnCount)
{
    // In solves. Most of what stays put through the cycles of two or three days does so for weeks.
    private const int Patience = 64;
    private const int Interval = 32;

    // Any change of columns makes the solver set up anew.
    private const int Fewest = 10;

    // By column, in how many solves on end its reduced cost has had its sign, with that sign.
    private readonly int[] streaks = new int[columnCount];
    private int solves;

    /// <summary>By column, for those that were awake when <see cref="Find"/> last returned true.</summary>
    public bool[] IsIdle { get; } = new bool[columnCount];

    public bool IsAtUpper(int column) => streaks[column] < 0;

    public void Restart()
    {
        solves = 0;
        Array.Clear(streaks);
    }

    /// <summary>To be called after each solve that found an optimum.</summary>
    public void Note(ReadOnlySpan<int> awake, double[] reducedCost)
    {
        solves++;
        foreach (var j in awake)
        {
            var (cost, streak) = (reducedCost[j], streaks[j]);
            streaks[j] = cost > Tolerances.Dual ? Math.Max(streak, 0) + 1 : cost < -Tolerances.Dual ? Math.Min(streak, 0) - 1 : 0;
        }
    }

    /// <summary>Whether it is time to take some out.</summary>
    public bool Find(ReadOnlySpan<int> awake)
    {
        if (solves < Interval)
            return false;
        (solves, var count) = (0, 0);
        foreach (var j in awake)
            count += (IsIdle[j] = Math.Abs(streaks[j]) >= Patience) ? 1 : 0;

        // HiGHS does not solve a model with no column.
        return count >= Fewest && count < awake.Length;
    }

    /// <summary>To be called for a column that wakes.</summary>
    public void Forget(int column) => streaks[column] = 0;
}
