using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>The cells that one case sets, checked against the tables and tracked, so that none is silently without effect.</summary>
internal sealed class CellEdits
{
    private readonly Dictionary<string, CellEdit> edits = [];
    private readonly HashSet<CellEdit> unused = [];
    private readonly HashSet<(string Table, string Column)> columns = [];

    public CellEdits(CellEdit[] given, NetworkData data)
    {
        foreach (var edit in given)
        {
            var table = data.Tables.GetValueOrDefault(edit.Table) ?? throw new InputException(
                edit.Place, $"There is no table {Wording.Quote(edit.Table)} to set.{Nearest.Hint(edit.Table, data.Tables.Keys)}");
            if (!table.Contains(edit.Name))
                throw new InputException(edit.Place, table.NoSuch(edit.Name));
            var column = table.Component.Find(edit.Column) ?? throw new InputException(
                edit.Place,
                $"Windfall reads no column {Wording.Quote(edit.Column)} in {edit.Table}."
                + Nearest.Hint(edit.Column, table.Component.Columns.Select(known => known.Name)));
            if (column.Type == ColumnType.Number && edit.Number is null or double.NaN && edit.Text != "")
                throw new InputException(edit.Place, $"{column.Name} must be a number, but is {Wording.Quote(edit.Text)}.");
            edits[Key(edit.Table, edit.Name, column.Name)] = edit;
            columns.Add((edit.Table, column.Name));
        }

        unused.UnionWith(edits.Values.Where(edit => !edit.IsFromRule));
    }

    public CellEdit? Find(string table, string name, string column)
    {
        if (edits.Count == 0 || !edits.TryGetValue(Key(table, name, column), out var edit))
            return null;
        unused.Remove(edit);
        return edit;
    }

    /// <summary>The columns of a table that are set in some row.</summary>
    public IEnumerable<string> ColumnsOf(string table) => columns.Where(one => one.Table == table).Select(one => one.Column);

    public void WarnOfUnused(InputLog log)
    {
        foreach (var edit in unused)
            log.Warn(edit.Place, $"set.{edit.Table}.{edit.Name}.{edit.Column} has no effect: the row's other cells leave it unused.");
    }

    private static string Key(string table, string name, string column) => $"{table}\t{name}\t{column}";
}
