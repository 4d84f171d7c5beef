using Windfall.Formats.Markets.Results;
using Windfall.Investment;
using Windfall.Sweeps;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Investment;

/// <param name="ProfitAtDuals">NaN for a link.</param>
internal sealed record Asset(string Name, string Kind, double Mw, double LimitMw, double CostPerMw, double Profit, double ProfitAtDuals);

/// <summary>The files that an investment case has beyond those of its market run.</summary>
internal static class InvestmentTables
{
    // Beyond this many, as on a large nodal grid, the count of prices says little.
    private const int PriceCounts = 6;

    public static Column<Asset>[] Assets { get; } =
    [
        new("name", "", "The link, or `h2-BUS` for an electrolyser.", a => a.Name),
        new("kind", "", "`link` or `electrolyser`.", a => a.Kind),
        new("capacity", "MW", "What is built.", a => a.Mw),
        new("cost", Money, "What that costs.", a => a.Mw * a.CostPerMw),
        new("operating_profit", Money, "What it earns at the day-ahead prices: a link's share of its rent, an electrolyser's surplus.",
            a => a.Profit),
        new("operating_profit_at_duals", Money, "An electrolyser's surplus at the duals of the program that sized it.",
            a => a.ProfitAtDuals),
        new("limit", "MW", "The most that could be built.", a => a.LimitMw),
    ];

    public static Column<SearchStep>[] Search { get; } =
    [
        new("evaluation", "", "The plan's number, from 1.", s => s.Number),
        new("stage", "", "The part of the search that tried it first.", s => s.Stage),
        new("welfare", Money, "Its welfare.", s => s.Verdict.Welfare),
        new("best_welfare", Money, "The best up to here.", s => s.BestWelfare),
        new("link_mw", "MW", "The link capacity that it builds.", s => s.Verdict.Plan.LinkMw.Sum()),
        new("electrolyser_mw", "MW", "The electrolysers that follow.", s => s.Verdict.Plan.ElectrolyserMw.Sum()),
    ];

    /// <summary>These replace or follow the market's columns in the summary.</summary>
    public static Column<InvestmentResult>[] Summary { get; } =
    [
        new("welfare", Money, "The value of all load, less total cost, less both investments.", r => r.Welfare),
        new("market_welfare", Money, "The same before the investments: the `welfare` of a market run.", r => r.Market.Accounts.Welfare),
        new("welfare_bound", Money, "The welfare of the exact nodal plan, which no plan exceeds under any design.", r => r.Planning.Bound),
        new("gap", Money, "The bound less welfare.", r => r.Gap),
        new("optimal", "", "1 if the gap is zero; 0 if the plan is only the best found.", r => r.Gap == 0 ? 1 : 0),
        new("evaluations", "", "How many plans were tried.", r => r.Planning.Steps.Length),
        new("out_of_time", "", "1 if the time limit ended the search.", r => r.Planning.RanOutOfTime ? 1 : 0),
        new("benders_welfare", Money, "Where Benders' method stopped; empty if it was not needed.", r => r.Planning.BendersWelfare),
        new("link_investment", Money, "The cost of the links built.", r => r.Plan.LinkCost),
        new("electrolyser_investment", Money, "The cost of the electrolysers built.", r => r.Plan.ElectrolyserCost),
        new("link_mw", "MW", "The link capacity built.", r => r.Plan.LinkMw.Sum()),
        new("electrolyser_mw", "MW", "The electrolyser capacity built.", r => r.Plan.ElectrolyserMw.Sum()),
        .. Enumerable.Range(1, PriceCounts).Select(count => new Column<InvestmentResult>(
            $"share_with_{count}_prices", "", count == 1
                ? "The share of hours with one price at all buses."
                : $"With {count} distinct prices.",
            r => r.Earnings.HoursByPriceCount.ElementAtOrDefault(count - 1) / r.Market.Accounts.Hours)),
        new("share_with_more_prices", "", "With more.",
            r => r.Earnings.HoursByPriceCount.Skip(PriceCounts).Sum() / r.Market.Accounts.Hours),
    ];

    public static RunFile Workbook { get; } = ResultsWorkbook.File(Summary.Select(column => (column.Name, column.Unit)));

    public static void Write(string folder, ITableFormat format, InvestmentResult result)
    {
        var (plan, earnings, links) = (result.Plan, result.Earnings, result.Market.Cleared.Ledger.Model.Network.Links);
        var value = result.Planning.Best.ElectrolyserValuePerMw;
        format.Write(folder, "investments", Assets,
        [
            .. plan.Candidates.Links.Select((link, i) =>
                new Asset(links[link.Link].Name, "link", plan.LinkMw[i], link.LimitMw, link.CostPerMw, earnings.LinkProfit[i], double.NaN)),
            .. plan.Candidates.Electrolysers.Zip(plan.ElectrolyserMw).Select((pair, i) => new Asset(
                pair.First.Name, "electrolyser", pair.Second, pair.First.LimitMw, pair.First.CostPerMw, earnings.ElectrolyserProfit[i],
                pair.Second * value[i])),
        ]);
        format.Write(folder, "search", Search, result.Planning.Steps);
    }
}
