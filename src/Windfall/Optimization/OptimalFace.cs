namespace Windfall.Optimization;

/// <summary>Picks one among all optimal solutions of a solved <see cref="LinearProgram"/>. A long one is cut into parts first.</summary>
internal sealed class OptimalFace(LinearProgram program)
{
    // A part of a long program goes to the dense method only up to this size.
    private const int DenseColumns = 16;

    // A snapshot counts as long only beyond this.
    private const int DenseRows = 32;
    private readonly DenseFace dense = new(program);
    private readonly QuadraticProgram sparse = new() { Watch = program.Watch };
    private readonly FaceParts parts = new(program);

    // By free column, whether it is about to be held.
    private readonly bool[] settled = new bool[program.ColumnCount];
    private readonly ColumnSet free = new(program.ColumnCount);
    private readonly ColumnSet part = new(program.ColumnCount);
    private readonly List<Row> held = [];
    private double[] spread = [];
    private double[]? centre;

    /// <summary>False if, since <see cref="Open"/>, a part ran out of steps and was left as it was.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether the last <see cref="Minimise"/> found that no column with a spread could move. False proves nothing.</summary>
    public bool FoundNoChoice { get; private set; }

    /// <summary>The columns that may still move, in rising order. No others' spreads and costs are read.</summary>
    public ReadOnlySpan<int> Free => free.Members;

    /// <summary>Starts on the whole face: every column with a range and no reduced cost may move.</summary>
    public void Open()
    {
        IsSettled = true;
        held.ForEach(row => row.IsHeld = false);
        held.Clear();
        free.Clear();
        var (reduced, lower, upper) = (program.ReducedCost, program.Lower, program.Upper);
        for (var j = 0; j < reduced.Length; j++)
        {
            if (Math.Abs(reduced[j]) > Tolerances.Dual || upper[j] - lower[j] <= Tolerances.Snap)
                continue;
            free.Add(j);
            settled[j] = false;
        }
    }

    /// <summary>Holds the columns that have a spread at their present values.</summary>
    public void Hold(double[] spreads)
    {
        foreach (var j in free.Members)
            settled[j] |= spreads[j] > 0;
        free.Remove(settled);
    }

    /// <summary>
    /// Narrows the face to where a second cost is least. Each column's is least at rest. Returns whether anything moved.
    /// </summary>
    public bool MinimiseCost(double[] costs)
    {
        bool IsCheapest(int j) => costs[j] == 0 || program.Value[j] == program.Rest(j);
        var isLeast = true;
        foreach (var j in free.Members)
            isLeast &= IsCheapest(j);
        if (isLeast)
        {
            HoldCostly(free.Members, costs);
            free.Remove(settled);
            return false;
        }

        List<int> costly = [];
        List<Row> rows = [];
        foreach (var found in parts.Find(free))
        {
            if (found.Columns.TrueForAll(IsCheapest))
            {
                HoldCostly([.. found.Columns], costs);
                continue;
            }

            costly.AddRange(found.Columns);
            rows.AddRange(found.Rows);
        }

        if (costly.Count > 0)
            MinimiseLinear(costly, rows, costs);
        free.Remove(settled);
        return costly.Count > 0;
    }

    /// <summary>
    /// Minimises Σ (x − x₀)² / spread over the columns with a spread, and holds them there. Returns whether anything moved.
    /// </summary>
    /// <param name="centres">By column, x₀. Without them it is the point of the range nearest zero.</param>
    public bool Minimise(double[] spreads, double[]? centres = null)
    {
        (spread, centre) = (spreads, centres);
        var any = false;
        foreach (var j in free.Members)
            any |= IsOffCentre(j);
        var isWhole = any && program.Watch is null && !IsLargeAndSparse();
        var moved = isWhole ? MinimiseDense(free, program.Rows) ?? MinimiseSparse(free, program.Rows) : any && MinimiseParts();
        FoundNoChoice = isWhole && dense.FoundNoChoice;
        Hold(spreads);
        return moved;
    }

    private bool MinimiseParts()
    {
        var moved = false;
        foreach (var (members, rows) in parts.Find(free))
        {
            part.Clear();
            members.ForEach(part.Add);
            if (members.Exists(IsOffCentre))
                moved |= MinimisePart(rows);
        }

        // What the binding rows pin down now they pin down for the later rules too.
        foreach (var j in free.Members)
            settled[j] |= !parts.CanMove(j);
        return moved;
    }

