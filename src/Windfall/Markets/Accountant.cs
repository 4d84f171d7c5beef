using Windfall.Grid;
using Windfall.Markets.Countries;

namespace Windfall.Markets;

/// <summary>Turns one snapshot's schedules and prices into its accounts, net positions and list of imbalances.</summary>
internal sealed class Accountant(MarketModel model)
{
    private readonly Network network = model.Network;
    private readonly int[] shedding = [.. model.OrderFacts.Index().Where(order => order.Item.IsShedding).Select(order => order.Index)];
    private readonly double[] busMw = new double[model.Network.Buses.Length];

    /// <summary>The day-ahead market's part. The result must hold the snapshot and its bus prices.</summary>
    public Accounts DayAhead(TrueOrders orders, Schedule schedule, SnapshotResult result)
    {
        var (snapshot, price, volume) = (result.Snapshot, result.BusPrice, schedule.VolumeMw);
        orders.Inject(volume, busMw);
        Array.Clear(result.NetPositionMw);
        var rent = 0.0;
        for (var bus = 0; bus < busMw.Length; bus++)
        {
            if (model.Zones.HasZone(bus))
                result.NetPositionMw[model.Zones.Of(bus)] += busMw[bus];
            rent -= price[bus] * busMw[bus];
        }

        double payments = 0, lostValue = 0, producerSurplus = -schedule.LinkCost(snapshot);
        for (var order = 0; order < orders.Count; order++)
        {
            var (load, paid) = (order - orders.FirstShedding, orders.Worth(order, price));
            if (load < 0 || load >= network.Loads.Length)
            {
                producerSurplus += (paid - orders.Price[order]) * volume[order];
                continue;
            }

            // A shedding order's range is its load and its price that load's value. A negative load is a producer with no cost.
            payments += paid * (orders.UpperMw[order] - volume[order]);
            lostValue += orders.Price[order] * volume[order];
            producerSurplus += paid * (orders.UpperMw[order] - orders.View.Loads[load].DemandMw[snapshot]);
        }

        var hours = network.Snapshots[snapshot].Hours;
        return new Accounts
        {
            Hours = hours,
            DayAheadCost = hours * schedule.Cost(orders, snapshot),
            ConsumerPayments = hours * payments,
            ConsumerSurplus = -hours * (payments + lostValue),
            ProducerSurplus = hours * producerSurplus,
            CongestionRent = hours * rent,
        };
    }

    /// <summary>
    /// The intraday market's part. Every change is traded at its prices, so that is its schedule less the day-ahead one, both at those.
    /// </summary>
    public Accounts Intraday(in Delivery delivery, SnapshotResult intraday)
    {
        var before = DayAhead(delivery.Forecast, delivery.DayAhead, intraday);
        var after = DayAhead(delivery.Actual, delivery.Intraday!.Value.Schedule, intraday);
        EnterTrades(delivery, intraday);
        return new Accounts
        {
            IntradayCost = after.DayAheadCost - before.DayAheadCost,
            IntradayRent = after.CongestionRent - before.CongestionRent,
            IntradayMwh = after.Hours * intraday.SoldMw.Sum(),
            ConsumerPayments = after.ConsumerPayments - before.ConsumerPayments,
            ConsumerSurplus = after.ConsumerSurplus - before.ConsumerSurplus,
            ProducerSurplus = after.ProducerSurplus - before.ProducerSurplus,
            CongestionRent = after.CongestionRent - before.CongestionRent,
        };
    }

