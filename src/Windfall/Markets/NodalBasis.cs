using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// The basis at which the nodal market of one snapshot ended. Perfect redispatch has the same optimum, and so needs no solve of its own.
/// It changes the speed and no result.
/// </summary>
internal sealed class NodalBasis
{
    // They may be kept for a whole study, so one with more columns than this has none.
    private const long MostColumns = 20_000_000;
    private readonly Standing[] columns;
    private readonly List<float> basicMw = [];
    private readonly List<(LineLimit Limit, double Factor, Standing Standing)> limits = [];
    private readonly Standing[] balances;

    private NodalBasis(Clearing cleared)
    {
        var period = cleared.Period;
        columns = cleared.Program.ReadBasis();
        for (var order = 0; order < period.Orders.Count; order++)
        {
            if (columns[order] == Standing.Basic)
                basicMw.Add((float)cleared.Vertex[order]);
        }

        balances = [.. period.BalanceRows.Select(row => row.Standing)];
        foreach (var (limit, factor, row) in period.LineRows)
        {
            if (row.Standing != Standing.Basic)
                limits.Add((limit, factor, row.Standing));
        }
    }

    /// <summary>Of a settled market. Null for a large study.</summary>
    public static NodalBasis? Of(Clearing cleared) => cleared.Program.ColumnCount is <= KnownBases.MostColumns and var count
        && (long)count * cleared.Period.Layout.Network.Snapshots.Length <= MostColumns
        ? new(cleared)
        : null;

    /// <summary>Enters it as the hint of a loaded redispatch.</summary>
    public void Apply(Clearing moves)
    {
        var (program, period) = (moves.Program, moves.Period);
        var (count, basic, hint) = (period.Orders.Count / 2, 0, new Standing[program.ColumnCount]);
        for (var order = 0; order < count; order++)
        {
            (hint[order], hint[count + order]) = columns[order] == Standing.Basic
                ? MoveBook.StandingFor(basicMw[basic++] > period.Orders.StartMw(order))
                : (columns[order], columns[order]);
        }

        columns.AsSpan(count).CopyTo(hint.AsSpan(2 * count));
        program.Rows.ForEach(row => row.Standing = Standing.Basic);
        for (var b = 0; b < balances.Length; b++)
            period.BalanceRows[b].Standing = balances[b];
        foreach (var (limit, factor, standing) in limits)
            period.RowOf(limit, factor).Standing = standing;
        program.Hint = hint;
    }
}
