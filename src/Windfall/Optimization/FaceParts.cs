namespace Windfall.Optimization;

/// <summary>Cuts an optimal face into parts that share no row, leaving out the columns that the binding rows pin down anyway.</summary>
internal sealed class FaceParts(LinearProgram program)
{
    private readonly SparseRows equations = new();
    private readonly NullSpace space = new();
    private readonly ColumnSet moving = new(program.ColumnCount);
    private List<Row> unsorted = [];
    private List<Row> sorted = [];

    /// <summary>Each part's columns are in rising order, and its rows in the order of their first columns.</summary>
    /// <param name="free">The columns that may move, in rising order.</param>
    public IEnumerable<(List<int> Columns, List<Row> Rows)> Find(ColumnSet free)
    {
        var rows = InOrder();
        equations.Clear();
        foreach (var row in rows.Where(row => row.Binds))
        {
            foreach (var (index, value) in row.Among(free))
                equations.Add(index, value);
            equations.EndRow();
        }

        space.Find(equations, free.Count);
        var sample = new double[free.Count];
        space.Sample(sample);
        moving.Clear();
        for (var index = 0; index < free.Count; index++)
        {
            if (Math.Abs(sample[index]) > Tolerances.Rank)
                moving.Add(free[index]);
        }

        if (moving.Count == 0)
            return [];
        var (sets, anchors) = (new Partition(moving.Count), new int[rows.Count]);
        for (var i = 0; i < rows.Count; i++)
        {
            anchors[i] = -1;
            foreach (var (index, _) in rows[i].Among(moving))
                sets.Join(anchors[i] < 0 ? anchors[i] = index : anchors[i], index);
        }

        var parts = new (List<int> Columns, List<Row> Rows)[moving.Count];
        for (var index = 0; index < moving.Count; index++)
        {
            if (sets.Find(index) == index)
                parts[index] = ([], []);
            parts[sets.Find(index)].Columns.Add(moving[index]);
        }

        for (var i = 0; i < rows.Count; i++)
        {
            if (anchors[i] >= 0)
                parts[sets.Find(anchors[i])].Rows.Add(rows[i]);
        }

        return parts.Where(part => part.Columns is not null);
    }

    /// <summary>Whether a column is in one of the parts last found.</summary>
    public bool CanMove(int column) => moving.Positions[column] >= 0;

    private List<Row> InOrder()
    {
        if (!program.Rows.SequenceEqual(unsorted))
            (unsorted, sorted) = ([.. program.Rows], [.. program.Rows.OrderBy(row => row.FirstColumn)]);
        return sorted;
    }
}
