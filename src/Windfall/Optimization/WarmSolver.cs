namespace Windfall.Optimization;

/// <summary>
/// Keeps a solver in step with a <see cref="LinearProgram"/>, from a cold start on. The solver gets only the columns that are awake. The
/// others rest at a bound, and what they add to the rows is taken from the rows' bounds.
/// </summary>
internal sealed class WarmSolver(LinearProgram program, BasisShelf? shelf)
{
    // The solver's columns, in its order.
    private readonly ColumnSet awake = new(program.ColumnCount);
    private readonly ColumnSet waking = new(program.ColumnCount);
    private readonly double[] sentCost = new double[program.ColumnCount];
    private readonly SparseRows byRow = new();
    private readonly SparseRows byColumn = new();
    private double[] first = [];
    private double[] second = [];
    private int[] statuses = [];
    private Highs? highs;

    // Only for brief runs, of which there are many.
    private IdleColumns? idle;
    private int sentRows;
    private bool hasGuess;

    public bool IsStarted => highs is not null;

    private List<Row> Rows => program.Rows;

    private RestingColumns Resting => field ??= new(program, awake);

    /// <summary>Enters an optimal vertex and its duals. False if nothing is feasible.</summary>
    /// <param name="beforeRerun">Called when the values are feasible but columns have woken. It may add rows.</param>
    public bool Solve(Tuning tuning, Func<bool>? beforeRerun)
    {
        var solver = highs ??= Start(tuning);
        if (idle?.Find(awake.Members) == true)
            TakeOut(solver, idle);
        bool feasible;
        while (WakeColumns(solver, feasible = SolveAwake(solver)))
        {
            if (feasible)
                beforeRerun?.Invoke();
        }

        if (feasible)
            idle?.Note(awake.Members, program.ReducedCost);
        return feasible;
    }

    /// <summary>Frees the solver, and forgets any guess.</summary>
    public void Restart()
    {
        if (highs is not null && shelf is not null)
            shelf.Return(highs);
        else
            highs?.Dispose();
        (highs, hasGuess) = (null, false);
        Resting.ForgetGuesses();
    }

    /// <summary>Sends all rows again, as some are others now. The basis stays.</summary>
    public void ResendRows()
    {
        if (highs is null || sentRows == 0)
            return;

        // HiGHS changes a matrix only entry by entry, which is far slower.
        var (columns, rows) = (new int[awake.Count], new int[Rows.Count]);
        Array.Fill(rows, (int)Standing.Basic);
        highs.GetBasis(columns, rows);
        highs.DeleteRows(sentRows);
        sentRows = 0;
        SendNewRows(highs);
        highs.SetBasis(columns, rows);
    }

    public void SendEntry(Row row, int column, double value)
    {
        var isSent = highs is not null && (uint)row.Position < (uint)sentRows && Rows[row.Position] == row;
        if (isSent && awake.Positions[column] is >= 0 and var position)
            highs!.SetEntry(row.Position, position, value);
    }

    public void Guess(int column, Standing standing)
    {
        Resting.Guess(column, standing);
        hasGuess = true;
    }

    public Standing[] ReadBasis()
    {
        if (statuses.Length < awake.Count + sentRows)
            statuses = new int[awake.Count + (2 * sentRows)];
        var columns = statuses.AsSpan(0, awake.Count);
        var rows = statuses.AsSpan(awake.Count, sentRows);
        highs!.GetBasis(columns, rows);
        static Standing Of(int status) => status is (int)Standing.Basic or (int)Standing.Upper ? (Standing)status : Standing.Lower;
        var (all, lower, resting) = (new Standing[program.ColumnCount], program.Lower, Resting.Value);
        for (var j = 0; j < all.Length; j++)
            all[j] = resting[j] > lower[j] ? Standing.Upper : Standing.Lower;
        for (var i = 0; i < columns.Length; i++)
            all[awake[i]] = Of(columns[i]);
        for (var i = 0; i < Rows.Count; i++)
            Rows[i].Standing = i < sentRows ? Of(rows[i]) : Standing.Basic;
        return all;
    }

