using System.Globalization;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>Scores a case against <c>[[observed]]</c>. It reads the written series, which cases that clear alike share.</summary>
internal static class ScoreTables
{
    public const string Name = "scores", ErrorsName = "score-errors", PricesName = "scored-prices";

    /// <summary>The summary's column that only a scored case has.</summary>
    public const string ZoneCount = "scored_zones";

    public static Column<ZoneScore>[] Scores { get; } =
    [
        new("zone", "", "The zone.", s => s.Zone),
        new("hours", "h", "The time in which its price was observed. The figures on prices are over this time.", s => s.Price.Hours),
        new("mean_price", Price, "The mean of the simulated price.", s => s.Price.Mean),
        new("observed_mean_price", Price, "That of the observed one.", s => s.Price.ObservedMean),
        new("price_sd", Price, "The standard deviation of the simulated price.", s => s.Price.Deviation),
        new("observed_price_sd", Price, "That of the observed one.", s => s.Price.ObservedDeviation),
        new("mae", Price, "The mean absolute error.", s => s.Price.MeanAbsoluteError),
        new("constant_mae", Price, "That of a constant at the observed mean.", s => s.Price.ConstantError),
        new("rmse", Price, "The root mean square error.", s => s.Price.RootMeanSquareError),
        new("correlation", "", "Pearson's; empty if either price is flat.", s => s.Price.Correlation),
        new("hours_below_zero", "h", "The time with a simulated price below zero, once rounded to cents.", s => s.HoursBelowZero),
        new("observed_hours_below_zero", "h", "That with an observed one.", s => s.ObservedHoursBelowZero),
        new("shared_hours_below_zero", "h", "That with both.", s => s.SharedHoursBelowZero),
        new("offshore_capture_price", Price, "The zone's simulated price, weighted by the power that its offshore farms have available.",
            s => s.CapturePrice.Simulated),
        new("observed_offshore_capture_price", Price, "The observed price, weighted alike.", s => s.CapturePrice.Observed),
        new("net_position_hours", "h", "The time in which its net position was observed.", s => s.Position.Hours),
        new("mean_net_position", "MW", "The mean of the simulated net position in that time.", s => s.Position.Mean),
        new("observed_mean_net_position", "MW", "That of the observed one.", s => s.Position.ObservedMean),
        new("net_position_mae", "MW", "The mean absolute error.", s => s.Position.MeanAbsoluteError),
        new("net_position_constant_mae", "MW", "That of a constant at the observed mean.", s => s.Position.ConstantError),
        new("net_position_correlation", "", "Pearson's.", s => s.Position.Correlation),
    ];

    public static Column<ZoneScore[]>[] OfSummary { get; } =
    [
        new(ZoneCount, "", "The rows of `scores.csv`.", all => all.Length),
        new("median_price_mae", Price, "The median of the zones' `mae`.", all => Median(all, s => s.Price.MeanAbsoluteError)),
        new("median_price_correlation", "", "That of their `correlation`.", all => Median(all, s => s.Price.Correlation)),
    ];

    private static Column<ErrorRow>[] Errors { get; } =
    [
        new("zone", "", "", e => e.Zone),
        new("month", "", "", e => e.Month),
        new("hour", "", "", e => e.Hour),
        new("hours", "h", "", e => e.Cells.Sum(one => one.Hours)),
        new("mean_error", Price, "", e => e.Cells.Sum(one => one.Hours * one.Error) / e.Cells.Sum(one => one.Hours)),
        new("mae", Price, "", e => e.Cells.Sum(one => one.Hours * Math.Abs(one.Error)) / e.Cells.Sum(one => one.Hours)),
    ];

    /// <summary>Writes a case's tables beside its series, and adds their gist to its summary.</summary>
    public static Summary WithScores(this Summary summary, Observation[] observed, MarketModel model, string folder, ITableFormat format)
    {
        if (observed is [])
            return summary;
        double[][] Read(Quantity what, int[] zones) =>
        [
            .. format.Read(Path.Combine(folder, (what == Quantity.Price ? "zones-price" : "zones-net_position") + format.Extension)).Skip(1)
                .Select(row => Array.ConvertAll(zones, zone => Number(row[zone + 1]))),
        ];
        var (scores, snapshots) = (ZoneScore.Of(model.Network, model.Market.Design, observed, Read), model.Network.Snapshots);
        var neighbours = scores.SelectMany(score => score.SamePrice.Keys).Distinct().Order(StringComparer.Ordinal);
        format.Write(folder, Name, [.. Scores, .. neighbours.SelectMany(SamePrice)], scores);

        var priced = Array.FindAll(scores, score => score.Price.Hours > 0);
        if (priced is [])
            return summary.With(OfSummary, scores);
        Column<int>[] series =
        [
            new("snapshot", "", "", t => snapshots[t].Label),
            .. priced.SelectMany(score => new Column<int>[]
            {
                new($"{score.Zone} simulated", "", "", t => Math.Round(score.Price.Simulated[t], 2)),
                new($"{score.Zone} observed", "", "", t => Math.Round(score.Price.Observed[t], 2)),
            }),
        ];
        format.Write(folder, PricesName, series, Enumerable.Range(0, snapshots.Length));
        if (Array.TrueForAll(snapshots, snapshot => snapshot.Start is not null))
        {
            var errors =
                from score in priced
                from t in score.Price.Snapshots
                group (snapshots[t].Hours, score.Price.Simulated[t] - score.Price.Observed[t])
                    by (score.Zone, snapshots[t].Start!.Value.Month, snapshots[t].Start!.Value.Hour) into cell
                orderby Array.FindIndex(priced, score => score.Zone == cell.Key.Zone), cell.Key.Month, cell.Key.Hour
                select new ErrorRow(cell.Key.Zone, cell.Key.Month, cell.Key.Hour, [.. cell]);
            format.Write(folder, ErrorsName, Errors, errors);
        }

        return summary.With(OfSummary, scores);
    }

    /// <summary>A stored case's scores, each zone as a summary that has its name. None if it has no such table.</summary>
    public static Summary[] Read(StoredCase stored)
    {
        if (!stored.Tables().Contains(Name) || stored.Rows(Name).ToArray() is not [var header, .. var rows])
            return [];
        Column<string[]>[] columns = [.. header.Select((name, at) => new Column<string[]>(name, "", "", row => Number(row[at])))];
        return Array.ConvertAll(rows, row => Summary.Of(row[0], columns[1..Math.Min(columns.Length, row.Length)], row));
    }

    private static Column<ZoneScore>[] SamePrice(string zone) =>
    [
        new($"same_price_as_{zone}", "", "", s => s.SamePrice.TryGetValue(zone, out var share) ? share.Simulated : Cell.Empty),
        new($"observed_same_price_as_{zone}", "", "", s => s.SamePrice.TryGetValue(zone, out var share) ? share.Observed : Cell.Empty),
    ];

    private static double Number(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    private static double Median(ZoneScore[] all, Func<ZoneScore, double> figure) =>
        all.Select(figure).Where(double.IsFinite).Order().ToArray() is [_, ..] sorted
            ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2
            : double.NaN;

    private sealed record ErrorRow(string Zone, int Month, int Hour, (double Hours, double Error)[] Cells);
}
