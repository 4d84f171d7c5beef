using Windfall.Sweeps;

namespace Windfall.Formats.Documents;

/// <summary>The keys that say what a file is about. They change no result, so they are no part of a case's settings.</summary>
internal static class AboutSection
{
    public static Key Title { get; } = new("title", KeyType.Text, null, "The report's heading.");

    public static Key Description { get; } =
        new("description", new ProseType(), null, "What the reader should know of the file, or of a case. It may have several lines.");

    public static Key Currency { get; } = new("currency", KeyType.Text, null, "A label for the money, such as EUR. Nothing is converted.");

    /// <summary>Those of the keys that a kind of file has.</summary>
    public static string[] In(TableType keys) => [.. keys.Keys.Intersect([Title, Description, Currency]).Select(key => key.Name)];

    /// <param name="settings">Resolved, with these keys still in them.</param>
    public static About Read(TableNode settings) =>
        new(settings.Find(Title.Name)?.Text, settings.Find(Description.Name)?.Text, settings.Find(Currency.Name)?.Text);

    private sealed record ProseType : KeyType
    {
        public override string Description => "text";

        public override KeyType Plain => Text;

        public override bool Fits(Node node) => Text.Fits(node);

        protected override Node Check(Node node, KeyScope scope)
        {
            var text = node.Text.Replace('\t', ' ').Trim();
            Text.Resolve(new ValueNode(node.Place, text, text.Replace('\n', ' ')), scope);
            return (ValueNode)node with { Value = text, Written = text };
        }
    }
}
