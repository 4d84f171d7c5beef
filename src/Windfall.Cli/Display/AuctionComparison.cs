using Spectre.Console;
using Windfall.Auctions;
using Windfall.Formats.Auctions;
using Windfall.Sweeps;

namespace Windfall.Cli.Display;

/// <summary>The tables at the end of an auction: one case in detail and all side by side, or design against contract.</summary>
internal sealed class AuctionComparison(Terminal terminal, string? currency)
{
    private readonly IAnsiConsole console = terminal.RichOut();
    private readonly string perMwh = currency is { Length: <= 4 } ? $"{Terminal.Name(currency)}/MWh" : "per MWh";

    /// <param name="first">The first case that this process computed, if any.</param>
    public static void Print(Terminal terminal, AuctionOutcome? first, Summary[] cases)
    {
        var tables = new AuctionComparison(terminal, cases.Select(c => c["currency"].Text).Distinct().ToList() is [var one] ? one : null);
        var isChain = cases.All(c => c["design"].Text is not null);
        if (first is not null && (!isChain || cases.Length == 1))
            tables.PrintCase(first, named: cases.Length > 1);
        if (isChain)
            tables.PrintChain(DesignToStrike.ByDesign(cases));
        else if (cases.Length > 1 || first is null)
            tables.PrintCases(cases, isDivided: first?.Result.Auction.Division is not null);
        terminal.Print("");
    }

    private static Figure Percent(string heading, string column) => new(heading, "%", row => 100 * row[column].Number);

    private static Figure Millions(string heading, string column) => new(heading, "million", row => row[column].Number / 1e6);

    // Results that were stored without the payments have only the cost.
    private static double Redispatch(Summary row) =>
        (double.IsNaN(row["redispatch_payments"].Number) ? row["redispatch_cost"] : row["redispatch_payments"]).Number / 1e6;

    private static Figure Awarded() => new("Awarded", "MW", row => row["mean_awarded_mw"].Number, Decimals: 0);

    private Figure Price(string heading, string column) => new(heading, perMwh, row => row[column].Number, Decimals: 2);

    private void PrintCase(AuctionOutcome outcome, bool named)
    {
        var result = outcome.Result;
        Summary[] projects =
            [.. outcome.Projects.OrderBy(p => p.Row.Needed).Select(p => Summary.Of(p.Row.Project.Name, AuctionColumns.Projects, p))];
        if (named)
            terminal.Print($"\nCase '{Terminal.Name(outcome.Case.Name)}'");
        ComparisonTable.Print(
            console,
            "Project",
            projects,
            Price("Break-\neven", "break_even"),
            Price("Bid\nP10", "bid_p10"),
            Price("Bid\nP90", "bid_p90"),
            Percent("Chance\nto win", "win_probability"),
            Percent("Winner's\ncurse", "winners_curse"));
        if (result.Auction.Projects.Any(project => project.Finance.Gearing > 0 || project.AwardedStrike is not null))
            PrintFinance(projects);
        ComparisonTable.Print(
            console,
            result.Auction.Division is null ? "Delivery year" : "Pot and group",
            result.Auction.Division is null
                ? [.. result.Years.Select(year => Summary.Of(year.Year.Name, AuctionColumns.Years, year))]
                : [.. result.Segments.Select(row => Summary.Of(row.Segment.Name, AuctionColumns.Pots, row))],
            Price("Mean\nprice", "mean_price"),
            Price("Standard\nerror", "mean_price_se"),
            Price("Price\nP10", "price_p10"),
            Price("Price\nP90", "price_p90"),
            Awarded());
        if (result.Best is { } best)
            PrintSweep(result, best);
        if (result.Responses is { } responses)
            PrintResponses(result.Auction, responses);
    }

    private void PrintFinance(Summary[] projects)
    {
        static Figure Times(string heading, string column) => new(heading, "times", row => row[column].Number, Decimals: 2);
        Figure[] figures =
        [
            Price("Strike\nneeded", "strike_needed"),
            Percent("Equity\nreturn", "equity_return"),
            Times("Least\ncover", "least_debt_cover"),
            Times("In a\nbad year", "bad_year_cover"),
            new("Implied\ncapex", "million/MW", row => row["implied_capex_per_mw"].Number, Decimals: 2),
        ];
        ComparisonTable.Print(
            console, "Project", projects, [.. figures.Where(figure => projects.Any(p => !double.IsNaN(figure.Value(p))))]);
    }

