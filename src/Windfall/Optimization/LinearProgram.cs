using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Windfall.Optimization;

/// <summary>
/// A minimisation with fixed columns and a growing list of rows, solved again and again as its bounds and costs change.
/// A <see cref="Dormant"/> column stays out of the solver, at the value of its range nearest zero, until it would lower the cost.
/// </summary>
/// <param name="watch">Given for a long program: a chain of loosely coupled periods.</param>
/// <param name="shelf">Given for one of many small programs that are alike.</param>
internal sealed class LinearProgram(int columnCount, Watch? watch = null, BasisShelf? shelf = null) : IDisposable
{
    private const int MostForDevex = 100_000;
    private readonly Dictionary<Row, Row> replaced = [];
    private Shortcut? shortcut;

    public int ColumnCount => columnCount;

    public Watch? Watch => watch;

    public double[] Lower { get; } = new double[columnCount];

    public double[] Upper { get; } = new double[columnCount];

    public double[] Cost { get; } = new double[columnCount];

    /// <summary>Columns that are fixed or seldom used. Marking them changes the speed and no result.</summary>
    public bool[] Dormant { get; } = new bool[columnCount];

    /// <summary>Add to it freely; remove rows only together with <see cref="Restart"/>.</summary>
    public List<Row> Rows { get; } = [];

    public double[] Value { get; } = new double[columnCount];

    public double[] ReducedCost { get; } = new double[columnCount];

    /// <summary>Whether the values and the rows' duals are a guess at the optimum, which the next solve is to check first.</summary>
    public bool HasProposal { get; set; }

    /// <summary>Whether the last solve did without the solver.</summary>
    public bool SparedSolver { get; private set; }

    /// <summary>Whether it took the proposal as it was.</summary>
    public bool TookProposal { get; private set; }

    /// <summary>Whether the solver has run since the last restart, as <see cref="ReadBasis"/> needs.</summary>
    public bool HasBasis => Solver.IsStarted;

    public double Objective => TensorPrimitives.Dot<double>(Cost, Value);

    private WarmSolver Solver => field ??= new(this, shelf);

    /// <summary>For a small program whose bounds come round again. It changes the speed and no result.</summary>
    public void ReuseBases() => shortcut = columnCount <= KnownBases.MostColumns ? new(this, shelf) : null;

    /// <summary>Finds an optimum and its duals. False if nothing is feasible.</summary>
    /// <param name="addViolated">Adds rows that the values violate, and returns whether there were any. It must run out of them.</param>
    public bool Solve(Func<bool>? addViolated = null)
    {
        if (replaced.Count > 0)
            ReplaceRows();
        while (true)
        {
            (TookProposal, HasProposal) = (HasProposal && Optimality.Holds(this), false);
            SparedSolver = TookProposal || shortcut?.TrySolve() == true;
            if (!SparedSolver && !RunSolver(addViolated))
                return false;
            if (addViolated?.Invoke() != true)
                return true;
        }
    }

    /// <summary>Forgets the basis and the woken columns, so that what follows does not depend on what went before.</summary>
    public void Restart()
    {
        Solver.Restart();
        shortcut?.Restart();
        (HasProposal, TookProposal) = (false, false);
        ReplaceRows();
    }

    /// <summary>Puts a row in another's place at the next solve, which starts from the old basis. Returns the new row.</summary>
    public Row Replace(Row old, Row row) => replaced[old] = row;

    /// <summary>Does that at once.</summary>
    public void ReplaceRows()
    {
        for (var i = 0; i < Rows.Count && replaced.Count > 0; i++)
        {
            while (replaced.Remove(Rows[i], out var row))
                Rows[i] = row;
        }

        replaced.Clear();
        Solver.ResendRows();
    }

    /// <summary>
    /// Tells the next solve where a column may end, and after a restart whether it sleeps. Each row's standing then counts as a guess too.
    /// </summary>
    public void Guess(int column, Standing standing) => Solver.Guess(column, standing);

    /// <summary>Returns the columns' standing in the solver, and enters the rows'. A row that came since is basic.</summary>
    public Standing[] ReadBasis() => Solver.ReadBasis();

    /// <summary>Changes one entry of a row, which need not be in the program yet.</summary>
    public void Change(Row row, int column, double value)
    {
        value = Math.Abs(value) > Tolerances.Coefficient ? value : 0;
        if (row[column] == value)
            return;
        row.Set(column, value);
        Solver.SendEntry(row, column, value);
    }

    /// <summary>Puts a column at a value, cleaned of noise around its bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetValue(int column, double value) =>
        Value[column] = value <= Lower[column] + Tolerances.Snap ? Lower[column]
            : value >= Upper[column] - Tolerances.Snap ? Upper[column]
            : value;

    /// <summary>The point of a column's range nearest zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rest(int column) => Lower[column] > 0 ? Lower[column] : Upper[column] < 0 ? Upper[column] : 0;

    public void Dispose() => Restart();

    private bool RunSolver(Func<bool>? addViolated)
    {
        var tuning = watch is not null && columnCount <= MostForDevex ? Tuning.Middling : shortcut is null ? Tuning.Plain : Tuning.Brief;

        // Each run of a long program costs much before its first step, so rows need not wait until no column is left to wake.
        if (!Solver.Solve(tuning, watch is null ? null : addViolated))
            return false;
        shortcut?.Learn();
        return true;
    }
}
