namespace Windfall.Optimization;

/// <summary>
/// Moves the entries of a <see cref="DualFace"/> along some directions, to the least sum of squares of each stage in turn. Directions that
/// share no entry are searched apart: few of them densely, and many by a <see cref="QuadraticProgram"/>.
/// </summary>
/// <param name="watch">That of a long program.</param>
internal sealed class DualSearch(Watch? watch)
{
    private const byte LastStage = 3;
    private const int DenseDirections = 4;
    private readonly DualPart dense = new();
    private readonly QuadraticProgram sparse = new() { Watch = watch };
    private readonly NullSpace space = new();
    private readonly SparseSum sum = new();
    private readonly SparseRows local = new();
    private readonly SparseRows other = new();
    private readonly SparseRows equations = new();
    private readonly List<DualEntry> entries = [];

    // By entry, a number that a method keeps for it, and −1 between methods.
    private int[] mark = [];
    private byte[] stageOf = [];
    private Func<int, DualEntry> describe = null!;
    private Action<int, double> set = null!;

    /// <summary>False if a part ran out of steps.</summary>
    public bool Minimise(SparseRows directions, byte[] stages, Func<int, DualEntry> entryOf, Action<int, double> store)
    {
        (stageOf, describe, set) = (stages, entryOf, store);
        if (mark.Length < stages.Length)
            Array.Fill(mark = new int[stages.Length], -1);
        return Minimise(directions, 1);
    }

    private bool Minimise(SparseRows directions, byte from)
    {
        var settled = true;
        foreach (var members in Parts(directions))
        {
            var stage = FirstStage(directions, members, from);
            if (stage > LastStage || ((watch is null || members.Length <= DenseDirections) && MinimiseDense(directions, members, stage)))
                continue;
            Gather(directions, members);
            settled &= MinimiseSparse(stage);
            if (stage < LastStage)
                settled &= Minimise(Keeping(stage, directions, members), (byte)(stage + 1));
        }

        return settled;
    }

    private int[][] Parts(SparseRows directions)
    {
        var sets = new Partition(directions.Count);
        for (var direction = 0; direction < directions.Count; direction++)
        {
            foreach (var (entry, _) in directions[direction])
                sets.Join(mark[entry] < 0 ? mark[entry] = direction : mark[entry], direction);
        }

        for (var direction = 0; direction < directions.Count; direction++)
        {
            foreach (var (entry, _) in directions[direction])
                mark[entry] = -1;
        }

        return sets.Sets();
    }

    private byte FirstStage(SparseRows directions, int[] members, byte from)
    {
        var first = byte.MaxValue;
        foreach (var member in members)
        {
            foreach (var (entry, _) in directions[member])
                first = stageOf[entry] >= from ? Math.Min(first, stageOf[entry]) : first;
        }

        return first;
    }

    private bool MinimiseDense(SparseRows directions, int[] members, byte from)
    {
        dense.Load(directions, members, describe, mark);
        for (var stage = from; stage <= LastStage; stage++)
        {
            if (!dense.Minimise(stage))
                return false;
        }

        dense.Store(set);
        return true;
    }

    /// <summary>Lists a part's entries, and its directions by their positions in that list.</summary>
    private void Gather(SparseRows directions, int[] members)
    {
        entries.Clear();
        local.Clear();
        foreach (var member in members)
        {
            foreach (var (entry, value) in directions[member])
            {
                if (mark[entry] < 0)
                {
                    mark[entry] = entries.Count;
                    entries.Add(describe(entry));
                }

                local.Add(mark[entry], value);
            }

            local.EndRow();
        }

        entries.ForEach(entry => mark[entry.Entry] = -1);
    }

    /// <summary>
    /// Solves the problem's dual, which has a row for each direction, a free variable for each square and one from zero up for each sign.
    /// Its multipliers are the steps back along the directions.
    /// </summary>
    private bool MinimiseSparse(byte stage)
    {
        sparse.Begin(2 * entries.Count);
        var variables = entries.ConvertAll(e => (
            Square: e.Stage == stage
                ? sparse.Add(1 / (e.Emphasis * e.Emphasis), e.Value, double.NegativeInfinity, double.PositiveInfinity)
                : -1,
            Sign: e.Sign != 0 ? sparse.Add(0, Math.Max(e.Sign * e.Value, 0), 0, double.PositiveInfinity) : -1));
        List<int> used = [];
        for (var direction = 0; direction < local.Count; direction++)
        {
            var any = false;
            foreach (var (i, value) in local[direction])
            {
                sparse.Rows.Add(variables[i].Square, variables[i].Square < 0 ? 0 : value);
                sparse.Rows.Add(variables[i].Sign, entries[i].Sign * value);
                any |= variables[i] != (-1, -1);
            }

            if (!any)
                continue;
            sparse.Rows.EndRow();
            used.Add(direction);
        }

        if (!sparse.Minimise())
            return false;
        var values = entries.ConvertAll(entry => entry.Value);
        for (var row = 0; row < used.Count; row++)
        {
            foreach (var (i, value) in local[used[row]])
                values[i] -= sparse.Dual[row] * value;
        }

        for (var i = 0; i < entries.Count; i++)
            set(entries[i].Entry, values[i]);
        return true;
    }

    /// <summary>The combinations of the gathered directions that leave a stage's entries as they are.</summary>
    private SparseRows Keeping(byte stage, SparseRows directions, int[] members)
    {
        other.Transpose(local, entries.Count);
        equations.Clear();
        for (var i = 0; i < entries.Count; i++)
        {
            if (entries[i].Stage == stage)
                equations.AddRow(other[i]);
        }

        space.Find(equations, members.Length);
        space.Basis(other);
        var kept = new SparseRows();
        for (var combination = 0; combination < other.Count; combination++)
        {
            var largest = Term.Largest(other[combination]);
            foreach (var (member, share) in other[combination])
                sum.Add(directions[members[member]], share / largest);
            sum.MoveTo(kept, Tolerances.Rank);
        }

        return kept;
    }
}
