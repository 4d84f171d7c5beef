using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>Some of a program's columns, each with its position among them.</summary>
internal sealed class ColumnSet(int columnCount)
{
    private readonly List<int> members = [];
    private readonly int[] positions = Enumerable.Repeat(-1, columnCount).ToArray();
    private (int First, int End) found;

    public int Count => members.Count;

    /// <summary>By column; −1 for one that is not in the set.</summary>
    public ReadOnlySpan<int> Positions => positions;

    /// <summary>Whether they were added in rising order.</summary>
    public bool IsSorted { get; private set; } = true;

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    public int this[int position] => members[position];

    public List<int>.Enumerator GetEnumerator() => members.GetEnumerator();

    /// <summary>Of a sorted set, the members from one column up to another.</summary>
    public ReadOnlySpan<int> Within(int from, int to)
    {
        // Rows come period by period, so most ask for the same as the one before.
        var all = Members;
        if (!Starts(all, found.First, from) || !Starts(all, found.End, to))
            found = (all.BinarySearch(from) is var a && a < 0 ? ~a : a, all.BinarySearch(to) is var b && b < 0 ? ~b : b);
        return all[found.First..found.End];
    }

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

    private static bool Starts(ReadOnlySpan<int> all, int at, int column) =>
        at <= all.Length && (at == 0 || all[at - 1] < column) && (at == all.Length || all[at] >= column);
}
