using System.Numerics.Tensors;

namespace Windfall.Optimization;

/// <summary>
/// The bases at which a small program has ended, to be tried before the solver is called. The duals of each give a lower bound on the cost
/// that is linear in the bounds, and only one with the highest can be optimal. So few need a try, however many are known. Not thread-safe.
/// </summary>
internal sealed class KnownBases(int columnCount)
{
    public const int MostColumns = 4000;
    private const int MostBases = 96;
    private const int MostTries = 6;

    // Stands in for an infinite bound in the ranking.
    private const double Far = 1e9;

    // By entry and basis, what the bound on the cost gains per unit. Entries are the lower and upper bounds of each column, then each row.
    private readonly List<double[]?> gains = [.. new double[]?[2 * columnCount]];
    private readonly Dictionary<long, int> slots = [];
    private readonly (Basis Basis, int[] Slots, long Used)[] known = new (Basis, int[], long)[MostBases];
    private readonly double[] bounds = new double[MostBases];
    private readonly Row[] tight = new Row[Basis.MostRows];
    private int count;
    private long clock;

    public void Clear()
    {
        count = 0;
        slots.Clear();
        gains.RemoveRange(2 * columnCount, gains.Count - (2 * columnCount));
    }

    /// <summary>The number under which rows with this fingerprint are known.</summary>
    public int SlotOf(long fingerprint)
    {
        if (slots.TryAdd(fingerprint, slots.Count))
            gains.AddRange(null, null);
        return slots[fingerprint];
    }

    /// <summary>Enters the solution of a basis that is optimal, and returns that. Null if none was found.</summary>
    /// <param name="rows">The program's, by slot.</param>
    public Basis? TrySolve(LinearProgram program, List<Row?> rows)
    {
        if (count == 0)
            return null;
        var ranks = Rank(program, rows);
        var least = TensorPrimitives.Max<double>(ranks) is var most ? most - (100 * Tolerances.OfCost(most)) : 0;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var next = -1;
            for (var b = 0; b < count; b++)
                next = ranks[b] >= least && (next < 0 || known[b].Used > known[next].Used) ? b : next;
            if (next < 0)
                break;
            ranks[next] = double.NegativeInfinity;
            if (!Gather(known[next].Slots, rows) || !known[next].Basis.TrySolve(program, tight.AsSpan(0, known[next].Slots.Length)))
                continue;
            known[next].Used = ++clock;
            return known[next].Basis;
        }

        return null;
    }

    /// <summary>Keeps the basis of a solved program, in the place of the one that has been idle longest.</summary>
    /// <param name="rows">The program's, by slot, each with its standing entered.</param>
    public void Add(LinearProgram program, Standing[] columns, List<Row?> rows)
    {
        List<int> own = [];
        for (var slot = 0; slot < rows.Count; slot++)
        {
            if (rows[slot] is { Standing: not Standing.Basic })
                own.Add(slot);
        }

        int[] taken = [.. own];
        if (taken.Length > Basis.MostRows || !Gather(taken, rows) || Basis.Of(columns, tight.AsSpan(0, taken.Length)) is not { } basis)
            return;
        var place = count < MostBases ? count++ : Idlest();
        known[place] = (basis, taken, ++clock);
        for (var j = 0; j < columnCount; j++)
            SetGain(j, place, program.ReducedCost[j]);
        for (var slot = 0; slot < slots.Count; slot++)
            SetGain(columnCount + slot, place, slot < rows.Count ? rows[slot]?.Dual ?? 0 : 0);
    }

    private Span<double> Rank(LinearProgram program, List<Row?> rows)
    {
        var ranks = bounds.AsSpan(0, count);
        ranks.Clear();
        for (var j = 0; j < columnCount; j++)
            AddBounds(ranks, j, program.Lower[j], program.Upper[j]);
        for (var slot = 0; slot < slots.Count; slot++)
        {
            var row = slot < rows.Count ? rows[slot] : null;
            AddBounds(ranks, columnCount + slot, row?.Lower ?? -Far, row?.Upper ?? Far);
        }

        return ranks;
    }

    private void AddBounds(Span<double> ranks, int entry, double lower, double upper)
    {
        if (lower != 0 && gains[2 * entry] is { } rising)
            Vectors.Add(ranks, lower < -Far ? -Far : lower, rising.AsSpan(0, count));
        if (upper != 0 && gains[(2 * entry) + 1] is { } falling)
            Vectors.Add(ranks, upper > Far ? Far : upper, falling.AsSpan(0, count));
    }

    private void SetGain(int entry, int place, double dual)
    {
        gains[2 * entry]?[place] = 0;
        gains[(2 * entry) + 1]?[place] = 0;
        if (Math.Abs(dual) > Tolerances.Solver)
            (gains[(2 * entry) + (dual > 0 ? 0 : 1)] ??= new double[MostBases])[place] = dual;
    }

    private bool Gather(int[] taken, List<Row?> rows)
    {
        for (var i = 0; i < taken.Length; i++)
        {
            if (taken[i] >= rows.Count || rows[taken[i]] is not { } row)
                return false;
            tight[i] = row;
        }

        return true;
    }

    private int Idlest()
    {
        var place = 0;
        for (var b = 1; b < count; b++)
            place = known[b].Used < known[place].Used ? b : place;
        return place;
    }
}
