using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>One component's table as its file has it: unique names, and known columns found under the user's headings.</summary>
internal sealed class ComponentTable
{
    private readonly Dictionary<string, int> rowOfName = [];
    private readonly Dictionary<string, int> indexOfColumn = [];
    private readonly Table table;
    private readonly ITableSource? source;
    private readonly Dictionary<int, string[]> textsByIndex = [];
    private readonly AddedRow[] added = [];
    private readonly InputLog log;
    private ILookup<string, string>? byComposed;
    private int nameIndex;

    /// <param name="source">Null for a table that is absent.</param>
    public ComponentTable(Component component, Place file, ITableSource? source, InputLog log)
    {
        (Component, this.source, this.log) = (component, source, log);
        table = source?.Read(component.Table, Choose) ?? new Table(file.File, 1, [], [], [], []);
        Names = table.Count == 0 ? [] : table.Texts[nameIndex]!;
        CheckHeader();
        for (var row = 0; row < Names.Length; row++)
        {
            // PyPSA lists the empty carrier too.
            if (Names[row] == "" && component != Components.Carriers)
                throw new InputException(PlaceOfName(row), $"The {component.Noun} has no name. Give it one, or remove the row.");
            if (!rowOfName.TryAdd(Names[row], row))
            {
                throw new InputException(
                    PlaceOfName(row),
                    $"Duplicate name: row {table.Lines[rowOfName[Names[row]]]} already has {Wording.Quote(Names[row])}. Rename one.");
            }
        }
    }

    private ComponentTable(ComponentTable file, AddedRow[] rows)
    {
        (Component, source, table, nameIndex) = (file.Component, file.source, file.table, file.nameIndex);
        (indexOfColumn, textsByIndex, added) = (file.indexOfColumn, file.textsByIndex, [.. file.added, .. rows]);
        (log, Unread) = (file.log, file.Unread);
        Names = [.. file.Names, .. rows.Select(row => row.Name)];
        rowOfName = Names.Index().ToDictionary(row => row.Item, row => row.Index);
    }

    public Component Component { get; }

    public string[] Names { get; }

    public string File => table.File;

    /// <summary>Whether PyPSA wrote the network, as its table <c>network</c> shows.</summary>
    public bool IsExported => source?.Names.Contains("network") == true;

    /// <summary>The headings that nothing reads, and whose meaning is unknown.</summary>
    public List<string> Unread { get; } = [];

    /// <summary>The table with more rows, of new names and empty cells, for edits to fill.</summary>
    public ComponentTable With(string[] names, Place cause) => With(Array.ConvertAll(names, name => new AddedRow(name, cause, [])));

    public ComponentTable With(AddedRow[] rows) => new(this, rows);

    /// <summary>The known columns that the file or an added row has.</summary>
    public IEnumerable<string> Columns => indexOfColumn.Keys.Union(added.SelectMany(row => row.Cells.Keys));

    /// <summary>The cell that a row was added with, if only an empty one; else null.</summary>
    public CellEdit? Given(string name, string column) => Added(rowOfName[name], column);

    /// <summary>Whether <see cref="Texts"/> knows the heading.</summary>
    public bool HasHeading(string heading) =>
        table.Header.Concat(Columns).Append("name").Any(other => Table.Fold(other) == Table.Fold(heading));

    public bool Has(string column) => indexOfColumn.ContainsKey(column);

    /// <summary>The name that a heading stands for: itself, or the only one that differs from it just in case.</summary>
    public string NameFor(string heading, Place place) =>
        Spelling(heading) is var same && Contains(same) ? same
        : Array.FindAll(Names, name => name.Equals(heading, StringComparison.OrdinalIgnoreCase)) is [var only] ? only
        : throw new InputException(place, NoSuch(heading));

    /// <summary>The table's own spelling of a name whose accents are stored otherwise; else the name itself.</summary>
    public string Spelling(string name) =>
        Contains(name) ? name : (byComposed ??= Names.ToLookup(Accents.Compose))[Accents.Compose(name)].FirstOrDefault(name);

    public bool Contains(string name) => rowOfName.ContainsKey(name);

    public string NoSuch(string name) =>
        $"There is no {Component.Noun} {Wording.Quote(name)} in {Path.GetFileName(File)}.{Nearest.Hint(name, Names)}";

    /// <summary>NaN if the cell is empty or the column absent.</summary>
    public double Number(int row, string column) =>
        row < table.Count && indexOfColumn.TryGetValue(column, out var at) ? table.Numbers[at]![row]
        : Added(row, column)?.Number ?? double.NaN;

    public string Text(int row, string column) =>
        row < table.Count && indexOfColumn.TryGetValue(column, out var at) ? table.Texts[at]![row] : Added(row, column)?.Text ?? "";

