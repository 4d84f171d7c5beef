using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>A copy of a window's solution, with its tie rules applied, from which the window can be read again without a solve.</summary>
internal sealed class ClearedWindow
{
    private readonly double[][] columns;
    private readonly double[] fixedDuals;
    private readonly (LineLimit Limit, double Factor, double Dual)[][] lines;

    /// <param name="cleared">Without ramp limits, so that only lines have added rows since it was started.</param>
    public ClearedWindow(Clearing cleared)
    {
        columns = Array.ConvertAll(ColumnsOf(cleared.Program), values => values.ToArray());
        lines = Array.ConvertAll(cleared.Periods, period => period.LineRows.Select(l => (l.Limit, l.Factor, l.Row.Dual)).ToArray());
        fixedDuals = [.. cleared.Program.Rows.SkipLast(lines.Sum(own => own.Length)).Select(row => row.Dual)];
        AreTiesSettled = cleared.AreTiesSettled;
    }

    public bool AreTiesSettled { get; }

    /// <param name="loaded">The same window, started afresh.</param>
    public void CopyTo(Clearing loaded)
    {
        var program = loaded.Program;
        program.ReplaceRows();
        foreach (var (from, to) in columns.Zip(ColumnsOf(program)))
            from.CopyTo(to, 0);
        for (var i = 0; i < fixedDuals.Length; i++)
            program.Rows[i].Dual = fixedDuals[i];
        foreach (var (period, own) in loaded.Periods.Zip(lines))
        {
            foreach (var (limit, factor, dual) in own)
                period.RowOf(limit, factor).Dual = dual;
            period.AddReachedLimits();
        }
    }

    private static double[][] ColumnsOf(LinearProgram program) => [program.Lower, program.Upper, program.Value, program.ReducedCost];
}
