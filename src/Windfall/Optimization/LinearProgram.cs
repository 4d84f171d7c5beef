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

    // The solver's columns, in its order.
    private readonly ColumnSet awake = new(columnCount);

    // By column, where it was guessed to stand.
    private readonly Standing?[] guessed = new Standing?[columnCount];
    private readonly double[] resting = new double[columnCount];
    private readonly double[] sentCost = new double[columnCount];
    private readonly ColumnSet waking = new(columnCount);
    private readonly SparseRows byRow = new();
    private readonly SparseRows byColumn = new();
    private double[] first = [];
    private double[] second = [];
    private int[] statuses = [];
    private readonly Dictionary<Row, Row> replaced = [];
    private Highs? solver;
    private Shortcut? shortcut;
    private int sentRows;
    private bool hasGuess;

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

    public double Objective => TensorPrimitives.Dot<double>(Cost, Value);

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
        if (solver is not null && shelf is not null)
            shelf.Return(solver);
        else
            solver?.Dispose();
        shortcut?.Restart();
        (solver, hasGuess, HasProposal, TookProposal) = (null, false, false, false);
        Array.Clear(guessed);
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
        if (solver is null || sentRows == 0)
            return;

        // HiGHS changes a matrix only entry by entry, which is far slower than sending all rows again.
        var (columns, rows) = (new int[awake.Count], new int[Rows.Count]);
        Array.Fill(rows, (int)Standing.Basic);
        solver.GetBasis(columns, rows);
        solver.DeleteRows(sentRows);
        sentRows = 0;
        SendNewRows(solver);
        solver.SetBasis(columns, rows);
    }

    /// <summary>After a restart, tells the first solve where a column may end. Each row's standing then counts as a guess too.</summary>
    public void Guess(int column, Standing standing)
    {
        var sleeps = standing is Standing.Lower or Standing.Upper && (Dormant[column] || Lower[column] == Upper[column]);
        guessed[column] = !sleeps ? standing : standing == Standing.Lower ? Standing.DormantAtLower : Standing.DormantAtUpper;
        hasGuess = true;
    }

    /// <summary>Returns the columns' standing in the solver, and enters the rows'. A row that came since is basic.</summary>
    public Standing[] ReadBasis()
    {
        if (statuses.Length < awake.Count + sentRows)
            statuses = new int[awake.Count + (2 * sentRows)];
        var columns = statuses.AsSpan(0, awake.Count);
        var rows = statuses.AsSpan(awake.Count, sentRows);
        solver!.GetBasis(columns, rows);
        static Standing Of(int status) => status is (int)Standing.Basic or (int)Standing.Upper ? (Standing)status : Standing.Lower;
        var (all, lower) = (new Standing[columnCount], Lower);
        for (var j = 0; j < all.Length; j++)
            all[j] = resting[j] > lower[j] ? Standing.Upper : Standing.Lower;
        for (var i = 0; i < columns.Length; i++)
            all[awake[i]] = Of(columns[i]);
        for (var i = 0; i < Rows.Count; i++)
            Rows[i].Standing = i < sentRows ? Of(rows[i]) : Standing.Basic;
        return all;
    }

    /// <summary>Changes one entry of a row, which need not be in the program yet.</summary>
    public void Change(Row row, int column, double value)
    {
        value = Math.Abs(value) > Tolerances.Coefficient ? value : 0;
        if (row[column] == value)
            return;
        row.Set(column, value);
        var isSent = solver is not null && (uint)row.Position < (uint)sentRows && Rows[row.Position] == row;
        if (isSent && awake.Positions[column] is >= 0 and var position)
            solver!.SetEntry(row.Position, position, value);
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
        solver ??= Start();
        bool feasible;
        while (WakeColumns(solver, feasible = SolveAwake(solver)))
        {
            // Each run of a long program costs much before its first step, so rows need not wait until no column is left to wake.
            if (feasible && watch is not null)
                addViolated?.Invoke();
        }

        if (feasible)
            shortcut?.Learn();
        return feasible;
    }

    private Highs Start()
    {
        var highs = shelf?.TakeSolver() ?? new Highs(watch);
        highs.Tune(watch is not null && columnCount <= MostForDevex ? Tuning.Middling : shortcut is null ? Tuning.Plain : Tuning.Brief);
        sentRows = 0;
        awake.Clear();
        for (var column = 0; column < columnCount; column++)
        {
            // HiGHS does not solve a model with no column.
            if ((guessed[column] is { } standing ? standing <= Standing.Upper : !Dormant[column]) || column == 0)
                waking.Add(column);
        }

        Wake(highs);
        return highs;
    }

    private bool SolveAwake(Highs highs)
    {
        if (sentRows < Rows.Count)
            SendNewRows(highs);
        if (first.Length < Math.Max(columnCount, Rows.Count))
            (first, second) = (new double[columnCount + (2 * Rows.Count)], new double[columnCount + (2 * Rows.Count)]);

        SendColumns(highs);
        SendRowBounds(highs);
        if (hasGuess)
            SendGuess(highs);
        if (!highs.Solve(first, second))
            return false;

        resting.CopyTo(Value, 0);
        for (var i = 0; i < awake.Count; i++)
            SetValue(awake[i], first[i]);
        for (var i = 0; i < Rows.Count; i++)
            Rows[i].Dual = second[i];
        Optimality.Price(this);
        return true;
    }

    private void SendGuess(Highs highs)
    {
        var columns = new int[awake.Count];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = (int)(guessed[awake[i]] is { } standing and <= Standing.Upper ? standing : Standing.Lower);
        highs.SetBasis(columns, [.. Rows.Select(row => (int)row.Standing)]);
        hasGuess = false;
    }

    private void SendColumns(Highs highs)
    {
        var (costChanged, lower, upper, cost, low, high, sent) = (false, Lower, Upper, Cost, first, second, sentCost);
        var members = awake.Members;
        for (var i = 0; i < members.Length; i++)
        {
            var column = members[i];
            (low[i], high[i]) = (lower[column], upper[column]);
            costChanged |= sent[i] != cost[column];
            sent[i] = cost[column];
        }

        highs.SetColumnBounds(first.AsSpan(0, awake.Count), second.AsSpan(0, awake.Count));
        if (costChanged)
            highs.SetCosts(sentCost.AsSpan(0, awake.Count));
    }

    private void SendRowBounds(Highs highs)
    {
        var positions = awake.Positions;
        for (var column = 0; column < positions.Length; column++)
        {
            resting[column] = positions[column] >= 0 ? 0
                : guessed[column] == Standing.DormantAtLower && double.IsFinite(Lower[column]) ? Lower[column]
                : guessed[column] == Standing.DormantAtUpper && double.IsFinite(Upper[column]) ? Upper[column]
                : Rest(column);
        }

        for (var i = 0; i < Rows.Count; i++)
        {
            var taken = Rows[i].Dot(resting);
            (first[i], second[i]) = (Rows[i].Lower - taken, Rows[i].Upper - taken);
        }

        highs.SetRowBounds(first.AsSpan(0, Rows.Count), second.AsSpan(0, Rows.Count));
    }

    private bool WakeColumns(Highs highs, bool feasible)
    {
        for (var column = 0; column < columnCount; column++)
        {
            if (awake.Positions[column] >= 0 || Lower[column] == Upper[column])
                continue;
            var pays = (ReducedCost[column] < -Tolerances.Solver && Value[column] < Upper[column])
                || (ReducedCost[column] > Tolerances.Solver && Value[column] > Lower[column]);
            if (pays || !feasible)
                waking.Add(column);
        }

        var any = waking.Count > 0;
        if (any)
            Wake(highs);
        return any;
    }

    private void Wake(Highs highs)
    {
        byRow.Clear();
        for (var i = 0; i < sentRows; i++)
        {
            foreach (var (index, value) in Rows[i].Among(waking))
                byRow.Add(index, value);
            byRow.EndRow();
        }

        byColumn.Transpose(byRow, waking.Count);
        highs.AddColumns(byColumn);
        foreach (var column in waking)
        {
            sentCost[awake.Count] = 0;
            awake.Add(column);
        }

        waking.Clear();
    }

    private void SendNewRows(Highs highs)
    {
        byRow.Clear();
        for (; sentRows < Rows.Count; sentRows++)
        {
            Rows[sentRows].Position = sentRows;
            foreach (var (position, value) in Rows[sentRows].Among(awake))
                byRow.Add(position, value);
            byRow.EndRow();
        }

        highs.AddRows(byRow);
    }
}
