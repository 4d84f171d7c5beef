using System.Text.Json;
using Windfall.Formats.Assessment;
using Windfall.Formats.Auctions;
using Windfall.Formats.Investment;
using Windfall.Formats.Markets.Results;
using Windfall.Tables.Output;

namespace Windfall.Reports.Data;

/// <summary>The unit and meaning of each column that a reader may choose to plot.</summary>
internal static class ColumnNotes
{
    public static void Write(Utf8JsonWriter json, string command)
    {
        var summary = command switch
        {
            "auction" => Of(AuctionColumns.Summary),
            "assess" => Of(AssessmentTables.Summary),
            "invest" => Of(InvestmentTables.Summary).Concat(Of(MarketColumns.Summary)),
            _ => Of(MarketColumns.Summary),
        };
        json.Objects("summaryColumns", summary, fields => fields);
        json.Objects("farmColumns", command == "auction" ? Of(AuctionColumns.Projects) : Of(SiteColumns.Farms), fields => fields);
    }

    private static IEnumerable<(string, Cell)[]> Of<T>(Column<T>[] columns) =>
        columns.Select(column => new (string, Cell)[] { ("name", column.Name), ("unit", column.Unit), ("meaning", column.Meaning) });
}
