using System.Text.Json.Nodes;
using Windfall.Assessment;
using Windfall.Formats.Documents;
using Windfall.Investment;
using Windfall.Studies;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Formats.Markets;

internal sealed record LoadedStudy(string Path, LoadedCase[] Cases, InputFile[] Inputs, string[] Guesses, string[] Warnings)
    : LoadedFile(Path, Inputs, Guesses, Warnings)
{
    public override IReadOnlyList<INamedCase> NamedCases => Cases;
}

internal sealed record LoadedCase(StudyCase Case, JsonObject Settings) : INamedCase
{
    public string Name => Case.Name;

    public string? InputFolder => Settings["network"]?.ToString();

    public JsonObject Labels { get; init; } = [];

    /// <summary>Of the assets that it adds to its network.</summary>
    public double AddedCostPerYear { get; init; }

    /// <summary>A line on each <c>[[wind]]</c> block, for <c>check</c> to show.</summary>
    public string[] Wind { get; init; } = [];

    /// <summary>What may be built, and the table that says so.</summary>
    public (InvestmentSettings Candidates, Node Section)? Investment { get; init; }

    /// <summary>What to score it against.</summary>
    public Observation[] Observed { get; init; } = [];

    /// <summary>The projects to value, if any.</summary>
    public AssessmentSettings? Assessment { get; init; }

    /// <summary>Likewise on each contract, and on bidding.</summary>
    public string[] Terms { get; init; } = [];
}
