using Windfall.Optimization;

namespace Windfall.Markets.Operation;

/// <summary>
/// Keeps one period's redispatch national. Each country has a row, Σ moves − rise + fall = − its forecast error, and each MW by which its
/// net position rises or falls pays half the cross-border markup. So a country also balances its own forecast error first.
/// </summary>
internal sealed class BorderMarkup
{
    private readonly MarketModel model;
    private readonly LinearProgram program;
    private readonly MarketPeriod period;
    private readonly int firstColumn;
    private readonly Row[] rows;
    private readonly double[] busMw;

    /// <param name="firstColumn">Of the <see cref="ColumnCount"/> that are its own.</param>
    public BorderMarkup(MarketModel model, LinearProgram program, MarketPeriod period, int firstColumn)
    {
        (this.model, this.program, this.period, this.firstColumn) = (model, program, period, firstColumn);
        var orders = Enumerable.Range(0, period.Orders.Count).ToLookup(order => model.Countries.Of(period.Orders.Bus[order]));
        rows =
        [
            .. Enumerable.Range(0, ColumnCount(model) / 2).Select(c => new Row(
                [.. orders[c].Select(o => (period.FirstOrder + o, 1.0)), (firstColumn + (2 * c), -1), (firstColumn + (2 * c) + 1, 1)])),
        ];
        busMw = new double[model.Network.Buses.Length];
    }

    /// <summary>What the markup comes to in the loaded period if nothing moves.</summary>
    public double StandingCost => rows.Sum(row => Math.Abs(row.Lower)) * period.Weight * model.Redispatch.CrossBorderMarkup / 2;

    public static int ColumnCount(MarketModel model) => model.Redispatch.CrossBorderMarkup > 0 ? 2 * model.Countries.Count : 0;

    /// <summary>To be called whenever the program has been started afresh.</summary>
    public void AddRows() => program.Rows.AddRange(rows);

    /// <summary>The period must be loaded.</summary>
    /// <param name="forecast">The day-ahead market's orders, which with their volumes give the positions to keep.</param>
    public void Load(TrueOrders forecast, double[] dayAheadMw)
    {
        var half = period.Weight * model.Redispatch.CrossBorderMarkup / 2;
        for (var column = firstColumn; column < firstColumn + (2 * rows.Length); column++)
            (program.Upper[column], program.Cost[column]) = (double.PositiveInfinity, half);
        if (rows.Length == 0 || model.Forecast.IsPerfect)
            return;
        forecast.Inject(dayAheadMw, busMw);
        foreach (var row in rows)
            row.Lower = row.Upper = 0;
        for (var bus = 0; bus < busMw.Length; bus++)
        {
            var row = rows[model.Countries.Of(bus)];
            row.Upper = row.Lower += busMw[bus] - period.Orders.FixedMw[bus];
        }
    }
}
