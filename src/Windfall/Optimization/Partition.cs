namespace Windfall.Optimization;

/// <summary>Disjoint sets of the numbers from zero, joined step by step.</summary>
internal sealed class Partition(int count)
{
    private readonly int[] parent = Enumerable.Range(0, count).ToArray();

    /// <summary>The least member of the number's set.</summary>
    public int Find(int member)
    {
        while (parent[member] != member)
            member = parent[member] = parent[parent[member]];
        return member;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }

    /// <summary>The sets by their least members, each in rising order.</summary>
    public int[][] Sets()
    {
        // By least member, how many its set has, and then where that is among the sets.
        var (places, number) = (new int[count], 0);
        for (var member = 0; member < count; member++)
            number += places[Find(member)]++ == 0 ? 1 : 0;
        var (sets, filled) = (new int[number][], new int[number]);
        for (int member = 0, next = 0; member < count; member++)
        {
            if (Find(member) == member)
                (sets[next], places[member]) = (new int[places[member]], next++);
            var place = places[Find(member)];
            sets[place][filled[place]++] = member;
        }

        return sets;
    }
}
