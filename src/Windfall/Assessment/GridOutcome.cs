using Windfall.Studies;

namespace Windfall.Assessment;

/// <summary>All that an assessment keeps of one cleared grid: totals over the study, by country.</summary>
internal sealed record GridOutcome(double Hours, Dictionary<string, Effects> Countries, string[] Warnings)
{
    public static GridOutcome Of(CaseResult result) =>
        new(result.Accounts.Hours, result.Countries.Rows.ToDictionary(country => country.Name, Of), [.. result.Warnings]);

    private static Effects Of(CountryResult country) => new()
    {
        Welfare = country.Welfare,
        ConsumerSurplus = country.ConsumerSurplus,
        ProducerSurplus = country.ProducerSurplus,
        CongestionIncome = country.CongestionIncome,
        RedispatchPayments = country.RedispatchPayments,
        ContractPayments = country.ContractPayments,
        ImbalancePayments = country.ImbalancePayments,
        Co2Tonnes = country.Co2Tonnes,
        CurtailedMwh = country.CurtailedMwh,
        UnservedMwh = country.UnservedMwh,
    };
}
