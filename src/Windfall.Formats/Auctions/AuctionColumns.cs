using Windfall.Auctions;
using Windfall.Contracts;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;
using ProjectRow = (Windfall.Auctions.ProjectResult Row, Windfall.Formats.Auctions.MarketFarm? Farm);

namespace Windfall.Formats.Auctions;

/// <summary>The columns of an auction's main tables. Each mean is followed by its standard error.</summary>
internal static class AuctionColumns
{
    public const string StandardError = "_se";
    public const string Yearly = "money/year";

    private const string Cursed = "The chance that a winner's true break-even strike is above its price.";

    public static Column<AuctionOutcome>[] Summary { get; } =
    [
        new("currency", "", "The file's label.", o => o.Case.Currency),
        new("runs", "", "How often the auction was held.", o => o.Result.Auction.Runs),
        new("strike_needed", Price, "That of the projects, weighted by capacity.", o => o.Result.StrikeNeeded),
        .. Awards<AuctionOutcome>(o => o.Result.Means.Total),
        .. Mean<AuctionOutcome>("competitive_probability", "", "The chance that some bid does not fit.", Total, Measure.Competitive),
        .. Mean<AuctionOutcome>("winners_curse", "", Cursed, Total, Measure.Curse),
        .. Mean<AuctionOutcome>("public_bill", Yearly, "What the public pays the winners, net, in the mean contract year.", Total,
            Measure.PublicBill),
        new("design", "", "The market design, if all farms stand in one market case.", o => o.Market?.Design),
        new("contract", "", "Their contracts.", o => o.Market is null ? null
            : string.Join("; ", o.Farms.SelectMany(own => own.Take(1)).Select(farm => farm.Label).Distinct())),
        new("redispatch_cost", Yearly, "Of that whole market.", o => Redispatch(o)),
        new("bill_and_redispatch", Yearly, "`public_bill` plus that.", o => Total(o)[Measure.PublicBill] + Redispatch(o)),
        new("congestion_rent", Yearly, "Of that whole market.", o => Rent(o)),
        .. Mean<AuctionOutcome>("rent_payments", Yearly, "What the winners' transmission rights take of it.", Total, Measure.RentPayments),
        new("consumer_payments", Yearly, "What that market's load pays day-ahead.",
            o => o.OfMarket(market => market.Accounts.ConsumerPayments)),
        new("strategy_project", "", "The bidder of `strategy.csv`.", o => o.Result.Best?.Project.Name),
        new("best_deviation", Price, "Its deviation with the greatest expected profit.", o => o.Result.Best?.Deviation),
        .. Bidding<AuctionOutcome>(o => o.Result.Best?.Means).Concat(Worth<AuctionOutcome>(o => o.Result.Best))
            .Select(column => column with { Name = $"best_{column.Name}", Meaning = "At that deviation." }),
        new("responses_settled", "", "1 if the best responses settled, 0 if not.",
            o => o.Result.Responses is { } found ? (found.Settled ? 1 : 0) : Cell.Empty),
        new("responses_rounds", "", "Their rounds.", o => o.Result.Responses?.Rounds),
        new("responses_gain_left", Price, "The most that one bidder could still gain.", o => o.Result.Responses?.GainsLeft.Max()),
        .. Mean<AuctionOutcome>("responses_mean_price", Price, "`mean_price` at those responses.", Responded, Measure.Price),
        .. Mean<AuctionOutcome>("responses_public_bill", Yearly, "`public_bill` at them.", Responded, Measure.PublicBill),
        new("risk_premium", Price, "That of the projects, weighted by capacity.", o => o.Result.ByCapacity(RiskPremium)),
        new("revenue_needed", Price, "Likewise.", o => o.Result.ByCapacity(p => p.AtNeeded?.RevenuePerMwh)),
        new("revenue_for_risk", Price, "Likewise.", o => o.Result.ByCapacity(RevenueForRisk)),
        new("equity_return_at_price", "", "That of the winners, weighted by the capacity awarded.",
            o => o.Result.ByAward(p => p.AtPrice?.EquityReturn)),
        new("least_debt_cover_at_price", "", "Likewise.", o => o.Result.ByAward(p => p.AtPrice?.LeastCover)),
        new("redispatch_payments", Yearly, "What grid users pay for that market's redispatch.", o => RedispatchBill(o)),
        new("public_and_grid_cost", Yearly, "That, `public_bill` and `rent_payments`, less `congestion_rent`.",
            o => Total(o)[Measure.PublicBill] + RedispatchBill(o) + Total(o)[Measure.RentPayments] - Rent(o)),
        new("feedback_settled", "", "1 if the auction and its market settled, 0 if not. Only with `market.feedback`.",
            o => o.Feedback is { } found ? (found.Settled ? 1 : 0) : Cell.Empty),
        new("feedback_rounds", "", "The auctions that were held.", o => o.Feedback?.Rounds),
        new("feedback_gap", Price, "The most by which a farm's price differs from the strike behind its offers.",
            o => Finite(o.Feedback?.Gap ?? double.NaN)),
    ];

