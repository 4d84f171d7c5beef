using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>Some of a program's columns, each with its position among them.</summary>
internal sealed class ColumnSet(int columnCount)
{
    private readonly List<int> members = [];
    private readonly int[] positions = Enumerable.Repeat(-1, columnCount).ToArray();

    public int Count => members.Count;

    /// <summary>By column; −1 for one that is not in the set.</summary>
    public ReadOnlySpan<int> Positions => positions;

    /// <summary>Whether they were added in rising order.</summary>
    public bool IsSorted { get; private set; } = true;

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    public int this[int position] => members[position];

    public List<int>.Enumerator GetEnumerator() => members.GetEnumerator();

    public void Add(int column)
    {
        IsSorted &= members.Count == 0 || members[^1] < column;
        positions[column] = members.Count;
        members.Add(column);
    }

    /// <param name="leaves">By column.</param>
    public void Remove(ReadOnlySpan<bool> leaves)
    {
        var count = 0;
        foreach (var column in Members)
        {
            positions[column] = leaves[column] ? -1 : count;
            if (!leaves[column])
                CollectionsMarshal.AsSpan(members)[count++] = column;
        }

        CollectionsMarshal.SetCount(members, count);
    }

    public void Clear()
    {
        foreach (var column in members)
            positions[column] = -1;
        members.Clear();
        IsSorted = true;
    }
}
