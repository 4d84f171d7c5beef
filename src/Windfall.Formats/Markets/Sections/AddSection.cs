using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>add.TABLE.NAME</c>: rows that a study adds to the network's tables, so that every other key can name them.</summary>
internal sealed class AddSection(InputLog log)
{
    private const string Lender = "series_from";

    private static readonly TableType Own = new(new Key(Lender, KeyType.Text, null, ""), YearlyCost.PerMw, YearlyCost.Fixed);

    // Cases that add the same get the very same tables, by which series are cached.
    private readonly Dictionary<NetworkData, Dictionary<string, NetworkData>> extended = new(ReferenceEqualityComparer.Instance);

    public static Key Key { get; } = new("add", new MapType(new MapType(new MapType(KeyType.Anything))), null,
        "[New rows](what-if.md#add) of the network, as `add.TABLE.NAME = { COLUMN = value }`.")
    {
        Optional = true,
    };

    public static string Identity(Node study) => study.Find(Key.Name)?.ToToml() ?? "";

    /// <summary>By added generator, the one whose availability it borrows.</summary>
    public static Dictionary<string, string> WindLenders(Node study, NetworkData data) => Rows(study)
        .Where(row => row.Table == Components.Generators.Table && row.Keys.Find(Lender) is not null && !States(row, data, "p_max_pu"))
        .ToDictionary(row => row.Name, row => data.Tables[row.Table].Spelling(row.Keys[Lender].Text));

    public NetworkData Extend(NetworkData data, Node study)
    {
        if (study.Find(Key.Name) is null)
            return data;
        var known = extended.GetValueOrDefault(data) ?? (extended[data] = []);
        if (known.TryGetValue(Identity(study), out var same))
            return same;
        var tables = data.Tables.ToDictionary();
        foreach (var rows in Rows(study).GroupBy(row => row.Table))
        {
            var table = tables.GetValueOrDefault(rows.Key) ?? throw rows.First().Keys.Error(
                $"There is no table {Wording.Quote(rows.Key)} to add to.{Nearest.Hint(rows.Key, tables.Keys)}");
            foreach (var twins in rows.GroupBy(row => row.Name).Where(twins => twins.Count() > 1))
                throw twins.Last().Keys.Error($"{Wording.Quote(twins.Key)} is added twice. Rename one.");
            tables[rows.Key] = table.With([.. rows.Select(row => Read(row, table))]);
        }

        return known[Identity(study)] = data with { Tables = tables };
    }

    /// <summary>Gives rows the series that they borrow, as the lender has them before <c>set</c> and <c>scale</c>.</summary>
    public static NetworkData Borrow(NetworkData data, Node study)
    {
        var borrowers = Rows(study).Where(row => row.Keys.Find(Lender) is not null).ToList();
        if (borrowers is [])
            return data;
        var series = data.Series.ToDictionary(table => table.Key, table => table.Value.ToDictionary());
        foreach (var row in borrowers)
        {
            var (table, from) = (data.Tables[row.Table], row.Keys[Lender]);
            var lender = table.Spelling(from.Text);
            if (!table.Contains(lender))
                throw from.Error(table.NoSuch(lender));
            if (borrowers.Exists(other => other.Table == row.Table && other.Name == lender))
                throw from.Error($"{Wording.Quote(lender)} borrows its series itself. Name the row that has them.");
            var lent = data.Series.Where(one => one.Key.Split('-')[0] == row.Table && one.Value.ContainsKey(lender)).ToList();
            var mayGetWind = table.Component == Components.Generators && study["wind"].Items.Count > 0;
            if (lent is [] && !mayGetWind)
                throw from.Error($"{Wording.Quote(lender)} has no series to lend. Name another row, or give the values as columns.");
            foreach (var (name, columns) in lent.Where(one => !States(row, data, one.Key.Split('-')[1])))
                series[name][row.Name] = columns[lender];
        }

        return data with { Series = series };
    }

