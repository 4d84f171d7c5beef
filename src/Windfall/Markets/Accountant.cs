using Windfall.Grid;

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

    /// <summary>The part that needs the true load and the final schedule. The value of that load completes the consumer surplus.</summary>
    /// <param name="startMw">The volumes that redispatch started from.</param>
    public Accounts OnTheDay(TrueOrders orders, double[] startMw, Schedule dayAhead, Schedule final, bool carried, SnapshotResult result)
    {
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
        ListImbalances(orders, dayAhead, final, result.Imbalances);
        var (snapshot, hours) = (result.Snapshot, network.Snapshots[result.Snapshot].Hours);
        return new Accounts
        {
            LoadMwh = hours * load,
            LoadValue = hours * value,
            ConsumerSurplus = hours * value,
            RedispatchCost = model.Redispatch.Enabled ? hours * (final.Cost(orders, snapshot) - dayAhead.Cost(orders, snapshot)) : 0,
            RedispatchMwh = hours * raised,
            UnservedMwh = hours * unserved,
            DumpedMwh = hours * dumped,
            LossesMwh = hours * final.LossMw(),
            OverloadedHours = carried ? 0 : hours,
        };
    }

    private void ListImbalances(TrueOrders orders, Schedule dayAhead, Schedule final, List<Imbalance> imbalances)
    {
        void List(int order, ImbalanceKind kind)
        {
            var (first, last) = (Math.Abs(dayAhead.VolumeMw[order]), Math.Abs(final.VolumeMw[order]));
            if (first > Tolerances.Primal || last > Tolerances.Primal)
                Add(imbalances, new Imbalance(kind, orders.Bus[order], first, last));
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
            imbalances.Add(more);
        else
            imbalances[at] =
                more with { DayAheadMw = more.DayAheadMw + imbalances[at].DayAheadMw, FinalMw = more.FinalMw + imbalances[at].FinalMw };
    }
}
