using Windfall.Formats.Markets.Results;

namespace Windfall.Formats.Tests.Markets;

public class LaterDocsTests
{
    [Fact]
    public void The_manual_lists_the_columns_of_both_tables()
    {
        Reference.AssertInDocs("intraday.md", "intraday", Reference.Columns(LaterTables.Zones));
        Reference.AssertInDocs("explicit-trading.md", "explicit-links", Reference.Columns(LaterTables.Links));
    }
}
