using Windfall.Contracts;
using Windfall.Formats.Markets.Contracts;
using Windfall.Risk;
using Windfall.Studies;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>The columns of the tables by farm, by zone and by contract.</summary>
internal static class SiteColumns
{
    private static readonly (string Name, string Meaning)[] Classes =
    [
        ("oversupply", "at or below zero, and so is a neighbour's"),
        ("collapse", "at or below zero, and no neighbour's is"),
        ("lowest", "that of the cheapest neighbour"),
        ("highest", "that of the dearest neighbour"),
        ("middle", "that of another neighbour"),
        ("non_intuitive", "that of no neighbour"),
    ];

    /// <summary>What a farm has, and a zone for its farms together.</summary>
    public static Column<SiteResult>[] Metrics { get; } =
    [
        new("capacity_mw", "MW", "Installed capacity.", s => s.CapacityMw),
        new("available_mwh", "MWh", "What could have been produced, as forecast day-ahead.", s => s.Volumes.AvailableMwh),
        new("cleared_mwh", "MWh", "Sold day-ahead.", s => s.Volumes.ClearedMwh),
        new("delivered_mwh", "MWh", "Produced after redispatch.", s => s.Volumes.DeliveredMwh),
        new("market_revenue", Money, "Cleared volume times the price at the farm's bus.", s => s.Volumes.MarketRevenue),
        new("mean_price", Price, "The mean over time of the price.", s => s.Prices.Price.Mean),
        new("capture_price", Price, "Market revenue per MWh cleared.", s => Cell.Ratio(s.Volumes.MarketRevenue, s.Volumes.ClearedMwh)),
        new("price_sd", Price, "The standard deviation over time of the price.", s => s.Prices.Price.StandardDeviation),
        new("price_cv", "", "That deviation over the size of the mean.", s => s.Prices.Price.Variation),
        new("price_moved_hours", "h", "Time in which bidding moved the price by over 0.01 against full offers.", s => s.Prices.MovedHours),
        new("withheld_mwh", "MWh", "Available and not offered.", s => s.Volumes.WithheldMwh),
        new("capacity_calculation_mwh", "MWh", "Curtailed in an offshore zone for want of room in the domain.",
            s => s.Volumes.CapacityCalculationMwh),
        new("capacity_allocation_mwh", "MWh", "Otherwise curtailed in an offshore zone.", s => s.Volumes.CapacityAllocationMwh),
        new("home_curtailed_mwh", "MWh", "Offered and not cleared in a zone that has buses on land.", s => s.Volumes.HomeCurtailedMwh),
        new("redispatch_curtailed_mwh", "MWh", "Cleared and then turned down.", s => s.Volumes.RedispatchCurtailedMwh),
        new("full_link_hours", "h", "Time in which the final flow fills a cable out of the offshore zone, or out of a farm at home.",
            s => s.Prices.HasClasses ? s.Prices.FullCableHours : Cell.Empty),
        new("sold_at_zero_mwh", "MWh", "Cleared at a price at or below zero.", s => s.Volumes.SoldAtZeroMwh),
        new("sold_above_zero_mwh", "MWh", "Cleared at a price above zero.", s => s.Volumes.ClearedMwh - s.Volumes.SoldAtZeroMwh),
        new("contract_payments", Money, "Top-up less clawback.", s => s.Revenue?.Payments ?? 0),
        new("top_up", Money, "Received in the hours in which a farm's contracts pay it, net.", s => s.Revenue?.TopUp ?? 0),
        new("clawback", Money, "Paid back in the other hours.", s => s.Revenue?.Clawback ?? 0),
        new("imbalance_mwh", "MWh", "Shortfalls and surpluses against what was sold, from forecast error.", s => s.Volumes.ImbalanceMwh),
        new("imbalance_payments", Money, "Received for surpluses less paid for shortfalls.", s => s.Volumes.ImbalancePayments),
        new("imbalance_cost", Money, "The part of that which the spread takes, as a positive amount.", s => s.Volumes.ImbalanceCost),
        new("total_revenue", Money, "Market and intraday revenue plus contract and imbalance payments, less the buy-back.",
            s => s.Volumes.RevenueWith(s.Revenue?.Payments ?? 0)),
        new("revenue_sd_hour", Money, "The standard deviation of an hour's total revenue.", s => s.Revenue?.Hourly.StandardDeviation),
        new("revenue_sd_month", Money, "That of a month's, at 730 hours each; needs two months.", s => s.Revenue?.MonthlyDeviation),
        new("basis", Money, "Market revenue less what the contract's reference earns.",
            s => s.Revenue?.Basis?.Mean * s.Revenue?.Basis?.Weight),
        new("basis_sd_hour", Money, "The standard deviation of an hour's basis.", s => s.Revenue?.Basis?.StandardDeviation),
        new("revenue_p10", Money, "The total revenue that 10% of weather years fall short of; needs two years.",
            s => s.Revenue?.Yearly?.P10),
        new("revenue_p50", Money, "That of the median year.", s => s.Revenue?.Yearly?.P50),
        new("revenue_p90", Money, "The total revenue that 90% of years fall short of.", s => s.Revenue?.Yearly?.P90),
        new("revenue_cvar", Money, "The mean total revenue of the worst 10% of years.", s => s.Revenue?.Yearly?.Cvar),
        .. ByClass("hours", "h", "Time in which the price is", prices => prices.ClassHours),
        .. ByClass("mwh", "MWh", "Cleared while the price is", prices => prices.ClassMwh),
    ];

