using System.Runtime.CompilerServices;

namespace Windfall.Optimization;

/// <summary>A small dense matrix whose memory is reused, with the row reductions that the tie rules need.</summary>
internal sealed class RowStack
{
    private double[] cells = [];
    private int[] starts = [];
    private (int Column, double Size)[] largest = [];

    public int Count { get; private set; }

    public int Width { get; private set; }

    public Span<double> this[int row] => cells.AsSpan(starts[row], Width);

    public void Clear(int width) => (Count, Width) = (0, width);

    /// <summary>Appends a row of zeros. The span is good until the next call.</summary>
    public Span<double> Add()
    {
        if (cells.Length < (Count + 1) * Width)
            Array.Resize(ref cells, 2 * (Count + 1) * Width);
        if (starts.Length == Count)
            Array.Resize(ref starts, 2 * (Count + 4));
        starts[Count] = Count * Width;
        var row = this[Count++];
        row.Clear();
        return row;
    }

    /// <summary>
    /// Gaussian elimination with complete pivoting among some columns. Returns the rank: in those columns, the rows from there on have no
    /// entry above the least pivot.
    /// </summary>
    /// <param name="pivots">The pivot column of each row before the rank. It goes on from those that are there.</param>
    public int Eliminate(int firstColumn, int columnCount, List<int> pivots, double leastPivot)
    {
        if (columnCount == 0)
            return pivots.Count;

        // A step leaves most rows of a sparse matrix alone, so their largest entries are remembered.
        if (largest.Length < Count)
            largest = new (int, double)[2 * Count];
        for (var i = pivots.Count; i < Count; i++)
            largest[i] = Largest(this[i].Slice(firstColumn, columnCount));
        for (var rank = pivots.Count; rank < Count; rank++)
        {
            var (bestRow, bestColumn, best) = (-1, -1, leastPivot);
            for (var i = rank; i < Count; i++)
            {
                if (largest[i].Size > best)
                    (bestRow, (bestColumn, best)) = (i, largest[i]);
            }

            if (bestRow < 0)
                break;
            Swap(rank, bestRow);
            largest[bestRow] = largest[rank];
            pivots.Add(bestColumn += firstColumn);
            var pivot = this[rank];
            for (var i = rank + 1; i < Count; i++)
            {
                if (TakeOut(this[i], pivot, bestColumn))
                    largest[i] = Largest(this[i].Slice(firstColumn, columnCount));
            }
        }

        return pivots.Count;
    }

    /// <summary>Whether each row keeps an entry above the least pivot once those before it are taken out, as they then are.</summary>
    public bool IsIndependent(double leastPivot)
    {
        for (var rank = 0; rank < Count; rank++)
        {
            var pivot = this[rank];
            var (column, size) = Largest(pivot);
            if (size <= leastPivot)
                return false;
            for (var i = rank + 1; i < Count; i++)
                TakeOut(this[i], pivot, column);
        }

        return true;
    }

    /// <summary>After an elimination, makes each pivot one and the only entry in its column.</summary>
    public void Substitute(List<int> pivots)
    {
        for (var rank = pivots.Count - 1; rank >= 0; rank--)
        {
            var unit = this[rank];
            var column = pivots[rank];
            Vectors.Scale(unit, 1 / unit[column]);
            unit[column] = 1;
            for (var i = 0; i < rank; i++)
                TakeOut(this[i], unit, column);
        }
    }

    /// <summary>
    /// Modified Gram-Schmidt, longest row first, on the rows from <paramref name="firstRow"/> as seen in some columns.
    /// Returns the end of the rows that are now orthonormal there; the later ones are zero there.
    /// </summary>
    public int Orthonormalise(int firstRow, int firstColumn, int columnCount)
    {
        if (columnCount == 0)
            return firstRow;
        for (var rank = firstRow; rank < Count; rank++)
        {
            var (bestRow, best) = (-1, Tolerances.Rank * Tolerances.Rank);
            for (var i = rank; i < Count; i++)
            {
                var part = this[i].Slice(firstColumn, columnCount);
                var square = Vectors.Dot(part, part);
                if (square > best)
                    (bestRow, best) = (i, square);
            }

            if (bestRow < 0)
                return rank;
            Swap(rank, bestRow);
            var unit = this[rank];
            Vectors.Scale(unit, 1 / Math.Sqrt(best));
            for (var i = rank + 1; i < Count; i++)
            {
                var row = this[i];
                var overlap = Vectors.Dot(unit.Slice(firstColumn, columnCount), row.Slice(firstColumn, columnCount));
                if (overlap != 0)
                    Vectors.Add(row, -overlap, unit);
            }
        }

        return Count;
    }

    /// <summary>Clears a row's entry in a pivot's column. False if it had none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeOut(Span<double> row, ReadOnlySpan<double> pivot, int column)
    {
        if (row[column] == 0)
            return false;
        Vectors.Add(row, -row[column] / pivot[column], pivot);
        row[column] = 0;
        return true;
    }

    /// <summary>The first entry of the greatest size. It is found in two passes, neither of which branches on each entry's size.</summary>
    private static (int Column, double Size) Largest(ReadOnlySpan<double> row)
    {
        var (column, size) = (0, Vectors.Largest(row));
        while (column < row.Length && Math.Abs(row[column]) < size)
            column++;
        return (column, size);
    }

    private void Swap(int a, int b) => (starts[a], starts[b]) = (starts[b], starts[a]);
}
