using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>
/// Picks one among all duals that are complementary to the solution of a <see cref="LinearProgram"/>. Every row that the solution touches
/// must be in the program. The duals form one vector of <i>entries</i>: the reduced costs, and then the duals of the tight rows.
/// </summary>
internal sealed class DualFace(LinearProgram program)
{
    private const int Inside = 2;
    private const int FewColumns = 48;
    private const double ClearPivot = 1e-3;
    private readonly RowStack small = new();
    private readonly List<Row> tight = [];
    private readonly ColumnSet interior = new(program.ColumnCount);
    private readonly SparseRows byRow = new();
    private readonly SparseRows byColumn = new();
    private readonly NullSpace space = new();
    private readonly SparseSum sum = new();
    private readonly SparseRows directions = new();
    private readonly DualSearch search = new(program.Watch);

    // By entry: +1, −1, or 0 if it may take either sign.
    private readonly List<int> sign = [];

    // By entry, the step that minimises it, or 0.
    private byte[] stages = [];

    /// <summary>Finds the face. False if the duals are unique, which leaves nothing to minimise.</summary>
    public bool Open()
    {
        Classify();
        if (HasFullRank())
            return false;
        byRow.Clear();
        foreach (var row in tight)
        {
            foreach (var (index, value) in row.Among(interior))
                byRow.Add(index, value);
            byRow.EndRow();
        }

        // The combinations of rows that vanish on the interior columns leave their reduced costs at zero.
        byColumn.Transpose(byRow, interior.Count);
        space.Find(byColumn, tight.Count);
        return space.Dimension > 0;
    }

    /// <summary>
    /// Minimises a sum of squares of reduced costs; then, given those, that of some others and of the limits' duals; and last that of the
    /// couplings' duals. False if a part ran out of steps and was left as it was.
    /// </summary>
    /// <param name="second">Null to stop after the first step.</param>
    /// <param name="emphasis">By column, a factor on its entry and on those of the rows that start there; null for none.</param>
    public bool Minimise(List<int> first, List<int>? second, Func<int, double>? emphasis)
    {
        if (stages.Length < sign.Count)
            stages = new byte[2 * sign.Count];
        Array.Clear(stages, 0, sign.Count);
        foreach (var column in first)
            stages[column] = 1;
        foreach (var column in CollectionsMarshal.AsSpan(second))
            stages[column] = 2;
        for (var i = 0; i < tight.Count && second is not null; i++)
            stages[program.ColumnCount + i] = (byte)(tight[i].IsLimit ? 2 : tight[i].IsCoupling ? 3 : 0);

        space.Basis(byRow);
        directions.Clear();
        for (var direction = 0; direction < byRow.Count; direction++)
            AddDirection(byRow[direction]);
        return search.Minimise(
            directions, stages, entry => new(entry, Get(entry), sign[entry], stages[entry], emphasis?.Invoke(ColumnOf(entry)) ?? 1), Set);
    }

    /// <summary>Adds how all entries change with a change in the rows' duals, scaled to at most one.</summary>
    private void AddDirection(ReadOnlySpan<Term> duals)
    {
        var largest = Term.Largest(duals);
        foreach (var (i, dual) in duals)
        {
            sum.Add(program.ColumnCount + i, dual / largest);
            tight[i].AddTo(sum, -dual / largest);
        }

        sum.MoveTo(directions, Tolerances.Rank);
    }

    /// <summary>For a snapshot, a dense elimination shows the usual case far sooner than the sparse one. False proves nothing.</summary>
    private bool HasFullRank()
    {
        if (tight.Count > interior.Count || interior.Count > FewColumns)
            return false;
        small.Clear(interior.Count);
        foreach (var row in tight)
            row.Gather(interior, small.Add());
        return small.IsIndependent(ClearPivot);
    }

    private void Classify()
    {
        interior.Clear();
        tight.Clear();
        CollectionsMarshal.SetCount(sign, program.ColumnCount);
        var (value, lower, upper, reduced) = (program.Value, program.Lower, program.Upper, program.ReducedCost);
        var signs = CollectionsMarshal.AsSpan(sign);
        for (var j = 0; j < signs.Length; j++)
        {
            if ((signs[j] = Side(value[j], lower[j], upper[j], reduced[j])) != Inside)
                continue;
            signs[j] = 0;
            interior.Add(j);
        }

        foreach (var row in program.Rows)
        {
            if (Side(row.Lower == row.Upper ? 0 : row.Dot(program.Value), row.Lower, row.Upper, row.Dual) is not (not Inside and var side))
                continue;
            tight.Add(row);
            sign.Add(side);
        }
    }

    /// <summary>The sign that complementarity allows a dual; <see cref="Inside"/> where it must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Side(double value, double lower, double upper, double dual)
    {
        if (upper - lower <= 2 * Tolerances.Primal)
            return 0;
        if (dual > Tolerances.Dual || value <= lower + Tolerances.Primal)
            return 1;
        return dual < -Tolerances.Dual || value >= upper - Tolerances.Primal ? -1 : Inside;
    }

    private int ColumnOf(int entry) => entry < program.ColumnCount ? entry : tight[entry - program.ColumnCount].FirstColumn;

    private double Get(int entry) => entry < program.ColumnCount
        ? program.ReducedCost[entry]
        : tight[entry - program.ColumnCount].Dual - tight[entry - program.ColumnCount].ExpectedDual;

    private void Set(int entry, double value)
    {
        if (entry < program.ColumnCount)
            program.ReducedCost[entry] = value;
        else
            tight[entry - program.ColumnCount].Dual = value + tight[entry - program.ColumnCount].ExpectedDual;
    }
}