    private void PrintSweep(AuctionResult result, DeviationResult best)
    {
        // A long sweep is thinned; strategy.csv has it all.
        var stride = (result.Sweep.Length + 8) / 9;
        var shown = result.Sweep.Where((row, at) => at % stride == 0 || row == best);
        ComparisonTable.Print(
            console,
            $"{Terminal.Name(best.Project.Name)} adds",
            [.. shown.Select(
                row => Summary.Of($"{row.Deviation:+0.00;-0.00; 0.00}{(row == best ? "  best" : "")}", AuctionColumns.Strategy, row))],
            Price("Mean\nbid", "mean_bid"),
            Percent("Chance\nto win", "win_probability"),
            Price("Expected\nprofit", "expected_profit_per_mwh"),
            Millions("Worth\na year", "worth_per_year"),
            Millions("Worth in\ncontract", "worth_per_contract"),
            Percent("Winner's\ncurse", "winners_curse"));
    }

    private void PrintResponses(Auction auction, BestResponses responses)
    {
        ComparisonTable.Print(
            console,
            "Best responses",
            [.. AuctionTables.ResponseRows(auction, responses).Select(row => Summary.Of(row.Project, AuctionTables.Responses, row))],
            Price("Adds", "deviation"),
            Percent("Chance\nto win", "win_probability"),
            Price("Expected\nprofit", "expected_profit_per_mwh"),
            Price("Gain\nleft", "gain_left") with { Decimals = 3 });
        var price = responses.Pass.Means.Total[Measure.Price] is { } mean ? $", at a mean price of {mean:0.00}" : "";
        terminal.Print($"They {(responses.Settled ? "settled" : "did not settle")} in {Words.Count(responses.Rounds, "round")}{price}.");
    }

    private void PrintCases(Summary[] cases, bool isDivided)
    {
        Figure[] figures =
        [
            Price("Strike\nneeded", "strike_needed"),
            Price("Auction\nprice", "mean_price"),
            Awarded(),
            Millions("Bill\na year", "public_bill"),
            Price("Best\ndeviation", "best_deviation"),
            Price("Price if\nall adapt", "responses_mean_price"),
        ];
        ComparisonTable.Print(
            console, "Case", cases, [.. figures.Where((figure, at) => at < 4 || cases.Any(c => !double.IsNaN(figure.Value(c))))]);
        if (isDivided)
            terminal.Print("These prices are means over all pots and groups. Each case's pots.csv has them apart.");
        if (cases.Any(c => c["public_bill"].Number < 0))
            terminal.Print("A bill below zero: the market price is above the strike, and the winners pay.");
    }

    private void PrintChain(Summary[] cases)
    {
        string Design(Summary row) => row["design"].Text!;
        var width = cases.Max(row => Design(row).Length) + 2;
        var labels = Array.ConvertAll(cases, row => Design(row).PadRight(width) + row["contract"].Text);
        var byName = labels.Distinct().Count() < labels.Length;

        // Bills for unlike capacities do not compare, so the capacity is shown if it differs.
        var awarded = Array.ConvertAll(cases, Awarded().Value.Invoke);
        var isLevel = awarded.Max() - awarded.Min() <= 0.01 * awarded.Max();
        void Print(params Figure[] figures) => ComparisonTable.Print(
            console,
            byName ? "Case" : "Design".PadRight(width) + "Contract",
            byName ? cases : [.. cases.Zip(labels, (row, label) => row.Named(label))],
            figures);

        Figure[] prices = [Price("Strike\nneeded", "strike_needed"), Price("Auction\nprice", "mean_price")];
        Figure[] costs =
        [
            .. isLevel ? (Figure[])[] : [Awarded()],
            Millions("Public\nbill", "public_bill"),
            new("Redis-\npatch", "million", Redispatch),
            Millions("Conges-\ntion rent", "congestion_rent"),
        ];
        if (cases.Any(row => row["risk_premium"].Number > 0))
        {
            Print([.. prices, Price("Revenue\nneeded", "revenue_needed"), Price("Of it\nfor risk", "revenue_for_risk")]);
            Print([.. costs, Millions("Paid\nin all", "public_and_grid_cost")]);
        }
        else
        {
            Print([.. prices, .. costs]);
        }

        var capacity = isLevel ? $"some {awarded.Average():N0} MW" : "the capacity";
        terminal.Print($"\nMillions are per year. The bill is for {capacity} awarded.\n"
            + "Redispatch, a cost, and congestion rent, an income, are the whole market's.");
    }
}
