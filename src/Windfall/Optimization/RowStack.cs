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
        (int Column, double Size) Largest(int i)
        {
            var row = this[i].Slice(firstColumn, columnCount);
            var (column, size) = (-1, 0.0);
            for (var j = 0; j < row.Length; j++)
            {
                if (Math.Abs(row[j]) > size)
                    (column, size) = (firstColumn + j, Math.Abs(row[j]));
            }

            return (column, size);
        }

        if (columnCount == 0)
            return pivots.Count;

        // A step leaves most rows of a sparse matrix alone, so their largest entries are remembered.
        if (largest.Length < Count)
            largest = new (int, double)[2 * Count];
        for (var i = pivots.Count; i < Count; i++)
            largest[i] = Largest(i);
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
            pivots.Add(bestColumn);
            var pivot = this[rank];
            for (var i = rank + 1; i < Count; i++)
            {
                var row = this[i];
                if (row[bestColumn] == 0)
                    continue;
                Vectors.Add(row, -row[bestColumn] / pivot[bestColumn], pivot);
                row[bestColumn] = 0;
                largest[i] = Largest(i);
            }
        }

        return pivots.Count;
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
            {
                var row = this[i];
                if (row[column] != 0)
                    Vectors.Add(row, -row[column], unit);
            }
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

    private void Swap(int a, int b) => (starts[a], starts[b]) = (starts[b], starts[a]);
}
