using Windfall.Sweeps;
using Windfall.Tables.Output;

namespace Windfall.Formats.Auctions;

/// <summary>design-to-strike.csv: for each market design and contract, the strike needed, the auction price and the public bill.</summary>
internal static class DesignToStrike
{
    private static readonly string[] Columns =
    [
        "design", "contract", "strike_needed", "mean_price", "mean_price_se", "mean_awarded_mw", "public_bill", "public_bill_se",
        "redispatch_cost", "bill_and_redispatch", "rent_payments", "congestion_rent", "consumer_payments", Summary.CaseColumn,
        "risk_premium", "revenue_needed", "revenue_for_risk", "redispatch_payments", "public_and_grid_cost",
    ];

    public static RunFile File { get; } = RunFile.OfSummaries("design-to-strike.csv", (folder, cases) => CsvFormat.Instance.Write(
        folder, "design-to-strike", Array.ConvertAll(Columns, Summary.Copy), ByDesign(cases)));

    public static Summary[] ByDesign(Summary[] cases) => [.. cases.GroupBy(c => c["design"].Text).SelectMany(design => design)];
}
