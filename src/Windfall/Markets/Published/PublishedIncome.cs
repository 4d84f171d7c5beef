using System.Numerics.Tensors;
using Windfall.Markets.Countries;

namespace Windfall.Markets.Published;

/// <summary>
/// Shares congestion rent where no line's flow is known. Each link earns its own, and the rest goes to the countries by the size of their
/// zones' positions.
/// </summary>
internal sealed class PublishedIncome
{
    private readonly MarketModel model;
    private readonly PublishedLayout layout;
    private readonly double[] busMw;
    private readonly double[] scratch;

    // By zone of the region, its buses in each of its countries.
    private readonly (int Country, int[] Buses)[][] zones;

    private PublishedIncome(MarketModel model, PublishedLayout layout)
    {
        (this.model, this.layout, busMw) = (model, layout, new double[model.Network.Buses.Length]);
        scratch = new double[busMw.Length];
        zones =
        [
            .. Enumerable.Range(0, busMw.Length).Where(bus => layout.Published.ColumnOfBus[bus] >= 0).GroupBy(model.Zones.Of)
                .Select(zone => zone.GroupBy(model.Countries.Of, (country, buses) => (country, buses.ToArray())).ToArray()),
        ];
    }

    /// <summary>Null unless the model clears on a published domain.</summary>
    public static PublishedIncome? For(MarketModel model) => model.DayAhead is PublishedLayout layout ? new(model, layout) : null;

    /// <param name="rent">The snapshot's, times its hours.</param>
    /// <param name="income">By element of <see cref="MarketModel.Borders"/>.</param>
    public void Share(double rent, in Delivery delivery, int snapshot, Span<double> income, Span<CountrySums> countries)
    {
        Array.Clear(busMw);
        rent -= Enter(delivery.Forecast, delivery.DayAhead, delivery.BusPrice, 1, snapshot, income);
        ShareRest(rent, countries, isIntraday: false);
    }

    /// <summary>The same for the intraday market, on the changes in flows and positions and at its own prices.</summary>
    public void ShareIntraday(double rent, in Delivery delivery, int snapshot, Span<double> income, Span<CountrySums> countries)
    {
        var (traded, price) = delivery.Intraday!.Value;
        Array.Clear(busMw);
        rent -= Enter(delivery.Actual, traded, price, 1, snapshot, income);
        rent -= Enter(delivery.Forecast, delivery.DayAhead, price, -1, snapshot, income);
        ShareRest(rent, countries, isIntraday: true);
    }

    private static double ShareOf(double mw, double totalMw, int count) => totalMw > Tolerances.Primal ? mw / totalMw : 1.0 / count;

    /// <summary>Adds a schedule, times a sign, to the buses' positions and to the links' incomes. Returns the sum of the latter.</summary>
    private double Enter(TrueOrders orders, Schedule schedule, double[] price, int sign, int snapshot, Span<double> income)
    {
        var (network, earned) = (model.Network, 0.0);
        orders.Inject(schedule.VolumeMw, scratch);
        foreach (var (e, (_, _, k, bus0, bus1)) in model.Borders.Elements.Index())
        {
            var (sent, ends) = (schedule.LinkMw[k], layout.Published.ColumnsOf(network.Links[k]));
            var delivered = network.Links[k].Delivered(sent);
            var own = sign * network.Snapshots[snapshot].Hours * ((delivered * price[bus1]) - (sent * price[bus0]));
            (income[e], earned) = (income[e] + own, earned + own);
            scratch[bus0] -= ends.Bus0 < 0 ? sent : 0;
            scratch[bus1] += ends.Bus1 < 0 ? delivered : 0;
        }

        TensorPrimitives.MultiplyAdd<double>(scratch, sign, busMw, busMw);
        return earned;
    }

    private void ShareRest(double rent, Span<CountrySums> countries, bool isIntraday)
    {
        var positions = Array.ConvertAll(zones, zone => Array.ConvertAll(zone, part => part.Buses.Sum(bus => busMw[bus])));
        var sizes = Array.ConvertAll(positions, parts => Math.Abs(parts.Sum()));
        var total = sizes.Sum();
        for (var z = 0; z < zones.Length; z++)
        {
            // A zone of several countries passes its share on in the same way.
            var (share, whole) = (ShareOf(sizes[z], total, zones.Length), positions[z].Sum(Math.Abs));
            for (var c = 0; c < zones[z].Length; c++)
            {
                ref var sums = ref countries[zones[z][c].Country];
                (isIntraday ? ref sums.IntradayIncome : ref sums.OtherIncome) +=
                    rent * share * ShareOf(Math.Abs(positions[z][c]), whole, zones[z].Length);
            }
        }
    }
}
