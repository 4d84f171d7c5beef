using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>
/// Bases and solvers that outlive their programs, for a run of small studies that differ in little but bounds. For one thread at a time.
/// </summary>
internal sealed class BasisShelf : IDisposable
{
    private readonly Dictionary<(int, long), KnownBases> shapes = [];

    // To set a solver up takes as long as several solves.
    private readonly Stack<Highs> spare = [];

    public KnownBases For(LinearProgram program) =>
        CollectionsMarshal.GetValueRefOrAddDefault(shapes, (program.ColumnCount, program.Rows[0].Fingerprint()), out _) ??=
            new(program.ColumnCount);

    /// <summary>One with no model.</summary>
    public Highs TakeSolver() => spare.TryPop(out var solver) ? solver : new();

    public void Return(Highs solver)
    {
        solver.Clear();
        spare.Push(solver);
    }

    public void Dispose()
    {
        while (spare.TryPop(out var solver))
            solver.Dispose();
    }
}
