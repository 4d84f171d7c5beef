using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>set</c> and <c>scale</c>: changes to the cells of one row, or of all the rows that a selector fits.</summary>
internal sealed class SetSection(Node study)
{
    private readonly CellEdit[] values = Read(study[Set.Name], Set, "set.links.H1.p_nom = 1500");
    private readonly CellEdit[] factors = Read(study.Find(Scale.Name), Scale, "scale.loads.\"*\".p_set = 1.1");

    public static Key Set { get; } = new("set", new MapType(KeyType.Anything), null,
        "[Changes](what-if.md#set) to the network's cells, as `set.TABLE.SELECTOR.COLUMN = value`.");

    public static Key Scale { get; } = new("scale", new MapType(KeyType.Anything), null,
        "[Factors](what-if.md#scale) on cells and their series, as `scale.TABLE.SELECTOR.COLUMN = factor`.")
    {
        Optional = true,
    };

    /// <summary>Equal for cases that make the same changes, in whatever order.</summary>
    public IEnumerable<string> Identity => values.Concat(factors)
        .Select(edit => $"{edit.IsFactor}\t{edit.Table}\t{edit.Name}\t{edit.Column}\t{edit.Text}").Order(StringComparer.Ordinal);

    public static CellEdit Cell(string table, string name, string column, Node value, string path) => value is ValueNode cell
        ? new(table, name, column, cell.Written.Trim(), cell.Value as double?, cell.Place)
        : throw value.Error($"{path} must be one value. To try several, put the key under [matrix].");

    /// <summary>The changes, each for one row.</summary>
    /// <param name="rules">What other keys have set, which a selector's test sees, as it does what is set by name.</param>
    /// <param name="log">Null for a first look, when rows are still to come and so a selector may fit none.</param>
    public CellEdit[] Edits(NetworkData data, IEnumerable<CellEdit> rules, InputLog? log)
    {
        bool IsThere(CellEdit edit) => data.Tables.GetValueOrDefault(edit.Table)?.Contains(edit.Name) == true;
        var seen = new CellEdits([.. rules.Concat(values).Where(IsThere)], data);
        IEnumerable<(CellEdit Edit, int Rank)> Spread(CellEdit edit)
        {
            if (IsThere(edit) || data.Tables.GetValueOrDefault(edit.Table) is not { } table || !RowSelector.IsPattern(edit.Name))
                return [(edit, 0)];
            var selector = RowSelector.Of(data, table.Component, log ?? new(), seen);
            var item = new ValueNode(edit.Place, edit.Name, edit.Name);
            var (rank, column) = (selector.Rank(item), CellEdits.ColumnOf(edit, table.Component).Name);
            var isZoning = table.Component == Components.Buses && column is "zone" or "offshore" or "offshore_zone";
            return (log is null ? selector.SelectIfAny(item) : selector.Select(item))
                .Select(name => (edit with { Name = name, Column = column, Selector = edit.Name, IsFromPattern = isZoning }, rank));
        }

        return [.. Narrowest(values.SelectMany(Spread), data), .. factors.SelectMany(Spread).Select(one => one.Edit)];
    }

    // A row's own name wins over a pattern, and that over the rest. So the order in the file never matters.
    private static IEnumerable<CellEdit> Narrowest(IEnumerable<(CellEdit Edit, int Rank)> edits, NetworkData data)
    {
        string? ColumnOf(CellEdit edit) => data.Tables.GetValueOrDefault(edit.Table)?.Component.Find(edit.Column)?.Name;
        foreach (var cell in edits.GroupBy(one => (one.Edit.Table, one.Edit.Name, ColumnOf(one.Edit) ?? one.Edit.Column)))
        {
            var rank = cell.Min(one => one.Rank);
            var (last, _) = cell.Last(one => one.Rank == rank);
            foreach (var (other, _) in cell.Where(one => rank > 0 && one.Rank == rank && !IsAlike(one.Edit, last)))
            {
                throw new InputException(last.Place, $"{Wording.Quote(other.Selector)} and {Wording.Quote(last.Selector)} both set "
                    + $"{last.Column} of {Wording.Quote(last.Name)}. Narrow one, or set that row by its name.");
            }

            yield return last;
        }
    }

    private static bool IsAlike(CellEdit one, CellEdit other) => one.Text == other.Text || (one.Number is { } n && n == other.Number);

    // The name is all that stands between table and column, so one with dots needs no quotes.
    private static CellEdit[] Read(Node? section, Key key, string example)
    {
        OrderedDictionary<string, CellEdit> edits = [];
        foreach (var (path, value) in (section as TableNode)?.Leaves() ?? [])
        {
            var dotted = $"{key.Name}.{string.Join('.', path)}";
            if (path.Length < 3)
                throw value.Error($"{dotted} must name a table, a row and a column, as in {example}.");
            edits[dotted] = Cell(path[0], string.Join('.', path[1..^1]), path[^1], value, dotted) with { IsFactor = key == Scale };
            if (key == Scale)
                NumberType.NotNegative.Resolve(value, new KeyScope(new(), IsWhole: false, dotted));
        }

        return [.. edits.Values];
    }
}
