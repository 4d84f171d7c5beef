using Windfall.Markets.Countries;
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
    private readonly Row[] rows = [];

    /// <param name="period">Of a <see cref="MoveBook"/>.</param>
    /// <param name="firstColumn">Of the <see cref="ColumnCount"/> that are its own.</param>
    public BorderMarkup(MarketModel model, LinearProgram program, MarketPeriod period, int firstColumn)
    {
        (this.model, this.program, this.period, this.firstColumn) = (model, program, period, firstColumn);
        if (ColumnCount(model) == 0)
            return;
        var moves = Enumerable.Range(0, period.Orders.Count).Where(move => !FactsOf(move).IsOffGrid)
            .ToLookup(move => FactsOf(move).Country, move => (period.FirstOrder + move, PowerPerMw(move)));
        Row RowOf(int country, int rise) => new([.. moves[country], (rise, -1), (rise + 1, 1)]);
        rows = [.. model.Countries.Names.Select((_, country) => RowOf(country, firstColumn + (2 * country)))];
    }

    public MarketPeriod Period => period;

    /// <summary>What the markup comes to in the loaded period if nothing moves.</summary>
    public double StandingCost => rows.Sum(row => Math.Abs(row.Lower)) * period.Weight * model.Redispatch.CrossBorderMarkup / 2;

    public static int ColumnCount(MarketModel model) => model.Redispatch.CrossBorderMarkup > 0 ? 2 * model.Countries.Count : 0;

    /// <summary>To be called whenever the program has been started afresh.</summary>
    public void AddRows() => program.Rows.AddRange(rows);

    /// <summary>The period must be loaded.</summary>
    /// <param name="forecast">The day-ahead market's orders, which with their volumes give the positions to keep.</param>
    public void Load(TrueOrders forecast, double[] dayAheadMw, TrueOrders actual)
    {
        if (rows.Length == 0)
            return;
        var half = period.Weight * model.Redispatch.CrossBorderMarkup / 2;
        for (var column = firstColumn; column < firstColumn + (2 * rows.Length); column++)
            (program.Upper[column], program.Cost[column]) = (double.PositiveInfinity, half);
        foreach (var move in period.Orders.Converters)
        {
            if (!FactsOf(move).IsOffGrid)
                program.Change(rows[FactsOf(move).Country], period.FirstOrder + move, PowerPerMw(move));
        }

        if (!model.Later.EndsOnTruth)
            LoadErrors(forecast, dayAheadMw, actual);
    }

    private void LoadErrors(TrueOrders forecast, double[] dayAheadMw, TrueOrders actual)
    {
        void Add(int country, double errorMw) => rows[country].Upper = rows[country].Lower -= errorMw;
        foreach (var row in rows)
            row.Lower = row.Upper = 0;
        for (var order = 0; order < actual.Count; order++)
            Add(FactsOf(order).Country, PowerPerMw(order) * (period.Orders.StartMw(order) - dayAheadMw[order]));
        for (var bus = 0; bus < actual.FixedMw.Length; bus++)
            Add(model.Countries.Of(bus), model.Zones.HasZone(bus) ? actual.FixedMw[bus] - forecast.FixedMw[bus] : 0);
    }

    private OrderFacts FactsOf(int move) => model.OrderFacts[move % model.OrderFacts.Length];

    private double PowerPerMw(int move) => OrderFacts.PowerPerMw(period.Orders, move, model.Network.Buses);
}
