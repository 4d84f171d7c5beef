using System.Globalization;
using Windfall.Tables;
using Windfall.Tables.Output;

namespace Windfall.Formats.Importers;

/// <summary>A table of a network folder, to be written as CSV. Unlike results, its numbers keep every digit.</summary>
/// <param name="Name">As PyPSA has it, such as <c>lines</c> or <c>loads-p_set</c>.</param>
internal sealed record TableDraft(string Name, string[] Columns, IEnumerable<Cell[]> Rows)
{
    /// <summary>A series, with a row for each label and a column for each component.</summary>
    public static TableDraft Series(string name, IEnumerable<string> labels, IReadOnlyList<(string Name, double[] Values)> columns) => new(
        name,
        ["snapshot", .. columns.Select(column => column.Name)],
        labels.Select((label, row) => (Cell[])[label, .. columns.Select(column => (Cell)column.Values[row])]));

    public static Cell Flag(bool value) => value ? "True" : "False";

    /// <summary>Writes the table into a folder that does not have it yet. One with no rows, or with labels alone, is left out.</summary>
    public void Write(string folder)
    {
        if (Columns.Length < 2 || !Rows.Any())
            return;
        var path = Path.Combine(folder, $"{Name}.csv");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = new StreamWriter(new FileStream(path, FileMode.CreateNew)) { NewLine = "\n" };
        file.WriteLine(string.Join(',', Columns.Select(CsvFormat.Escape)));
        foreach (var row in Rows)
            file.WriteLine(string.Join(',', row.Select(Field)));
    }

    private static string Field(Cell cell) =>
        cell.Text is { } text ? CsvFormat.Escape(text)
        : double.IsNaN(cell.Number) ? ""
        : double.IsInfinity(cell.Number) ? Wording.Number(cell.Number)
        : (cell.Number + 0.0).ToString(CultureInfo.InvariantCulture);
}