    /// <summary>What the active rows cost in a year, at the capacity that the case gives them.</summary>
    public static double CostPerYear(Node study, RowScope scope) => Rows(study).Select(added =>
    {
        var component = scope.Data.Tables[added.Table].Component;
        var row = ComponentRow.All(component, scope).Last(one => one.Name == added.Name);
        if (row.Has("active") && !row.Flag("active"))
            return 0;
        if (added.Keys.Find(YearlyCost.PerMw.Name) is not { } perMw)
            return YearlyCost.Of(added.Keys, 0);
        return Array.Find(["p_nom", "s_nom"], column => row.Has($"{column}_opt")) is { } capacity && !row.IsUnlimited(capacity)
            ? YearlyCost.Of(added.Keys, row.Capacity(capacity))
            : throw perMw.Error($"{row.Title} has no finite capacity in MW to multiply this by. Give {YearlyCost.Fixed.Name}.");
    }).Order().Sum();

    private static bool States(Row row, NetworkData data, string column) =>
        row.Keys.Entries.Keys.Any(heading => data.Tables[row.Table].Component.Find(heading)?.Name == column);

    private static IEnumerable<Row> Rows(Node study) =>
        from table in (study.Find(Key.Name) as TableNode)?.Entries ?? []
        from row in ((TableNode)table.Value).Entries
        select new Row(table.Key, row.Key.Trim(), (TableNode)row.Value);

    private AddedRow Read(Row row, ComponentTable table)
    {
        var (component, path) = (table.Component, $"add.{row.Table}.{Wording.OneLine(row.Name)}");
        if (row.Name == "" || row.Name.Any(char.IsControl))
            throw row.Keys.Error($"The name of the new {component.Noun} is empty or holds a control character. Rename it.");
        if (table.Contains(table.Spelling(row.Name)))
            throw row.Keys.Error($"There is already a {component.Noun} {Wording.Quote(row.Name)}. Rename this one, or use set.");

        var columns = row.Keys.Without([.. Own.Keys.Select(key => key.Name)]);
        Own.Resolve(row.Keys.Without([.. columns.Entries.Keys]), new KeyScope(Own, IsWhole: false, path));
        Dictionary<string, CellEdit> cells = [];
        foreach (var (heading, value) in columns.Entries)
        {
            var cell = SetSection.Cell(row.Table, row.Name, heading, value, $"{path}.{heading}");
            if (!cells.TryAdd(CellEdits.ColumnOf(cell, component, Own.Keys.Select(key => key.Name)).Name, cell))
                throw value.Error($"{path} has the column {Wording.Quote(heading)} twice. Remove one.");
        }

        if (Array.Find(component.Columns, column => column.Required && !cells.ContainsKey(column.Name)) is { } missing)
            throw row.Keys.Error($"{path} needs '{missing.Name}'. Add it. {missing.Meaning}");
        Warn(row, table, cells);
        return new(row.Name, row.Keys.Place, cells);
    }

    // Defaults that are right for an export, and that nobody means when writing a row by hand.
    private void Warn(Row row, ComponentTable table, Dictionary<string, CellEdit> cells)
    {
        var (name, place) = (Wording.Quote(row.Name), row.Keys.Place);
        if (table.Component == Components.Links && !cells.Keys.Intersect(["p_min_pu", "carrier", "efficiency"]).Any())
            log.Warn(place, $"{name} runs one way only. Give it p_min_pu = -1 for both ways, or 0 for one.");
        var isAtSea = Flags.Parse(cells.GetValueOrDefault("offshore")?.Text ?? "") == true;
        if (isAtSea && table.Has("offshore_zone") && !cells.ContainsKey("offshore_zone"))
            log.Warn(place, $"{name} has no offshore_zone, so it stays in its home zone. Give it one, or \"\" if that is meant.");
        if (Array.Find(["p_nom", "s_nom", "e_nom"], column => table.Component.Find($"{column}_opt") is not null) is { } capacity
            && !cells.ContainsKey(capacity) && !cells.ContainsKey("type"))
        {
            log.Warn(place, $"{name} has no {capacity}, and so no capacity. Give it one, if need be 0.");
        }
    }

    private sealed record Row(string Table, string Name, TableNode Keys);
}
