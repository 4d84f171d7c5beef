using Windfall.Formats.Markets.Results;

namespace Windfall.Formats.Tests.Markets;

public sealed class ScoreDocsTests
{
    [Fact]
    public void The_reference_lists_every_column()
    {
        Reference.AssertInDocs("scores.md", "scores", Reference.Columns(ScoreTables.Scores));
        Reference.AssertInDocs("scores.md", "summary", Reference.Columns(ScoreTables.OfSummary));
    }
}
