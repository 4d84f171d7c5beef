namespace Windfall.Markets.Countries;

/// <summary>A snapshot by true order, from the day-ahead market to the final schedule.</summary>
/// <param name="Forecast">The orders as the day-ahead market saw them.</param>
/// <param name="Actual">With the true wind and load.</param>
/// <param name="StartMw">The volumes that redispatch started from.</param>
/// <param name="BusPrice">Day-ahead.</param>
internal readonly record struct Delivery(
    TrueOrders Forecast, Schedule DayAhead, TrueOrders Actual, double[] StartMw, Schedule Final, double[] BusPrice)
{
    /// <summary>The intraday market's schedule and prices; null if it did not clear.</summary>
    public (Schedule Schedule, double[] BusPrice)? Intraday { get; init; }

    /// <summary>As redispatch sees it: with the intraday market, if that cleared, in the place of the day-ahead market.</summary>
    public Delivery FromLastMarket => Intraday is var (schedule, price) ? new(Actual, schedule, Actual, StartMw, Final, price) : this;
}
