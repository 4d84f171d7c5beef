using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>
/// A basis of a small program, with the inverse of its square part. It can tell whether it is optimal for the bounds and costs as they now
/// are. That check reads only the program, so a basis that is out of date can fail it but never give a wrong answer.
/// </summary>
internal sealed class Basis
{
    public const int MostRows = 48;
    private const double LeastPivot = 1e-6;
    private readonly Standing[] columns;
    private readonly int[] basic;
    private readonly Standing[] sides;

    // By basic column and tight row.
    private readonly double[] inverse;

    private Basis(Standing[] columns, int[] basic, Standing[] sides, double[] inverse) =>
        (this.columns, this.basic, this.sides, this.inverse) = (columns, basic, sides, inverse);

    /// <summary>Null if it is not square, is too large, or is nearly singular.</summary>
    /// <param name="tight">The rows that are not basic, each with its standing entered.</param>
    public static Basis? Of(Standing[] columns, ReadOnlySpan<Row> tight, RowStack scratch)
    {
        var size = tight.Length;
        if (size > MostRows || MemoryExtensions.Count(MemoryMarshal.AsBytes(columns.AsSpan()), (byte)Standing.Basic) != size)
            return null;
        var (basic, sides, inverse) = (new int[size], new Standing[size], new double[size * size]);
        for (int j = 0, at = 0; at < size; j++)
        {
            if (columns[j] == Standing.Basic)
                basic[at++] = j;
        }

        // The row operations that turn the square part into the identity turn an identity beside it into the inverse.
        scratch.Clear(2 * size);
        for (var i = 0; i < size; i++)
        {
            var row = scratch.Add();
            (sides[i], row[size + i]) = (tight[i].Standing, 1);
            for (var k = 0; k < size; k++)
                row[k] = tight[i][basic[k]];
        }

        List<int> pivots = new(size);
        if (scratch.Eliminate(0, size, pivots, LeastPivot) < size)
            return null;
        scratch.Substitute(pivots);
        for (var i = 0; i < size; i++)
            scratch[i][size..].CopyTo(inverse.AsSpan(pivots[i] * size));
        return new(columns, basic, sides, inverse);
    }

    /// <summary>If it is optimal, enters its solution and duals. If not, the program's values are spoilt.</summary>
    /// <param name="tight">The same rows as when it was made.</param>
    public bool TrySolve(LinearProgram program, ReadOnlySpan<Row> tight)
    {
        Span<double> duals = stackalloc double[basic.Length];
        Span<double> targets = stackalloc double[basic.Length];
        if (!Price(program, tight, duals) || !PlaceColumns(program) || !PlaceBasic(program, tight, duals, targets))
            return false;
        foreach (var row in program.Rows)
        {
            var (activity, at) = (row.Dot(program.Value), IndexOf(tight, row));
            var (lower, upper) = at < 0 ? (row.Lower, row.Upper) : (targets[at], targets[at]);
            if (!(activity >= lower - Tolerances.Solver && activity <= upper + Tolerances.Solver))
                return false;
            row.Dual = at < 0 ? 0 : duals[at];
        }

        foreach (var j in basic)
            program.SetValue(j, program.Value[j]);
        return true;
    }

    private static int IndexOf(ReadOnlySpan<Row> rows, Row row)
    {
        var at = rows.Length - 1;
        while (at >= 0 && rows[at] != row)
            at--;
        return at;
    }

    /// <summary>The bound that a dual's sign asks for, or where there is none, the one at which it stood.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAtUpper(double dual, Standing standing) =>
        dual < -Tolerances.Solver || (dual <= Tolerances.Solver && standing is Standing.Upper or Standing.DormantAtUpper);

    private bool Price(LinearProgram program, ReadOnlySpan<Row> tight, Span<double> duals)
    {
        var reduced = program.ReducedCost;
        for (var k = 0; k < basic.Length; k++)
        {
            if (program.Cost[basic[k]] is not 0 and var cost)
                Vectors.Add(duals, cost, Inverse(k));
        }

        program.Cost.CopyTo(reduced, 0);
        for (var i = 0; i < tight.Length; i++)
        {
            if ((duals[i] = Math.Abs(duals[i]) > Tolerances.Coefficient ? duals[i] : 0) != 0)
                tight[i].AddTo(reduced, -duals[i]);
        }

        foreach (var j in basic)
        {
            if (!(Math.Abs(reduced[j]) <= Tolerances.Solver))
                return false;
        }

        return true;
    }