    /// <summary>The part that needs the true load and the final schedule. The value of that load completes the consumer surplus.</summary>
    public Accounts OnTheDay(in Delivery delivery, bool carried, SnapshotResult result)
    {
        var (_, traded, orders, startMw, final, _) = delivery.FromLastMarket;
        double load = 0, value = 0, raised = 0, unserved = 0, dumped = 0;
        for (var order = 0; order < orders.Count; order++)
        {
            if (final.VolumeMw[order] > startMw[order] && orders.IsElectric(order))
                raised += final.VolumeMw[order] - startMw[order];
            if (order >= orders.FirstDumping)
                dumped -= final.VolumeMw[order];
        }

        foreach (var order in shedding)
            unserved += final.VolumeMw[order];
        for (var order = orders.FirstShedding; order < orders.FirstShedding + network.Loads.Length; order++)
            (load, value) = (load + orders.UpperMw[order], value + (orders.Price[order] * orders.UpperMw[order]));
        ListImbalances(orders, delivery.DayAhead, traded, final, result.Imbalances);
        var (snapshot, hours) = (result.Snapshot, network.Snapshots[result.Snapshot].Hours);
        return new Accounts
        {
            LoadMwh = hours * load,
            LoadValue = hours * value,
            ConsumerSurplus = hours * value,
            RedispatchCost = model.Redispatch.Enabled ? hours * (final.Cost(orders, snapshot) - traded.Cost(orders, snapshot)) : 0,
            RedispatchMwh = hours * raised,
            UnservedMwh = hours * unserved,
            DumpedMwh = hours * dumped,
            LossesMwh = hours * final.LossMw(),
            OverloadedHours = carried ? 0 : hours,
        };
    }

    private void EnterTrades(in Delivery delivery, SnapshotResult intraday)
    {
        void Trade(int bus, double mw)
        {
            if (model.Zones.HasZone(bus))
                (mw > 0 ? intraday.SoldMw : intraday.BoughtMw)[model.Zones.Of(bus)] += Math.Abs(mw);
        }

        var (orders, sold, traded) = (delivery.Actual, delivery.DayAhead.VolumeMw, delivery.StartMw);
        Array.Clear(intraday.SoldMw);
        Array.Clear(intraday.BoughtMw);
        for (var order = 0; order < orders.Count; order++)
        {
            // A load trades the change in its demand together with that in its shedding.
            var (mw, d) = (traded[order] - sold[order], order - orders.FirstShedding);
            if (d >= 0 && d < network.Loads.Length)
                mw -= network.Loads[d].DemandMw[intraday.Snapshot] - delivery.Forecast.View.Loads[d].DemandMw[intraday.Snapshot];
            if (mw == 0 || orders.IsSide[order])
                continue;
            Trade(orders.Bus[order], mw);
            foreach (var (bus, perMw) in orders.Ports[order])
                Trade(bus, perMw * mw);
        }
    }

    private void ListImbalances(TrueOrders orders, Schedule dayAhead, Schedule traded, Schedule final, List<Imbalance> imbalances)
    {
        void List(int order, ImbalanceKind kind)
        {
            var (first, last) = (Math.Abs(dayAhead.VolumeMw[order]), Math.Abs(final.VolumeMw[order]));
            var between = Math.Abs(traded.VolumeMw[order]);
            if (first > Tolerances.Primal || between > Tolerances.Primal || last > Tolerances.Primal)
                Add(imbalances, new Imbalance(kind, orders.Bus[order], first, last) { IntradayMw = between });
        }

        imbalances.Clear();
        foreach (var order in shedding)
            List(order, ImbalanceKind.Shed);
        for (var order = orders.FirstDumping; order < orders.Count; order++)
            List(order, ImbalanceKind.Dumped);
    }

    /// <summary>Loads at one bus share an entry.</summary>
    private static void Add(List<Imbalance> imbalances, Imbalance more)
    {
        var at = imbalances.FindIndex(known => known.Kind == more.Kind && known.Bus == more.Bus);
        if (at < 0)
        {
            imbalances.Add(more);
            return;
        }

        var sum = imbalances[at];
        imbalances[at] = more with
        {
            DayAheadMw = more.DayAheadMw + sum.DayAheadMw,
            IntradayMw = more.IntradayMw + sum.IntradayMw,
            FinalMw = more.FinalMw + sum.FinalMw,
        };
    }
}
