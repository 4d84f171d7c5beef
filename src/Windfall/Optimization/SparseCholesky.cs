using System.Runtime.InteropServices;
using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace Windfall.Optimization;

/// <summary>
/// Solves (A · diag(d) · Aᵀ + diag(e)) · y = g for changing d and e, by a left-looking LDLᵀ factorisation (Davis 2006, chapter 4) in
/// CSparse's minimum-degree order. CSparse's own factorisations stop at a dependent row, and here those are common.
/// </summary>
internal sealed class SparseCholesky
{
    // No pivot is taken to be less than this share of its diagonal, below which it is rounding noise.
    private const double Cancelled = 1e-14;
    private const int FewRows = 16;
    private const int WorkPerStep = 20_000_000;

    // A with its rows in the order of elimination, and the pattern of L by rows.
    private readonly SparseRows rows = new();
    private readonly SparseRows columns = new();
    private readonly List<int> earlier = [];
    private int[] order = [];
    private int[] earlierStart = [];

    // L below its diagonal, by columns.
    private int[] start = [];
    private int[] below = [];
    private double[] cells = [];
    private double[] pivot = [];
    private double[] work = [];
    private int[] next = [];
    private int[] parent = [];
    private int size;

    public void Analyse(SparseRows matrix, int columnCount)
    {
        size = matrix.Count;
        if (next.Length <= size)
        {
            (earlierStart, start, next, parent) = (new int[2 * size + 1], new int[2 * size + 1], new int[2 * size + 1], new int[2 * size]);
            (pivot, work) = (new double[2 * size], new double[2 * size]);
        }

        order = size <= FewRows ? [.. Enumerable.Range(0, size)] : Order(matrix, columnCount);
        rows.Clear();
        for (var k = 0; k < size; k++)
            rows.AddRow(matrix[order[k]]);
        columns.Transpose(rows, columnCount);
        FindPattern();
    }

    public void Factorise(double[] d, double[] e, Watch? watch)
    {
        var done = 0L;
        Array.Clear(work, 0, size);
        for (var k = 0; k < size; k++)
        {
            foreach (var (j, entry) in rows[k])
            {
                var column = columns[j];
                var scaled = d[j] * entry;
                for (var i = column.Length - 1; i >= 0 && column[i].Index >= k && scaled != 0; i--)
                    work[column[i].Index] += scaled * column[i].Value;
            }

            var diagonal = work[k];
            foreach (var left in CollectionsMarshal.AsSpan(earlier)[earlierStart[k]..earlierStart[k + 1]])
                done += Subtract(left);
            pivot[k] = Math.Max(work[k], 0) + (Cancelled * diagonal) + e[order[k]];
            (work[k], next[k]) = (0, start[k]);
            for (var at = start[k]; at < start[k + 1]; at++)
                (cells[at], work[below[at]]) = (work[below[at]] / pivot[k], 0);
            if (done < WorkPerStep)
                continue;
            done = 0;
            watch?.Step();
        }
    }

    /// <param name="vector">g, which becomes y.</param>
    public void Solve(double[] vector)
    {
        for (var k = 0; k < size; k++)
            work[k] = vector[order[k]];
        for (var k = 0; k < size; k++)
        {
            var value = work[k];
            for (var at = start[k]; at < start[k + 1]; at++)
                work[below[at]] -= cells[at] * value;
        }

        for (var k = size - 1; k >= 0; k--)
        {
            var value = work[k] / pivot[k];
            for (var at = start[k]; at < start[k + 1]; at++)
                value -= cells[at] * work[below[at]];
            vector[order[k]] = work[k] = value;
        }
    }

    /// <summary>Takes an earlier column's part out of the present one, and returns how many entries that had.</summary>
    private int Subtract(int left)
    {
        var from = next[left]++;
        var indices = below.AsSpan(from, start[left + 1] - from);
        var values = cells.AsSpan(from, indices.Length);
        var (factor, target) = (values[0] * pivot[left], work);
        for (var i = 0; i < indices.Length && factor != 0; i++)
            target[indices[i]] -= factor * values[i];
        return indices.Length;
    }

    private int[] Order(SparseRows matrix, int columnCount)
    {
        columns.Transpose(matrix, columnCount);
        earlier.Clear();
        Array.Fill(next, -1, 0, size);
        var starts = new int[size + 1];
        for (var k = 0; k < size; k++)
        {
            foreach (var (j, _) in matrix[k])
            {
                foreach (var (i, _) in columns[j])
                {
                    if (next[i] == k)
                        continue;
                    next[i] = k;
                    earlier.Add(i);
                }
            }

            starts[k + 1] = earlier.Count;
        }

        return AMD.Generate(new SymbolicColumnStorage(size, size, starts, [.. earlier], false), ColumnOrdering.MinimumDegreeAtPlusA);
    }

    /// <summary>A row of L has the columns that lie on the elimination tree's paths up from that row's own entries.</summary>
    private void FindPattern()
    {
        earlier.Clear();
        Array.Clear(start, 0, size + 1);
        for (var k = 0; k < size; k++)
        {
            (parent[k], next[k]) = (-1, k);
            foreach (var (j, _) in rows[k])
            {
                for (var i = columns[j][0].Index; next[i] != k; i = parent[i])
                {
                    (parent[i], next[i]) = (parent[i] < 0 ? k : parent[i], k);
                    start[i + 1]++;
                    earlier.Add(i);
                }
            }

            earlierStart[k + 1] = earlier.Count;
        }

        if (below.Length < earlier.Count)
            (below, cells) = (new int[earlier.Count + (earlier.Count / 2)], new double[earlier.Count + (earlier.Count / 2)]);
        for (var k = 0; k < size; k++)
            (next[k], start[k + 1]) = (start[k], start[k] + start[k + 1]);
        for (var k = 0; k < size; k++)
        {
            for (var at = earlierStart[k]; at < earlierStart[k + 1]; at++)
                below[next[earlier[at]]++] = k;
        }
    }
}
