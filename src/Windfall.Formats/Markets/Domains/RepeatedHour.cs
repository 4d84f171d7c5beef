using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>Parts the rows of a local time that the clock shows twice in autumn, which a file gives one label.</summary>
internal static class RepeatedHour
{
    /// <summary>The rows of each time in the file's order: one set if it has only one, and null if two cannot be told apart.</summary>
    public static DomainRows[]? Part(DomainTime[] times, int at, InputLog log)
    {
        var (rows, all) = (times[at].Rows, Enumerable.Range(0, times[at].Rows.Count).ToArray());
        DomainRows[] CutAt(int row) => [DomainFiles.Pick(rows, all[..row]), DomainFiles.Pick(rows, all[row..])];
        if (times[at].SecondRun > 0)
            return CutAt(times[at].SecondRun);
        int[] around = [.. new[] { at - 1, at + 1 }.Where(t => t >= 0 && t < times.Length).Select(t => times[t].Rows.Count)];
        if (rows.Count < 2 || (around is not [] && rows.Count < 1.5 * around.Average()))
            return [rows];

        // Both hours have the same limits.
        var byLimit = all.GroupBy(row => rows.Limits[row], (_, alike) => alike.ToArray()).ToArray();
        if (Array.TrueForAll(byLimit, alike => alike.Length % 2 == 0))
        {
            int[] first = [.. byLimit.SelectMany(alike => alike[..(alike.Length / 2)]).Order()];
            return [DomainFiles.Pick(rows, first), DomainFiles.Pick(rows, all.Except(first))];
        }

        // Presolved hours differ, but list their limits in one order.
        bool StartsAgain(int row) => rows.Limits[row] == rows.Limits[0] && rows.Limits[row - 1] != rows.Limits[0];
        if (Array.FindAll(all[1..], row => StartsAgain(row) && 3 * Math.Min(row, rows.Count - row) >= rows.Count) is not [var start])
            return null;
        log.Warn(rows.Place,
            $"The clock shows this time twice. Its first {start} rows are taken for summer time, since the names then start again.");
        return CutAt(start);
    }
}
