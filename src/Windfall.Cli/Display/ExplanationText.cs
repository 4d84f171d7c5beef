using System.Globalization;
using Windfall.Explanations;
using Windfall.Markets;

namespace Windfall.Cli.Display;

/// <summary>A price's explanation as a sum to be read down.</summary>
internal static class ExplanationText
{
    private const int MostOrders = 4;
    private const int MostOthers = 8;

    public static void PrintImbalance(Terminal terminal, PriceExplanation explanation, double spread)
    {
        terminal.Print($"\nThis price was cleared on a forecast. A farm in {Terminal.Name(explanation.Zone)} settles its imbalance at:");
        Line(terminal, Money(explanation.Price + spread), "paid for each MWh short of what it sold");
        Line(terminal, Money(explanation.Price - spread), "received for each MWh beyond that");
    }

    public static void PrintOtherMarket(Terminal terminal, PriceExplanation other, bool isIntraday) => terminal.Print(isIntraday
        ? $"\nIntraday, on the true wind and load, the price is {Money(other.Price)}. Add --intraday to have that explained."
        : $"\nDay-ahead, on the forecast, the price was {Money(other.Price)}. Only the changes since are traded at the intraday price.");

    /// <param name="market">What to call the price, with a space after it; empty where there is only one.</param>
    public static void Print(Terminal terminal, PriceExplanation explanation, string snapshot, string caseName, bool all, string market)
    {
        var (zone, routes) = (Terminal.Name(explanation.Zone), explanation.Routes);
        terminal.Print($"In case {Terminal.Name(caseName)} at {Terminal.Name(snapshot)}, "
            + $"the {market}price in {zone} is {Money(explanation.Price)} per MWh.\n");
        if (routes is [])
        {
            terminal.Print("No order that can reach the zone is marginal: a range of prices fits the schedule.");
            terminal.Print("The tie rule picks those that are nearest zero.");
            return;
        }

        foreach (var route in all ? routes : routes[..1])
        {
            Line(terminal, Money(route.Price),
                $"bid in {Terminal.Name(route.Zone)} by the marginal order{(route.Orders.Length > 1 ? "s" : "")}");
            foreach (var order in all ? route.Orders : route.Orders.Take(MostOrders))
            {
                Line(terminal, "", $"  {Describe(order)}");
                foreach (var part in order.Parts ?? [])
                    Line(terminal, "", $"  {Money(part.Amount),12}  {Describe(part)}");
            }

            if (!all && route.Orders.Length > MostOrders)
                Line(terminal, "", $"  and {route.Orders.Length - MostOrders} more");
            foreach (var part in route.Parts)
                Line(terminal, $"{(part.Amount > 0 ? "+" : "")}{Money(part.Amount)}", Describe(part));
            Line(terminal, $"= {Money(explanation.Price)}",
                $"in {zone}{(route.Parts is [] && route.Zone != explanation.Zone ? ": no limit binds on the way" : "")}\n");
        }

        if (all || routes.Length == 1)
            return;
        terminal.Print("Also marginal; --all traces the price from these too:");
        foreach (var route in routes.Skip(1).Take(MostOthers))
        {
            var more = route.Orders.Length > 1 ? $" and {route.Orders.Length - 1} more" : "";
            Line(terminal, Money(route.Price), $"in {Terminal.Name(route.Zone)}: {Terminal.Name(route.Orders[0].Name)}{more}");
        }

        if (routes.Length > MostOthers + 1)
            Line(terminal, "", $"and in {routes.Length - MostOthers - 1} more places");
    }

    private static void Line(Terminal terminal, string amount, string text) => terminal.Print($"{amount,12}  {text}");

    private static string Describe(MarginalOrder order)
    {
        var (name, mw, most) = (Terminal.Name(order.Name), Math.Abs(order.AcceptedMw), Math.Max(order.UpperMw, -order.LowerMw));
        var worth = order.EnergyValue is { } value
            ? $"the value of stored energy ({Money(value)} per MWh)"
            : "what stored energy is worth in other hours";
        return FormattableString.Invariant($"{order.Kind switch
        {
            OrderKind.Supply => $"{name} sells",
            OrderKind.Demand => $"{name} buys",
            OrderKind.Storage =>
                $"storage {name}, at {worth}, {(order.AcceptedMw > 0 ? "sells" : "buys")}",
            OrderKind.Ramping => $"{name}, at its cost plus what its ramp limit is worth in other hours, runs at",
            OrderKind.Committed => $"{name}, at its cost plus what starting, stopping and staying online add, runs at",
            OrderKind.Converter => $"converter {name} {(order.UpperMw > 0 && order.AcceptedMw >= 0 ? "sells" : "buys")}",
            OrderKind.Shedding => $"load {name} is shed by",
            _ => $"bus {name} dumps",
        }} {mw:N1} of {most:N1} MW");
    }

    private static string Describe(BidPart part) => FormattableString.Invariant($"{part.Kind switch
    {
        BidPartKind.Cost => "its own cost",
        BidPartKind.Time => "what its ramp limits and commitment add",
        _ => FormattableString.Invariant(
            $"{Math.Abs(part.PerMwh):0.###} per MWh {(part.Kind == BidPartKind.Limit ? "of the limit" : "at")} ")
            + $"{Terminal.Name(part.Name)}, priced {Money(part.Price)}",
    }}");

    private static string Describe(PricePart part)
    {
        var name = Terminal.Name(part.Element);
        var effect = FormattableString.Invariant(
            $"each MW {(part.LoadMw > 0 ? "loads" : "relieves")} it by {Math.Abs(part.LoadMw):0.###} MW, at {Money(part.ShadowPrice)}");
        return part.Kind switch
        {
            PartKind.Line => $"line {name}{(part.Outage is null ? "" : $", should {Terminal.Name(part.Outage)} fail")}: {effect}",
            PartKind.Position => $"the net position of {name} is at its limit: {effect}",
            PartKind.Transfer => $"{name} is full: {effect}",
            PartKind.Nomination => $"{name} is held at the flow that traders nominated, so it does not bring the prices together",
            PartKind.Passage => $"crossing {name}: its marginal cost, its losses, or a limit that it shares",
            _ => "the border balances of the kenis-2023 formulation",
        };
    }

    private static string Money(double amount) => (Math.Round(amount, 2) + 0.0).ToString("N2", CultureInfo.InvariantCulture);
}
