using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>Turns TOML text into nodes that know their lines.</summary>
internal sealed partial class Toml
{
    private readonly Func<int, Place> placeOfLine;

    private Toml(Func<int, Place> placeOfLine) => this.placeOfLine = placeOfLine;

    public static TableNode Load(string path, InputLog log) => Path.GetExtension(path).ToLowerInvariant() is ".nc" or ".xlsx"
        ? throw new InputException(new Place(path), "This is not a study file. If it is a network, write a study.toml beside it that says "
            + $"network = \"{Path.GetFileName(path)}\", and name that.")
        : Parse(System.Text.Encoding.UTF8.GetString(TextFile.ReadUtf8(path, log, Limits.StudyBytes)), path);

    public static TableNode Parse(string text, string file) => Parse(text, line => new Place(file, line));

    /// <summary>Null if the text is not one TOML value.</summary>
    public static Node? TryParseValue(string text, Place place)
    {
        try
        {
            var table = Parse($"value = {text}", _ => place);
            return table.Entries.Count == 1 ? table["value"] : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static TableNode Parse(string text, Func<int, Place> placeOfLine)
    {
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        CheckNesting(text, placeOfLine);
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(
                text, new TomlSerializerOptions { MaxDepth = 4 * Limits.Nesting }, sourceName: "", validate: false);
        }
        catch (TomlException e)
        {
            throw new InputException(placeOfLine(e.Line ?? 0), $"This is not valid TOML: {e.Message}");
        }

        if (document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Start.Line) is { } fault)
        {
            var line = text.Split('\n').ElementAtOrDefault(fault.Span.Start.Line) ?? "";
            throw new InputException(placeOfLine(fault.Span.Start.Line + 1), Explain(line.Trim(), fault.Message));
        }

        return new Toml(placeOfLine).Read(document);
    }

    // The parser has a limit too, but tells neither the line nor what to do.
    private static void CheckNesting(string text, Func<int, Place> placeOfLine)
    {
        if (text.AsSpan().CountAny('[', '{') <= Limits.Nesting)
            return;
        var depth = 0;
        foreach (var token in BracketOrText().EnumerateMatches(text))
        {
            depth = Math.Max(0, depth + text[token.Index] switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 });
            if (depth > Limits.Nesting)
            {
                throw new InputException(
                    placeOfLine(text.AsSpan(0, token.Index).Count('\n') + 1),
                    $"Lists and tables nest deeper than the limit of {Limits.Nesting} here. Look for brackets that are not closed.");
            }
        }
    }

    [GeneratedRegex(
        @"[\[\]{}]|#.*|""{3}(?:[^\\]|\\[\s\S])*?""{3,5}|'{3}[\s\S]*?'{3,5}|""(?:[^""\\\n]|\\.)*""|'[^'\n]*'", RegexOptions.NonBacktracking)]
    private static partial Regex BracketOrText();

    private static string Explain(string line, string message)
    {
        var value = line.Contains('=') ? line[(line.IndexOf('=') + 1)..].Split('#')[0].Trim() : "";
        var advice = value switch
        {
            _ when line.Contains('\u00A0') => "Replace the no-break space with a plain one.",
            _ when line.AsSpan().ContainsAny("“”‘’„") => "Use straight quotes (\").",
            ['"', ..] when value.Contains('\\') => "Write a path with forward slashes, or in single quotes.",
            [>= '0' and <= '9', .., '%'] => "Write a share, such as 0.7 for 70 percent.",
            [>= '0' and <= '9' or '-', ..] when value.Contains(',') => "Write numbers with a decimal point and no thousands separator.",
            "True" or "False" or "TRUE" or "FALSE" => "Write true and false in lower case.",
            [var first, ..] when char.IsLetter(first) && value is not ("true" or "false") => $"Put text in quotes: \"{value}\".",
            _ => $"{Wording.OneLine(message).TrimEnd('.')}.",
        };
        return $"{(line == "" ? "This" : Wording.Quote(line))} is not valid TOML. {advice}";
    }

    private TableNode Read(DocumentSyntax document)
    {
        var root = new TableNode(placeOfLine(0));
        HashSet<TableNode> headed = new(ReferenceEqualityComparer.Instance);
        foreach (var pair in document.KeyValues)
            Add(root, pair);
        foreach (var section in document.Tables)
        {
            var (path, place) = (PathOf(section.Name!), PlaceOf(section.Name!));
            TableNode table;
            if (section is TableArraySyntax)
            {
                var parent = Descend(root, path[..^1], place);
                parent.Entries.TryAdd(path[^1], new ListNode(place, []));
                var list = parent[path[^1]] as ListNode ?? throw Twice(path, place, parent[path[^1]]);
                list.Nodes.Add(table = new TableNode(place));
            }
            else
            {
                table = Descend(root, path, place);
            }

            if (!headed.Add(table))
                throw Twice(path, place, table);
            foreach (var pair in section.Items)
                Add(table, pair);
        }

        return root;
    }

    private void Add(TableNode table, KeyValueSyntax pair)
    {
        var (path, place) = (PathOf(pair.Key!), PlaceOf(pair.Key!));
        var parent = Descend(table, path[..^1], place);
        if (!parent.Entries.TryAdd(path[^1], Read(pair.Value!, place)))
            throw Twice(path, place, parent[path[^1]]);
    }

    // A key below [[name]] belongs to the last table of that name.
    private static TableNode Descend(TableNode table, string[] path, Place place)
    {
        foreach (var key in path)
        {
            table.Entries.TryAdd(key, new TableNode(place));
            table = table[key] switch
            {
                TableNode inner => inner,
                ListNode { Nodes: [.., TableNode last] } => last,
                var other => throw Twice([key], place, other),
            };
        }

        return table;
    }

    private static InputException Twice(string[] path, Place place, Node first) =>
        new(place, $"{Wording.Quote(string.Join('.', path))} is already given on line {first.Place.Line}. Keep one of the two.");

    private Node Read(ValueSyntax value, Place place)
    {
        switch (value)
        {
            case ArraySyntax array:
                return new ListNode(place, [.. array.Items.Select(item => Read(item.Value!, PlaceOf(item.Value!)))]);
            case InlineTableSyntax inline:
                var table = new TableNode(place);
                foreach (var item in inline.Items)
                    Add(table, item.KeyValue!);
                return table;
            case IntegerValueSyntax integer:
                return new ValueNode(place, (double)integer.Value, integer.Token!.Text!);
            case FloatValueSyntax number:
                return new ValueNode(place, number.Value, number.Token!.Text!);
            case BooleanValueSyntax flag:
                return new ValueNode(place, flag.Value, flag.Value ? "true" : "false");
            default:
                var text = value is StringValueSyntax quoted ? quoted.Value ?? "" : ((DateTimeValueSyntax)value).Token!.Text!;
                return new ValueNode(place, text, text);
        }
    }

    private string[] PathOf(KeySyntax key)
    {
        string[] path = [NameOf(key.Key!), .. key.DotKeys.Select(part => NameOf(part.Key!))];
        return path.Length <= Limits.Nesting
            ? path
            : throw new InputException(PlaceOf(key), $"The key has more than the limit of {Limits.Nesting} parts.");
    }

    private static string NameOf(BareKeyOrStringValueSyntax part) =>
        (part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part).Value) ?? "";

    private Place PlaceOf(SyntaxNode node) => placeOfLine(node.Span.Start.Line + 1);
}
