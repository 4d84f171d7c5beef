using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Windfall.Grid;
using Windfall.Markets.Operation;
using Windfall.Markets.Published;

namespace Windfall.Markets.Countries;

/// <summary>Sums the accounts by order, country and interconnector over a block of snapshots, or over the blocks so far.</summary>
internal sealed class CountryTally(MarketModel model)
{
    private readonly CountryMap countries = model.Countries;
    private readonly OrderFacts[] facts = model.OrderFacts;
    private readonly Bus[] buses = model.Network.Buses;
    private readonly RentShares dayAheadRent = new(model, model.Later.Nominates ? model.Later.ExplicitLinks : []);
    private readonly PublishedIncome? published = PublishedIncome.For(model);
    private readonly IntradayShares? intraday = model.Later.ClearsIntraday ? new(model) : null;

    // By bus, the order of its store of CO2.
    private readonly Dictionary<int, int> co2Stores = model.Network.Storage.Index().Where(s => OrderFacts.HoldsCo2(s.Item))
        .OrderBy(s => s.Item.Name, StringComparer.Ordinal).DistinctBy(s => s.Item.Bus)
        .ToDictionary(s => s.Item.Bus, s => model.Network.Generators.Length + (2 * s.Index));

    // By country, in one snapshot.
    private readonly double[] positionMw = new double[model.Countries.Count];
    private readonly double[] shiftMw = new double[model.Countries.Count];
    private readonly double[] movedMw = new double[model.Countries.Count];
    private readonly double[] bill = new double[model.Countries.Count];

    public OrderSums[] Orders { get; } = new OrderSums[model.OrderFacts.Length];

    public CountrySums[] Countries { get; } = new CountrySums[model.Countries.Count];

    /// <summary>By element of <see cref="MarketModel.Borders"/>, day-ahead.</summary>
    public double[] Income { get; } = new double[model.Borders.Elements.Length];

    public double[] IntradayIncome { get; } = new double[model.Borders.Elements.Length];

    /// <summary>Half the sum of the changes in the countries' net positions after the last market.</summary>
    public double CrossBorderMwh { get; private set; }

    /// <param name="accounts">The snapshot's.</param>
    public void Add(in Delivery delivery, SnapshotResult result, in Accounts accounts)
    {
        var hours = model.Network.Snapshots[result.Snapshot].Hours;
        foreach (var scratch in (ReadOnlySpan<double[]>)[positionMw, shiftMw, movedMw, bill])
            Array.Clear(scratch);
        AddOrders(delivery, result.Snapshot, hours);
        AddLoads(delivery, result.Snapshot, hours);
        AddLinks(delivery, result.Snapshot, hours);
        if (result.Snapshot == model.Network.Snapshots.Length - 1)
            AddDrawnDown(delivery.Actual, result);
        CrossBorderMwh += hours * TensorPrimitives.SumOfMagnitudes<double>(shiftMw) / 2;

        // With nothing ordered, the bill is only what forecast errors changed by themselves, and stays where they did.
        var (moved, total) = (TensorPrimitives.Sum<double>(movedMw), TensorPrimitives.Sum<double>(bill));
        for (var c = 0; c < Countries.Length; c++)
            Countries[c].RedispatchPayments += hours * (moved > Tolerances.Primal ? total * movedMw[c] / moved : bill[c]);
        var rent = accounts.CongestionRent - accounts.IntradayRent;
        published?.Share(rent, delivery, result.Snapshot, Income, Countries);
        var left = published is null ? dayAheadRent.Share(rent, result, null, Income) : 0;
        for (var c = 0; c < Countries.Length && left != 0; c++)
            Countries[c].OtherIncome += left * RentShares.ByTrade(positionMw, c);
        intraday?.Add(delivery, result, accounts.IntradayRent, this);
    }

    public void Append(CountryTally later)
    {
        Sum(Orders, later.Orders);
        Sum(Countries, later.Countries);
        Sum(Income, later.Income);
        Sum(IntradayIncome, later.IntradayIncome);
        CrossBorderMwh += later.CrossBorderMwh;
    }

    /// <summary>Whether a load there takes electricity. PyPSA-Eur puts that of households behind a converter.</summary>
    public static bool IsPower(Bus bus) => bus.IsElectric || bus.Carrier == "low voltage";

    /// <summary>For values that are made of doubles alone.</summary>
    public static void Sum<T>(T[] sums, T[] more)
        where T : struct
    {
        var numbers = MemoryMarshal.Cast<T, double>(sums.AsSpan());
        TensorPrimitives.Add(numbers, MemoryMarshal.Cast<T, double>(more.AsSpan()), numbers);
    }

