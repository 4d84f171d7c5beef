using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets.Results;

/// <summary>results.xlsx: the tables across all cases of a market study, with their units.</summary>
internal static class ResultsWorkbook
{
    public const string Name = "results.xlsx";

    /// <param name="further">The names and units of the summary's columns beyond those of a market run.</param>
    public static RunFile File(IEnumerable<(string Name, string Unit)> further) =>
        new(Name, (folder, listing) => WorkbookWriter.Write(Path.Combine(folder, Name), Sheets(listing, further)));

    private static IEnumerable<Sheet> Sheets(Listing listing, IEnumerable<(string Name, string Unit)> further)
    {
        var currency = listing.About.Currency ?? Units.Money;
        Sheet Of<T>(string name, Column<T>[] columns, IEnumerable<T> rows) => new(
            name,
            Array.ConvertAll(columns, column => listing.Labels.Contains(column.Name)
                ? (column.Name, UnitOfKey(column.Name), "General")
                : (column.Name, column.Unit.Replace(Units.Money, currency, StringComparison.Ordinal), Format(column.Unit))),
            rows.Select(row => Array.ConvertAll(columns, column => column.Get(row))));

        var units = MarketColumns.Summary.Select(c => (c.Name, c.Unit)).Concat(NetWelfare.Columns.Select(c => (c.Name, c.Unit)))
            .Concat(further).DistinctBy(column => column.Name).ToDictionary();
        var rows = listing.Rows;
        var names = ((string[])[Summary.CaseColumn, .. listing.Labels]).Union(rows.SelectMany(row => row.Columns));
        yield return Of("Summary", [.. names.Select(name => Summary.Copy(name) with { Unit = units.GetValueOrDefault(name, "") })], rows);
        yield return Of("Comparison", Comparison.Columns, listing.Summaries.Select(one => (one, listing.Cases[0].Summary)));
        yield return Of("Farms", TableByCase.Farms.Columns(listing), TableByCase.Farms.Rows(listing));
        yield return Of("Countries", TableByCase.Countries.Columns(listing), TableByCase.Countries.Rows(listing));
        yield return Of("Country comparison", CountryComparison.Columns, CountryComparison.Changes(listing));

        (string Key, string? Text)[] facts =
        [
            ("title", listing.About.Title), ("description", listing.About.Description), ("currency", listing.About.Currency),
            ("span", "Amounts are for each case's hours, and are not scaled to a year."),
            ("version", $"Windfall {FileInventory.ToolVersion}"),
        ];
        var given = facts.Where(fact => fact.Text is not null).Select(fact => new Cell[] { fact.Key, fact.Text });
        yield return new("About", [("key", "", "@"), ("value", "", "@")], given);
    }

    private static string UnitOfKey(string path) =>
        StudyKeys.All.AllKeys().Where(known => known.Path == path).Select(known => known.Key.Unit).FirstOrDefault("");

    private static string Format(string unit) => unit switch
    {
        "" => "General",
        Units.Money or "MWh" or "t" => "#,##0",
        "h" or "MW" => "#,##0.0",
        _ => "#,##0.00",
    };
}