    private bool PlaceColumns(LinearProgram program)
    {
        var (value, reduced, lower, upper) = (program.Value, program.ReducedCost, program.Lower, program.Upper);
        for (var j = 0; j < value.Length; j++)
        {
            if (!double.IsFinite(value[j] = IsAtUpper(reduced[j], columns[j]) ? upper[j] : lower[j]))
                value[j] = Math.Abs(reduced[j]) <= Tolerances.Solver ? program.Rest(j) : double.NaN;
            if (!(value[j] >= lower[j] && value[j] <= upper[j]))
                return false;
        }

        return true;
    }

    private bool PlaceBasic(LinearProgram program, ReadOnlySpan<Row> tight, ReadOnlySpan<double> duals, Span<double> targets)
    {
        Span<double> lacking = stackalloc double[basic.Length];
        foreach (var j in basic)
            program.Value[j] = 0;
        for (var i = 0; i < tight.Length; i++)
            lacking[i] = (targets[i] = IsAtUpper(duals[i], sides[i]) ? tight[i].Upper : tight[i].Lower) - tight[i].Dot(program.Value);
        for (var k = 0; k < basic.Length; k++)
        {
            if (!double.IsFinite(program.Value[basic[k]] = Vectors.Dot(Inverse(k), lacking)))
                return false;
        }

        // Where many orders bid the same, the prices come round far more often than the one among them that is basic.
        var (reduced, lower, upper) = (program.ReducedCost, program.Lower, program.Upper);
        var outside = FirstOutside(program);
        for (var j = 0; j < columns.Length && outside >= 0; j++)
        {
            if (Math.Abs(reduced[j]) <= Tolerances.Solver && columns[j] != Standing.Basic && lower[j] < upper[j]
                && TakeUp(program, tight, j, outside))
                outside = FirstOutside(program);
        }

        return outside < 0;
    }

    private ReadOnlySpan<double> Inverse(int k) => inverse.AsSpan(k * basic.Length, basic.Length);

    /// <summary>The first basic column that is not within its bounds, or −1.</summary>
    private int FirstOutside(LinearProgram program)
    {
        for (var k = 0; k < basic.Length; k++)
        {
            var j = basic[k];
            if (program.Value[j] < program.Lower[j] - Tolerances.Snap || program.Value[j] > program.Upper[j] + Tolerances.Snap)
                return k;
        }

        return -1;
    }

    /// <summary>Moves a tied column to bring a basic one towards its bounds, as far as the others allow. False if it cannot.</summary>
    private bool TakeUp(LinearProgram program, ReadOnlySpan<Row> tight, int tied, int outside)
    {
        Span<double> entries = stackalloc double[basic.Length];
        Span<double> rates = stackalloc double[basic.Length];
        var (value, lower, upper, over) = (program.Value, program.Lower, program.Upper, basic[outside]);
        for (var i = 0; i < entries.Length; i++)
            entries[i] = -tight[i][tied];
        if (Vectors.Dot(Inverse(outside), entries) is var rate && Math.Abs(rate) < LeastPivot)
            return false;
        var wanted = (double.MinNative(double.MaxNative(value[over], lower[over]), upper[over]) - value[over]) / rate;
        var step = Math.Clamp(value[tied] + wanted, lower[tied], upper[tied]) - value[tied];
        for (var k = 0; k < basic.Length && step != 0; k++)
        {
            var (j, move) = (basic[k], step * (rates[k] = Vectors.Dot(Inverse(k), entries)));
            var room = double.MaxNative(move > 0 ? upper[j] - value[j] : value[j] - lower[j], 0);
            step *= Math.Abs(move) > room + Tolerances.Coefficient ? room / Math.Abs(move) : 1;
        }

        if (step == 0)
            return false;
        value[tied] = Math.Clamp(value[tied] + step, lower[tied], upper[tied]);
        for (var k = 0; k < basic.Length; k++)
            value[basic[k]] += step * rates[k];
        return true;
    }
}
