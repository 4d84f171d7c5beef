using System.Runtime.InteropServices;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Risk;
using Windfall.Studies;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>The columns of a market study's tables. docs/results.md lists them, and a test holds it to these.</summary>
internal static class MarketColumns
{
    private const string Position = "The snapshot's number from 0, since a label repeats when the clocks go back.";

    private static readonly string[] LimitKinds = Array.ConvertAll(Enum.GetNames<LimitKind>(), name => name.ToLowerInvariant());

    public static Column<CaseResult>[] Summary { get; } =
    [
        new("hours", "h", "The summed weights of the snapshots.", r => r.Accounts.Hours),
        new("day_ahead_cost", Money, "True cost of the day-ahead schedule, with shedding, dumping and links.",
            r => r.Accounts.DayAheadCost),
        new("redispatch_cost", Money, "True cost; negative where redispatch saves money.", r => r.Accounts.RedispatchCost),
        new("total_cost", Money, "Day-ahead, intraday and redispatch cost.", r => r.Accounts.TotalCost),
        new("congestion_rent", Money, "What load pays less what generators receive, day-ahead and intraday.",
            r => r.Accounts.CongestionRent),
        new("welfare", Money, "The value of all load less total cost.", r => r.Accounts.Welfare),
        new("consumer_surplus", Money, "The value of the load served in the markets less what it pays.", r => r.Accounts.ConsumerSurplus),
        new("producer_surplus", Money,
            "Revenue less cost of generators, electrolysers and storage, with contract and imbalance payments and what redispatch pays "
            + "above cost, less the links' cost.",
            r => r.ProducerSurplus),
        new("consumer_payments", Money, "What load pays, day-ahead and intraday.", r => r.Accounts.ConsumerPayments),
        new("load_mwh", "MWh", "All load, served or not.", r => r.Accounts.LoadMwh),
        new("redispatch_mwh", "MWh", "Energy moved upwards.", r => r.Accounts.RedispatchMwh),
        new("overloaded_hours", "h", "Time in which the grid cannot carry the last market's schedule; empty on a published domain.",
            r => r.Cleared.Ledger.Model.IsPublished ? Cell.Empty : r.Accounts.OverloadedHours),
        new("unserved_mwh", "MWh", "Load shed, after redispatch.", r => r.Accounts.UnservedMwh),
        new("dumped_mwh", "MWh", "Power that had to run and was dumped, after redispatch.", r => r.Accounts.DumpedMwh),
        new("losses_mwh", "MWh", "Lost in links, after redispatch.", r => r.Accounts.LossesMwh),
        new("storage_profit", Money, "What storage units earn in the markets, less their costs.",
            r => r.Cleared.Flexible.Where(unit => unit.IsStorage).Sum(unit => unit.Profit)),
        new("electrolyser_profit", Money, "The same for electrolysers and other generators that can consume.",
            r => r.Cleared.Flexible.Where(unit => !unit.IsStorage).Sum(unit => unit.Profit)),
        new("flexible_mw", "MW", "The capacity of both.", r => r.Cleared.Flexible.Sum(unit => unit.CapacityMw)),
        new("offshore_available_mwh", "MWh", "What all farms could have produced, as forecast day-ahead.", r => r.Offshore.AvailableMwh),
        new("offshore_cleared_mwh", "MWh", "What they sold day-ahead.", r => r.Offshore.ClearedMwh),
        new("offshore_delivered_mwh", "MWh", "What they produced after redispatch.", r => r.Offshore.DeliveredMwh),
        new("offshore_market_revenue", Money, "What they earned day-ahead.", r => r.Offshore.MarketRevenue),
        new("offshore_mean_price", Price, "The mean over time of the plain mean over farms; empty with no farm.",
            r => Cell.Ratio(r.Farms.Sum(f => f.Prices.Price.Mean), r.Farms.Length)),
        new("offshore_withheld_mwh", "MWh", "What they had and did not offer.", r => r.Offshore.WithheldMwh),
        new("capacity_calculation_mwh", "MWh", "Curtailed in offshore zones for want of room in the domain.",
            r => r.Offshore.CapacityCalculationMwh),
        new("capacity_allocation_mwh", "MWh", "Otherwise curtailed in offshore zones.", r => r.Offshore.CapacityAllocationMwh),
        new("home_curtailed_mwh", "MWh", "Offered by farms in the other zones and not cleared.", r => r.Offshore.HomeCurtailedMwh),
        new("offshore_collapse_hours", "h", "Time in which a farm's price is at or below zero and no shore's is; the mean over farms.",
            r => Cell.Ratio(r.Farms.Sum(f => f.Prices.ClassHours[(int)PriceClass.Collapse]), r.Farms.Length)),
        new("imbalance_mwh", "MWh", "The farms' shortfalls and surpluses against what they sold.", r => r.Offshore.ImbalanceMwh),
        new("imbalance_payments", Money, "What they get for surpluses less what they pay for shortfalls.",
            r => r.Offshore.ImbalancePayments),
        new("imbalance_cost", Money, "The part of that which the spread takes, as a positive amount.", r => r.Offshore.ImbalanceCost),
        new("contract_payments", Money, "What all contracts pay, net, at sea and on land.", r => r.Settlement.Payments),
        new("public_spending", Money, "The part of that which the public pays.", r => r.PublicSpending),
        new("rent_payments", Money, "The part that congestion rent pays.", r => r.Settlement.RentPayments),
        new("rent_shortfall", Money, "By how much that part exceeds the rent.", r => r.RentShortfall),
        new("zone_price_mean", Price, "The plain mean of the zones' mean prices.", r => r.ZoneMeans.Mean),
        new("zone_price_sd", Price, "Their standard deviation.", r => r.ZoneMeans.StandardDeviation),
        new("zone_price_cv", "", "That deviation over the size of their mean.", r => r.ZoneMeans.Variation),
        new("bidding_rounds", "", "The most rounds of bidding in any snapshot; 0 under `full`.",
            r => r.Cleared.Bidding.Select(b => b.Rounds).DefaultIfEmpty().Max()),
        new("study_rounds", "", "How often the whole study was bid on; 0 under `full`.", r => r.Cleared.StudyRounds),
        new("unsettled_snapshots", "", "Snapshots in which bidding did not settle.", r => r.Cleared.Bidding.Count(b => !b.Settled)),
        new("gain_left", $"{Money}/h", "The most that one strategic player could still gain in any snapshot; empty if that is unknown.",
            r => r.Cleared.Bidding.Aggregate(0.0, (most, b) => Math.Max(most, b.GainLeft))),
        new("contracts", "", "How many contracts the case has.", r => r.Settlement.Accounts.DistinctBy(a => a.Number).Count()),
        new("found_strike", Price, "The first strike, or fixed payment per MW and hour, that was found and not given.",
            r => r.Settlement.Accounts.Select(a => a.Contract).OfType<StruckContract>().FirstOrDefault(c => c.Rule is not null)?.Strike),
        new("offshore_total_revenue", Money, "All farms' market and intraday revenue plus contract and imbalance payments, less buy-backs.",
            r => r.OffshoreTotalRevenue),
        new("offshore_revenue_sd_hour", Money, "The standard deviation of an hour's total revenue of all farms together.",
            r => r.OffshoreRevenue.Hourly.StandardDeviation),
        new("windows", "", "How many windows the study cleared in; 0 without storage or ramp limits.",
            r => r.Cleared.Ledger.Model is { Network.CouplesSnapshots: true } model ? model.Timetable.WindowCount : 0),
        new("ties_unsettled", "", "Windows in which the tie rules ran out of steps, and some least-cost outcome was kept.",
            r => r.Cleared.TiesUnsettled),
        new("redispatch_payments", Money, "The bill for redispatch: its cost, with premiums, discounts and compensation.",
            r => r.RedispatchPayments),
        new("offshore_redispatch_surplus", Money, "What it pays all farms above their cost. It is no part of `offshore_total_revenue`.",
            r => r.OffshoreRedispatchSurplus),
        new("cross_border_redispatch_mwh", "MWh", "Half the sum of the changes in the countries' net positions after the last market.",
            r => r.Countries.CrossBorderMwh),
        new("co2_tonnes", "t", "Emitted by the output after redispatch.", r => r.Countries.Co2Tonnes),
        new("curtailed_mwh", "MWh", "Wind, sun and river flow left unused after redispatch, on land and at sea.",
            r => r.Countries.CurtailedMwh),
        new("unproven_snapshots", "", "Snapshots in which an owner's offers are only the best found.",
            r => r.Cleared.Bidding.Count(b => !b.IsProven)),
        new("private_payments", Money, "The part of `contract_payments` that private buyers pay.", r => r.Settlement.PaidBy(Payer.Private)),
        new("offshore_contract_payments", Money, "The part of it that goes to the farms at sea.", r => r.OffshorePayments),
        new("offshore_buy_back", Money, "What they pay for volume that redispatch turned down, where curtailment is unpaid.",
            r => r.Offshore.BuyBack),
        new("offshore_kept_out_mwh", "MWh", "The access guarantee's `g` of all farms; empty in a case without one.",
            r => r.Offshore.KnowsKeptOut ? r.Offshore.KeptOutMwh : Cell.Empty),
        .. LaterTables.Summary,
        new("offshore_true_available_mwh", "MWh", "What all farms could have produced with the true wind.",
            r => r.Offshore.TrueAvailableMwh),
    ];

