namespace Windfall.Markets.Later;

/// <summary>What the intraday market takes over from the day-ahead market, in a single snapshot and in a window alike.</summary>
internal sealed class IntradayRules(MarketModel model)
{
    private readonly LaterMarkets later = model.Later;
    private readonly double firmPrice = model.FirmPrice;
    private readonly int[] lastResorts =
        [.. model.OrderFacts.Index().Where(order => order.Item.Carrier is null).Select(order => order.Index)];
    private readonly FarmHour[] farms = new FarmHour[model.Farms.Length];
    private readonly HashSet<string> fixedNames = NamesOf(model);

    /// <summary>Opens a period with the true wind and load, and with the offers and limits of its cleared day-ahead period.</summary>
    public void Open(MarketPeriod dayAhead, Clearing clearing, MarketPeriod period)
    {
        var bids = (BidBook)period.Orders;
        bids.Truth.Load(dayAhead.Snapshot);
        Offers.Carry((BidBook)dayAhead.Orders, bids);
        period.Domain = dayAhead.Domain;
        Traders.HoldLinks(model, dayAhead, clearing, period);
        foreach (var order in later.FixedOrders)
        {
            var leftMw = dayAhead.LevelMw(order);
            foreach (var step in bids.PartsOf(order))
            {
                var mw = Math.Clamp(leftMw, bids.LowerMw[step], bids.UpperMw[step]);
                clearing.Holds.Add(period, period.FirstOrder + step, mw, (bids.LowerMw[step], bids.UpperMw[step]), firmPrice);
                leftMw -= mw;
            }
        }
    }

    /// <summary>
    /// Whether a cleared period sheds or dumps more than the day-ahead market did, while something is held that might have prevented it.
    /// Redispatch does not leave such a schedule alone.
    /// </summary>
    public bool FallsShort(MarketPeriod dayAhead, MarketPeriod period) =>
        later.IsIntradayHeld && LastResortMw(period) > LastResortMw(dayAhead) + Tolerances.CarryMw;

    /// <summary>Reads a cleared period.</summary>
    public void Read(DayAheadReader reader, Schedule dayAhead, TrueOrders orders, Schedule schedule, SnapshotResult result)
    {
        reader.ReadFarms(result.Snapshot, null, farms);
        reader.Read(farms, schedule, result);
        if (fixedNames.Count == 0)
            return;
        result.HasYielded = false;
        foreach (var order in later.FixedOrders)
        {
            var mw = Math.Clamp(dayAhead.VolumeMw[order], orders.LowerMw[order], orders.UpperMw[order]);
            result.HasYielded |= Math.Abs(schedule.VolumeMw[order] - mw) > Tolerances.CarryMw;
        }

        // One that gave way may set the price.
        result.MarginalOrders.RemoveAll(order =>
            !result.HasYielded && order.Kind is not (OrderKind.Shedding or OrderKind.Dumping) && fixedNames.Contains(order.Name));
    }

    private static HashSet<string> NamesOf(MarketModel model)
    {
        var orders = new TrueOrders(model, model.Network);
        return [.. model.Later.FixedOrders.Select(order => orders.Describe(order).Name)];
    }

    private double LastResortMw(MarketPeriod period)
    {
        var mw = 0.0;
        foreach (var order in lastResorts)
            mw += Math.Abs(period.VolumeMw[order]);
        return mw;
    }
}
