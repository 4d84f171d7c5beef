using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>Columns that a window has for each of its periods, one period's after another's.</summary>
internal readonly record struct ColumnRun(int First, int Width);

/// <summary>
/// The basis at which a window's look-ahead ended, as a head start for the next window, which begins with those snapshots. It changes the
/// speed and no result.
/// </summary>
internal sealed class Overlap
{
    private readonly ColumnRun[] runs;
    private readonly int kept;
    private readonly Standing[] columns;
    private readonly Dictionary<(int Run, int Period, int Place, int Length), Queue<Standing>> rows = [];
    private readonly (LineLimit Limit, double Factor, Standing Standing)[][] limits;

    private Overlap(WindowProgram window, int kept, Standing[] columns)
    {
        var cleared = window.Clearing;
        (this.kept, runs, this.columns) = (kept, window.Runs, columns);
        limits = Array.ConvertAll(cleared.Periods[kept..], period => Precedent.NearLimits(cleared.Program, period));
        foreach (var (row, key) in Keyed(window, kept))
            (rows.TryGetValue(key, out var alike) ? alike : rows[key] = []).Enqueue(row.Standing);
    }

    /// <summary>Of the periods that the windows share.</summary>
    public int Count => limits.Length;

    /// <summary>Of a cleared window, for a next one that is started afresh.</summary>
    /// <param name="kept">How many periods come before the look-ahead.</param>
    public static Overlap Of(WindowProgram window, int kept)
    {
        var columns = window.Clearing.Program.ReadBasis();
        foreach (var period in window.Clearing.Periods[kept..])
            Precedent.MarkFar(window.Clearing.Program, period, columns);
        return new(window, kept, columns);
    }

    /// <summary>For a loaded window whose solver holds the basis of the one before. Its last periods keep that as it is.</summary>
    public static void Shift(WindowProgram window, int kept)
    {
        var program = window.Clearing.Program;
        program.ReplaceRows();
        var overlap = new Overlap(window, kept, program.ReadBasis());
        for (var column = 0; column < program.ColumnCount; column++)
            program.Guess(column, overlap.columns[column]);
        foreach (var line in window.Clearing.Periods.Take(overlap.Count).SelectMany(period => period.LineRows))
            line.Row.Standing = Standing.Basic;
        overlap.Apply(window);
    }

    /// <summary>Enters it, once, as the guess for the first periods of the next window.</summary>
    public void Apply(WindowProgram next)
    {
        foreach (var ((from, width), (to, _)) in runs.Zip(next.Runs))
        {
            for (var at = 0; at < Math.Min(Count, next.Clearing.Periods.Length) * width; at++)
                next.Clearing.Program.Guess(to + at, columns[from + (kept * width) + at]);
        }

        foreach (var (row, key) in Keyed(next, 0))
        {
            if (rows.TryGetValue(key, out var alike) && alike.TryDequeue(out var standing))
                row.Standing = standing;
        }

        foreach (var (period, own) in next.Clearing.Periods.Zip(limits))
        {
            foreach (var (limit, factor, standing) in own)
                period.RowOf(limit, factor).Standing = standing;
        }
    }

    /// <summary>The rows of the shared periods that are no line's. One is known by its first column and its length.</summary>
    private IEnumerable<(Row Row, (int, int, int, int) Key)> Keyed(WindowProgram window, int firstPeriod)
    {
        var periods = window.Clearing.Periods;
        var lines = periods.SelectMany(period => period.LineRows).Select(line => line.Row).ToHashSet();
        foreach (var row in window.Clearing.Program.Rows.Where(row => !lines.Contains(row)))
        {
            for (var run = 0; run < window.Runs.Length; run++)
            {
                var (first, width) = window.Runs[run];
                var at = row.FirstColumn - first - (firstPeriod * width);
                if (at >= 0 && at < Math.Min(Count, periods.Length) * width)
                    yield return (row, (run, at / width, at % width, row.Length));
            }
        }
    }
}