    public static Column<ProjectRow>[] Projects { get; } =
    [
        new("name", "", "The project.", p => p.Row.Project.Name),
        new("capacity_mw", "MW", "Its size.", p => p.Row.Project.CapacityMw),
        new("break_even", Price, "Its break-even strike at central inputs; empty if it has none.", p => Finite(p.Row.BreakEven)),
        .. Mean<ProjectRow>("mean_bid", Price, "The strike that it needs, over the runs that have one.", p => p.Row.Means, Measure.Bid),
        .. Percentiles<ProjectRow>("bid", "Of that.", p => p.Row.Bids, 10, 50, 90),
        .. Awards<ProjectRow>(p => p.Row.Means),
        .. Bidding<ProjectRow>(p => p.Row.Means),
        .. Mean<ProjectRow>("public_bill", Yearly, "Its part of the bill; 0 where it loses.", p => p.Row.Means, Measure.PublicBill),
        new("capacity_factor", "", "Central; from a market, as cleared day-ahead.",
            p => p.Row.OverMarkets(market => market.CapacityFactor)),
        new("capture_price", Price, "Its market revenue, with intraday and imbalance, over its volume.", p => p.Row.CapturePrice),
        new("break_even_per_mw_hour", "money/MW/h", "`break_even` as a financial contract's fixed payment.",
            p => p.Farm?.Contract is Financial ? Finite(p.Row.BreakEven * p.Farm.Earnings.LevelPerBid) : Cell.Empty),
        new("strike_needed", Price, "What it bids at central inputs: `break_even`, or more to cover its debt.", p => Finite(p.Row.Needed)),
        new("risk_premium", Price, "`strike_needed` less `break_even`.", p => RiskPremium(p.Row)),
        new("revenue_needed", Price, "All that it earns per MWh sold at `strike_needed`, in the mean contract year.",
            p => p.Row.AtNeeded?.RevenuePerMwh),
        new("revenue_for_risk", Price, "The part of that which `risk_premium` brings.", p => RevenueForRisk(p.Row)),
        new("equity_return", "", "The owners' nominal rate of return at `strike_needed`.", p => p.Row.AtNeeded?.EquityReturn),
        new("least_debt_cover", "", "The lowest `debt_cover` of its cash flow; empty without debt.", p => p.Row.AtNeeded?.LeastCover),
        new("bad_year_cover", "", "The lowest `bad_year_cover` there.", p => p.Row.AtNeeded?.LeastBadCover),
        new("equity_return_at_price", "", "At `mean_price` and central inputs.", p => p.Row.AtPrice?.EquityReturn),
        new("least_debt_cover_at_price", "", "Likewise.", p => p.Row.AtPrice?.LeastCover),
        new("implied_capex", "million", "The most capex with which it needs no more than its `awarded_strike`.", p => p.Row.ImpliedCapex),
        new("implied_capex_per_mw", "million/MW", "That over its capacity.", p => p.Row.ImpliedCapex / p.Row.Project.CapacityMw),
    ];

    public static Column<SegmentResult>[] Pots { get; } =
    [
        new("name", "", "The pot and the groups that some projects share.", s => s.Segment.Name),
        new("pot", "", "The pot alone.", s => s.Pot),
        new("ceiling", Price, "Their highest bid allowed.", s => s.Segment.Ceiling),
        .. Awards<SegmentResult>(s => s.Means),
        .. Percentiles<SegmentResult>("price", "Of the price.", s => s.Prices!, 10, 50, 90),
        .. Mean<SegmentResult>("award_probability", "", "The chance that one of them wins.", s => s.Means, Measure.Win),
        .. Mean<SegmentResult>("competitive_probability", "", "The chance that some bid does not fit their pot or their maximum.",
            s => s.Means, Measure.Competitive),
        .. Mean<SegmentResult>("mean_budget_use", "million", "Their awards of all years, as the budget values them.", s => s.Means,
            Measure.BudgetUse),
    ];

