using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The basis at which the nodal market of a window ended, as a head start for redispatch, which without a markup ends at nearly the same
/// place, and with one still meets the same limits. It changes the speed and no result.
/// </summary>
internal sealed class Precedent
{
    // An order that is further from the price than this share of it stays out of the solver until it is needed, and likewise a limit.
    private const double NearPrice = 0.7;
    private const double NearLimit = 0.05;

    // Precedents may be kept for a whole study, so one with more columns than this has none.
    private const long MostColumns = 20_000_000;
    private readonly Standing[] columns;
    private readonly Standing[] couplings;
    private readonly Period[] periods;

    private Precedent(Clearing cleared)
    {
        var program = cleared.Program;
        columns = program.ReadBasis();
        couplings = [.. program.Rows.Where(row => row.IsCoupling).Select(row => row.Standing)];
        periods = Array.ConvertAll(cleared.Periods, period =>
        {
            List<float> basicMw = [];
            for (var order = 0; order < period.Orders.Count; order++)
            {
                if (columns[period.FirstOrder + order] == Standing.Basic)
                    basicMw.Add((float)cleared.Vertex[period.FirstOrder + order]);
            }

            MarkFar(program, period, columns);
            return new Period(
                new RentLimit(program, period),
                [.. basicMw],
                [.. period.BalanceRows.Select(row => row.Standing)],
                NearLimits(program, period));
        });
    }

    /// <summary>Of a window whose prices are as the solver left them. Null for a large study.</summary>
    public static Precedent? Of(Clearing cleared) =>
        (long)cleared.Program.ColumnCount * cleared.Period.Layout.Network.Snapshots.Length / cleared.Periods.Length > MostColumns
            ? null
            : new(cleared);

    /// <summary>Marks a solved period's orders that are far from their price as dormant, in the basis.</summary>
    public static void MarkFar(LinearProgram program, MarketPeriod period, Standing[] columns)
    {
        for (var j = period.FirstOrder; j < period.FirstTransfer; j++)
        {
            var near = 1 + (NearPrice * Math.Abs(period.Price(period.Orders.Bus[j - period.FirstOrder])));
            if (columns[j] != Standing.Basic && Math.Abs(program.ReducedCost[j]) / period.Weight > near)
                columns[j] = columns[j] == Standing.Upper ? Standing.DormantAtUpper : Standing.DormantAtLower;
        }
    }

    /// <summary>The limits of lines that a period reaches or nearly so, once its basis has been read.</summary>
    public static (LineLimit Limit, double Factor, Standing Standing)[] NearLimits(LinearProgram program, MarketPeriod period) =>
        [.. period.LineRows.Where(line => IsNear(line.Row, program)).Select(line => (line.Limit, line.Factor, line.Row.Standing))];

    public RentLimit RentLimitOf(int period) => periods[period].Rent;

    /// <summary>Enters it as the guess of a loaded window that has just been started afresh.</summary>
    /// <param name="shared">How many periods, from the first, get their lines' rows from an <see cref="Overlap"/>.</param>
    public void Apply(Clearing moves, int shared)
    {
        var (program, from) = (moves.Program, 0);
        program.Rows.ForEach(row => row.Standing = Standing.Basic);
        foreach (var (row, standing) in program.Rows.Where(row => row.IsCoupling).Zip(couplings))
            row.Standing = standing;
        foreach (var (t, (period, own)) in moves.Periods.Zip(periods).Index())
        {
            var (count, basic) = (period.Orders.Count / 2, 0);
            for (var order = 0; order < count; order++)
            {
                var standing = columns[from++];
                var (up, down) = standing == Standing.Basic
                    ? MoveBook.StandingFor(own.BasicMw[basic++] > period.Orders.StartMw(order))
                    : (standing, standing);
                program.Guess(period.FirstOrder + order, up);
                program.Guess(period.FirstOrder + count + order, down);
            }

            for (var port = 0; port < period.Layout.PortCount; port++)
                program.Guess(period.FirstTransfer + port, columns[from++]);
            foreach (var (row, standing) in period.BalanceRows.Zip(own.Balances))
                row.Standing = standing;
            foreach (var (limit, factor, standing) in t < shared ? [] : own.Limits)
                period.RowOf(limit, factor).Standing = standing;
        }

        for (var column = moves.Periods[^1].FirstTransfer + moves.Period.Layout.PortCount; from < columns.Length; column++)
            program.Guess(column, columns[from++]);
    }

    private static bool IsNear(Row row, LinearProgram program) => row.Standing != Standing.Basic
        || (row.Dot(program.Value) is var mw && Math.Min(row.Upper - mw, mw - row.Lower) <= NearLimit * (row.Upper - row.Lower));

    /// <param name="BasicMw">The volumes of the orders that are basic.</param>
    private sealed record Period(
        RentLimit Rent, float[] BasicMw, Standing[] Balances, (LineLimit Limit, double Factor, Standing Standing)[] Limits);
}