    /// <summary>Further ones of both. They come last, so that the others keep their places.</summary>
    public static Column<SiteResult>[] Further { get; } =
    [
        new("intraday_mwh", "MWh", "Sold and bought back in the intraday market.", s => s.Volumes.IntradayMwh),
        new("intraday_revenue", Money, "Sales less purchases there, at the intraday price.", s => s.Volumes.IntradayRevenue),
        new("buy_back", Money, "Paid for what redispatch turned down, where curtailment is unpaid.", s => s.Volumes.BuyBack),
        new("kept_out_mwh", "MWh", "The [access guarantee's](contracts.md#the-access-guarantee) `g`; empty in a case without one.",
            s => s.Volumes.KnowsKeptOut ? s.Volumes.KeptOutMwh : Cell.Empty),
        new("kept_out_hours", "h", "Time in which there is some.", s => s.Volumes.KnowsKeptOut ? s.Volumes.Hours.KeptOut : Cell.Empty),
        new("withheld_hours", "h", "Time in which something is withheld.", s => s.Volumes.Hours.Withheld),
        new("capacity_calculation_hours", "h", "Time with curtailment by capacity calculation.", s => s.Volumes.Hours.Calculation),
        new("capacity_allocation_hours", "h", "Time with curtailment by capacity allocation.", s => s.Volumes.Hours.Allocation),
        new("home_curtailed_hours", "h", "Time with curtailment in a zone that has buses on land.", s => s.Volumes.Hours.Home),
        new("redispatch_curtailed_hours", "h", "Time in which redispatch turns something down.", s => s.Volumes.Hours.Redispatch),
    ];

    public static Column<SiteResult>[] Farms { get; } =
    [
        new("name", "", "The farm, or a generator on land that holds a contract.", f => f.Name),
        new("zone", "", "Its bidding zone in this case.", f => f.Zone),
        .. Metrics,
        new("offshore", "", "1 for a farm at sea, else 0.", f => f.IsOffshore ? 1 : 0),
        .. Further,
    ];

    public static Column<SiteResult>[] Zones { get; } =
    [
        new("name", "", "The bidding zone.", z => z.Name),
        new("offshore", "", "1 if all its buses are at sea, else 0.", z => z.IsOffshore ? 1 : 0),
        .. Metrics,
        new("margin_70_share", "", "The share of time in which it passes [the 70% test](domain.md#the-70-test).", z => z.OpenShare),
        .. Further,
    ];

    public static Column<ContractAccount>[] Contracts { get; } =
    [
        new("contract", "", "Its place among the case's contracts, from 1.", a => a.Number),
        new("type", "", "Its type.", a => ContractTypes.WordFor(a.Contract)),
        new("farm", "", "A farm that it covers.", a => a.Farm.Name),
        new("strike", Price, "The strike, floor or fixed payment, as given or as found.", a => (a.Contract as StruckContract)?.Strike),
        new("paid_by", "", "`public`, `rent` or `private`.",
            a => a.Contract.Payer switch { Payer.Rent => "rent", Payer.Private => "private", _ => "public" }),
        new("payments", Money, "Top-up less clawback.", a => a.Payments),
        new("top_up", Money, "Paid to the farm.", a => a.TopUp),
        new("clawback", Money, "Paid by the farm.", a => a.Clawback),
        new("right_price", Price, "What a bought FTR costs per MW and hour, as given or as found.", a => a.RightPrice),
        new("beyond_caps", Money, "What the caps kept from being paid out, less what they kept from being taken back.", a => a.BeyondCaps),
        new("capped_from", "", "The first snapshot in which a cap cut a payment.", a => a.CappedFrom),
        new("share", "", "The part of the farm that it covers.", a => a.Contract.Share),
    ];

    private static IEnumerable<Column<SiteResult>> ByClass(string suffix, string unit, string lead, Func<PriceRisk, double[]> values) =>
        Classes.Select((c, index) => new Column<SiteResult>(
            $"{c.Name}_{suffix}", unit, $"{lead} {c.Meaning}.", s => s.Prices.HasClasses ? values(s.Prices)[index] : Cell.Empty));
}