    /// <summary>By row, any column of the file as text, known or not.</summary>
    /// <param name="place">Where the heading was asked for.</param>
    public string[] Texts(string heading, Place place)
    {
        var index = Array.FindIndex(table.Header, other => Table.Fold(other) == Table.Fold(heading));
        if (index == nameIndex || (index < 0 && Table.Fold(heading) == "name"))
            return Names;
        var known = ColumnOf(heading)?.Name ?? "";
        var more = added.Select(row => row.Cells.GetValueOrDefault(known)?.Text ?? "");
        if (index < 0 && Array.Exists(added, row => row.Cells.ContainsKey(known)))
            return [.. Enumerable.Repeat("", table.Count), .. more];
        if (index < 0)
            throw new InputException(place, $"{File} has no column {Wording.Quote(heading)}.{Nearest.Hint(heading, table.Header)}");
        log.Withdraw(table.PlaceOfHeader(index));
        Unread.Remove(table.Header[index]);
        return [.. FileTexts(index), .. more];
    }

    public Place PlaceOf(int row, string column) =>
        row >= table.Count ? Added(row, column)?.Place ?? added[row - table.Count].Place
        : indexOfColumn.TryGetValue(column, out var at) ? table.PlaceOf(row, at)
        : new Place(File, table.Lines[row], column);

    private CellEdit? Added(int row, string column) => row < table.Count ? null : added[row - table.Count].Cells.GetValueOrDefault(column);

    private string[] FileTexts(int index)
    {
        if ((table.Texts[index] ?? textsByIndex.GetValueOrDefault(index)) is { } known)
            return known;
        var again = source!.Read(Component.Table, header => [.. header.Select((_, at) => at == index ? CellKind.Text : CellKind.Skip)]);
        return textsByIndex[index] =
            Array.ConvertAll(table.Lines, line => Array.BinarySearch(again.Lines, line) is >= 0 and var at ? again.Texts[index]![at] : "");
    }

    private Place PlaceOfName(int row) => table.PlaceOf(row, nameIndex);

    // The names come first, whatever their heading, unless that is plainly another column.
    private CellKind[] Choose(string[] header)
    {
        nameIndex = ColumnOf(header[0]) is null ? 0 : Math.Max(0, Array.FindIndex(header, heading => Table.Fold(heading) == "name"));
        var kinds = Array.ConvertAll(header, heading => ColumnOf(heading) switch
        {
            null => CellKind.Skip,
            { Type: not ColumnType.Number } => CellKind.Text,
            { Default: double.NaN } => CellKind.NumberOrGap,
            _ => CellKind.Number,
        });
        kinds[nameIndex] = CellKind.Text;
        return kinds;
    }

    private ComponentColumn? ColumnOf(string heading) => Component.Find(SplitUnit(heading).Name);

    private static (string Name, string? Unit) SplitUnit(string heading) =>
        heading is [.., ')' or ']'] && heading.AsSpan().IndexOfAny('(', '[') is > 0 and var at
            ? (heading[..at], heading[(at + 1)..^1])
            : (heading, null);

    private void CheckHeader()
    {
        List<int> unread = [];
        for (var index = 0; index < table.Header.Length; index++)
        {
            if (index == nameIndex)
                continue;
            if (ColumnOf(table.Header[index]) is not { } column)
                unread.Add(index);
            else if (!indexOfColumn.TryAdd(column.Name, index))
                throw new InputException(table.PlaceOfHeader(index), $"The table has the column '{column.Name}' twice. Remove one.");
            else if (SplitUnit(table.Header[index]).Unit is { } unit && !IsUnit(unit, column.Unit))
                throw new InputException(table.PlaceOfHeader(index), $"The unit must be {column.Unit}. Convert values and heading.");
        }

        var absent = Component.Columns.Where(column => !Has(column.Name)).ToArray();
        var header = new Place(File, table.HeaderLine);
        if (table.Count > 0 && Array.Find(absent, column => column.Required) is { } missing)
        {
            var found = Wording.Some(table.Header, most: 12);
            throw new InputException(header, $"The column '{missing.Name}' is missing after the names. The header has {found}.");
        }

        if (indexOfColumn.Count == 0 && unread.Count > 0 && Table.Fold(table.Header[0]) is not ("" or "name" or "bus" or "id"))
            throw new InputException(header, $"No column is known among {Wording.Some(table.Header)}. Start with a header, 'name' first.");
        Unread.AddRange(UnusedInput.NoteColumns(table, unread, this, log));
    }

    private static bool IsUnit(string written, string unit) => (Table.Fold(written), unit) switch
    {
        (_, "") or ("mva", "MW") or ("pu" or "", "per unit") or ("deg" or "", "degrees") or ("ω", "ohm") => !written.Contains('%'),
        ("", "percent") => true,
        var (folded, _) when unit.StartsWith("per ", StringComparison.Ordinal) && written.Contains('/') =>
            folded.EndsWith(Table.Fold(unit[4..]), StringComparison.Ordinal),
        var (folded, _) => folded == Table.Fold(unit),
    };
}
