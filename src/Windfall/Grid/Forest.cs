using Windfall.Optimization;

namespace Windfall.Grid;

/// <summary>Trees that span the buses joined by some lines, made of the strongest of those lines.</summary>
internal sealed class Forest
{
    private readonly int[] depth;

    /// <param name="roots">Buses that are to be the roots of their trees, at most one in each.</param>
    public Forest(Network network, IEnumerable<int> among, IEnumerable<int> roots)
    {
        var (lines, count) = (network.Lines, network.Buses.Length);
        var (sets, chosen) = (new Partition(count), new List<int>());
        foreach (var l in among.OrderByDescending(l => Math.Abs(lines[l].Susceptance)))
        {
            if (sets.Find(lines[l].Bus0) == sets.Find(lines[l].Bus1))
                continue;
            sets.Join(lines[l].Bus0, lines[l].Bus1);
            chosen.Add(l);
        }

        var linesAt = chosen.SelectMany(l => new[] { (lines[l].Bus0, l), (lines[l].Bus1, l) }).ToLookup(e => e.Item1, e => e.l);
        (Parent, LineUp, Root, depth) = (new int[count], new int[count], new int[count], new int[count]);
        Array.Fill(Root, -1);
        var waiting = new Queue<int>();
        foreach (var root in roots.Concat(Enumerable.Range(0, count)).Where(bus => Root[bus] < 0))
        {
            (Parent[root], LineUp[root], Root[root]) = (-1, -1, root);
            for (waiting.Enqueue(root); waiting.TryDequeue(out var bus);)
            {
                foreach (var l in linesAt[bus].Where(l => l != LineUp[bus]))
                {
                    var child = lines[l].Bus0 == bus ? lines[l].Bus1 : lines[l].Bus0;
                    (Parent[child], LineUp[child], Root[child], depth[child]) = (bus, l, root, depth[bus] + 1);
                    Children.Add(child);
                    waiting.Enqueue(child);
                }
            }
        }
    }

    /// <summary>By bus; −1 for a root.</summary>
    public int[] Parent { get; }

    /// <summary>By bus, the line to its parent.</summary>
    public int[] LineUp { get; }

    public int[] Root { get; }

    /// <summary>The buses that have a parent, each after it.</summary>
    public List<int> Children { get; } = [];

    /// <summary>By line, whether it is the only path between its ends.</summary>
    public static bool[] Bridges(Network network)
    {
        var forest = new Forest(network, Enumerable.Range(0, network.Lines.Length), []);
        var isBridge = new bool[network.Lines.Length];
        forest.Children.ForEach(bus => isBridge[forest.LineUp[bus]] = true);
        foreach (var (l, line) in network.Lines.Index())
        {
            foreach (var (bus, _) in forest.Between(line.Bus0, line.Bus1).Where(step => forest.LineUp[step.Index] != l))
                isBridge[forest.LineUp[bus]] = false;
        }

        return isBridge;
    }

    /// <summary>
    /// The buses from the first (+1) and from the second (−1) up to where the two ways meet, or in different trees up to and with the
    /// roots.
    /// </summary>
    public IEnumerable<Term> Between(int first, int second)
    {
        while (first != second)
        {
            var isFirst = second < 0 || (first >= 0 && depth[first] >= depth[second]);
            yield return isFirst ? new Term(first, 1) : new Term(second, -1);
            (first, second) = isFirst ? (Parent[first], second) : (first, Parent[second]);
        }
    }
}
