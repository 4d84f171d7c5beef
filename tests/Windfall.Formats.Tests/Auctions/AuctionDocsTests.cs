using Windfall.Formats.Auctions;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Tables.Output;

namespace Windfall.Formats.Tests.Auctions;

public sealed class AuctionDocsTests
{
    private const string Page = "auction-files.md";

    [Fact]
    public void The_reference_lists_every_key_and_column()
    {
        // The page says once that a project may repeat these.
        string[] repeated =
            ["finance.", "uncertainty.", "risk.", "common_share", .. ((TableType)ProjectKeys.Finance.Type).Keys.Select(key => key.Name)];
        Reference.AssertInDocs(Page, "keys", Reference.Keys(AuctionKeys.All)
            .Where(row => !repeated.Any(key => row.StartsWith($"| `project.NAME.{key}", StringComparison.Ordinal))));
        Columns("summary", AuctionColumns.Summary);
        Columns("projects", AuctionColumns.Projects);
        Columns("years", AuctionColumns.Years);
        Columns("pots", AuctionColumns.Pots);
        Columns("strategy", AuctionColumns.Strategy);
        Columns("responses", AuctionTables.Responses);
        Columns("sensitivity", AuctionTables.Sensitivities);
        Columns("merit-order", AuctionTables.MeritOrder);
        Columns("cash-flow", AuctionTables.Cash);
    }

    private static void Columns<T>(string table, Column<T>[] columns) => Reference.AssertInDocs(
        Page, table,
            Reference.Columns(Array.FindAll(columns, c => !c.Name.EndsWith(AuctionColumns.StandardError, StringComparison.Ordinal))));
}
