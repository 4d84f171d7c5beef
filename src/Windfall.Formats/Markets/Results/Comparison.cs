using Windfall.Sweeps;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>comparison.csv: each case of a market study against the first.</summary>
internal static class Comparison
{
    public static Column<(Summary Case, Summary First)>[] Columns { get; } =
    [
        new("case", "", "The case.", pair => pair.Case.Case),
        new("against", "", "The first case of the summary.", pair => pair.First.Case),
        Change("generation_cost", "total_cost"),
        Change("consumer_payments"),
        Change("consumer_surplus"),
        Change("producer_surplus"),
        Change("congestion_rent"),
        Change("rent_payments"),
        Change("public_spending"),
        Change("welfare"),
        new("welfare_change_counting_transfers", Money,
            "The change in producer and consumer surplus less that in total cost (Gupte 2025, equation 4.55). It counts contract payments "
            + "as a gain, so it is no measure of welfare.",
            pair => Difference(pair, "producer_surplus") + Difference(pair, "consumer_surplus") - Difference(pair, "total_cost")),
        Change("redispatch_payments"),
        Change("co2_tonnes"),
        .. NetWelfare.Columns.Select(column => Change(column.Name)),
    ];

    public static RunFile File { get; } = RunFile.OfSummaries(
        "comparison.csv", (folder, cases) => CsvFormat.Instance.Write(folder, "comparison", Columns, cases.Select(c => (c, cases[0]))));

    /// <summary>The files that a market study always has beside its summary.</summary>
    public static RunFile[] AllFiles { get; } = [File, CountryComparison.File, TableByCase.Farms.File, TableByCase.Countries.File];

    private static Column<(Summary Case, Summary First)> Change(string name, string? column = null) =>
        new($"{name}_change", Money, $"The change in `{column ?? name}`.", pair => Difference(pair, column ?? name));

    private static double Difference((Summary Case, Summary First) pair, string column) =>
        pair.Case[column].Number - pair.First[column].Number;
}
