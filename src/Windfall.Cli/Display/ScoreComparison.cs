using Spectre.Console;
using Windfall.Formats.Markets.Results;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Display;

/// <summary>How a run's cases score against what was observed: by zone for a few cases, and by case for more.</summary>
internal static class ScoreComparison
{
    private const int MostCases = 3;

    public static void Print(Terminal terminal, string folder, Summary[] cases)
    {
        var scored = Array.FindAll(cases, summary => summary[ScoreTables.ZoneCount].Number > 0);
        if (scored is [])
            return;
        var console = terminal.RichOut();
        foreach (var stored in scored.Length > MostCases ? [] : StoredCase.In(folder))
            PrintZones(console, cases.Length > 1 ? $" in {Terminal.Name(stored.Name)}" : "", ScoreTables.Read(stored));
        if (scored.Length > 1)
        {
            ComparisonTable.Print(console, "Scores", scored,
                Of("Median\nMAE", "per MWh", "median_price_mae", 2), Of("Median\ncorrelation", "", "median_price_correlation", 2));
        }

        console.Profile.Out.Writer.WriteLine();
    }

    private static void PrintZones(IAnsiConsole console, string where, Summary[] zones)
    {
        void Table(string title, string column, params Figure[] figures)
        {
            if (Array.FindAll(zones, zone => zone[column].Number > 0) is [_, ..] rows)
                ComparisonTable.Print(console, title + where, rows, figures);
        }

        Table("Against real prices", "hours",
            Of("Mean", "per MWh", "mean_price"), Of("Real\nmean", "per MWh", "observed_mean_price"), Of("MAE", "per MWh", "mae", 2),
            Of("MAE of a\nconstant", "per MWh", "constant_mae", 2), Of("RMSE", "per MWh", "rmse", 2),
            Of("Corre-\nlation", "", "correlation", 2));
        Table("Swings and wind", "hours",
            Of("Devia-\ntion", "per MWh", "price_sd"), Of("Real", "per MWh", "observed_price_sd"),
            Of("Below\nzero", "h", "hours_below_zero", 0), Of("Real", "h", "observed_hours_below_zero", 0),
            Of("Offshore\ncapture", "per MWh", "offshore_capture_price"), Of("Real", "per MWh", "observed_offshore_capture_price"));
        Table("Net positions", "net_position_hours",
            Of("Mean", "MW", "mean_net_position", 0), Of("Real\nmean", "MW", "observed_mean_net_position", 0),
            Of("MAE", "MW", "net_position_mae", 0), Of("MAE of a\nconstant", "MW", "net_position_constant_mae", 0),
            Of("Corre-\nlation", "", "net_position_correlation", 2));
    }

    private static Figure Of(string heading, string unit, string column, int decimals = 1) =>
        new(heading, unit, row => row[column].Number, decimals);
}
