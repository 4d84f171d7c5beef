using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Windfall.Optimization;

namespace Windfall.Grid;

/// <summary>
/// The linear power flow, by a sparse factorisation of the bus susceptance matrix. Not thread-safe: each worker has its own.
/// Rounding would swamp the angle across a line of very small reactance, such as a bus coupler. So where such lines form trees, a bus's
/// unknown is its angle less its parent's.
/// </summary>
internal sealed class PowerFlow
{
    // A line is stiff if its susceptance is this many times the weakest line's.
    private const double Stiff = 1e5;
    private readonly int[] from;
    private readonly int[] to;
    private readonly double[] susceptance;
    private readonly int[] slacks;
    private readonly SparseLU factors;
    private readonly double[] injection;
    private readonly double[] angle;
    private readonly double[] unknown;
    private readonly Forest? stiff;

    // By line with both ends in one stiff tree, the unknowns that sum to the angle across it.
    private readonly Term[]?[] within;

    /// <param name="slackBuses">At most one in each area; an area without one takes its first bus.</param>
    public PowerFlow(Network network, Areas areas, int[] slackBuses)
    {
        var lines = network.Lines;
        (from, to) = (Array.ConvertAll(lines, l => l.Bus0), Array.ConvertAll(lines, l => l.Bus1));
        susceptance = Array.ConvertAll(lines, l => l.Susceptance);
        slacks = [.. Enumerable.Range(0, areas.Count).Select(area => areas.BusesOf(area)[0])];
        foreach (var bus in slackBuses)
            slacks[areas.Of(bus)] = bus;
        (injection, angle) = (new double[network.Buses.Length], new double[network.Buses.Length]);
        var least = Stiff * susceptance.Select(Math.Abs).DefaultIfEmpty().Min();
        int[] stiffLines = [.. Enumerable.Range(0, lines.Length).Where(l => Math.Abs(susceptance[l]) > least)];
        stiff = stiffLines.Length > 0 ? new Forest(network, stiffLines, slacks) : null;
        unknown = stiff is null ? angle : new double[angle.Length];
        within = Array.ConvertAll(
            lines, l => stiff is not null && stiff.Root[l.Bus0] == stiff.Root[l.Bus1] ? stiff.Between(l.Bus0, l.Bus1).ToArray() : null);
        factors = Factorise();

        // A shift acts like a pair of injections at the line's ends.
        var shifted = new double[network.Buses.Length];
        foreach (var line in lines)
        {
            shifted[line.Bus0] += line.Susceptance * line.ShiftRadians;
            shifted[line.Bus1] -= line.Susceptance * line.ShiftRadians;
        }

        ShiftFlowMw = new double[lines.Length];
        Flows(shifted, ShiftFlowMw);
        for (var l = 0; l < lines.Length; l++)
            ShiftFlowMw[l] -= lines[l].Susceptance * lines[l].ShiftRadians;
    }

    /// <summary>What phase shifters drive round the grid when nothing is injected.</summary>
    public double[] ShiftFlowMw { get; }

    /// <summary>The line flows that injections cause, without <see cref="ShiftFlowMw"/>. The slack buses take up any imbalance.</summary>
    public void Flows(ReadOnlySpan<double> busInjectionMw, Span<double> lineFlowMw)
    {
        busInjectionMw.CopyTo(injection);
        SolveAngles();
        var (angles, first, second, factor) = (angle, from, to, susceptance);
        for (var l = 0; l < first.Length; l++)
            lineFlowMw[l] = factor[l] * (angles[first[l]] - angles[second[l]]);
        for (var l = 0; l < first.Length && stiff is not null; l++)
            lineFlowMw[l] = factor[l] * Across(l);
    }

    /// <summary>After <see cref="Ptdf"/>, its value at a line's first bus less that at its second, to full precision.</summary>
    public double Across(int line)
    {
        if (within[line] is not { } path)
            return angle[from[line]] - angle[to[line]];
        var sum = 0.0;
        foreach (var (bus, sign) in path)
            sum += sign * unknown[bus];
        return sum;
    }

    /// <summary>A line's flow per MW injected at each bus. The span is good until the next call.</summary>
    public ReadOnlySpan<double> Ptdf(int line)
    {
        // The matrix is symmetric, so one solve gives a whole row.
        Array.Clear(injection);
        (injection[from[line]], injection[to[line]]) = (susceptance[line], -susceptance[line]);
        SolveAngles();
        return angle;
    }

    private void SolveAngles()
    {
        for (var i = (stiff?.Children.Count ?? 0) - 1; i >= 0; i--)
            injection[stiff!.Parent[stiff.Children[i]]] += injection[stiff.Children[i]];
        foreach (var slack in slacks)
            injection[slack] = 0;
        factors.Solve(injection, unknown);
        if (stiff is null)
            return;
        unknown.CopyTo(angle, 0);
        foreach (var bus in stiff.Children)
            angle[bus] += angle[stiff.Parent[bus]];
    }

    private SparseLU Factorise()
    {
        var isSlack = new bool[angle.Length];
        var matrix = new CoordinateStorage<double>(angle.Length, angle.Length, slacks.Length + (4 * from.Length));
        foreach (var slack in slacks)
        {
            isSlack[slack] = true;
            matrix.At(slack, slack, 1);
        }

        for (var l = 0; l < from.Length; l++)
        {
            Term[] path = [.. (stiff?.Between(from[l], to[l]) ?? [new(from[l], 1), new(to[l], -1)]).Where(term => !isSlack[term.Index])];
            foreach (var (i, rowSign) in path)
            {
                foreach (var (j, sign) in path)
                    matrix.At(i, j, rowSign * sign * susceptance[l]);
            }
        }

        try
        {
            // LU, since series compensation makes the matrix indefinite. The pivot threshold keeps to the diagonal where that is stable.
            return SparseLU.Create(SparseMatrix.OfIndexed(matrix), ColumnOrdering.MinimumDegreeAtPlusA, 0.01);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            throw new InputException(
                "The reactances of some lines cancel out, so the power flow has no answer. Check the lines with negative x.");
        }
    }
}
