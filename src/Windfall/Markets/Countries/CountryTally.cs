using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Countries;

/// <summary>What one true order came to over some snapshots, weighted by their hours.</summary>
internal record struct OrderSums
{
    public double DayAheadMwh;

    /// <summary>After redispatch, while it injects.</summary>
    public double OutputMwh;

    /// <summary>After redispatch, while it takes power; positive.</summary>
    public double IntakeMwh;

    /// <summary>What it could have injected on the day, and did not.</summary>
    public double UnusedMwh;

    public double UpMwh;

    public double DownMwh;

    /// <summary>Day-ahead.</summary>
    public double Revenue;

    /// <summary>Of its day-ahead volume.</summary>
    public double Cost;

    /// <summary>What redispatch pays it above its cost.</summary>
    public double RedispatchSurplus;
}

/// <summary>What of a country's accounts belongs to no order.</summary>
internal record struct CountrySums
{
    public double LoadMwh;

    public double LoadValue;

    /// <summary>All load at its day-ahead price, shed or not.</summary>
    public double LoadPayments;

    /// <summary>As forecast.</summary>
    public double DayAheadLoadMwh;

    /// <summary>What negative loads inject.</summary>
    public double InjectedMwh;

    /// <summary>What they earn, less the country's half of the links' cost.</summary>
    public double OtherSurplus;

    public double RedispatchPayments;

    /// <summary>Its part of any rent that no border earned.</summary>
    public double OtherIncome;
}

/// <summary>Sums the accounts by order, country and interconnector over a block of snapshots, or over the blocks so far.</summary>
internal sealed class CountryTally(MarketModel model)
{
    private readonly CountryMap countries = model.Countries;
    private readonly double[] rawIncome = new double[model.Borders.Count];

    // By country, in one snapshot.
    private readonly double[] positionMw = new double[model.Countries.Count];
    private readonly double[] shiftMw = new double[model.Countries.Count];
    private readonly double[] movedMw = new double[model.Countries.Count];
    private readonly double[] bill = new double[model.Countries.Count];

    public OrderSums[] Orders { get; } = new OrderSums[model.OrderFacts.Length];

    public CountrySums[] Countries { get; } = new CountrySums[model.Countries.Count];

    /// <summary>By element of <see cref="MarketModel.Borders"/>.</summary>
    public double[] Income { get; } = new double[model.Borders.Elements.Length];

    /// <summary>Half the sum of the changes in the countries' net positions after the day-ahead market.</summary>
    public double CrossBorderMwh { get; private set; }

    /// <param name="rent">The snapshot's, times its hours.</param>
    public void Add(in Delivery delivery, SnapshotResult result, double rent)
    {
        var hours = model.Network.Snapshots[result.Snapshot].Hours;
        foreach (var scratch in (ReadOnlySpan<double[]>)[positionMw, shiftMw, movedMw, bill])
            Array.Clear(scratch);
        AddOrders(delivery, result.BusPrice, hours);
        AddLoads(delivery, result, hours);
        AddLinks(delivery, result.Snapshot, hours);
        CrossBorderMwh += hours * TensorPrimitives.SumOfMagnitudes<double>(shiftMw) / 2;

        // With nothing ordered, the bill is only what forecast errors changed by themselves, and stays where they did.
        var (moved, total) = (TensorPrimitives.Sum<double>(movedMw), TensorPrimitives.Sum<double>(bill));
        for (var c = 0; c < Countries.Length; c++)
            Countries[c].RedispatchPayments += hours * (moved > Tolerances.Primal ? total * movedMw[c] / moved : bill[c]);
        if (model.Borders.Share(rent, result, rawIncome, Income))
            return;
        var traded = TensorPrimitives.SumOfMagnitudes<double>(positionMw);
        for (var c = 0; c < Countries.Length; c++)
            Countries[c].OtherIncome += traded > Tolerances.Primal ? rent * Math.Abs(positionMw[c]) / traded : rent / Countries.Length;
    }

