using Windfall.Auctions;
using Windfall.Tables.Output;
using static Windfall.Formats.Auctions.AuctionColumns;
using static Windfall.Formats.Markets.Results.Units;
using AwardRow = (string Project, string Year, double Share);
using BinRow = (string Name, Windfall.Auctions.HistogramBin Bin);
using CashRow = (string Project, Windfall.Auctions.CashYear Cash);
using MeritRow = (Windfall.Auctions.ProjectResult Row, double CumulativeMw);
using ResponseRow = (string Project, double Deviation, double GainLeft, Windfall.Auctions.Means Means);

namespace Windfall.Formats.Auctions;

/// <summary>Writes the files of an auction case.</summary>
internal static class AuctionTables
{
    public static Column<Sensitivity>[] Sensitivities { get; } =
    [
        new("project", "", "The project.", s => s.Project),
        new("input", "", "The key that moves; `tariff` is the whole grid charge.", s => s.Input),
        new("low", "", "Its lower value.", s => s.Low),
        new("high", "", "Its higher value.", s => s.High),
        new("break_even_low", Price, "The strike needed at the lower.", s => Finite(s.AtLow)),
        new("break_even_high", Price, "At the higher.", s => Finite(s.AtHigh)),
        new("change_low", Price, "The first less the central strike.", s => Finite(s.AtLow - s.BreakEven)),
        new("change_high", Price, "The second less it.", s => Finite(s.AtHigh - s.BreakEven)),
        new("swing", Price, "The distance between the two, by which a project's rows are sorted.", s => Finite(s.Swing)),
    ];

    public static Column<MeritRow>[] MeritOrder { get; } =
    [
        new("project", "", "By rising median bid.", m => m.Row.Project.Name),
        new("bid_mw", "MW", "Its largest bid.", m => m.Row.Project.LargestBidMw),
        new("cumulative_mw", "MW", "With those before it.", m => m.CumulativeMw),
        .. Percentiles<MeritRow>("bid", "Of the strike that it needs.", m => m.Row.Bids, 5, 25, 50, 75, 95),
    ];

    public static Column<ResponseRow>[] Responses { get; } =
    [
        new("project", "", "The project.", r => r.Project),
        new("deviation", Price, "Its last response.", r => r.Deviation),
        new("gain_left", Price, "The most that it could gain by another deviation.", r => r.GainLeft),
        .. Bidding<ResponseRow>(r => r.Means),
    ];

    public static Column<CashRow>[] Cash { get; } =
    [
        new("project", "", "The project, at central inputs and the strike that it needs.", c => c.Project),
        new("year", "", "From 0.", c => c.Cash.Year),
        new("revenue", Money, "From the market and contracts.", c => c.Cash.Revenue),
        new("investment", Money, "Devex, capex and decex.", c => c.Cash.Investment),
        new("running_cost", Money, "Opex, marginal cost, lease and grid charge.", c => c.Cash.Running),
        new("tax", Money, "Paid in that year.", c => c.Cash.Tax),
        new("net", Money, "The owners' cash: revenue less all three, plus `borrowed`, less `debt_service`.", c => c.Cash.Net),
        new("present_value", Money, "That, discounted to year 0.", c => c.Cash.Net * c.Cash.Discount),
        new("price_level", "", "1 in the base year. Money in this table is that of its own year.", c => c.Cash.Level),
        new("borrowed", Money, "Drawn from the loan.", c => c.Cash.Borrowed),
        new("debt_service", Money, "Interest and repayment.", c => c.Cash.DebtService),
        new("debt_cover", "", "Revenue less running cost and tax, over the debt service.", c => c.Cash.Cover),
        new("bad_year_cover", "", "The same, were this year a bad one. Only for a bidder who prices risk.", c => c.Cash.BadCover),
    ];

    private static Column<AwardRow>[] Awards { get; } =
    [
        new("project", "", "", a => a.Project),
        new("delivery_year", "", "", a => a.Year),
        new("win_probability", "", "", a => a.Share),
    ];

    public static void Write(string folder, ITableFormat format, AuctionOutcome outcome)
    {
        var (result, auction) = (outcome.Result, outcome.Result.Auction);
        var years = result.Years;
        format.Write(folder, "projects", Projects, outcome.Projects);
        format.Write(folder, "years", Years, years);
        format.Write(folder, "merit-order", MeritOrder, ByMerit(result));
        format.Write(folder, "awards", Awards, result.Means.Wins.Select((wins, at) =>
            (auction.Projects[at / years.Length].Name, years[at % years.Length].Year.Name, (double)wins / auction.Runs)));
        format.Write(
            folder, "bid-distribution", Bins("project"), result.Projects.SelectMany(p => p.Bids.Coarse(), (p, b) => (p.Project.Name, b)));
        format.Write(
            folder, "price-distribution", Bins("delivery_year"), years.SelectMany(y => y.Prices.Coarse(), (y, b) => (y.Year.Name, b)));
        format.Write(folder, "sensitivity", Sensitivities, auction.Projects.SelectMany(p => Sensitivity.Of(p, auction.SensitivityChange)));
        format.Write(folder, "cash-flow", Cash, result.Projects.Where(p => double.IsFinite(p.Needed))
            .SelectMany(p => new CashFlow(p.Project).Years(p.Needed, p.Project.Central), (p, year) => (p.Project.Name, year)));
        if (auction.Division is not null)
        {
            format.Write(folder, "pots", Pots, result.Segments);
            format.Write(folder, "pot-years", PotYears, result.SegmentYears);
        }

        if (result.Best is not null)
            format.Write(folder, "strategy", AuctionColumns.Strategy, result.Sweep);
        if (result.Responses is not { } responses)
            return;
        format.Write(folder, "responses", Responses, ResponseRows(auction, responses));
        format.Write(folder, "responses-years", Years, result.YearsOf(responses.Pass));
    }

    public static IEnumerable<ResponseRow> ResponseRows(Auction auction, BestResponses responses) =>
        auction.Projects.Select(
            (project, p) => (project.Name, responses.Deviations[p], responses.GainsLeft[p], responses.Pass.Means.Projects[p]));

    private static IEnumerable<MeritRow> ByMerit(AuctionResult result)
    {
        var cumulativeMw = 0.0;
        foreach (var row in result.Projects.Where(p => p.Means[Measure.Bid] is not null).OrderBy(p => p.Bids.Quantile(0.5)))
            yield return (row, cumulativeMw += row.Project.LargestBidMw);
    }

    private static Column<BinRow>[] Bins(string first) =>
    [
        new(first, "", "", b => b.Name),
        new("from", Price, "", b => b.Bin.From),
        new("to", Price, "", b => b.Bin.To),
        new("probability", "", "", b => b.Bin.Share),
    ];
}
