using System.Numerics.Tensors;

namespace Windfall.Optimization;

/// <summary>
/// The master problem of Kelley's method (1960): minimises a linear cost plus a sum of functions over a box from zero, each function being
/// known only through planes below it.
/// </summary>
internal sealed class CuttingPlanes : IDisposable
{
    private readonly LinearProgram program;
    private readonly OptimalFace face;
    private readonly int size;

    // Each function is held relative to its first value, which keeps the solver's absolute tolerances meaningful.
    private readonly double?[] offset;

    public CuttingPlanes(double[] cost, double[] limit, int functionCount, BasisShelf? shelf = null)
    {
        size = cost.Length;
        program = new LinearProgram(size + functionCount, shelf: shelf);
        face = new OptimalFace(program);
        offset = new double?[functionCount];
        cost.CopyTo(program.Cost, 0);
        limit.CopyTo(program.Upper, 0);
        for (var column = size; column < program.ColumnCount; column++)
            (program.Cost[column], program.Lower[column], program.Upper[column]) = (1, double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>The least total that the planes allow, after <see cref="Solve"/>.</summary>
    public double Bound => program.Objective + offset.Sum(value => value ?? 0);

    /// <summary>What the planes make of a function at the last solution.</summary>
    public double Estimate(int function) =>
        offset[function] is { } known ? known + program.Value[size + function] : double.NegativeInfinity;

    public void AddPlane(int function, ReadOnlySpan<double> point, double value, ReadOnlySpan<double> slope)
    {
        var entries = new double[program.ColumnCount];
        for (var i = 0; i < size; i++)
            entries[i] = Math.Abs(slope[i]) > Tolerances.Dual ? -slope[i] : 0;
        entries[size + function] = 1;
        var height = value - (offset[function] ??= value) + (size == 0 ? 0 : TensorPrimitives.Dot(entries.AsSpan(0, size), point));
        program.Rows.Add(new Row(0, entries) { Lower = height, Upper = double.PositiveInfinity });
    }

    /// <summary>Returns the lowest point. Every function needs a plane first.</summary>
    /// <param name="ties">Spreads by variable. Among lowest points, Σ x² / spread is minimised for each in turn.</param>
    public double[] Solve(params double[][] ties)
    {
        if (!program.Solve())
            throw new SolverException("HiGHS found no answer to the investment problem. Look for extremely large or small costs.");
        face.Open();
        foreach (var spread in ties)
            face.Minimise([.. spread, .. new double[offset.Length]]);
        return program.Value[..size];
    }

    /// <summary>The slope of the functions' sum along a variable, as the duals of the last solution mix the planes.</summary>
    public double Slope(int variable) => program.ReducedCost[variable] - program.Cost[variable];

    public void Dispose() => program.Dispose();
}