    public static Column<LimitRow>[] Constraints { get; } =
    [
        new("snapshot", "", "The snapshot's label.", c => c.Snapshot),
        new("element", "", "The line or link, `A - B` for the trade between two zones, or the zone of a net position.",
            c => c.Limit.Element),
        new("outage", "", "The line whose loss the limit guards against; empty for the intact grid.", c => c.Limit.Outage),
        new("direction", "", "1 limits the flow from the element's first end, or a zone's export; -1 the reverse.", c => c.Limit.Direction),
        new("margin", "MW", "What the market may send in that direction.", c => c.Limit.MarginMw),
        new("shadow_price", Price, "The saving from one more MW of margin.", c => c.Limit.ShadowPrice),
        new("kind", "", "`line`, `link`, `border`, `position`, or `nomination` for a link that is held at its nominated flow.",
            c => LimitKinds[(int)c.Limit.Kind]),
        new("position", "", Position, c => c.Position),
    ];

    public static Column<OrderRow>[] MarginalOrders { get; } =
    [
        new("snapshot", "", "The snapshot's label.", o => o.Snapshot),
        new("order", "", "The generator, converter, storage or load; for dumping, the bus.", o => o.Order.Name),
        new("kind", "",
            "`supply`, `demand`, `shedding`, `dumping`, `storage` or `converter`; "
            + "or `ramping` or `committed` for a plant that other hours move.",
            o => o.Order.Kind switch
        {
            OrderKind.Supply => "supply",
            OrderKind.Demand => "demand",
            OrderKind.Shedding => "shedding",
            OrderKind.Storage => "storage",
            OrderKind.Ramping => "ramping",
            OrderKind.Committed => "committed",
            OrderKind.Converter => "converter",
            _ => "dumping",
        }),
        new("bus", "", "Where it stands.", o => o.Order.Bus),
        new("price", Price, "Its bid, with what stored energy or room to ramp is worth: the price there.", o => o.Order.Price),
        new("accepted_mw", "MW", "What it injects; negative if it consumes.", o => o.Order.AcceptedMw),
        new("min_mw", "MW", "The lower end of its range.", o => o.Order.LowerMw),
        new("max_mw", "MW", "The upper end.", o => o.Order.UpperMw),
        new("position", "", Position, o => o.Position),
        new("energy_value", Price, "For storage, what a MWh in store is worth; else empty.", o => o.Order.EnergyValue),
    ];

