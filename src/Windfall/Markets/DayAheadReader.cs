using Windfall.Markets.Later;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Reads one cleared period of the day-ahead or the intraday market.</summary>
internal sealed class DayAheadReader(MarketModel model, BidBook bids, LinearProgram program, MarketPeriod period)
{
    private readonly TrueOrders truth = bids.Truth;
    private readonly bool holdsLinks = model.Later.ExplicitLinks.Length > 0
        && (model.Later.Nominates || !ReferenceEquals(bids.Truth.View, model.DayAheadView));
    private readonly int[] busesAtSea = [.. Enumerable.Range(0, bids.FixedMw.Length).Where(model.Zones.IsAtSea)];
    private readonly int[] ordersAtSea =
        [.. Enumerable.Range(0, period.Orders.Count).Where(o => !bids.IsSide[o] && model.Zones.IsAtSea(bids.Bus[o]))];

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
    /// <param name="result">It must hold the value of stored energy and the prices of limits.</param>
    public void Read(ReadOnlySpan<FarmHour> hours, Schedule schedule, SnapshotResult result)
    {
        ReadSchedule(hours, schedule);
        for (var f = 0; f < hours.Length; f++)
            result.OfferMw[f] = hours[f].OfferedMw;
        schedule.LinkMw.CopyTo(result.DayAheadLinkMw, 0);
        result.TransferMw.Clear();
        result.TransferMw.AddRange(program.Value.AsSpan(period.FirstTransfer..period.FirstNode));
        BindingLimits.Read(program, period, result.Limits);
        if (holdsLinks)
            Traders.ReadLimits(model.Later, period, program.ReducedCost, result.Limits);

        // Backwards, so that a zone whose buses differ (kenis-2023) shows the price of its first.
        for (var bus = result.BusPrice.Length - 1; bus >= 0; bus--)
        {
            result.BusPrice[bus] = period.Price(bus);
            if (model.Zones.HasZone(bus))
                result.ZonePrice[model.Zones.Of(bus)] = result.BusPrice[bus];
        }

        MarginalOrders.Read(program, period, bids, result);
        result.Domain = period.Domain;
        period.Domain.BaseCaseMw.CopyTo(result.BaseCaseMw, 0);
        period.MarketFlowMw.CopyTo(result.MarketFlowMw);
        for (var line = 0; line < result.MarketFlowMw.Length; line++)
            (result.LowerMarginMw[line], result.UpperMarginMw[line]) = period.Domain.Range(line);
    }

    private double MeanPrice(int[] buses)
    {
        var sum = 0.0;
        foreach (var bus in buses)
            sum += period.Price(bus);
        return sum / buses.Length;
    }
}
