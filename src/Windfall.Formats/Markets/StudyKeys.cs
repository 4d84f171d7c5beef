using Windfall.Formats.Assessment.Projects;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Formats.Investment.Candidates;
using Windfall.Formats.Markets.Contracts;
using Windfall.Formats.Markets.Domains;
using Windfall.Formats.Markets.Sections;
using Windfall.Formats.Series;
using Windfall.Formats.Series.Wind;

namespace Windfall.Formats.Markets;

/// <summary>The keys of a market study. Each section keeps its keys, and the code that reads them, in a file of its own.</summary>
internal static class StudyKeys
{
    public static TableType All { get; } = new(
    [
        AboutSection.Title,
        AboutSection.Description,
        AboutSection.Currency,
        .. NetworkSection.Keys,
        Variations.Sensitivity,
        Variations.Draws,
        MarketSection.Key,
        FlowBasedSection.Key,
        DomainSection.Key,
        RedispatchSection.Key,
        CongestionIncomeSection.Key,
        ElectrolyserSection.Key,
        StorageSection.Key,
        BiddingSection.Key,
        ForecastSection.Key,
        IntradaySection.Key,
        ContractSection.Key,
        .. ProjectKeys.OfStudy,
        SeriesKeys.Key,
        WindKeys.Key,
        InvestmentSection.Key,
        AssessmentSection.Key,
        .. FilesSection.Keys,
        SlurmSection.Key,
    ]);
}
