using System.Globalization;
using System.Text;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>Reads <c>--set key=value</c>. Shells eat quotes, so keys may hold spaces, and a value that is not TOML is text.</summary>
internal static class Override
{
    public static TableNode Parse(string text)
    {
        var place = new Place($"--set {text}");
        var path = SplitKey(text, '=', out var end);

        // A selector has signs of its own, as in set.generators.carrier=gas.fuel_price=12. The key goes on until it has a column.
        while (LacksColumn(path) && end < text.Length && text.IndexOf('=', end + 1) is > 0 and var next
            && text.AsSpan(end + 1).TrimStart()[0] is not ('{' or '['))
        {
            (path, end) = (SplitKey(text[..next]), next);
        }

        if (end == text.Length || path.Contains("") || path.Length > Limits.Nesting)
            throw new InputException(place, "Write a key, '=' and a value, as in --set market.design=nodal.");
        return TableNode.Holding(path, Value(text[(end + 1)..].Trim(), place));
    }

    /// <summary>The parts of a dotted key. A part in quotes may hold dots.</summary>
    public static string[] SplitKey(string key) => SplitKey(key, null, out _);

    private static bool LacksColumn(string[] path) =>
        (path[0] is "matrix" or "sensitivity" or "draws" ? path[1..] : path) is ["set" or "scale", _, _, .. var rest]
        && (rest is [] || rest[^1].Contains(" & ", StringComparison.Ordinal));

    private static string[] SplitKey(string text, char? stop, out int end)
    {
        List<string> parts = [];
        var part = new StringBuilder();
        char? quote = null;
        for (end = 0; end < text.Length && (quote is not null || text[end] != stop); end++)
        {
            var c = text[end];
            if (c == quote || (quote is null && c is '"' or '\'' && part.Length == 0))
            {
                quote = quote is null ? c : null;
            }
            else if (c == '.' && quote is null)
            {
                parts.Add(parts.Count == 0 ? part.ToString().Trim() : part.ToString());
                part.Clear();
            }
            else
            {
                part.Append(c);
            }
        }

        return [.. parts, part.ToString().Trim()];
    }

    private static Node Value(string text, Place place)
    {
        // In a bare word '#' is a letter, and starts no comment.
        var node = text.Contains('#') && text[0] is not ('"' or '\'' or '[' or '{') ? null : Toml.TryParseValue(text, place);
        return (node, text) switch
        {
            (ValueNode value, _) => value with { IsLoose = true },
            (not null, _) => node,
            (_, ['[', .. var items, ']']) when !items.AsSpan().ContainsAny('{', '[') => new ListNode(
                place,
                [.. items.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(i => Value(i, place))]),
            _ => new ValueNode(place, Bare(text), text) { IsLoose = true },
        };
    }

    private static object Bare(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : bool.TryParse(text, out var flag) ? flag
        : text;
}
