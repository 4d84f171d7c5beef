using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>The rows that a <see cref="MarketPeriod"/> has for the limits of lines, which come and go as those are reached.</summary>
internal sealed class LineRows(LinearProgram program)
{
    private const int FewRows = 64;

    private readonly List<(LineLimit Limit, double Factor, Row Row)> all = [];
    private readonly Dictionary<LineLimit, Row> known = [];

    // Rows that have left the program. Most are needed again.
    private readonly Dictionary<LineLimit, Row> former = [];

    /// <summary>In the program's order.</summary>
    public IReadOnlyList<(LineLimit Limit, double Factor, Row Row)> All => all;

    /// <summary>False if the entries of rows change while they are in the program.</summary>
    public bool KeepsFormer { get; init; }

    /// <summary>Null if the limit has no row in the program.</summary>
    public Row? Find(LineLimit limit) => known.GetValueOrDefault(limit);

    /// <summary>One that the limit had before, if any, for <see cref="Add"/>.</summary>
    public Row? TakeFormer(LineLimit limit) => former.Remove(limit, out var row) ? row : null;

    public void Add(LineLimit limit, double factor, Row row)
    {
        (row.Dual, row.Standing, row.IsHeld) = (0, Standing.Basic, false);
        all.Add((limit, factor, row));
        known.Add(limit, row);
        program.Rows.Add(row);
    }

    public void Bound(Domain domain)
    {
        foreach (var (limit, factor, row) in all)
            (row.Lower, row.Upper) = domain.Range(limit, factor);
    }

    /// <summary>Gives every limit a new row.</summary>
    public void Replace(Func<LineLimit, Row> newRow)
    {
        former.Clear();
        for (var i = 0; i < all.Count; i++)
        {
            var (limit, factor, row) = all[i];
            all[i] = (limit, factor, known[limit] = program.Replace(row, newRow(limit)));
        }
    }

    /// <summary>To be called when the program has lost its rows.</summary>
    public void Forget()
    {
        if (former.Count > FewRows + (2 * all.Count))
            former.Clear();
        foreach (var (limit, _, row) in KeepsFormer ? all : [])
            former.Add(limit, row);
        all.Clear();
        known.Clear();
    }
}
