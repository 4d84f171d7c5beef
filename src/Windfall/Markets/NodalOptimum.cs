using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// The volumes and duals of one snapshot's nodal market. Perfect redispatch has the same optimum, and so needs no solve of its own.
/// It changes the speed and no result.
/// </summary>
internal sealed class NodalOptimum
{
    // They may be kept for a whole study, so one with more columns than this has none.
    private const long MostColumns = 20_000_000;

    // Of the orders and transfers. The values of those between their bounds follow, and then the duals of the rows that are no line's.
    private readonly Standing[] columns;
    private readonly double[] numbers;
    private readonly (LineLimit Limit, double Factor, double Dual)[] limits;

    // Moves that cost more than this are needed, and leave the tie rules no choice. It is infinite if the volumes may be tied.
    private readonly double decisiveCost;

    private NodalOptimum(Clearing cleared)
    {
        var (program, period) = (cleared.Program, cleared.Period);
        decisiveCost = cleared.HasSoleVolumes ? Redispatcher.MostToCarry(cleared) : double.PositiveInfinity;
        var (value, lower, upper, lines) = (program.Value, program.Lower, program.Upper, period.LineRows);
        var (between, binding, others) = (0, 0, program.Rows.Count - lines.Count);
        columns = new Standing[period.FirstNode];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = value[j] == lower[j] ? Standing.Lower : value[j] == upper[j] ? Standing.Upper : Standing.Basic;
            between += columns[j] == Standing.Basic ? 1 : 0;
        }

        for (var i = 0; i < lines.Count; i++)
            binding += lines[i].Row.Dual != 0 ? 1 : 0;
        (numbers, limits) = (new double[between + others], new (LineLimit, double, double)[binding]);
        for (int j = 0, at = 0; at < between; j++)
        {
            if (columns[j] == Standing.Basic)
                numbers[at++] = value[j];
        }

        for (var i = 0; i < others; i++)
            numbers[between + i] = program.Rows[i].Dual;
        for (int i = 0, at = 0; at < binding; i++)
        {
            if (lines[i] is (var limit, var factor, { Dual: not 0 and var dual }))
                limits[at++] = (limit, factor, dual);
        }
    }

    /// <summary>Of a market whose volumes and flows are settled. Null for a large study.</summary>
    public static NodalOptimum? Of(Clearing cleared) =>
        (long)cleared.Program.ColumnCount * cleared.Period.Layout.Network.Snapshots.Length <= MostColumns ? new(cleared) : null;

    /// <summary>Whether redispatch from some volumes must end here. If so the final ones are entered, and if not they are spoilt.</summary>
    public bool IsForcedOn(TrueOrders orders, double[] startMw, double[] finalMw)
    {
        if (double.IsInfinity(decisiveCost))
            return false;
        var (cost, movedMw, at) = (0.0, 0.0, 0);
        for (var j = 0; j < startMw.Length; j++)
        {
            var mw = columns[j] == Standing.Lower ? orders.LowerMw[j] : columns[j] == Standing.Upper ? orders.UpperMw[j] : numbers[at++];
            var move = mw - startMw[j];
            finalMw[j] = Math.Abs(move) <= Tolerances.Snap ? startMw[j] : mw;
            (cost, movedMw) = (cost + (orders.Price[j] * move), movedMw + Math.Abs(move));
        }

        return cost > decisiveCost && movedMw > Tolerances.CarryMw;
    }

    /// <summary>Enters it as the proposal of a loaded redispatch.</summary>
    public void Propose(Clearing moves, MoveBook book)
    {
        var (program, period) = (moves.Program, moves.Period);
        var (count, at) = (book.Count / 2, 0);
        program.Lower.CopyTo(program.Value, 0);
        for (var j = 0; j < columns.Length; j++)
        {
            var (down, standing) = (count + j, columns[j]);
            if (standing == Standing.Lower)
                continue;
            var mw = standing == Standing.Upper ? double.PositiveInfinity : numbers[at++] - (j < count ? book.StartMw(j) : 0);
            program.SetValue(down, mw);
            if (j < count)
                program.SetValue(j, mw);
        }

        foreach (var row in program.Rows)
            row.Dual = at < numbers.Length ? numbers[at++] : 0;
        foreach (var (limit, factor, dual) in limits)
            period.RowOf(limit, factor).Dual = dual;
        program.HasProposal = true;
    }
}
