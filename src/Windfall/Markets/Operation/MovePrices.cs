using Windfall.Markets.Countries;

namespace Windfall.Markets.Operation;

/// <summary>By true order, what a move in redispatch comes to beyond the order's own cost.</summary>
internal sealed class MovePrices(RedispatchSettings settings, OrderFacts[] orders)
{
    // Shedding and dumping take the default markup and nothing else. A plant's other costs get its shares, but are no MWh moved.
    private readonly (double Markup, double Premium, double Discount, double Compensation)[] terms = Array.ConvertAll(orders, order =>
        order switch
        {
            { IsPlantCost: true, Carrier: not null, PricedAs: var carrier } =>
                (0, settings.UpPremium[carrier], settings.DownDiscount[carrier], 0),
            { IsOffGrid: true } => (0, 0, 0, 0),
            { Carrier: not null, PricedAs: var carrier } =>
                (settings.Markup[carrier], settings.UpPremium[carrier], settings.DownDiscount[carrier], settings.DownCompensation[carrier]),
            _ => (settings.Markup.Default, 0.0, 0.0, 0.0),
        });

    /// <summary>What the shares are of: an order's own cost, and for a converter its other ports at their day-ahead prices.</summary>
    public static double WholeCost(TrueOrders orders, int order, ReadOnlySpan<double> busPrice)
    {
        var cost = orders.Price[order];
        foreach (var (bus, perMw) in orders.Ports[order])
            cost -= perMw * busPrice[bus];
        return cost;
    }

    /// <summary>What the unit is paid per MWh above the change in its cost.</summary>
    public double AboveCost(int order, double wholeCost, bool up) =>
        up ? terms[order].Premium * Math.Abs(wholeCost) : (terms[order].Discount * Math.Abs(wholeCost)) + terms[order].Compensation;

    /// <summary>That and the markup: what redispatch weighs.</summary>
    public double Surcharge(int order, double wholeCost, bool up) => AboveCost(order, wholeCost, up) + terms[order].Markup;
}