    private void AddOrders(in Delivery delivery, int snapshot, double hours)
    {
        var (actual, sold, start, final) = (delivery.Actual, delivery.DayAhead.VolumeMw, delivery.StartMw, delivery.Final.VolumeMw);
        var (_, traded, _, _, _, tradedPrice) = delivery.FromLastMarket;
        for (var order = 0; order < Orders.Length; order++)
        {
            ref var sums = ref Orders[order];
            var (own, first, last) = (facts[order], sold[order], final[order]);
            if (own.IsWeatherDriven)
                sums.UnusedMwh += hours * (actual.UpperMw[order] - last);
            if (first == 0 && last == 0 && start[order] == 0)
                continue;
            var power = OrderFacts.PowerPerMw(actual, order, buses);
            var others = actual.Ports[order].Length == 0 ? 0 : AddPorts(delivery, order, hours);
            positionMw[own.Country] += power * first;
            sums.DayAheadMwh += hours * power * first;
            sums.Revenue += hours * first * (actual.Worth(order, delivery.BusPrice) - others);
            sums.Cost += hours * first * (actual.Price[order] - others);
            sums.Co2Tonnes += hours * last * own.Co2TonnesPerMwh[snapshot];
            sums.UnservedMwh += own.IsShedding ? hours * last : 0;
            (power * last > 0 ? ref sums.OutputMwh : ref sums.IntakeMwh) += hours * Math.Abs(power * last);
            var market = traded.VolumeMw[order];
            if (last == market && last == start[order])
                continue;
            var (move, wholeCost) = (last - start[order], MovePrices.WholeCost(actual, order, tradedPrice));
            var surplus = Math.Abs(move) * model.MovePrices.AboveCost(order, wholeCost, up: move > 0);
            surplus = model.Holdings.AfterBuyBack(order, move, surplus, delivery.BusPrice[actual.Bus[order]] - actual.Price[order]);
            var moved = own.IsOffGrid ? 0 : Math.Abs(move);
            (move > 0 ? ref sums.UpMwh : ref sums.DownMwh) += hours * moved;
            sums.RedispatchSurplus += hours * surplus;
            shiftMw[own.Country] += power * (last - market);
            movedMw[own.Country] += moved;
            bill[own.Country] += (actual.Price[order] * (last - market)) + surplus;
        }
    }

    /// <summary>
    /// Moves what a converter puts into a store of CO2 from that store's account to its own. Returns what a converter on the grid is paid
    /// per MWh for other carriers, which is negative for fuel.
    /// </summary>
    private double AddPorts(in Delivery delivery, int order, double hours)
    {
        var (others, mwh) = (0.0, hours * delivery.Final.VolumeMw[order]);
        AddEmitted(order, delivery.Actual.Bus[order], mwh);
        foreach (var (bus, perMw) in delivery.Actual.Ports[order])
        {
            AddEmitted(order, bus, perMw * mwh);
            others += facts[order].IsOffGrid || buses[bus].IsElectric ? 0 : perMw * delivery.BusPrice[bus];
        }

        return others;
    }

    private void AddEmitted(int order, int bus, double injected)
    {
        if (!co2Stores.TryGetValue(bus, out var store))
            return;
        var tonnes = -injected * facts[store].Co2TonnesPerMwh[0];
        (Orders[order].Co2Tonnes, Orders[store].Co2Tonnes) = (Orders[order].Co2Tonnes + tonnes, Orders[store].Co2Tonnes - tonnes);
    }

    /// <summary>Any other store emits by how much emptier it ends than it began, as PyPSA counts it.</summary>
    private void AddDrawnDown(TrueOrders orders, SnapshotResult last)
    {
        foreach (var (s, unit) in model.Network.Storage.Index().Where(s => !s.Item.IsCyclic && !OrderFacts.HoldsCo2(s.Item)))
            Orders[orders.Discharge(s)].Co2Tonnes += unit.Co2TonnesPerMwh * (unit.InitialMwh - last.FinalStoredMwh[s]);
    }

    private void AddLoads(in Delivery delivery, int snapshot, double hours)
    {
        var (forecast, actual) = (delivery.Forecast, delivery.Actual);
        for (var d = 0; d < actual.View.Loads.Length; d++)
        {
            var order = actual.FirstShedding + d;
            var (country, bus, price) = (facts[order].Country, buses[actual.Bus[order]], delivery.BusPrice[actual.Bus[order]]);
            var (expected, demand) = (forecast.View.Loads[d].DemandMw[snapshot], actual.View.Loads[d].DemandMw[snapshot]);

            // A shedding order's range is its load and its price that load's value. A negative load is a producer with no cost.
            ref var sums = ref Countries[country];
            sums.LoadMwh += hours * actual.UpperMw[order];
            sums.LoadValue += hours * actual.Price[order] * actual.UpperMw[order];
            sums.LoadPayments += hours * price * forecast.UpperMw[order];
            sums.OtherSurplus += hours * price * (forecast.UpperMw[order] - expected);

            var isPower = IsPower(bus);
            sums.ElectricLoadMwh += isPower ? hours * actual.UpperMw[order] : 0;
            var bought = isPower ? forecast.UpperMw[order] - delivery.DayAhead.VolumeMw[order] : 0;
            (sums.BoughtMwh, sums.BoughtCost) = (sums.BoughtMwh + (hours * bought), sums.BoughtCost + (hours * price * bought));
            if (!bus.IsElectric)
                continue;
            positionMw[country] -= expected;
            shiftMw[country] -= delivery.Intraday is null ? demand - expected : 0;
            sums.NetLoadMwh += hours * demand;
        }
    }

    private void AddLinks(in Delivery delivery, int snapshot, double hours)
    {
        for (var k = 0; k < model.Network.Links.Length; k++)
        {
            var link = model.Network.Links[k];
            if (hours * link.MarginalCost[snapshot] / 2 is not (not 0 and var half))
                continue;
            var scheduled = Math.Abs(delivery.FromLastMarket.DayAhead.LinkMw[k]);
            var change = model.Redispatch.Enabled ? Math.Abs(delivery.Final.LinkMw[k]) - scheduled : 0;
            foreach (var end in (ReadOnlySpan<int>)[link.Bus0, link.Bus1])
            {
                Countries[countries.Of(end)].OtherSurplus -= half * scheduled;
                Countries[countries.Of(end)].RedispatchPayments += half * change;
            }
        }
    }
}
