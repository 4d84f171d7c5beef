using System.Globalization;
using Windfall.Sweeps;
using Windfall.Tables.Output;
using Figures = System.Collections.Generic.Dictionary<string, double>;

namespace Windfall.Formats.Markets.Results;

/// <summary>country-comparison.csv: each country in each case of a market study, against the first case.</summary>
internal static class CountryComparison
{
    private const string Table = "countries";

    public static Column<Change>[] Columns { get; } =
    [
        new("case", "", "The case.", change => change.Case),
        new("against", "", "The first case of the summary.", change => change.Against),
        new("country", "", "The country. One that a case lacks counts as 0 there.", change => change.Country),
        .. CountryTables.Countries[1..].Select(column => new Column<Change>(
            $"{column.Name}_change", column.Unit, $"The change in `{column.Name}`.", change =>
            {
                var absent = column.Unit == Units.Price ? double.NaN : 0;
                return (change.Now?.GetValueOrDefault(column.Name, double.NaN) ?? absent)
                    - (change.First?.GetValueOrDefault(column.Name, double.NaN) ?? absent);
            })),
    ];

    public static RunFile File { get; } = new(
        "country-comparison.csv", (folder, listing) => CsvFormat.Instance.Write(folder, "country-comparison", Columns, Changes(listing)));

    public static IEnumerable<Change> Changes(Listing listing) =>
        Read(listing.Cases[0]) is not { } first ? [] :
        from listed in listing.Cases
        let now = Read(listed)
        where now is not null
        from country in now.Keys.Union(first.Keys).Order(StringComparer.Ordinal)
        select new Change(
            listed.Summary.Case, listing.Cases[0].Summary.Case, country, now.GetValueOrDefault(country), first.GetValueOrDefault(country));

    private static Dictionary<string, Figures>? Read(ListedCase listed) => TableByCase.Read(listed, Table) is [var header, .. var rows]
        ? rows.ToDictionary(row => row[0], row => header.Zip(row).Skip(1).ToDictionary(
            cell => cell.First, cell => double.TryParse(cell.Second, CultureInfo.InvariantCulture, out var number) ? number : double.NaN))
        : null;

    internal sealed record Change(string Case, string Against, string Country, Figures? Now, Figures? First);
}
