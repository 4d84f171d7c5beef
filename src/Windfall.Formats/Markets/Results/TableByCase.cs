using System.Globalization;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets.Results;

/// <summary>One table of all cases' farms, or countries. It is made from their folders, however those were run.</summary>
/// <param name="Table">The name of each case's own table.</param>
/// <param name="Own">That table's columns, of which the first <paramref name="TextCount"/> hold names.</param>
internal sealed record TableByCase(string Table, (string Name, string Unit)[] Own, int TextCount)
{
    private const string Done = "done";

    public static TableByCase Farms { get; } = new("farms", [.. SiteColumns.Farms.Select(column => (column.Name, column.Unit))], 2);

    public static TableByCase Countries { get; } = new("countries", [.. CountryTables.Countries.Select(c => (c.Name, c.Unit))], 1);

    public RunFile File => new($"{Table}-by-case.csv", (folder, listing) =>
        CsvFormat.Instance.Write(folder, $"{Table}-by-case", Columns(listing), Rows(listing)));

    /// <summary>A case's table with its header. Null if an earlier version wrote none, or it was since changed or removed.</summary>
    public static string[][]? Read(ListedCase listed, string table)
    {
        try
        {
            if (StoredCase.In(listed.Folder) is not [var stored] || !stored.Tables().Contains(table))
                return null;
            stored.UnchangedFile(table);
            return [.. stored.Rows(table)];
        }
        catch (InputException)
        {
            return null;
        }
    }

    public Column<Row>[] Columns(Listing listing) =>
    [
        .. listing.Labels.Prepend(Summary.CaseColumn).Select(label => new Column<Row>(label, "", "", row => row.Case[label])),
        .. Own.Select((column, at) => new Column<Row>(column.Name, column.Unit, "", row =>
            row.Cells.GetValueOrDefault(column.Name) is var text && at < TextCount ? text
            : double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number
            : Cell.Empty)),
        .. Rows(listing).Any(row => row.Status != Done) ? [new("status", "", "", row => row.Status)] : Array.Empty<Column<Row>>(),
    ];

    // A case with no table to read keeps one empty row, so that it is not taken for a case without farms.
    public IEnumerable<Row> Rows(Listing listing)
    {
        var listed = listing.Cases.ToDictionary(one => one.Summary.Case);
        return listing.Rows.SelectMany(summary => (listed.GetValueOrDefault(summary.Case), summary["status"].Text ?? Done) switch
        {
            (null, var status) => [new Row(summary, status, [])],
            var (one, status) => Read(one, Table) is [var header, .. var rows]
                ? rows.Select(cells => new Row(summary, status, header.Zip(cells).ToDictionary()))
                : [new Row(summary, "unreadable", [])],
        });
    }

    internal sealed record Row(Summary Case, string Status, Dictionary<string, string> Cells);
}
