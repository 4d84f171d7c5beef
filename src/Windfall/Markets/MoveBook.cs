using Windfall.Markets.Operation;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>The orders of redispatch: each true order twice, first all that move up from a schedule and then all that move down.</summary>
internal sealed class MoveBook : OrderBook
{
    private readonly double[] startMw;
    private readonly int[][] parts;

    /// <param name="orders">Only where they stand is used.</param>
    public MoveBook(TrueOrders orders)
        : base(orders, [.. Enumerable.Range(0, orders.Count), .. Enumerable.Range(0, orders.Count)])
    {
        (startMw, parts) = (new double[orders.Count], new int[orders.Count][]);
    }

    /// <summary>An order that ends between its bounds moves one way, and the other way stays at zero.</summary>
    public static (Standing Up, Standing Down) StandingFor(bool rises) =>
        rises ? (Standing.Basic, Standing.Upper) : (Standing.Lower, Standing.Basic);

    public override int[] PartsOf(int order) => parts[order] ??= [order, startMw.Length + order];

    public override double StartMw(int order) => startMw[order];

    /// <summary>The least cost of these is the least Σ cost · (up − down) plus the surcharges on both.</summary>
    /// <param name="busPrice">Day-ahead.</param>
    public void Load(TrueOrders orders, double[] scheduleMw, MovePrices prices, ReadOnlySpan<double> busPrice)
    {
        scheduleMw.CopyTo(startMw, 0);
        for (var order = 0; order < orders.Count; order++)
        {
            var (cost, whole) = (orders.Price[order], MovePrices.WholeCost(orders, order, busPrice));
            var (up, down) = (cost + prices.Surcharge(order, whole, up: true), cost - prices.Surcharge(order, whole, up: false));
            Set(order, 0, double.MaxNative(orders.UpperMw[order] - startMw[order], 0), up);
            Set(orders.Count + order, double.MinNative(orders.LowerMw[order] - startMw[order], 0), 0, down);
        }

        foreach (var order in orders.Converters)
            Ports[order] = Ports[orders.Count + order] = orders.Ports[order];
        orders.Inject(startMw, FixedMw);
    }

    /// <summary>The volumes by true order after some moves.</summary>
    public void ReadFinal(ReadOnlySpan<double> moveMw, double[] finalMw)
    {
        for (var order = 0; order < startMw.Length; order++)
            finalMw[order] = startMw[order] + (moveMw[order] + moveMw[startMw.Length + order]);
    }
}
