using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    // By entry, where its gains start, or −1: by basis, what the bound on the cost gains per unit. Entries are the lower and upper bounds
    // of each column, then each row.
    private readonly List<int> starts = [.. Enumerable.Repeat(-1, 2 * columnCount)];
    private readonly Dictionary<long, int> slots = [];
    private readonly (Basis Basis, int[] Slots, long Used)[] known = new (Basis, int[], long)[MostBases];
    private readonly double[] bounds = new double[MostBases];
    private readonly Row[] tight = new Row[Basis.MostRows];
    private readonly List<(int Start, double Bound)> terms = [];
    private readonly RowStack scratch = new();
    private double[] gains = [];
    private int gainCount;
    private int count;
    private long clock;

    public void Clear()
    {
        (count, gainCount) = (0, 0);
        slots.Clear();
        CollectionsMarshal.SetCount(starts, 2 * columnCount);
        CollectionsMarshal.AsSpan(starts).Fill(-1);
    }

    /// <summary>The number under which rows with this fingerprint are known.</summary>
    public int SlotOf(long fingerprint)
    {
        if (slots.TryAdd(fingerprint, slots.Count))
            starts.AddRange(-1, -1);
        return slots[fingerprint];
    }

    /// <summary>Enters the solution of a basis that is optimal. False if none was found.</summary>
    /// <param name="rows">The program's, by slot.</param>
    public bool TrySolve(LinearProgram program, List<Row?> rows)
    {
        if (count == 0)
            return false;
        var ranks = Rank(program, rows);
        var most = double.NegativeInfinity;
        foreach (var rank in ranks)
            most = double.MaxNative(rank, most);
        var least = most - (100 * Tolerances.OfCost(most));
        for (var tries = 0; tries < MostTries; tries++)
        {
            var next = -1;
            for (var b = 0; b < ranks.Length; b++)
            {
                if (ranks[b] >= least && (next < 0 || known[b].Used > known[next].Used))
                    next = b;
            }

            if (next < 0)
                break;
            ranks[next] = double.NegativeInfinity;
            if (!Gather(known[next].Slots, rows) || !known[next].Basis.TrySolve(program, tight.AsSpan(0, known[next].Slots.Length)))
                continue;
            known[next].Used = ++clock;
            return true;
        }

        return false;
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
        if (taken.Length > Basis.MostRows || !Gather(taken, rows)
            || Basis.Of(columns, tight.AsSpan(0, taken.Length), scratch) is not { } basis)
            return;
        var place = count < MostBases ? count++ : Idlest();
        known[place] = (basis, taken, ++clock);
        for (var start = 0; start < gainCount; start += MostBases)
            gains[start + place] = 0;
        for (var j = 0; j < columnCount; j++)
            SetGain(j, place, program.ReducedCost[j]);
        for (var slot = 0; slot < rows.Count; slot++)
            SetGain(columnCount + slot, place, rows[slot]?.Dual ?? 0);
    }

    private Span<double> Rank(LinearProgram program, List<Row?> rows)
    {
        terms.Clear();
        var (lower, upper) = (program.Lower, program.Upper);
        for (var j = 0; j < lower.Length; j++)
            AddTerms(j, lower[j], upper[j]);
        for (var slot = 0; slot < slots.Count; slot++)
        {
            var row = slot < rows.Count ? rows[slot] : null;
            AddTerms(columnCount + slot, row?.Lower ?? -Far, row?.Upper ?? Far);
        }

        Vectors.Combine(bounds, count, gains, CollectionsMarshal.AsSpan(terms));
        return bounds.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerms(int entry, double lower, double upper)
    {
        if (lower != 0 && starts[2 * entry] is >= 0 and var rising)
            terms.Add((rising, double.MaxNative(lower, -Far)));
        if (upper != 0 && starts[(2 * entry) + 1] is >= 0 and var falling)
            terms.Add((falling, double.MinNative(upper, Far)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetGain(int entry, int place, double dual)
    {
        if (Math.Abs(dual) <= Tolerances.Solver)
            return;
        var side = (2 * entry) + (dual > 0 ? 0 : 1);
        var start = starts[side] >= 0 ? starts[side] : starts[side] = NewGains();
        gains[start + place] = dual;
    }

    private int NewGains()
    {
        if (gains.Length == gainCount)
            Array.Resize(ref gains, gainCount + (MostBases * Math.Max(columnCount / 2, 8)));
        Array.Clear(gains, gainCount, MostBases);
        return (gainCount += MostBases) - MostBases;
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
