using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary><c>match</c>: makes one block for each zone and carrier of a file that stacks their series.</summary>
internal sealed class StackedSeries(string studyPath, InputLog log)
{
    private readonly Dictionary<string, List<string[]>> known = [];

    public static Key Key { get; } = new(
        "match",
        new TableType(
            new("zone", KeyType.Text, null, "The heading of the column that names each row's zone."),
            new("carrier", KeyType.Text, null, "That of the column that names its carrier.")),
        null,
        "For a file that stacks a series for each zone or carrier.")
    {
        Optional = true,
    };

    /// <summary>The block itself if it has no such key.</summary>
    public IEnumerable<Node> Split(Node block, RowScope scope)
    {
        if (block.Find(Key.Name) is not TableNode match)
            return [block];
        if (match.Entries.Count == 0)
            throw match.Error("series.match names no column. Write it like match = { zone = \"Area\" }.");
        string[] keys = [.. match.Entries.Keys];
        var (stacked, groups) = (Stacked(block, match), new SeriesTargets(block, scope.Data).Groups(scope, keys, log));
        bool IsStacked(string[] group) => stacked.Exists(one => one.SequenceEqual(group, StringComparer.OrdinalIgnoreCase));
        string Some(List<string[]> some) => Wording.Some(some.ConvertAll(group => string.Join(' ', group)));
        if (!groups.Exists(IsStacked))
            throw match.Error($"The file has series for {Some(stacked)}, and the network's rows are of {Some(groups)}. Rename either.");
        if (groups.FindAll(group => !IsStacked(group)) is [_, ..] left)
            log.Guess(match.Place, $"The file has no series for {Some(left)}, which keep their own values.");
        return groups.Where(IsStacked).Select(group =>
        {
            var one = ((TableNode)block).Without(Key.Name);
            foreach (var (key, text) in keys.Zip(group))
            {
                var value = new ValueNode(match.Place, text, text);
                one = one.With(TableNode.Holding([key], value)).With(TableNode.Holding([RowFilter.Key.Name, match[key].Text], value));
            }

            return one;
        });
    }

    private List<string[]> Stacked(Node block, TableNode match)
    {
        var identity = block.ToToml();
        var rows = SeriesSection.Paths(block, studyPath).SelectMany(path => In(path, block, match));
        return known.GetValueOrDefault(identity) ?? (known[identity] = [.. rows.DistinctBy(one => string.Join('\n', one))]);
    }

    private IEnumerable<string[]> In(string path, Node block, TableNode match)
    {
        var filter = new RowFilter(block);
        static bool Is(string heading, Node name) => Table.Fold(heading) == Table.Fold(name.Text);
        CellKind Kind(string heading) =>
            filter.Needs(heading) || match.Entries.Values.Any(name => Is(heading, name)) ? CellKind.Text : CellKind.Skip;
        var request = new TableRequest(top => Array.ConvertAll(top.Header, Kind), IsTimed: true);
        var table = filter.Apply(TableFile.Read(path, request, log, block.Find("sheet")?.Text));
        string[][] columns =
        [
            .. match.Entries.Values.Select(name => Array.FindIndex(table.Header, heading => Is(heading, name)) is >= 0 and var at
                ? table.Texts[at]!
                : throw name.Error($"{path} has no column {Wording.Quote(name.Text)}.{Nearest.Hint(name.Text, table.Header)}")),
        ];
        return Enumerable.Range(0, table.Count).Select(row => Array.ConvertAll(columns, cells => cells[row]));
    }
}
