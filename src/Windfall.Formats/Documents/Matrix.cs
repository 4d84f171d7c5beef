using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>One key of the matrix, with a variant for each of its values.</summary>
internal sealed record Axis(string[] Path, Place Place, List<Variant> Variants);

/// <summary>Reads <c>[matrix]</c>, and names its values.</summary>
internal static class Matrix
{
    /// <param name="section">The table's name: the matrix, or another that is written like it.</param>
    /// <param name="overrides">A key that is overridden keeps only that value, or its cases would be alike under unlike names.</param>
    public static List<Axis> Axes(Node? matrix, string section, TableType known, TableNode overrides)
    {
        if (matrix is null)
            return [];
        if (matrix is not TableNode table)
            throw matrix.Error($"{section} must be a table of keys to lists. Head it with single brackets: [{section}].");

        var keys = Lists(table, section);
        var labels = keys.ConvertAll(key => ShortLabel(key.Path, known));
        List<Axis> axes = [];
        foreach (var ((path, list), brief) in keys.Zip(labels))
        {
            var values = overrides.At(path) is { } given and not TableNode ? [given] : list.Items;
            var label = labels.Count(other => other == brief) > 1 ? string.Join('.', path) : brief;
            HashSet<string> seen = [];
            foreach (var value in values.Where(value => !seen.Add(value.ToToml())))
                throw value.Error($"The {section} lists {Wording.Quote(value.ToToml())} twice for {string.Join('.', path)}. Remove one.");
            var variants = Names(label, values)
                .Zip(values, (name, value) => new Variant(name, value.Place, [TableNode.Holding(path, value)]));
            axes.Add(new Axis(path, list.Place, [.. variants]));
        }

        return axes;
    }

    /// <summary>The keys of a table, dotted or quoted, each with its list.</summary>
    public static List<Leaf> Lists(TableNode table, string section)
    {
        List<Leaf> keys = [];
        foreach (var leaf in table.Leaves())
        {
            string[] path = [.. Override.SplitKey(leaf.Path[0]), .. leaf.Path[1..]];
            var (twin, key) = (keys.FindIndex(other => other.Path.SequenceEqual(path)), string.Join('.', path));
            if (leaf.Value is not ListNode { Nodes.Count: > 0 })
                throw leaf.Value.Error($"In the {section}, {key} needs a list of one value or more, in square brackets.");
            if (twin < 0)
                keys.Add(leaf with { Path = path });
            else if (leaf.Value.Place.File != table.Place.File)
                keys[twin] = leaf with { Path = path };
            else
                throw leaf.Value.Error($"The {section} also has {key}, on line {keys[twin].Value.Place.Line}. Keep one.");
        }

        return keys;
    }

    // Under a user's own name, as in set.links.H1.p_nom, the last part alone says too little; so does "enabled".
    private static string ShortLabel(string[] path, TableType known) => path switch
    {
        ["scale", var table, "*", var column] => $"scale.{table}.{column}",
        ["scale", _, _, _, ..] => $"scale.{string.Join('.', path[2..])}",
        ["set" or "add", _, _, ..] => string.Join('.', path[2..]),
        [var list, _, _, ..] => string.Join('.', ListChanges.ItemOf(known, list) is null ? path[1..] : path),
        [var section, "enabled"] => section,
        _ => path[^1],
    };

    private static string[] Names(string label, IReadOnlyList<Node> values)
    {
        string[] names = [.. values.Select(Name)];
        var areFit = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length
            && Array.TrueForAll(names, name => name.Length is > 0 and <= 60 && !name.Any(char.IsControl));
        if (!areFit)
            return [.. names.Select((_, index) => $"{label}={index + 1}")];
        // A word such as "nodal" speaks for itself.
        return label is "design" or "coupling" or "behaviour" or "formulation" ? names : Array.ConvertAll(names, name => $"{label}={name}");
    }

    public static string Name(Node value) => value switch
    {
        ListNode { Nodes: [] } => "none",
        ListNode list => string.Join('+', list.Nodes.Select(Name)),
        TableNode table => string.Join('-', table.Entries.Values.Select(Name)),
        _ => value.Text,
    };
}
