using System.Globalization;
using System.IO.Enumeration;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Picks rows of a table by a name, a pattern of names, or a test of a column such as <c>carrier=offwind*</c>.</summary>
/// <param name="edits">If given, a test sees the cells as they set them.</param>
internal sealed class RowSelector(ComponentTable table, InputLog log, CellEdits? edits = null)
{
    public const string Rest = "*";

    /// <summary>The type of a key that lists such items.</summary>
    public static ListType Items { get; } = new(KeyType.Text);

    /// <summary>For rows that stand at a bus, whose columns a test then sees too, as in <c>zone=DE</c>.</summary>
    private RowSelector? Buses { get; init; }

    public static RowSelector Of(NetworkData data, Component component, InputLog log, CellEdits edits) =>
        new(data.Tables[component.Table], log, edits)
        {
            Buses = component.Find("bus") is { Required: true } ? new(data.Tables[Components.Buses.Table], log, edits) : null,
        };

    /// <summary>Whether a text that is no row's name may stand for several.</summary>
    public static bool IsPattern(string text) => IsTest(text) || text.AsSpan().ContainsAny('*', '?');

    public static bool IsTest(string text) => text.AsSpan().ContainsAny("=<>");

    /// <summary>As <see cref="Select"/>, but none where that is an error.</summary>
    public string[] SelectIfAny(Node item)
    {
        try
        {
            return Select(item);
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>How narrow an item is: 0 for a row's own name, 1 for a pattern or test, and 2 for all the rest.</summary>
    public int Rank(Node item) => table.Contains(table.Spelling(item.Text)) ? 0 : item.Text == Rest ? 2 : 1;

    /// <summary>The names that an item takes, in the table's order. It is an error if there is none.</summary>
    public string[] Select(Node item)
    {
        var text = table.Spelling(item.Text);
        if (table.Contains(text))
            return [text];
        if (!IsPattern(text))
            throw item.Error(table.NoSuch(text));

        // The ampersand in owner=Smith & Co joins nothing.
        var parts = text.Split(" & ", StringSplitOptions.TrimEntries) is var all && all.All(IsPattern) ? all : [text];
        if (parts.Select(part => Fitting(part, item)).Aggregate((both, next) => [.. both.Intersect(next)]) is not [_, ..] found)
            throw item.Error($"No {table.Component.Noun} fits all parts of {Wording.Quote(text)} at once. Change one.");
        log.Guess(
            item.Place,
            $"{Wording.Quote(text)} fits {found.Length} of {table.Names.Length} {table.Component.Table}: {Wording.Some(found)}.");
        return found;
    }

    private string[] Fitting(string text, Node item)
    {
        var at = text.AsSpan().IndexOfAny("=<>");
        var cells = at < 0 ? table.Names : Cells(text[..at].Trim(), item.Place);
        var fits = at < 0 ? Like(text) : text[at] == '=' ? Like(text[(at + 1)..].Trim()) : Beyond(text[at..], item);
        if (table.Names.Where((_, row) => fits(cells[row])).ToArray() is [_, ..] found)
            return found;
        var held = cells is [] ? "no rows" : Wording.Some([.. cells.Distinct()]);
        throw item.Error($"No {table.Component.Noun} fits {Wording.Quote(text)}. The table has {held}.");
    }

    private string[] Cells(string heading, Place place)
    {
        var column = table.Component.Find(heading);
        if (column is null && !table.HasHeading(heading) && Buses?.ByName(heading, place) is { } ofBus)
            return Array.ConvertAll(Cells("bus", place), bus => ofBus.GetValueOrDefault(Accents.Compose(bus), ""));
        if (edits is null || column is null)
            return table.Texts(heading, place);
        if (table.Component != Components.Buses || column.Name is not ("zone" or "country"))
            return Edited(column.Name, heading, place) ?? table.Texts(heading, place);

        // Each of the two stands in for the other.
        var other = column.Name == "zone" ? "country" : "zone";
        var (first, second) = (Edited(column.Name, heading, place), Edited(other, other, place));
        return (first ?? second)?.Select((text, row) => text == "" && second is not null ? second[row] : text).ToArray()
            ?? table.Texts(heading, place);
    }

    /// <summary>Null if neither the table nor an edit has the column.</summary>
    private string[]? Edited(string column, string heading, Place place)
    {
        var edited = Array.ConvertAll(
            table.Names, name => edits!.Find(table.Component.Table, name, column) is { } edit ? TextOf(edit) : null);
        var written = table.HasHeading(heading) ? table.Texts(heading, place) : null;
        return written is null && edited.All(text => text is null) ? null : [.. edited.Select((text, row) => text ?? written?[row] ?? "")];
    }

    private static string TextOf(CellEdit edit) =>
        edit is { Text: "", Number: { } number } ? number.ToString(CultureInfo.InvariantCulture) : edit.Text;

    private Dictionary<string, string>? ByName(string heading, Place place) =>
        table.HasHeading(heading) || table.Component.Find(heading) is not null
            ? table.Names.Select(Accents.Compose).Zip(Cells(heading, place)).DistinctBy(pair => pair.First).ToDictionary()
            : null;

    // netCDF holds true as 1. A name like NO or 1 is still only itself.
    private static Func<string, bool> Like(string pattern) => bool.TryParse(pattern, out var flag)
        ? cell => (Flags.Parse(cell) ?? (cell == "" ? false : null)) == flag
        : cell => pattern is Rest || cell == pattern || FileSystemName.MatchesSimpleExpression(pattern, cell, ignoreCase: false);

    private static Func<string, bool> Beyond(string test, Node item)
    {
        static double NumberOf(string text) =>
            double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        var (sign, orEqual) = (test[0] == '>' ? 1 : -1, test is [_, '=', ..]);
        var bound = NumberOf(test[(orEqual ? 2 : 1)..]);
        return double.IsNaN(bound)
            ? throw item.Error($"{Wording.Quote(item.Text)} must compare with a number, as in \"y > 52.5\".")
            : cell => sign * (NumberOf(cell) - bound) is var excess && (orEqual ? excess >= 0 : excess > 0);
    }
}
