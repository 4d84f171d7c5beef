using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// Keeps redispatch from trading between zones in a snapshot that the grid can carry. Each MW that a zone exports beyond its schedule pays
/// a toll: just over what the dearest zone paid more. Like the markup, the toll steers and is no cost.
/// </summary>
internal sealed class TradeTolls(ZoneMap zones, WindowMarket<MoveBook> moves)
{
    // By period, a row for each zone. The program gets them only once it needs them.
    private readonly Dictionary<MarketPeriod, Row[]> rows = [];
    private readonly HashSet<int> added = [];

    /// <summary>To be called whenever the program has been started afresh.</summary>
    public void Restart()
    {
        // Even a column that is in no row steers the solver's path, and so the last bits.
        var (first, width) = moves.Program.OwnRuns[^1];
        Array.Clear(moves.Clearing.Program.Upper, first, width * moves.Books.Length);
        Array.Clear(moves.Clearing.Program.Cost, first, width * moves.Books.Length);
        added.Clear();
        if (rows.Keys.FirstOrDefault() is { } period && !moves.Clearing.Periods.Contains(period))
            rows.Clear();
    }

    /// <param name="dayAhead">The cleared period of the market; null for no tolls.</param>
    public void Set(int t, MarketPeriod? dayAhead)
    {
        if (dayAhead is null && !added.Contains(t))
            return;
        var (program, period) = (moves.Clearing.Program, moves.Clearing.Periods[t]);
        var first = moves.Program.OwnRuns[^1].First + (t * zones.Count);
        if (!rows.TryGetValue(period, out var own))
        {
            var orders = Enumerable.Range(0, period.Orders.Count).Where(order => !period.Orders.IsSide[order])
                .ToLookup(order => zones.Of(period.Orders.Bus[order]));
            rows[period] = own =
                [.. zones.Names.Select((_, zone) =>
                    new Row([.. orders[zone].Select(o => (period.FirstOrder + o, 1.0)), (first + zone, -1)]))];
        }

        foreach (var row in added.Add(t) ? own : [])
        {
            row.Standing = Standing.Basic;
            program.Rows.Add(row);
        }

        double[] prices = [.. period.Orders.FixedMw.Select((_, bus) => dayAhead?.Price(bus) ?? 0)];
        var dearest = prices.Where((_, bus) => zones.HasZone(bus)).Max() + Tolerances.PriceTick;
        foreach (var bus in Enumerable.Range(0, prices.Length).Where(zones.HasZone))
        {
            var zone = zones.Of(bus);
            (own[zone].Lower, own[zone].Upper) = (double.NegativeInfinity, dayAhead is null ? double.PositiveInfinity : 0);
            (program.Upper[first + zone], program.Cost[first + zone]) =
                dayAhead is null ? (0, 0) : (double.PositiveInfinity, period.Weight * (dearest - prices[bus]));
        }
    }
}
