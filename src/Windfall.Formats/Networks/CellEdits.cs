using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>The cells that one case sets, checked against the tables and tracked, so that none is silently without effect.</summary>
internal sealed class CellEdits
{
    private readonly Dictionary<string, CellEdit> edits = [];
    private readonly Dictionary<string, List<CellEdit>> factors = [];
    private readonly CellEdit[] own;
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
            var column = ColumnOf(edit, table.Component);
            var key = Key(edit.Table, edit.Name, column.Name);
            if (edit.IsFactor)
                (factors.GetValueOrDefault(key) ?? (factors[key] = [])).Add(edit);
            else
                edits[key] = edit;
            columns.Add((edit.Table, column.Name));
        }

        own = [.. edits.Values.Concat(factors.Values.SelectMany(all => all)).Where(edit => !edit.IsFromRule)];
        unused.UnionWith(own);
    }

    /// <summary>The column that an edit means, if its value suits it.</summary>
    /// <param name="others">Further keys that could have been meant.</param>
    public static ComponentColumn ColumnOf(CellEdit edit, Component component, IEnumerable<string>? others = null)
    {
        var column = component.Find(edit.Column) ?? throw new InputException(
            edit.Place,
            $"Windfall reads no column {Wording.Quote(edit.Column)} in {edit.Table}."
            + Nearest.Hint(edit.Column, component.Columns.Select(known => known.Name).Concat(others ?? [])));
        if (column.Type == ColumnType.Number && edit.Number is null or double.NaN && edit.Text != "")
            throw new InputException(edit.Place, $"{column.Name} must be a number, but is {Wording.Quote(edit.Text)}.");
        if (column.Type != ColumnType.Number && edit.IsFactor)
            throw new InputException(edit.Place, $"{column.Name} holds no number, so it cannot be scaled. Change it with set.");
        return column;
    }

    /// <summary>The product of a cell's factors; null if it has none.</summary>
    /// <param name="isUsed">Whether there is anything to multiply.</param>
    public (double Value, Place Place)? Factor(string table, string name, string column, bool isUsed)
    {
        if (factors.Count == 0 || !factors.TryGetValue(Key(table, name, column), out var all))
            return null;
        if (isUsed)
            unused.ExceptWith(all);
        return (all.Select(edit => edit.Number!.Value).Order().Aggregate((product, factor) => product * factor), all[^1].Place);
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
        string Written(CellEdit edit) => $"{(edit.IsFactor ? "scale" : "set")}.{edit.Table}.{edit.Selector ?? edit.Name}.{edit.Column}";
        foreach (var rows in own.GroupBy(Written).Where(rows => rows.Any(unused.Contains)))
        {
            var (edit, idle) = (rows.First(), rows.Where(unused.Contains).Select(one => one.Name).ToArray());
            var reason = (edit.IsFactor ? "it is empty or 0, or " : "") + "the row's other cells leave it unused";
            if (idle.Length == rows.Count())
                log.Warn(edit.Place, $"{rows.Key} has no effect: {reason}.");
            else
                log.Guess(edit.Place, $"{rows.Key} has no effect on {Wording.Some(idle)}: {reason}.");
        }
    }

    private static string Key(string table, string name, string column) => $"{table}\t{name}\t{column}";
}
