using Windfall.Formats.Documents;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>A key that is a number, or a table of numbers by name with a <c>default</c>.</summary>
internal static class ByNameKey
{
    private const string Default = "default";

    public static KeyType Type(NumberType number, string noun) => new NumberOrTable(number, noun);

    /// <param name="usual">For a table with no default.</param>
    /// <param name="noun">What the names are of.</param>
    public static ByName Read(Node node, string path, double usual, string noun, IEnumerable<string> known)
    {
        if (node is not TableNode table)
            return node.Number;
        var values = new ByName(table.Find(Default)?.Number ?? usual);
        string[] names = [.. known.Where(name => name != "").Distinct().Order(StringComparer.Ordinal)];
        foreach (var (name, value) in table.Without(Default).Entries)
            values = names.Contains(name) ? values.With(name, value.Number) : throw Unknown(value, path, noun, name, names);
        return values;
    }

    public static InputException Unknown(Node node, string path, string noun, string name, string[] known) =>
        node.Error($"{path} names the {noun} {Wording.Quote(name)}, which the network does not have."
            + (known is [] ? $" It names no {noun} at all." : $"{Nearest.Hint(name, known)} It has {Wording.Some(known, most: 12)}."));

    /// <summary>Unlike <see cref="EitherType"/>, it gives a number's advice on what is no table.</summary>
    private sealed record NumberOrTable(NumberType Number, string Noun) : KeyType
    {
        public override string Description => $"{Number.Description}, or a table of those by {Noun}";

        public override KeyType Plain => new EitherType(Number, new MapType(Number));

        public override bool Fits(Node node) => true;

        protected override Node Check(Node node, KeyScope scope) =>
            node is TableNode ? new MapType(Number).Resolve(node, scope) : Number.Resolve(node, scope);
    }
}