    public static Column<SegmentResult>[] PotYears { get; } =
        [Pots[0], new("delivery_year", "", "Its name.", s => s.Year), .. Awards<SegmentResult>(s => s.Means)];

    public static Column<YearResult>[] Years { get; } =
    [
        new("delivery_year", "", "Its name.", y => y.Year.Name),
        .. Awards<YearResult>(y => y.Means),
        new("price_sd", Price, "The price's standard deviation.", y => y.Means.Deviation(Measure.Price)),
        .. Percentiles<YearResult>("price", "Of the price.", y => y.Prices, 10, 50, 90),
        .. Mean<YearResult>("award_probability", "", "The chance that the year has a winner.", y => y.Means, Measure.Win),
        .. Mean<YearResult>("mean_budget_use", "million", "The awards as the budget values them.", y => y.Means, Measure.BudgetUse),
    ];

    public static Column<DeviationResult>[] Strategy { get; } =
    [
        new("deviation", Price, "What the bidder adds to the strike that it needs.", d => d.Deviation),
        .. Mean<DeviationResult>("mean_bid", Price, "The two together.", d => d.Means, Measure.Bid),
        .. Bidding<DeviationResult>(d => d.Means),
        .. Mean<DeviationResult>("gain_per_mwh", Price, "That profit less the one at no deviation, run by run.", d => d.Means,
            Measure.Gain),
        .. Worth<DeviationResult>(d => d),
        .. Awards<DeviationResult>(d => d.Means),
    ];

    public static Cell Finite(double value) => double.IsFinite(value) ? value : Cell.Empty;

    public static Column<T>[] Mean<T>(
        string name, string unit, string meaning, Func<T, Means?> of, Measure measure, Func<T, double>? times = null) =>
    [
        new(name, unit, meaning, row => of(row)?[measure] * (times?.Invoke(row) ?? 1)),
        new(name + StandardError, unit, "Its standard error.", row => of(row)?.StandardError(measure) * (times?.Invoke(row) ?? 1)),
    ];

    public static IEnumerable<Column<T>> Percentiles<T>(string name, string meaning, Func<T, Histogram> of, params int[] percents) =>
        percents.Select(percent => new Column<T>($"{name}_p{percent}", Price, meaning, row => of(row).Quantile(percent / 100.0)));

    public static Column<T>[] Bidding<T>(Func<T, Means?> of) =>
    [
        .. Mean("win_probability", "", "The chance of an award in any year.", of, Measure.Win),
        .. Mean("expected_profit_per_mwh", Price, "Price less the strike needed where it wins, and 0 where it loses.", of, Measure.Profit),
        .. Mean("winners_curse", "", Cursed, of, Measure.Curse),
    ];

    private static Column<T>[] Awards<T>(Func<T, Means?> of) =>
    [
        .. Mean("mean_price", Price, "The price paid, weighted by capacity, over the runs with an award.", of, Measure.Price),
        .. Mean("mean_awarded_mw", "MW", "Over all runs.", of, Measure.AwardedMw),
    ];

    private static Column<T>[] Worth<T>(Func<T, DeviationResult?> of) =>
    [
        .. Mean<T>("worth_per_year", Yearly, "The expected profit on the awarded output, before lease and tax.", row => of(row)?.Means,
            Measure.Worth),
        .. Mean<T>("worth_per_contract", Money, "That over the contract years, not discounted.", row => of(row)?.Means, Measure.Worth,
            row => of(row)?.Project.Finance.ContractYears ?? 0),
    ];

    private static Means Total(AuctionOutcome outcome) => outcome.Result.Means.Total;

    private static Means? Responded(AuctionOutcome outcome) => outcome.Result.Responses?.Pass.Means.Total;

    private static double? Redispatch(AuctionOutcome outcome) => outcome.OfMarket(market => market.Accounts.RedispatchCost);

    private static double? RedispatchBill(AuctionOutcome outcome) => outcome.OfMarket(market => market.RedispatchPayments);

    private static double? Rent(AuctionOutcome outcome) => outcome.OfMarket(market => market.Accounts.CongestionRent);

    private static double? RiskPremium(ProjectResult row) => double.IsFinite(row.Needed) ? row.Needed - row.BreakEven : null;

    private static double? RevenueForRisk(ProjectResult row) => row.AtNeeded?.RevenuePerMwh - row.AtBreakEven?.RevenuePerMwh;
}
