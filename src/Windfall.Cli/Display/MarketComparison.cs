using Spectre.Console;
using Windfall.Sweeps;

namespace Windfall.Cli.Display;

/// <summary>The tables at the end of a market run: what the system pays, how offshore wind fares, and what contracts and bids do.</summary>
internal static class MarketComparison
{
    public static void Print(Terminal terminal, Summary[] cases)
    {
        Figure Cost(string heading, Func<Summary, double> value) => Scale.Money(cases, "total_cost").Figure(heading, value);
        Figure Energy(string heading, string column) => Scale.Energy(cases, "offshore_available_mwh").Figure(heading, Read(column));

        var console = terminal.RichOut();
        List<Figure> system =
        [
            Cost("Day-ahead\ncost", Read("day_ahead_cost")),
            Cost("Redispatch\ncost", Read("redispatch_cost")),
            Cost("Total\ncost", Read("total_cost")),
            Cost("Congestion\nrent", Read("congestion_rent")),
        ];

        if (cases.Any(c => c["intraday_mwh"].Number > 0))
            system.Insert(1, Cost("Intraday\ncost", Read("intraday_cost")));

        // Welfare holds the value of all load, so more demand would pass for a gain.
        bool HasOtherLoad(Summary c) =>
            Math.Abs(c["load_mwh"].Number - cases[0]["load_mwh"].Number) > Tolerances.OfInput(c["load_mwh"].Number);
        Figure Gain(string heading, string column) =>
            Cost(heading, c => HasOtherLoad(c) ? double.NaN : c[column].Number - cases[0][column].Number);
        if (cases.Length > 1)
            system.Add(Gain("Welfare\nvs first", "welfare"));
        if (cases.Length > 1 && cases.Any(c => c["added_cost"].Number > 0))
            system.Add(Gain("Net of\nadded cost", "welfare_net_of_added_cost"));
        if (cases.Any(c => c["unserved_mwh"].Number > 0))
            system.Add(Scale.Energy(cases, "unserved_mwh").Figure("Load\nshed", Read("unserved_mwh")));
        ComparisonTable.Print(console, "System", cases, [.. system]);
        if (cases.Any(HasOtherLoad))
            console.WriteLine("Welfare is not compared where the load differs from the first case's.");

        if (cases.Any(c => double.IsFinite(c["offshore_mean_price"].Number)))
        {
            ComparisonTable.Print(
                console,
                "Offshore wind",
                cases,
                new("Mean\nprice", "per MWh", Read("offshore_mean_price"), Decimals: 2),
                Scale.Money(cases, "offshore_market_revenue").Figure("Market\nrevenue", Read("offshore_market_revenue")),
                Energy("Cleared\nday-ahead", "offshore_cleared_mwh"),
                Energy("Delivered", "offshore_delivered_mwh"),
                new("Curtailed", "%", c => 100 * (1 - c["offshore_delivered_mwh"].Number / TrueWind(c))));
        }

        if (cases.Any(c => c["contracts"].Number > 0))
        {
            // Contracts may be held on land too, or there alone.
            var onLand = cases.Any(c => Math.Abs(c["contract_payments"].Number - c["offshore_contract_payments"].Number) > 0.5);
            var leading = cases.Any(c => Math.Abs(c["offshore_total_revenue"].Number) > 0) ? "offshore_total_revenue" : "contract_payments";
            Figure Revenue(string heading, string column) => Scale.Money(cases, leading).Figure(heading, Read(column));
            List<Figure> contracts =
            [
                Revenue(onLand ? "Paid by\ncontracts" : "Paid to\nfarms", "contract_payments"),
                Revenue("Public\nspending", "public_spending"),
                Revenue("Total\nrevenue", "offshore_total_revenue"),
                Scale.Money(cases, "offshore_revenue_sd_hour").Figure("Hourly\ndeviation", Read("offshore_revenue_sd_hour")),
            ];
            if (cases.Any(c => Math.Abs(c["private_payments"].Number) > 0))
                contracts.Insert(2, Revenue("Private\nbuyers", "private_payments"));
            if (cases.Any(c => double.IsFinite(c["found_strike"].Number)))
                contracts.Insert(0, new("Strike\nfound", "per MWh", Read("found_strike"), Decimals: 2));
            ComparisonTable.Print(console, "Contracts", cases, [.. contracts]);
        }

        if (cases.Any(c => c["flexible_mw"].Number > 0))
        {
            static double Profit(Summary c) => c["storage_profit"].Number + c["electrolyser_profit"].Number;
            ComparisonTable.Print(
                console,
                "Flexibility",
                cases,
                new("Storage and\nelectrolysers", "MW", Read("flexible_mw"), Decimals: 0),
                new("Their\nprofit", "per MW", c => Profit(c) / c["flexible_mw"].Number, Decimals: 0),
                new("Offshore price\ncollapses", "h", Read("offshore_collapse_hours"), Decimals: 0));
        }

        if (cases.Any(c => c["imbalance_mwh"].Number > 0))
        {
            var money = Scale.Money(cases, "offshore_market_revenue");
            ComparisonTable.Print(
                console,
                "Imbalance",
                cases,
                Scale.Energy(cases, "imbalance_mwh").Figure("Volume", Read("imbalance_mwh")),
                money.Figure("Paid to\nfarms", Read("imbalance_payments")),
                money.Figure("Cost of\nthe spread", Read("imbalance_cost")));
        }

        PrintLaterMarkets(console, cases);
        if (cases.Any(c => c["study_rounds"].Number > 0))
        {
            List<Figure> bidding =
            [
                Scale.Energy(cases, "offshore_withheld_mwh").Figure("Withheld", Read("offshore_withheld_mwh")),
                new("Most\nrounds", "", Read("bidding_rounds"), Decimals: 0),
                new("Unsettled\nsnapshots", "", Read("unsettled_snapshots"), Decimals: 0),
            ];
            if (cases.Any(c => c["gain_left"].Number > 0))
                bidding.Add(Scale.Money(cases, "gain_left").Figure("Gain left\nper hour", Read("gain_left")));
            ComparisonTable.Print(console, "Bidding", cases, [.. bidding]);
        }

        console.Profile.Out.Writer.WriteLine();
    }

    private static void PrintLaterMarkets(IAnsiConsole console, Summary[] cases)
    {
        Figure Money(string heading, string column) => Scale.Money(cases, column).Figure(heading, Read(column));
        Figure Energy(string heading, string column) => Scale.Energy(cases, column).Figure(heading, Read(column));
        if (cases.Any(c => c["intraday_mwh"].Number > 0))
        {
            ComparisonTable.Print(
                console,
                "Intraday",
                cases,
                Energy("Traded", "intraday_mwh"),
                Money("Congestion\nrent", "intraday_rent"),
                Energy("Traded by\nfarms", "offshore_intraday_mwh"),
                Money("Paid to\nfarms", "offshore_intraday_revenue"));
        }

        if (cases.Any(c => c["adverse_flow_hours"].Number > 0))
        {
            ComparisonTable.Print(
                console,
                "Explicit links",
                cases,
                new("From dearer\nto cheaper", "h", Read("adverse_flow_hours"), Decimals: 0),
                Energy("Flow\nthen", "adverse_flow_mwh"),
                Money("Loss\nthen", "adverse_flow_loss"));
        }
    }

    private static Func<Summary, double> Read(string column) => summary => summary[column].Number;

    // Earlier results have only the forecast.
    private static double TrueWind(Summary c) =>
        c["offshore_true_available_mwh"].Number is > 0 and var mwh ? mwh : c["offshore_available_mwh"].Number;
}
