namespace Windfall.Optimization;

/// <summary>
/// Minimises the sum of squares of the first variables, the others being free of cost, from a feasible point and within bounds and rows.
/// It is the primal active-set method (Nocedal and Wright 2006, algorithm 16.3), with rank-revealing reductions because rows may be
/// dependent. Entries should be of order one at most. The minimum is exact up to rounding. It is for small problems.
/// </summary>
internal sealed class ActiveSet
{
    private const sbyte Free = 0;
    private const sbyte AtLower = -1;
    private const sbyte AtUpper = 1;
    private const sbyte Equality = 2;

    private readonly RowStack rows = new();
    private readonly RowStack reduced = new();
    private readonly List<int> free = [];
    private readonly List<int> working = [];
    private readonly List<int> pivots = [];

    // Constraints are numbered variables first, then rows. A row's value is its change since the start.
    private double[] value = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] rate = [];
    private double[] multiplier = [];
    private double[] packed = [];
    private sbyte[] state = [];
    private int variables;
    private int weighted;

    public double this[int variable] => value[variable];

    private int Constraints => variables + rows.Count;

    public void Begin(int weightedCount, int variableCount, int mostRows)
    {
        (weighted, variables) = (weightedCount, variableCount);
        rows.Clear(variables);
        if (value.Length >= variables + mostRows)
            return;
        var size = 2 * (variables + mostRows);
        (value, lower, upper, state) = (new double[size], new double[size], new double[size], new sbyte[size]);
        (rate, multiplier, packed) = (new double[size], new double[size], new double[size]);
    }

    public void SetVariable(int variable, double start, double low, double high) =>
        (value[variable], lower[variable], upper[variable], state[variable]) = (start, low, high, Free);

    /// <summary>Adds a row that may fall and rise by so much from its start, and returns its entries to be filled in.</summary>
    public Span<double> AddRow(double fall, double rise)
    {
        var at = Constraints;
        (value[at], lower[at], upper[at]) = (0, -Math.Max(fall, 0), Math.Max(rise, 0));
        state[at] = lower[at] == upper[at] ? Equality : Free;
        return rows.Add();
    }

    /// <summary>Returns whether anything moved; null if the steps ran out.</summary>
    public bool? Minimise()
    {
        var (moved, stalled, released) = (false, 0, -1);
        for (var iteration = 0; iteration < 1000 + (50 * Constraints); iteration++)
        {
            // After many steps of length zero, Bland's rule ends the cycling.
            var bland = stalled > 20 + (2 * Constraints);
            var size = Math.Max(1, Vectors.Largest(value.AsSpan(0, weighted)));
            if (FindDirection(size))
            {
                var (length, blocker) = FindStep(bland);
                Vectors.Add(value.AsSpan(0, Constraints), length, rate.AsSpan(0, Constraints));
                moved |= length > 0;
                stalled = length > 0 ? 0 : stalled + 1;
                if (blocker >= 0)
                {
                    // A constraint that blocks the very step for which it was released had only noise for a multiplier.
                    state[blocker] = blocker == released && length == 0 ? Equality : rate[blocker] < 0 ? AtLower : AtUpper;
                    value[blocker] = rate[blocker] < 0 ? lower[blocker] : upper[blocker];
                    released = -1;
                    continue;
                }
            }

            released = FindRelease(size, bland);
            if (released < 0)
                return moved;
            state[released] = Free;
        }

        return null;
    }

    /// <summary>
    /// Sets the step to the minimum on the working set, and the rows' multipliers at that minimum. False if the point is there already.
    /// </summary>
    private bool FindDirection(double size)
    {
        var freeWeighted = ReduceWorkingRows(out var rank, out var end);
        var step = packed.AsSpan(0, reduced.Width);
        step.Clear();
        for (var i = 0; i < freeWeighted; i++)
            step[i] = -value[free[i]];

        // Taking out what lies in the rows' span leaves the step, and collects the multipliers in the last columns. Twice, for accuracy.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = rank; i < end; i++)
                Vectors.Add(step, -Vectors.Dot(reduced[i][..freeWeighted], step[..freeWeighted]), reduced[i]);
        }

        for (var i = 0; i < working.Count; i++)
            multiplier[variables + working[i]] = step[free.Count + i];
        if (Vectors.Largest(step[..freeWeighted]) <= Tolerances.Coefficient * size)
            return false;

        step = step[..free.Count];
        step[freeWeighted..].Clear();
        for (var i = rank - 1; i >= 0; i--)
            step[pivots[i]] = -Vectors.Dot(reduced[i][..free.Count], step) / reduced[i][pivots[i]];
        Array.Clear(rate, 0, Constraints);
        for (var i = 0; i < free.Count; i++)
            rate[free[i]] = step[i];
        for (var i = 0; i < rows.Count; i++)
        {
            if (state[variables + i] == Free)
                rate[variables + i] = Vectors.Dot(rows[i], rate.AsSpan(0, variables));
        }

        return true;
    }

    /// <summary>
    /// Lays the working rows out over the free variables, beside an identity that records the row operations. The rows before
    /// <paramref name="rank"/> then give the unweighted variables, and those up to <paramref name="end"/> bind the weighted ones.
    /// </summary>
    private int ReduceWorkingRows(out int rank, out int end)
    {
        free.Clear();
        working.Clear();
        var freeWeighted = 0;
        for (var i = 0; i < Constraints; i++)
        {
            if (i < variables && state[i] == Free)
            {
                free.Add(i);
                freeWeighted += i < weighted ? 1 : 0;
            }
            else if (i >= variables && state[i] != Free)
            {
                working.Add(i - variables);
            }
        }

        reduced.Clear(free.Count + working.Count);
        for (var i = 0; i < working.Count; i++)
        {
            var target = reduced.Add();
            var source = rows[working[i]];
            for (var j = 0; j < free.Count; j++)
                target[j] = source[free[j]];
            target[free.Count + i] = 1;
        }

        pivots.Clear();
        rank = reduced.Eliminate(freeWeighted, free.Count - freeWeighted, pivots, Tolerances.Rank);
        end = reduced.Orthonormalise(rank, 0, freeWeighted);
        return freeWeighted;
    }

    private (double Length, int Blocker) FindStep(bool bland)
    {
        var noise = Tolerances.Rank * Vectors.Largest(rate.AsSpan(0, variables));
        var (length, blocker) = (1.0, -1);
        for (var i = 0; i < Constraints; i++)
        {
            var speed = Math.Abs(rate[i]);
            if (speed <= noise)
                continue;
            var room = rate[i] < 0 ? value[i] - lower[i] : upper[i] - value[i];
            var reach = room <= Tolerances.Coefficient ? 0 : room / speed;
            if (reach < length || (reach == length && blocker >= 0 && !bland && speed > Math.Abs(rate[blocker])))
                (length, blocker) = (reach, i);
        }

        return (length, blocker);
    }

    /// <summary>The working constraint whose multiplier has the wrong sign by most, or −1 at the minimum.</summary>
    private int FindRelease(double size, bool bland)
    {
        var bounds = multiplier.AsSpan(0, variables);
        bounds.Clear();
        value.AsSpan(0, weighted).CopyTo(bounds);
        foreach (var row in working)
            Vectors.Add(bounds, -multiplier[variables + row], rows[row]);

        var (release, worst) = (-1, Tolerances.Rank * size);
        for (var i = 0; i < Constraints && !(bland && release >= 0); i++)
        {
            if (state[i] is AtLower or AtUpper && state[i] * multiplier[i] > worst)
                (release, worst) = (i, state[i] * multiplier[i]);
        }

        return release;
    }
}