    private Highs Start(Tuning tuning)
    {
        var solver = shelf?.TakeSolver() ?? new Highs(program.Watch);
        solver.Tune(tuning);
        sentRows = 0;
        awake.Clear();
        idle = tuning == Tuning.Brief ? idle ?? new(program.ColumnCount) : null;
        idle?.Restart();
        for (var column = 0; column < program.ColumnCount; column++)
        {
            // HiGHS does not solve a model with no column.
            if (Resting.StartsAwake(column) || column == 0)
                waking.Add(column);
        }

        Wake(solver);
        return solver;
    }

    private bool SolveAwake(Highs solver)
    {
        if (sentRows < Rows.Count)
            SendNewRows(solver);
        if (first.Length < Math.Max(program.ColumnCount, Rows.Count))
            (first, second) = (new double[program.ColumnCount + (2 * Rows.Count)], new double[program.ColumnCount + (2 * Rows.Count)]);

        SendColumns(solver);
        SendRowBounds(solver);
        if (hasGuess)
            SendGuess(solver);
        if (!solver.Solve(first, second))
            return false;

        Resting.Value.CopyTo(program.Value, 0);
        var members = awake.Members;
        for (var i = 0; i < members.Length; i++)
            program.SetValue(members[i], first[i]);
        for (var i = 0; i < Rows.Count; i++)
            Rows[i].Dual = second[i];
        Optimality.Price(program);
        return true;
    }

    private void SendGuess(Highs solver)
    {
        var columns = new int[awake.Count];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = (int)Resting.StartOf(awake[i]);
        solver.SetBasis(columns, [.. Rows.Select(row => (int)row.Standing)]);
        hasGuess = false;
    }

    private void SendColumns(Highs solver)
    {
        var (costChanged, lower, upper, cost) = (false, program.Lower, program.Upper, program.Cost);
        var members = awake.Members;
        for (var i = 0; i < members.Length; i++)
        {
            var column = members[i];
            (first[i], second[i]) = (lower[column], upper[column]);
            costChanged |= sentCost[i] != cost[column];
            sentCost[i] = cost[column];
        }

        solver.SetColumnBounds(first.AsSpan(0, awake.Count), second.AsSpan(0, awake.Count));
        if (costChanged)
            solver.SetCosts(sentCost.AsSpan(0, awake.Count));
    }

    private void SendRowBounds(Highs solver)
    {
        Resting.Update();
        for (var i = 0; i < Rows.Count; i++)
        {
            var taken = Rows[i].Dot(Resting.Value);
            (first[i], second[i]) = (Rows[i].Lower - taken, Rows[i].Upper - taken);
        }

        solver.SetRowBounds(first.AsSpan(0, Rows.Count), second.AsSpan(0, Rows.Count));
    }

    private bool WakeColumns(Highs solver, bool feasible)
    {
        if (feasible)
            Resting.FindPaying(waking);
        else
            Resting.FindHelping(second.AsSpan(0, idle is not null && solver.TryGetRay(second) ? sentRows : 0), waking);
        var any = waking.Count > 0;
        if (any)
            Wake(solver);
        return any;
    }

    private void Wake(Highs solver)
    {
        byRow.Clear();
        for (var i = 0; i < sentRows; i++)
        {
            foreach (var (index, value) in Rows[i].Among(waking))
                byRow.Add(index, value);
            byRow.EndRow();
        }

        byColumn.Transpose(byRow, waking.Count);
        solver.AddColumns(byColumn);
        foreach (var column in waking)
        {
            sentCost[awake.Count] = 0;
            awake.Add(column);
            idle?.Forget(column);
        }

        waking.Clear();
    }

    private void TakeOut(Highs solver, IdleColumns found)
    {
        var (mask, kept) = (new int[awake.Count], 0);
        for (var i = 0; i < mask.Length; i++)
        {
            if (!found.IsIdle[awake[i]])
            {
                sentCost[kept++] = sentCost[i];
                continue;
            }

            mask[i] = 1;
            Resting.RestAt(awake[i], found.IsAtUpper(awake[i]));
        }

        solver.DeleteColumns(mask);
        awake.Remove(found.IsIdle);
    }

    private void SendNewRows(Highs solver)
    {
        byRow.Clear();
        for (; sentRows < Rows.Count; sentRows++)
        {
            Rows[sentRows].Position = sentRows;
            foreach (var (position, value) in Rows[sentRows].Among(awake))
                byRow.Add(position, value);
            byRow.EndRow();
        }

        solver.AddRows(byRow);
    }
}
