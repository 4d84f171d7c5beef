using System.Collections.Concurrent;
using Windfall.Formats.Markets.Results;
using Windfall.Studies;
using Windfall.Tables.Output;

namespace Windfall.Reports.Data;

/// <summary>Writes tables in another format, and keeps a copy of those that the page shows. So the page's figures are the files'.</summary>
internal sealed class TableRecorder(ITableFormat format) : ITableFormat, IResultRecorder
{
    private static readonly string[] Shown =
    [
        "farms", "contracts", "flexibility", "countries", "carriers", "limits", "intraday", "explicit-links", "investments", "search",
        "project-countries", "transfers", "components",
        "scores", "score-errors", "scored-prices",
        "projects", "years", "pots", "merit-order", "bid-distribution", "price-distribution", "strategy", "sensitivity",
    ];

    // By folder, since several cases may be written at once.
    private readonly ConcurrentDictionary<string, List<Table>> written = [];
    private readonly ConcurrentDictionary<string, Part> periods = [];

    public string Extension => format.Extension;

    public IEnumerable<string[]> Read(string path) => format.Read(path);

    public ITableWriter Create(string path, IEnumerable<string> columns)
    {
        var (name, writer) = (Path.GetFileNameWithoutExtension(path), format.Create(path, columns));
        if (!Shown.Contains(name))
            return writer;
        var tables = written.GetOrAdd(Path.GetDirectoryName(path)!, _ => []);
        tables.Add(new Table(name, [.. columns], writer));
        return tables[^1];
    }

    public void Record(string folder, CaseResult result) => periods[folder] = FarmPeriods.Of(result.Settlement);

    /// <summary>Stores the tables that were written to this folder.</summary>
    public void Write(string folder)
    {
        written.TryRemove(folder, out var tables);
        Part[] farms = periods.TryRemove(folder, out var part) ? [part] : [];
        PartFile.Write(Path.Combine(folder, PartFile.Tables), [.. tables?.Select(table => table.ToPart()) ?? [], .. farms]);
    }

    private sealed class Table(string name, string[] columns, ITableWriter writer) : ITableWriter
    {
        private readonly List<Cell> cells = [];

        public ITableRows BeginRows() => new Rows(cells, writer.BeginRows());

        public void Dispose() => writer.Dispose();

        public Part ToPart() => Part.OfJson(name, json =>
        {
            json.WriteStartObject();
            json.Array("columns", columns, column => json.Value(column));
            json.Array("cells", cells, json.Value);
            json.WriteEndObject();
        });
    }

    private sealed class Rows(List<Cell> table, ITableRows rows) : ITableRows
    {
        private readonly List<Cell> cells = [];

        public void Add(Cell cell)
        {
            cells.Add(cell);
            rows.Add(cell);
        }

        public void Add(ReadOnlySpan<double> numbers)
        {
            foreach (var number in numbers)
                Add(number);
        }

        public void EndRow() => rows.EndRow();

        public void Commit()
        {
            table.AddRange(cells);
            rows.Commit();
        }
    }
}
