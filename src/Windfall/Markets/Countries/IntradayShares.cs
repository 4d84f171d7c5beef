using Windfall.Grid;
using Windfall.Markets.Published;

namespace Windfall.Markets.Countries;

/// <summary>Enters a snapshot's intraday trades in the accounts by order, country and interconnector.</summary>
internal sealed class IntradayShares(MarketModel model)
{
    private readonly OrderFacts[] facts = model.OrderFacts;
    private readonly Bus[] buses = model.Network.Buses;
    private readonly RentShares shares = new(model, model.Later.ExplicitLinks);
    private readonly PublishedIncome? published = PublishedIncome.For(model);

    // By country, the change in its net position.
    private readonly double[] changeMw = new double[model.Countries.Count];

    /// <param name="rent">The intraday market's, times the snapshot's hours.</param>
    public void Add(in Delivery delivery, SnapshotResult result, double rent, CountryTally tally)
    {
        var hours = model.Network.Snapshots[result.Snapshot].Hours;
        var (traded, price) = delivery.Intraday!.Value;
        Array.Clear(changeMw);
        for (var order = 0; order < facts.Length; order++)
        {
            if (traded.VolumeMw[order] - delivery.DayAhead.VolumeMw[order] is not (not 0 and var mw))
                continue;
            ref var sums = ref tally.Orders[order];
            var power = mw * OrderFacts.PowerPerMw(delivery.Actual, order, buses);
            changeMw[facts[order].Country] += power;
            sums.IntradayMwh += hours * power;
            sums.IntradayRevenue += hours * mw * delivery.Actual.Worth(order, price);
            sums.IntradayCost += hours * mw * delivery.Actual.Price[order];
        }

        AddLoads(delivery, result.Snapshot, hours, tally.Countries);
        AddLinks(delivery, result.Snapshot, hours, tally.Countries);
        published?.ShareIntraday(rent, delivery, result.Snapshot, tally.IntradayIncome, tally.Countries);
        var left = published is null ? shares.Share(rent, result.Intraday!, result, tally.IntradayIncome) : 0;
        for (var c = 0; c < changeMw.Length && left != 0; c++)
            tally.Countries[c].IntradayIncome += left * RentShares.ByTrade(changeMw, c);
    }

    private void AddLoads(in Delivery delivery, int snapshot, double hours, CountrySums[] countries)
    {
        var (forecast, actual, (traded, prices)) = (delivery.Forecast, delivery.Actual, delivery.Intraday!.Value);
        for (var d = 0; d < actual.View.Loads.Length; d++)
        {
            var order = actual.FirstShedding + d;
            var (bus, price) = (buses[actual.Bus[order]], prices[actual.Bus[order]]);
            var demand = actual.View.Loads[d].DemandMw[snapshot] - forecast.View.Loads[d].DemandMw[snapshot];

            // A shedding order's range is its load. What that leaves of the change is a negative load's, which is a producer's.
            var load = actual.UpperMw[order] - forecast.UpperMw[order];
            var (paid, earned) = (hours * price * load, hours * price * (load - demand));
            ref var sums = ref countries[facts[order].Country];
            (sums.LoadPayments, sums.IntradayPayments) = (sums.LoadPayments + paid, sums.IntradayPayments + paid);
            (sums.OtherSurplus, sums.IntradaySurplus) = (sums.OtherSurplus + earned, sums.IntradaySurplus + earned);
            var bought = CountryTally.IsPower(bus) ? load - (traded.VolumeMw[order] - delivery.DayAhead.VolumeMw[order]) : 0;
            (sums.BoughtMwh, sums.BoughtCost) = (sums.BoughtMwh + (hours * bought), sums.BoughtCost + (hours * price * bought));
            changeMw[facts[order].Country] -= bus.IsElectric ? demand : 0;
        }
    }

    /// <summary>The tally has already charged the links' cost at the intraday flows. This notes the part that is a change.</summary>
    private void AddLinks(in Delivery delivery, int snapshot, double hours, CountrySums[] countries)
    {
        for (var k = 0; k < model.Network.Links.Length; k++)
        {
            var link = model.Network.Links[k];
            var change = Math.Abs(delivery.Intraday!.Value.Schedule.LinkMw[k]) - Math.Abs(delivery.DayAhead.LinkMw[k]);
            foreach (var end in (ReadOnlySpan<int>)[link.Bus0, link.Bus1])
                countries[model.Countries.Of(end)].IntradaySurplus -= hours * link.MarginalCost[snapshot] * change / 2;
        }
    }
}