    private void HoldCostly(ReadOnlySpan<int> members, double[] costs)
    {
        foreach (var j in members)
            settled[j] |= costs[j] != 0;
    }

    /// <summary>The variables are the columns' moves from where they are.</summary>
    private void MinimiseLinear(List<int> members, List<Row> rows, double[] costs)
    {
        part.Clear();
        members.Sort();
        members.ForEach(part.Add);
        using var moves = new LinearProgram(members.Count, program.Watch);
        var largest = members.Max(j => Math.Abs(costs[j]));
        foreach (var (i, j) in members.Index())
        {
            (moves.Lower[i], moves.Upper[i]) = (program.Lower[j] - program.Value[j], program.Upper[j] - program.Value[j]);
            moves.Cost[i] = costs[j] / largest;
        }

        List<(int, double)> entries = [];
        foreach (var row in rows)
        {
            entries.Clear();
            foreach (var (i, value) in row.Among(part))
                entries.Add((i, value));
            var (fall, rise) = row.Room(program.Value);
            moves.Rows.Add(new Row([.. entries]) { Lower = -fall, Upper = rise });
        }

        if (!moves.Solve())
        {
            IsSettled = false;
            return;
        }

        foreach (var (i, j) in members.Index())
        {
            program.SetValue(j, program.Value[j] + moves.Value[i]);
            settled[j] = Math.Abs(moves.ReducedCost[i]) > Tolerances.Dual;
        }

        held.AddRange(rows.Where((_, i) => moves.Rows[i].Binds));
        held.ForEach(row => row.IsHeld = true);
    }

    /// <summary>As with many zones that trade over borders or links. The dense method would take the cube of their number.</summary>
    private bool IsLargeAndSparse() => program.Rows.Count > DenseRows && free.Count > DenseRows
        && program.Rows.Sum(row => (long)row.Length) * 8 < (long)program.Rows.Count * program.ColumnCount;

    private bool MinimisePart(List<Row> rows)
    {
        if (part.Count <= (program.Watch is null ? DenseRows : DenseColumns))
            return MinimiseDense(part, rows) ?? MinimiseSparse(part, rows);
        var wasSettled = IsSettled;
        if (MinimiseSparse(part, rows))
            return true;

        // A snapshot has no budget to keep to.
        if (program.Watch is not null || MinimiseDense(part, rows) is not { } moved)
            return false;
        IsSettled = wasSettled;
        return moved;
    }

    private bool IsOffCentre(int j) => spread[j] > 0 && program.Value[j] != Centre(j);

    private double Centre(int j) => centre?[j] ?? program.Rest(j);

    private bool? MinimiseDense(ColumnSet members, List<Row> rows) => dense.Minimise(members, rows, spread, centre, settled);

    /// <summary>The variables are the columns' moves from where they are.</summary>
    private bool MinimiseSparse(ColumnSet members, List<Row> rows)
    {
        sparse.Begin(members.Count + rows.Count);
        foreach (var j in members)
        {
            var (value, weight) = (program.Value[j], spread[j] > 0 ? 1 / spread[j] : 0);
            sparse.Add(weight, weight * (value - Centre(j)), program.Lower[j] - value, program.Upper[j] - value);
        }

        foreach (var row in rows)
            AddSparseRow(row, members);
        if (!sparse.Minimise())
            return IsSettled = false;
        for (var i = 0; i < members.Count; i++)
            program.SetValue(members[i], program.Value[members[i]] + sparse.Value[i]);
        return true;
    }

    private void AddSparseRow(Row row, ColumnSet members)
    {
        double least = 0, most = 0;
        foreach (var (i, value) in row.Among(members))
        {
            var (low, high) = (value * sparse.Lower[i], value * sparse.Upper[i]);
            (least, most) = (least + Math.Min(low, high), most + Math.Max(low, high));
        }

        // A limit that the columns cannot reach is left out.
        var (fall, rise) = row.Room(program.Value);
        if (least >= -fall && most <= rise)
            return;
        foreach (var (i, value) in row.Among(members))
            sparse.Rows.Add(i, value);
        if (fall + rise > Tolerances.Snap)
            sparse.Rows.Add(sparse.Add(0, 0, -fall, rise), -1);
        sparse.Rows.EndRow();
    }
}