    public void Append(CountryTally later)
    {
        Sum(Orders, later.Orders);
        Sum(Countries, later.Countries);
        Sum(Income, later.Income);
        CrossBorderMwh += later.CrossBorderMwh;
    }

    /// <summary>For values that are made of doubles alone.</summary>
    private static void Sum<T>(T[] sums, T[] more)
        where T : struct
    {
        var numbers = MemoryMarshal.Cast<T, double>(sums.AsSpan());
        TensorPrimitives.Add(numbers, MemoryMarshal.Cast<T, double>(more.AsSpan()), numbers);
    }

    private void AddOrders(in Delivery delivery, double[] busPrice, double hours)
    {
        var (sold, start, final) = (delivery.DayAhead.VolumeMw, delivery.StartMw, delivery.Final.VolumeMw);
        var (bus, cost, upper) = (delivery.Actual.Bus, delivery.Actual.Price, delivery.Actual.UpperMw);
        for (var order = 0; order < Orders.Length; order++)
        {
            ref var sums = ref Orders[order];
            var (first, last) = (sold[order], final[order]);
            sums.UnusedMwh += hours * (upper[order] - last);
            if (first == 0 && last == 0 && start[order] == 0)
                continue;
            var country = countries.Of(bus[order]);
            positionMw[country] += first;
            sums.DayAheadMwh += hours * first;
            sums.Revenue += hours * first * delivery.Forecast.Worth(order, busPrice);
            sums.Cost += hours * first * cost[order];
            (last > 0 ? ref sums.OutputMwh : ref sums.IntakeMwh) += hours * Math.Abs(last);
            if (last == first && last == start[order])
                continue;
            var move = last - start[order];
            var surplus = Math.Abs(move) * model.MovePrices.AboveCost(order, cost[order], up: move > 0);
            (move > 0 ? ref sums.UpMwh : ref sums.DownMwh) += hours * Math.Abs(move);
            sums.RedispatchSurplus += hours * surplus;
            shiftMw[country] += last - first;
            movedMw[country] += Math.Abs(move);
            bill[country] += (cost[order] * (last - first)) + surplus;
        }
    }

    private void AddLoads(in Delivery delivery, SnapshotResult result, double hours)
    {
        var (forecast, actual) = (delivery.Forecast, delivery.Actual);
        for (var d = 0; d < actual.View.Loads.Length; d++)
        {
            var order = actual.FirstShedding + d;
            var (country, price) = (countries.Of(actual.Bus[order]), result.BusPrice[actual.Bus[order]]);
            var (expected, demand) = (forecast.View.Loads[d].DemandMw[result.Snapshot], actual.View.Loads[d].DemandMw[result.Snapshot]);
            positionMw[country] -= expected;
            shiftMw[country] -= demand - expected;

            // A shedding order's range is its load and its price that load's value. A negative load is a producer with no cost.
            ref var sums = ref Countries[country];
            sums.LoadMwh += hours * actual.UpperMw[order];
            sums.LoadValue += hours * actual.Price[order] * actual.UpperMw[order];
            sums.DayAheadLoadMwh += hours * forecast.UpperMw[order];
            sums.LoadPayments += hours * price * forecast.UpperMw[order];
            sums.InjectedMwh += hours * (actual.UpperMw[order] - demand);
            sums.OtherSurplus += hours * price * (forecast.UpperMw[order] - expected);
        }
    }

    private void AddLinks(in Delivery delivery, int snapshot, double hours)
    {
        for (var k = 0; k < model.Network.Links.Length; k++)
        {
            var link = model.Network.Links[k];
            if (hours * link.MarginalCost[snapshot] / 2 is not (not 0 and var half))
                continue;
            var scheduled = Math.Abs(delivery.DayAhead.LinkMw[k]);
            var change = model.Redispatch.Enabled ? Math.Abs(delivery.Final.LinkMw[k]) - scheduled : 0;
            foreach (var end in (ReadOnlySpan<int>)[link.Bus0, link.Bus1])
            {
                Countries[countries.Of(end)].OtherSurplus -= half * scheduled;
                Countries[countries.Of(end)].RedispatchPayments += half * change;
            }
        }
    }
}
