namespace Windfall.Optimization;

/// <summary>
/// Minimises a sum of squares over a small part of an <see cref="OptimalFace"/>. The binding rows are reduced once, which pins most columns
/// down or gives them in terms of others. Only the rest go to the <see cref="ActiveSet"/>, whose every step takes the cube of its size.
/// </summary>
internal sealed class DenseFace(LinearProgram program)
{
    // A smaller pivot would raise the rounding noise towards what counts as an entry, so its row is left to the search.
    private const double LeastPivot = 1e-4;

    private readonly ActiveSet search = new();
    private readonly RowStack equations = new();
    private readonly List<int> pivots = [];

    // The columns with a spread come first. Their variables are (x − x₀) / √spread, in which the objective is a plain sum of squares.
    private readonly ColumnSet columns = new(program.ColumnCount);
    private int weighted;

    // The search's variables, by their places among those columns, and the equations that give the others.
    private readonly List<int> kept = [];
    private readonly List<int> giving = [];
    private double[] scale = [];
    private double[] origin = [];
    private double[] work = [];
    private bool[] isLeftOut = [];

    /// <summary>Whether the binding rows alone pinned down each column with a spread, the last time.</summary>
    public bool FoundNoChoice { get; private set; }

    /// <summary>Returns whether anything moved; null if the steps ran out.</summary>
    /// <param name="centre">By column, x₀. Without it that is the point of the range nearest zero.</param>
    /// <param name="isPinned">By column. It is set for those that cannot move once the ones with a spread are held.</param>
    public bool? Minimise(ColumnSet members, List<Row> rows, double[] spread, double[]? centre, bool[] isPinned)
    {
        Arrange(members, spread, centre);
        var given = Reduce(rows);
        var keptWeighted = Choose(given, isPinned);
        if (FoundNoChoice = keptWeighted == 0)
            return false;

        search.Begin(keptWeighted, kept.Count, equations.Count + rows.Count);
        for (var k = 0; k < kept.Count; k++)
        {
            var (i, j) = (kept[k], columns[kept[k]]);
            search.SetVariable(k, Scaled(i, program.Value[j]), Scaled(i, program.Lower[j]), Scaled(i, program.Upper[j]));
        }

        AddRows(given, rows);
        var moved = search.Minimise();
        if (moved == true)
            Store();
        return moved;
    }

    private double Scaled(int i, double value) => (value - origin[i]) / scale[i];

    private void Arrange(ColumnSet members, double[] spread, double[]? centre)
    {
        if (scale.Length < members.Count)
        {
            var size = 2 * members.Count;
            (scale, origin, work, isLeftOut) = (new double[size], new double[size], new double[size], new bool[size]);
        }

        columns.Clear();
        var widest = 0.0;
        foreach (var j in members.Members)
        {
            widest = double.MaxNative(widest, spread[j]);
            if (spread[j] > 0)
                columns.Add(j);
        }

        weighted = columns.Count;
        foreach (var j in members.Members)
        {
            if (spread[j] <= 0)
                columns.Add(j);
        }

        for (var i = 0; i < columns.Count; i++)
        {
            var j = columns[i];
            (scale[i], origin[i], isLeftOut[i]) = (i < weighted ? Math.Sqrt(spread[j] / widest) : 1, centre?[j] ?? program.Rest(j), false);
        }
    }

    /// <summary>Solves the binding rows for as many columns as it can. Returns how many rows, the first, give one with no spread.</summary>
    private int Reduce(List<Row> rows)
    {
        equations.Clear(columns.Count);
        foreach (var row in rows)
        {
            if (row.Binds && Gather(row) is { IsEmpty: false } entries)
                entries.CopyTo(equations.Add());
        }

        pivots.Clear();
        var given = equations.Eliminate(weighted, columns.Count - weighted, pivots, LeastPivot);
        equations.Eliminate(0, columns.Count, pivots, LeastPivot);
        equations.Substitute(pivots);
        return given;
    }

    /// <summary>Lists the variables that the search needs, and returns how many of them have a spread.</summary>
    private int Choose(int given, bool[] isPinned)
    {
        giving.Clear();
        for (var r = 0; r < pivots.Count; r++)
        {
            var row = equations[r];
            var pivot = pivots[r];
            row[pivot] = 0;
            var followsWeighted = Vectors.Largest(row[..weighted]) > Tolerances.Coefficient;
            var followsOthers = Vectors.Largest(row[weighted..]) > Tolerances.Coefficient;
            row[pivot] = 1;
            isPinned[columns[pivot]] |= !followsOthers;
            isLeftOut[pivot] = r < given || !(followsWeighted || followsOthers);
            if (r < given && (followsWeighted || followsOthers))
                giving.Add(r);
        }

        kept.Clear();
        var keptWeighted = 0;
        for (var i = 0; i < columns.Count; i++)
        {
            if (isLeftOut[i])
                continue;
            kept.Add(i);
            keptWeighted += i < weighted ? 1 : 0;
        }

        return keptWeighted;
    }

    private void AddRows(int given, List<Row> rows)
    {
        for (var r = given; r < equations.Count; r++)
        {
            if (Pack(equations[r]) is > Tolerances.Rank and var size)
                AddPacked(size, 0, 0);
        }

        // What is left of such an equation is minus its column's move.
        foreach (var r in giving)
        {
            var j = columns[pivots[r]];
            AddPacked(Pack(equations[r]), program.Upper[j] - program.Value[j], program.Value[j] - program.Lower[j]);
        }

        foreach (var row in rows)
        {
            if (row.Binds || Gather(row) is not { IsEmpty: false } entries)
                continue;
            foreach (var r in giving)
            {
                if (entries[pivots[r]] != 0)
                    Vectors.Add(entries, -entries[pivots[r]], equations[r]);
            }

            if (Pack(entries) is > 0 and var size && row.Room(program.Value) is var (fall, rise))
                AddPacked(size, fall, rise);
        }
    }

    /// <summary>A row's entries in the variables; empty if it has none. The span is good until the next call.</summary>
    private Span<double> Gather(Row row)
    {
        var entries = work.AsSpan(0, columns.Count);
        if (!row.Gather(columns, entries))
            return [];
        for (var i = 0; i < weighted; i++)
            entries[i] *= scale[i];
        return entries;
    }

    /// <summary>Puts the entries of the search's variables first in the work space, cleaned of noise, and returns the largest.</summary>
    private double Pack(ReadOnlySpan<double> entries)
    {
        var largest = 0.0;
        for (var k = 0; k < kept.Count; k++)
        {
            var entry = entries[kept[k]];
            largest = double.MaxNative(largest, Math.Abs(work[k] = Math.Abs(entry) > Tolerances.Coefficient / 100 ? entry : 0));
        }

        return largest;
    }

    private void AddPacked(double size, double fall, double rise)
    {
        if (double.IsInfinity(fall) && double.IsInfinity(rise))
            return;
        var shrink = 1 / Math.Max(size, 1);
        Vectors.Add(search.AddRow(shrink * fall, shrink * rise), shrink, work.AsSpan(0, kept.Count));
    }

    private void Store()
    {
        var moves = work.AsSpan(0, columns.Count);
        moves.Clear();
        for (var k = 0; k < kept.Count; k++)
        {
            var (i, j) = (kept[k], columns[kept[k]]);
            moves[i] = search[k] - Scaled(i, program.Value[j]);
            program.SetValue(j, origin[i] + (search[k] * scale[i]));
        }

        foreach (var r in giving)
            program.SetValue(columns[pivots[r]], program.Value[columns[pivots[r]]] - Vectors.Dot(equations[r], moves));
    }
}