    public static Column<ImbalanceRow>[] ShedAndDumped { get; } =
    [
        new("snapshot", "", "The snapshot's label.", i => i.Snapshot),
        new("bus", "", "Where it happened.", i => i.Bus),
        new("kind", "", "`shed` for load, `dumped` for power that had to run.",
            i => i.Imbalance.Kind == ImbalanceKind.Shed ? "shed" : "dumped"),
        new("day_ahead_mw", "MW", "The volume in the day-ahead schedule.", i => i.Imbalance.DayAheadMw),
        new("final_mw", "MW", "The volume after redispatch.", i => i.Imbalance.FinalMw),
        new("intraday_mw", "MW", "The volume after the intraday market. Only a case with one has it.", i => i.Imbalance.IntradayMw),
    ];

    public static Column<ImbalanceRow>[] ImbalancesOf(bool hasIntraday) => hasIntraday ? ShedAndDumped : ShedAndDumped[..^1];
}

/// <summary>One of a snapshot's limits. It is only pointed at, as each column would copy it.</summary>
internal readonly record struct LimitRow(SnapshotResult Market, string Snapshot, int Index)
{
    public int Position => Market.Snapshot;

    public ref readonly BindingLimit Limit => ref CollectionsMarshal.AsSpan(Market.Limits)[Index];
}

/// <summary>The same for a marginal order.</summary>
internal readonly record struct OrderRow(SnapshotResult Market, string Snapshot, int Index)
{
    public int Position => Market.Snapshot;

    public ref readonly MarginalOrder Order => ref CollectionsMarshal.AsSpan(Market.MarginalOrders)[Index];
}

internal readonly record struct ImbalanceRow(string Snapshot, string Bus, Imbalance Imbalance);
