using System.Globalization;
using System.Text.Json.Nodes;
using Windfall.Tables.Output;

namespace Windfall.Sweeps;

/// <summary>A case's headline figures: its summary.json, and its row of summary.csv.</summary>
internal sealed class Summary
{
    public const string CaseColumn = "case";

    private readonly OrderedDictionary<string, Cell> cells = [];

    public string Case => this[CaseColumn].Text ?? "";

    public IEnumerable<string> Columns => cells.Keys;

    /// <summary>Empty if the case has no such column.</summary>
    public Cell this[string column] => cells.TryGetValue(column, out var cell) ? cell : Cell.Empty;

    public static Summary Of<T>(string caseName, Column<T>[] columns, T result) =>
        new Summary { cells = { [CaseColumn] = caseName } }.With(columns, result);

    /// <summary>Adds columns, or replaces those of the same name.</summary>
    public Summary With<T>(Column<T>[] columns, T result)
    {
        foreach (var column in columns)
            cells[column.Name] = column.Get(result);
        return this;
    }

    /// <summary>Adds a case's labels. A figure of the same name stays.</summary>
    public Summary Labelled(JsonObject? labels)
    {
        foreach (var (name, cell) in FromJson(labels ?? []).cells)
            cells.TryAdd(name, cell);
        return this;
    }

    /// <summary>The same figures under another name, for a table.</summary>
    public Summary Named(string name) => Of(name, [.. cells.Keys.Where(key => key != CaseColumn).Select(Copy)], this);

    public static Summary FromJson(JsonObject json)
    {
        var summary = new Summary();
        foreach (var (name, node) in json)
        {
            summary.cells[name] = node is not JsonValue value ? Cell.Empty
                : value.TryGetValue(out double number) ? number
                : value.ToString();
        }

        return summary;
    }

    /// <summary>Writes summary.csv, with every column that any of the cases has.</summary>
    /// <param name="last">Columns that come after all others.</param>
    public static void WriteTable(string folder, IReadOnlyList<Summary> cases, params string[] last)
    {
        var names = cases.SelectMany(summary => summary.cells.Keys).Distinct().OrderBy(name => Array.IndexOf(last, name));
        CsvFormat.Instance.Write(folder, "summary", [.. names.Select(Copy)], cases);
    }

    /// <summary>The column that gives a summary's cell of that name.</summary>
    public static Column<Summary> Copy(string name) => new(name, "", "", summary => summary[name]);

    /// <summary>Numbers are rounded as in the tables, and an empty cell is null.</summary>
    public JsonObject ToJson()
    {
        var json = new JsonObject();
        Span<byte> digits = stackalloc byte[FixedPoint.MaxLength];
        foreach (var (name, cell) in cells)
        {
            var length = FixedPoint.Write(cell.Number, digits);
            json[name] = length > 0 ? double.Parse(digits[..length], CultureInfo.InvariantCulture) : (JsonNode?)cell.Text;
        }

        return json;
    }
}
