using System.Runtime.CompilerServices;

namespace Windfall.Optimization;

/// <summary>A constraint <c>Lower ≤ a·x ≤ Upper</c>, an equality at zero until its bounds are set.</summary>
internal sealed class Row
{
    private readonly int first;
    private double[] values;

    // Null for a dense row, whose entries are those of the columns from the first on.
    private int[]? columns;

    /// <summary>A row over consecutive columns.</summary>
    public Row(int first, double[] values)
    {
        var count = 0;
        foreach (var value in values)
            count += value != 0 ? 1 : 0;
        (this.first, this.values) = (first, values);
        if (count * 8 >= values.Length)
            return;
        (columns, this.values) = (new int[count], new double[count]);
        for (int i = 0, at = 0; at < count; i++)
        {
            if (values[i] != 0)
                (columns[at], this.values[at++]) = (first + i, values[i]);
        }
    }

    /// <summary>A row over distinct columns in any order.</summary>
    public Row(params (int Column, double Value)[] entries)
    {
        columns = Array.ConvertAll(entries, entry => entry.Column);
        values = Array.ConvertAll(entries, entry => entry.Value);
        Array.Sort(columns, values);
    }

    /// <summary>Whether its dual is a shadow price of the grid, which tie rule 4 weighs.</summary>
    public bool IsLimit { get; init; }

    /// <summary>Whether it joins periods. Its dual is settled after all others.</summary>
    public bool IsCoupling { get; init; }

    public double Lower { get; set; }

    public double Upper { get; set; }

    /// <summary>The rise in cost per unit that the binding bound rises: positive at the lower bound, negative at the upper.</summary>
    public double Dual { get; set; }

    /// <summary>For an equality that couples: of the duals that fit, the last tie rule takes the nearest to this.</summary>
    public double ExpectedDual { get; set; }

    /// <summary>Only as <see cref="LinearProgram.ReadBasis"/> enters it, or as a guess.</summary>
    public Standing Standing { get; set; } = Standing.Basic;

    /// <summary>Whether a tie rule under way keeps the row where it is.</summary>
    public bool IsHeld { get; set; }

    /// <summary>Whether every solution that the tie rules still choose from keeps the row where it is.</summary>
    public bool Binds => IsHeld || Lower == Upper || Math.Abs(Dual) > Tolerances.Dual;

    /// <summary>Its place among the rows of the solver that it was last sent to.</summary>
    public int Position { get; set; } = -1;

    public int FirstColumn => columns is [var column, ..] ? column : first;

    /// <summary>The number of stored entries, some of which may be zero.</summary>
    public int Length => values.Length;

    public double this[int column]
    {
        get
        {
            var at = columns is null ? column - first : Array.BinarySearch(columns, column);
            return (uint)at < (uint)values.Length ? values[at] : 0;
        }
    }

    /// <summary>For <see cref="LinearProgram.Change"/>. The column of a dense row must lie within it.</summary>
    public void Set(int column, double value)
    {
        var at = columns is null ? column - first : Array.BinarySearch(columns, column);
        if (at >= 0)
            values[at] = value;
        else
            (columns, values) = ([.. columns![..~at], column, .. columns[~at..]], [.. values[..~at], value, .. values[~at..]]);
    }

    /// <summary>The same for rows with the same entries, in every process.</summary>
    public long Fingerprint()
    {
        var hash = 0UL;
        for (var i = 0; i < values.Length; i++)
        {
            var bits = BitConverter.DoubleToUInt64Bits(values[i]) + (ulong)Entry(i).Index;
            hash = values[i] == 0 ? hash : (ulong.RotateLeft(hash, 27) ^ bits) * 0x9E3779B97F4A7C15;
        }

        return (long)hash;
    }

    public Term Entry(int index) => new(columns is null ? first + index : columns[index], values[index]);

    /// <summary>The entries that are not zero among some columns, each with its position among those.</summary>
    public Selection Among(ColumnSet selected) => new(this, selected);

    /// <summary>Copies the entries of some columns to their positions among those. False if all are zero.</summary>
    public bool Gather(ColumnSet selected, Span<double> entries)
    {
        var (own, start, bits) = (values, first, 0L);
        if (columns is not { } indices)
        {
            var members = selected.Members;
            entries = entries[..members.Length];
            for (var i = 0; i < members.Length; i++)
            {
                var at = members[i] - start;
                bits |= BitConverter.DoubleToInt64Bits(entries[i] = (uint)at < (uint)own.Length ? own[at] : 0);
            }

            return bits << 1 != 0;
        }

        entries.Clear();
        var positions = selected.Positions;
        for (var i = 0; i < indices.Length; i++)
        {
            if (positions[indices[i]] is >= 0 and var position)
                bits |= BitConverter.DoubleToInt64Bits(entries[position] = own[i]);
        }

        return bits << 1 != 0;
    }

    /// <summary>How far a tie rule may move the row from where a solution has it.</summary>
    public (double Fall, double Rise) Room(ReadOnlySpan<double> x)
    {
        if (Binds)
            return (0, 0);
        var activity = Dot(x);
        return (Math.Max(activity - Lower, 0), Math.Max(Upper - activity, 0));
    }

    public double Dot(ReadOnlySpan<double> x)
    {
        if (columns is null)
            return Vectors.Dot(values, x.Slice(first, values.Length));
        var (sum, indices, own) = (0.0, columns, values);
        for (var i = 0; i < indices.Length; i++)
            sum += own[i] * x[indices[i]];
        return sum;
    }

    /// <summary>Adds <paramref name="scale"/> times this row to a vector over all columns.</summary>
    public void AddTo(Span<double> target, double scale)
    {
        if (columns is null)
        {
            Vectors.Add(target.Slice(first, values.Length), scale, values);
            return;
        }

        for (var i = 0; i < columns.Length; i++)
            target[columns[i]] += scale * values[i];
    }

    public void AddTo(SparseSum sum, double scale)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] != 0)
                sum.Add(Entry(i).Index, scale * values[i]);
        }
    }

    internal ref struct Selection
    {
        private readonly ReadOnlySpan<double> values;
        private readonly ReadOnlySpan<int> positions;

        // The columns to try. A dense row tries the members in its span if it can find them, and otherwise, with this empty, all.
        private readonly ReadOnlySpan<int> tried;
        private readonly bool isDense;
        private readonly int first;
        private readonly int count;
        private int next;

        public Selection(Row row, ColumnSet selected)
        {
            values = row.values;
            positions = selected.Positions;
            (isDense, first, count) = (row.columns is null, row.first, row.Length);
            tried = row.columns;
            if (!isDense || !selected.IsSorted)
                return;
            tried = selected.Within(first, first + count);
            count = tried.Length;
        }

        public Term Current { get; private set; }

        public readonly Selection GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            for (; next < count; next++)
            {
                var column = tried.IsEmpty ? first + next : tried[next];
                Current = new Term(positions[column], values[isDense ? column - first : next]);
                if (Current.Index < 0 || Current.Value == 0)
                    continue;
                next++;
                return true;
            }

            return false;
        }
    }
}
