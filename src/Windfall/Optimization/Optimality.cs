using System.Runtime.CompilerServices;

namespace Windfall.Optimization;

/// <summary>The conditions under which the values and the rows' duals that stand in a program are an optimum.</summary>
internal static class Optimality
{
    /// <summary>Enters the reduced costs that follow from the rows' duals.</summary>
    public static void Price(LinearProgram program)
    {
        program.Cost.CopyTo(program.ReducedCost, 0);
        foreach (var row in program.Rows)
        {
            if (row.Dual != 0)
                row.AddTo(program.ReducedCost, -row.Dual);
        }
    }

    /// <summary>Enters them, and tells whether everything is within its bounds, and at the one that its dual's sign asks for.</summary>
    public static bool Holds(LinearProgram program)
    {
        Price(program);
        var (value, lower, upper, reduced) = (program.Value, program.Lower, program.Upper, program.ReducedCost);
        for (var j = 0; j < value.Length; j++)
        {
            if (!Fits(value[j], lower[j], upper[j], reduced[j]))
                return false;
        }

        foreach (var row in program.Rows)
        {
            if (!Fits(row.Dot(value), row.Lower, row.Upper, row.Dual))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Fits(double value, double lower, double upper, double dual) =>
        (value - lower >= -Tolerances.Solver) & (upper - value >= -Tolerances.Solver)
        & ((dual <= Tolerances.Solver) | (value - lower <= Tolerances.Solver))
        & ((dual >= -Tolerances.Solver) | (upper - value <= Tolerances.Solver));
}
