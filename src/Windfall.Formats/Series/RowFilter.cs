using System.Globalization;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary><c>where</c>: picks one series from a table that stacks several, such as one production type or one grid point.</summary>
internal sealed class RowFilter(Node block)
{
    private static readonly string[] Stacking =
    [
        "area", "areacode", "areaname", "mapcode", "country", "zone", "sequence", "productiontype", "resolutioncode",
        "latitude", "longitude", "lat", "lon", "expver", "number", "locationid", "pricearea", "region", "fueltype", "psrtype",
    ];

    private readonly OrderedDictionary<string, Node> wanted = (block.Find(Key.Name) as TableNode)?.Entries ?? [];

    public static Key Key { get; } = new("where", new MapType(KeyType.Text), null, "Keeps the rows with these values in these columns.");

    /// <summary>Whether the column says which series a row belongs to, and so must be read as text.</summary>
    public bool Needs(string heading) =>
        Stacking.Contains(Table.Fold(heading)) || wanted.Keys.Any(name => Table.Fold(name) == Table.Fold(heading));

    /// <summary>Likewise, or whether it may, since it holds no numbers.</summary>
    public bool Needs(TableTop top, int column) => Needs(top.Header[column]) || IsText(top, column);

    /// <summary>Numbers with units are faulty numbers, not text.</summary>
    public static bool IsText(TableTop top, int column) =>
        top.Cells(column).Any(cell => char.IsLetter(cell[0]) && !NumberReader.IsGap(cell)) && !top.Cells(column).Any(HeaderRows.IsNumber);

    public Table Apply(Table table)
    {
        foreach (var (name, value) in wanted)
        {
            var column = Array.FindIndex(table.Header, heading => Table.Fold(heading) == Table.Fold(name));
            var cells = (column < 0 ? null : table.Texts[column]) ?? throw value.Error(
                $"{table.File} has no column {Wording.Quote(name)} to pick rows by.{Nearest.Hint(name, table.Header)}");
            int[] kept = [.. Enumerable.Range(0, table.Count).Where(row => AreSame(cells[row], value.Text))];
            if (kept is [])
                throw value.Error($"No row has {Wording.Quote(value.Text)} under {Wording.Quote(name)}. There are {Values(cells)}.");
            T[]? Keep<T>(T[]? all) => all is null ? null : Array.ConvertAll(kept, row => all[row]);
            var (texts, numbers) = (Array.ConvertAll(table.Texts, Keep), Array.ConvertAll(table.Numbers, Keep));
            table = table with { Lines = Keep(table.Lines)!, Texts = texts, Numbers = numbers };
        }

        return table;
    }

    /// <summary>What to do about two rows for one time.</summary>
    public string Advice(Table table, TimeHeadings time)
    {
        var column = Enumerable.Range(0, table.Header.Length).Where(at => !time.Uses(at)).OrderByDescending(at => Needs(table.Header[at]))
            .FirstOrDefault(at => table.Texts[at]?.Distinct().Count() > 1, -1);
        return column < 0
            ? "Remove one, or check time_zone."
            : $"The file stacks several series: {Values(table.Texts[column]!)}. "
                + $"Pick one, as with where = {{ \"{table.Header[column]}\" = \"{Wording.OneLine(table.Texts[column]![0])}\" }}.";
    }

    private static string Values(string[] cells) => Wording.Some([.. cells.Distinct()], most: 25);

    private static bool AreSame(string cell, string text) =>
        cell.Equals(text, StringComparison.OrdinalIgnoreCase) || (Number(cell) is { } number && number == Number(text));

    private static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}
