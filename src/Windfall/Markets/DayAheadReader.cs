using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Reads one cleared period of the day-ahead market.</summary>
internal sealed class DayAheadReader(MarketModel model, BidBook bids, LinearProgram program, MarketPeriod period)
{
    private readonly TrueOrders truth = bids.Truth;
    private readonly int[] busesAtSea = [.. Enumerable.Range(0, bids.FixedMw.Length).Where(model.Zones.IsAtSea)];
    private readonly int[] ordersAtSea =
        [.. Enumerable.Range(0, period.Orders.Count).Where(o => model.Zones.IsAtSea(period.Orders.Bus[o]))];

    public void ReadFarms(int snapshot, OffshoreExport? export, Span<FarmHour> hours)
    {
        var volumes = period.VolumeMw;
        for (var f = 0; f < hours.Length; f++)
        {
            var farm = model.Farms[f];
            var hour = new FarmHour { AvailableMw = truth.UpperMw[farm.Order], Price = period.Price(farm.Generator.Bus) };
            hour.HomePrice = farm.IsAtHome ? hour.Price : MeanPrice(farm.HomeBuses);
            foreach (var order in bids.OffersOf(f))
                (hour.OfferedMw, hour.ClearedMw) = (hour.OfferedMw + bids.UpperMw[order], hour.ClearedMw + volumes[order]);
            hours[f] = hour;
        }

        var position = 0.0;
        foreach (var bus in busesAtSea)
            position += bids.FixedMw[bus];
        foreach (var order in ordersAtSea)
            position += volumes[order];
        export?.Split(snapshot, period.Domain, position, hours);
    }

    public void ReadSchedule(ReadOnlySpan<FarmHour> hours, Schedule schedule)
    {
        period.VolumeMw[..truth.Count].CopyTo(schedule.VolumeMw);
        for (var f = 0; f < hours.Length; f++)
            schedule.VolumeMw[model.Farms[f].Order] = hours[f].ClearedMw;
        period.ReadLinks(schedule.LinkMw);
    }

    /// <summary>Reads the schedule by true orders, the prices, the marginal orders and the limits.</summary>
    /// <param name="result">It must hold the value of stored energy.</param>
    public void Read(ReadOnlySpan<FarmHour> hours, Schedule schedule, SnapshotResult result)
    {
        ReadSchedule(hours, schedule);
        for (var f = 0; f < hours.Length; f++)
            result.OfferMw[f] = hours[f].OfferedMw;
        schedule.LinkMw.CopyTo(result.DayAheadLinkMw, 0);
        result.TransferMw.Clear();
        result.TransferMw.AddRange(program.Value.AsSpan(period.FirstTransfer..period.FirstNode));
        BindingLimits.Read(program, period, result.Limits);

        // Backwards, so that a zone whose buses differ (kenis-2023) shows the price of its first.
        for (var bus = result.BusPrice.Length - 1; bus >= 0; bus--)
            result.ZonePrice[model.Zones.Of(bus)] = result.BusPrice[bus] = period.Price(bus);
        ReadMarginalOrders(result);
        result.Domain = period.Domain;
        period.Domain.BaseCaseMw.CopyTo(result.BaseCaseMw, 0);
        period.MarketFlowMw.CopyTo(result.MarketFlowMw);
        for (var line = 0; line < result.MarketFlowMw.Length; line++)
            (result.LowerMarginMw[line], result.UpperMarginMw[line]) = period.Domain.Range(line);
    }

    /// <summary>With no reduced cost, an order's bid is the price, once the value of stored energy or of room to ramp is counted.</summary>
    private void ReadMarginalOrders(SnapshotResult result)
    {
        result.MarginalOrders.Clear();
        for (var order = 0; order < bids.Count; order++)
        {
            var (bus, lower, upper) = (bids.Bus[order], bids.LowerMw[order], bids.UpperMw[order]);
            if (Math.Abs(program.ReducedCost[period.FirstOrder + order]) > Tolerances.Primal * period.Weight
                || upper - lower <= Tolerances.Primal)
                continue;
            var (kind, name) = truth.Describe(bids.TrueOrderOf(order));
            var (price, volume) = (result.BusPrice[bus], period.VolumeMw[order]);

            // Stored energy often has a range of values. An idle unit at the edge of it is no cause of the price.
            if (kind == OrderKind.Storage && Math.Abs(volume) <= Tolerances.Primal)
                continue;
            var ramps = kind != OrderKind.Storage && Math.Abs(bids.Price[order] - price) > 2 * Tolerances.Primal;
            kind = ramps ? OrderKind.Ramping : kind;
            result.MarginalOrders.Add(new(kind, name, model.Network.Buses[bus].Name, price, volume, lower, upper)
            {
                EnergyValue = kind == OrderKind.Storage ? result.EnergyValue[truth.UnitOf(order)] : null,
            });
        }
    }

    private double MeanPrice(int[] buses)
    {
        var sum = 0.0;
        foreach (var bus in buses)
            sum += period.Price(bus);
        return sum / buses.Length;
    }
}
