namespace Windfall.Markets;

/// <summary>Meets the last market's schedule with the true wind and load, to find where redispatch starts and what it may move.</summary>
internal sealed class RealTime(MarketModel model)
{
    private readonly TrueOrders actual = new(model, model.Network);
    private double[]? startMw;

    /// <summary>For where the orders stand, which is the same in every view.</summary>
    public TrueOrders Shape => actual;

    /// <summary>
    /// Returns the orders that redispatch has, and each one's volume before it orders anything. Enters the farms' imbalances.
    /// </summary>
    public (TrueOrders Orders, double[] StartMw) Meet(int snapshot, TrueOrders forecast, double[] dayAheadMw, Span<FarmHour> farms)
    {
        if (model.Later.EndsOnTruth)
            return (forecast, dayAheadMw);
        actual.Load(snapshot);
        startMw ??= new double[actual.Count];
        for (var order = 0; order < startMw.Length; order++)
            startMw[order] = Math.Clamp(dayAheadMw[order], actual.LowerMw[order], actual.UpperMw[order]);
        for (var f = 0; f < farms.Length; f++)
        {
            if (!model.Farms[f].IsOffshore)
                continue;

            // A farm that sold all it expected to have lets more wind in too, if that pays. One that was curtailed keeps to its schedule.
            var order = model.Farms[f].Order;
            var soldAll = farms[f].ClearedMw >= farms[f].AvailableMw - Tolerances.Primal;
            if (soldAll && farms[f].Price - model.Forecast.ImbalanceSpread >= actual.Price[order] - Tolerances.Primal)
                startMw[order] = actual.UpperMw[order];
            farms[f].ImbalanceMw = startMw[order] - farms[f].ClearedMw;
        }

        return (actual, startMw);
    }
}
