using Windfall.Markets.Countries;

namespace Windfall.Markets.Operation;

/// <summary>By true order, what a move in redispatch comes to beyond the order's own cost.</summary>
internal sealed class MovePrices(RedispatchSettings settings, OrderFacts[] orders)
{
    // Shedding and dumping take the default markup and nothing else.
    private readonly (double Markup, double Premium, double Discount, double Compensation)[] terms = Array.ConvertAll(orders, order =>
        order.IsOffGrid ? (0, 0, 0, 0)
        : order is { Carrier: not null, PricedAs: var carrier }
            ? (settings.Markup[carrier], settings.UpPremium[carrier], settings.DownDiscount[carrier], settings.DownCompensation[carrier])
            : (settings.Markup.Default, 0, 0, 0));

    /// <summary>What the unit is paid per MWh above the change in its cost.</summary>
    public double AboveCost(int order, double cost, bool up) =>
        up ? terms[order].Premium * Math.Abs(cost) : (terms[order].Discount * Math.Abs(cost)) + terms[order].Compensation;

    /// <summary>That and the markup: what redispatch weighs.</summary>
    public double Surcharge(int order, double cost, bool up) => AboveCost(order, cost, up) + terms[order].Markup;
}
