using System.Text.Json.Nodes;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <param name="Settings">Checked against the table of keys, with every default filled in.</param>
internal sealed record ResolvedCase(string Name, TableNode Settings)
{
    public JsonObject Labels { get; init; } = [];

    /// <summary>Of the whole file.</summary>
    public About About { get; init; } = About.Nothing;
}

/// <summary>
/// Makes the cases of any kind of file. The layers, lowest first, are the file, a case, the matrix, the overrides, and last
/// a sensitivity or a draw.
/// </summary>
internal static class CaseList
{
    /// <summary>The keys that make cases, and so belong to none.</summary>
    public static string[] OwnKeys { get; } = ["case", "matrix"];

    public static ResolvedCase[] Load(string path, TableType keys, IReadOnlyList<string> overrides, InputLog log) =>
        Resolve(Toml.Load(path, log), keys, overrides, log);

    public static ResolvedCase[] Resolve(TableNode file, TableType keys, IReadOnlyList<string> overrides, InputLog log)
    {
        var lists = new ListChanges(keys);
        string[] makers = [.. OwnKeys, .. Variations.In(keys)];
        string[] ofFile = [.. makers, .. AboutSection.In(keys)];
        List<TableNode> top = [];
        foreach (var layer in overrides.Select(Override.Parse))
        {
            if (ofFile.Contains(layer.Entries.GetAt(0).Key))
                file = file.With(layer);
            else
                top.Add(lists.Checked(layer));
        }

        var about = AboutSection.Read((TableNode)keys.Resolve(file.Without(makers), new KeyScope(keys, IsWhole: false)));
        var axes = Matrix.Axes(file.Find("matrix"), "matrix", keys, top.Aggregate(new TableNode(file.Place), (all, one) => all.With(one)));
        var cases = Cases(file.Find("case"), keys) ?? [new Variant("", file.Place, [])];
        if (cases.Count > 1 && axes.Count > 0)
            cases = cases.ConvertAll(one => one with { Group = one.Name });
        var variations = new Variations(file, keys);
        Variant[] written = [.. cases, .. axes.SelectMany(axis => axis.Variants), .. variations.Variants];
        foreach (var layer in written.SelectMany(one => one.Layers))
        {
            foreach (var (name, value) in lists.Checked(layer).Entries.Where(entry => ofFile.Contains(entry.Key)))
                throw value.Error($"{name} is for the whole file, and cannot differ by case. Move it to the top.");
        }

        cases = Around(Cross(cases, axes, log).ConvertAll(one => one with { Layers = [.. one.Layers, .. top] }), variations, axes);
        RefuseTwins(cases);
        string[][] varied =
            [.. axes.Select(axis => axis.Path).Concat(variations.Keys.Select(key => key.Path)).DistinctBy(path => string.Join('.', path))];
        about = about with { Keys = Array.ConvertAll(varied, path => string.Join('.', path)) };
        var bottom = file.Without(ofFile);
        var layered = cases.ConvertAll(one => one.Layers.Aggregate(bottom, lists.Lay));
        lists.RefuseMisses();
        return
        [
            .. from pair in cases.Zip(layered)
               let settings = (TableNode)keys.Resolve(pair.Second, new KeyScope(keys, IsWhole: true))
               let labels = CaseLabels.Of(pair.First, pair.Second, settings, varied)
               select new ResolvedCase(pair.First.FullName, settings) { Labels = labels, About = about },
        ];
    }

    private static List<Variant> Cross(List<Variant> cases, List<Axis> axes, InputLog log)
    {
        foreach (var axis in axes)
        {
            if ((long)cases.Count * axis.Variants.Count > Limits.Cases)
                throw new InputException(axis.Place, $"The matrix makes more than the limit of {Limits.Cases} cases. Split the study.");
            var below = cases.SelectMany(one => one.Layers).Select(layer => layer.At(axis.Path));
            if (below.FirstOrDefault(node => node is ValueNode or ListNode) is { } hidden)
                log.Warn(hidden.Place, $"This has no effect, since the matrix sets {string.Join('.', axis.Path)} in every case.");
            cases = [.. cases.SelectMany(one => axis.Variants.Select(one.With))];
        }

        return cases;
    }

    private static List<Variant> Around(List<Variant> bases, Variations variations, List<Axis> axes)
    {
        if (variations.Variants is [])
            return bases;
        foreach (var (path, value) in variations.Keys.Where(key => axes.Exists(axis => axis.Path.SequenceEqual(key.Path))))
            throw value.Error($"The matrix varies {string.Join('.', path)} too. Keep it in one of the two.");
        if (bases.Count * (variations.Variants.Count + 1L) > Limits.Cases)
            throw new InputException(variations.Place!, $"This makes more than the limit of {Limits.Cases} cases. Split the study.");
        bases = bases.ConvertAll(one => one with { Base = one.FullName });
        return [.. bases.SelectMany(one => variations.Variants.Select(one.With).Prepend(one))];
    }

    private static List<Variant>? Cases(Node? node, TableType keys)
    {
        if (node is null or ListNode { Nodes: [] })
            return null;
        if (node is not ListNode list || !list.Nodes.TrueForAll(item => item is TableNode))
            throw node.Error("case must be a list of tables. Head each with double brackets: [[case]].");
        if (list.Nodes.Count > Limits.Cases)
            throw node.Error($"There are more than the limit of {Limits.Cases} cases. Split the study.");
        List<Variant> cases = [];
        foreach (var table in list.Nodes.Cast<TableNode>())
        {
            var name = table.Find("name") ?? throw table.Error("The case has no name. Add one, as in name = \"home market\".");
            var text = KeyType.Text.Resolve(name, new KeyScope(keys, IsWhole: true, "case.name")).Text;
            var key = AboutSection.Description;
            var description = table.Find(key.Name) is { } given ? key.Type.Resolve(given, new(keys, true, "case.description")) : null;
            cases.Add(new Variant(text, name.Place, [table.Without("name", key.Name)]) { Description = description?.Text });
        }

        RefuseTwins(cases);
        return cases;
    }

    // Names become folders, which on most desktops ignore case.
    private static void RefuseTwins(List<Variant> cases)
    {
        Dictionary<string, Variant> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (var one in cases.Where(one => !seen.TryAdd(one.Name, one)))
        {
            var (name, place, _) = seen[one.Name];
            throw new InputException(one.Place, $"There is already a case named {Wording.Quote(name)}, on line {place.Line}. Rename one.");
        }
    }
}

/// <summary>Named layers of keys, lowest first: a case, one value of the matrix, or several laid over each other.</summary>
internal sealed record Variant(string Name, Place Place, TableNode[] Layers)
{
    public string FullName => Name == "" ? "base" : Name;

    public string? Description { get; init; }

    /// <summary>The name of the <c>[[case]]</c> that it is made from, where the matrix multiplies several.</summary>
    public string? Group { get; init; }

    /// <summary>Under sensitivities or draws, the case that it varies; itself for a base.</summary>
    public string? Base { get; init; }

    /// <summary>The one key in which it differs from its base, or the word for a draw.</summary>
    public string? Varied { get; init; }

    public Variant With(Variant upper) =>
        this with { Name = Name == "" ? upper.Name : $"{Name} {upper.Name}", Layers = [.. Layers, .. upper.Layers], Varied = upper.Varied };
}
