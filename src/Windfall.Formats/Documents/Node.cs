using System.Text.Json.Nodes;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>
/// A value of a study file, with where it was written. Never changed once read. The typed members are for nodes that a
/// <see cref="KeyType"/> has resolved, and so cannot fail on a user's input.
/// </summary>
internal abstract record Node(Place Place)
{
    /// <summary>Whether the user left it out, and the table of keys supplied it.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Whether it was given for every table of a list, so that one may have no use for it.</summary>
    public bool IsForAll { get; init; }

    public double Number => (double)((ValueNode)this).Value;

    public int WholeNumber => (int)Number;

    public bool Flag => (bool)((ValueNode)this).Value;

    public string Text => ((ValueNode)this).Written;

    public IReadOnlyList<Node> Items => ((ListNode)this).Nodes;

    /// <summary>A key of a table that is required or has a default.</summary>
    public Node this[string key] => ((TableNode)this).Entries[key];

    /// <summary>A key of a table that may be absent.</summary>
    public Node? Find(string key) => ((TableNode)this).Entries.GetValueOrDefault(key);

    /// <summary>What a <see cref="ChoiceType"/> maps the word to.</summary>
    public T Choice<T>() => (T)((ValueNode)this).Value;

    /// <summary>The path of the file that this text names, from the study file.</summary>
    /// <param name="otherwise">What else the user could write, to end the advice with.</param>
    public string ExistingFile(string studyPath, string otherwise = "")
    {
        var path = Path.Combine(Path.GetDirectoryName(studyPath) ?? "", Text.Replace('\\', '/'));

        // A shell completes paths from where the user stands.
        if (!File.Exists(path) && this is ValueNode { IsLoose: true } && File.Exists(Text))
            return Text;
        return File.Exists(path) ? path : throw Error($"There is no file {path}. Give its path from the study file{otherwise}.");
    }

    public InputException Error(string problem) => new(Place, problem);

    public abstract JsonNode ToJson();

    /// <summary>The value as TOML, on one line. Equal values give equal text.</summary>
    public abstract string ToToml();

    protected static string Quoted(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}

/// <param name="Value">A string, a double, a bool, or what a choice stands for.</param>
/// <param name="Written">The text of the value, so that the name <c>1.10</c> is not taken for 1.1.</param>
internal sealed record ValueNode(Place Place, object Value, string Written) : Node(Place)
{
    /// <summary>Whether it was typed on the command line, where a lone value may stand for a list of one.</summary>
    public bool IsLoose { get; init; }

    public override JsonNode ToJson() => Value switch
    {
        double number when double.IsFinite(number) => JsonValue.Create(number),
        bool flag => JsonValue.Create(flag),
        _ => JsonValue.Create(Written),
    };

    public override string ToToml() => Value switch
    {
        double number => double.IsFinite(number) ? FormattableString.Invariant($"{number}") : Wording.Number(number),
        bool flag => flag ? "true" : "false",
        _ => Quoted(Written),
    };
}

internal sealed record ListNode(Place Place, List<Node> Nodes) : Node(Place)
{
    public override JsonNode ToJson() => new JsonArray([.. Nodes.Select(node => node.ToJson())]);

    public override string ToToml() => $"[{string.Join(", ", Nodes.Select(node => node.ToToml()))}]";
}

internal sealed record TableNode(Place Place, OrderedDictionary<string, Node> Entries) : Node(Place)
{
    public TableNode(Place place)
        : this(place, [])
    {
    }

    /// <summary>The table that holds one value under a dotted key.</summary>
    public static TableNode Holding(ReadOnlySpan<string> path, Node value) =>
        new(value.Place, new() { [path[0]] = path.Length == 1 ? value : Holding(path[1..], value) });

    /// <summary>This table with another laid over it: tables merge, and all else is replaced. The upper keys come last.</summary>
    public TableNode With(TableNode upper)
    {
        var merged = new OrderedDictionary<string, Node>(Entries);
        foreach (var (key, value) in upper.Entries)
        {
            merged.Remove(key, out var lower);
            merged[key] = lower is TableNode below && value is TableNode above ? below.With(above) : value;
        }

        return new TableNode(Place, merged);
    }

    public TableNode Without(params string[] keys) => new(Place, new(Entries.Where(entry => !keys.Contains(entry.Key))));

    /// <summary>The value under a dotted key, if there is one.</summary>
    public Node? At(ReadOnlySpan<string> path) => path.Length == 1 ? Find(path[0]) : (Find(path[0]) as TableNode)?.At(path[1..]);

    /// <summary>Every value below that is not itself a table, with its dotted key.</summary>
    public List<Leaf> Leaves()
    {
        List<Leaf> leaves = [];
        foreach (var (key, value) in Entries)
        {
            if (value is TableNode table)
                leaves.AddRange(table.Leaves().Select(leaf => leaf with { Path = [key, .. leaf.Path] }));
            else
                leaves.Add(new Leaf([key], value));
        }

        return leaves;
    }

    public override JsonNode ToJson()
    {
        var json = new JsonObject();
        foreach (var (key, value) in Entries)
            json[key] = value.ToJson();
        return json;
    }

    public override string ToToml() => $"{{{string.Join(", ", Entries.Select(entry => $"{Quoted(entry.Key)} = {entry.Value.ToToml()}"))}}}";
}

internal sealed record Leaf(string[] Path, Node Value);
