using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>Cuts an optimal face into parts that share no row, leaving out the columns that the binding rows pin down anyway.</summary>
internal sealed class FaceParts(LinearProgram program)
{
    private readonly SparseRows equations = new();
    private readonly NullSpace space = new();
    private readonly ColumnSet moving = new(program.ColumnCount);
    private readonly List<double> sample = [];

    // The rows in which something is free: each one's first column in the upper half, and its position in the lower.
    private readonly List<long> order = [];

    // Those in which something moves, each with one such column.
    private readonly List<(Row Row, int Index)> anchors = [];

    /// <summary>Each part's columns are in rising order, and its rows in the order of their first columns.</summary>
    /// <param name="free">The columns that may move, in rising order.</param>
    public List<(List<int> Columns, List<Row> Rows)> Find(ColumnSet free)
    {
        FindMoving(free);
        if (moving.Count == 0)
            return [];
        var sets = new Partition(moving.Count);
        anchors.Clear();
        foreach (var key in order)
        {
            var (row, anchor) = (program.Rows[(int)key], -1);
            foreach (var (index, _) in row.Among(moving))
                sets.Join(anchor < 0 ? anchor = index : anchor, index);
            if (anchor >= 0)
                anchors.Add((row, anchor));
        }

        List<(List<int> Columns, List<Row> Rows)> parts = [];
        var partOf = new int[moving.Count];
        foreach (var members in sets.Sets())
        {
            List<int> columns = new(members.Length);
            foreach (var index in members)
            {
                partOf[index] = parts.Count;
                columns.Add(moving[index]);
            }

            parts.Add((columns, []));
        }

        foreach (var (row, index) in anchors)
            parts[partOf[index]].Rows.Add(row);
        return parts;
    }

    /// <summary>Whether a column is in one of the parts last found.</summary>
    public bool CanMove(int column) => moving.Positions[column] >= 0;

    private void FindMoving(ColumnSet free)
    {
        order.Clear();
        for (var i = 0; i < program.Rows.Count; i++)
        {
            if (program.Rows[i].Among(free).MoveNext())
                order.Add(((long)program.Rows[i].FirstColumn << 32) | (uint)i);
        }

        order.Sort();
        equations.Clear();
        foreach (var key in order)
        {
            if (program.Rows[(int)key] is not { Binds: true } row)
                continue;
            foreach (var (index, value) in row.Among(free))
                equations.Add(index, value);
            equations.EndRow();
        }

        space.Find(equations, free.Count);
        CollectionsMarshal.SetCount(sample, free.Count);
        space.Sample(CollectionsMarshal.AsSpan(sample));
        moving.Clear();
        for (var index = 0; index < free.Count; index++)
        {
            if (Math.Abs(sample[index]) > Tolerances.Rank)
                moving.Add(free[index]);
        }
    }
}
