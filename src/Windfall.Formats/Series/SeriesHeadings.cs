using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Which of a series file's columns hold the values.</summary>
internal sealed partial class SeriesHeadings
{
    private static readonly string[] OtherWords = ["currency", "unit"];

    // What a download is for, where it holds more.
    private static readonly string[] Usual = ["actualtotalload", "totalload", "dayaheadprice", "electricity"];

    private readonly TableTop top;
    private readonly string[] header;

    /// <param name="wanted">The heading that the study asks for.</param>
    /// <param name="isComponent">Whether a heading names a component, and so a series, whatever else it could mean.</param>
    public SeriesHeadings(TableTop top, RowFilter filter, string? wanted, Func<string, bool>? isComponent)
    {
        (this.top, header) = (top, top.Header);
        bool IsAskedFor(int at) => header[at] != ""
            && (wanted is null ? isComponent?.Invoke(top.Names[at]) == true : Table.Fold(header[at]) == Table.Fold(wanted));
        Time = new TimeHeadings(top, IsAskedFor);
        int[] left = [.. Enumerable.Range(0, header.Length).Where(at => !Time.Uses(at) && header[at] != "" && !filter.Needs(header[at])
            && !OtherWords.Contains(Table.Fold(header[at])) && !(AreaLabel().IsMatch(header[at]) && !top.Cells(at).Any()))];
        // If all are text, the error on a cell says more.
        Values = Array.FindAll(left, at => IsAskedFor(at) || !RowFilter.IsText(top, at)) is [_, ..] numbers ? numbers : left;
    }

    public TimeHeadings Time { get; }

    /// <summary>The columns that could hold a series.</summary>
    public int[] Values { get; }

    /// <summary>The column with that heading, or the only one that has it as a part.</summary>
    public int Named(Node name, string file)
    {
        var (all, wanted) = (Enumerable.Range(0, header.Length).ToArray(), Table.Fold(name.Text));
        int[][] matches =
        [
            Array.FindAll(all, at => header[at] == name.Text),
            Array.FindAll(all, at => Table.Fold(header[at]) == wanted),
            Array.FindAll(Values, at => Table.Fold(Brackets().Replace(header[at], "")) == wanted || Table.Fold(top.Names[at]) == wanted),
            Array.FindAll(Values, at => Table.Fold(Qualifier().Replace(header[at], "")) == wanted),
            Array.FindAll(Values, at => Words(header[at]).Contains(Words(name.Text), StringComparison.OrdinalIgnoreCase)),
        ];
        return (Array.Find(matches, found => found is not []) is { } some ? WithoutConsumption(some) : null) switch
        {
            [var only] when !Time.Uses(only) => only,
            [_] => throw name.Error($"{Wording.Quote(name.Text)} holds the times. Name a column of values: {List(Values)}."),
            null => throw name.Error($"{file} has no column {Wording.Quote(name.Text)}.{Nearest.Hint(name.Text, header)}"),
            var several => throw name.Error($"Several columns of {file} match: {List(several)}. Give more of the heading."),
        };
    }

    /// <summary>The column to take if none is named.</summary>
    public int Obvious(Node block, string file)
    {
        var usual = Array.FindAll(Values, at => !header[at].Contains("forecast", StringComparison.OrdinalIgnoreCase)
            && Array.Exists(Usual, word => Table.Fold(header[at]).StartsWith(word, StringComparison.Ordinal)));
        return WithoutConsumption(Values) is [var only] ? only
            : usual is [var meant] ? meant
            : throw block["file"].Error(Values is []
                ? $"{file} has no column of values under {Wording.Some(header)}. Give it a header, or name the column with series.column."
                : $"{file} has several series: {List(Values)}. Choose one with series.column.");
    }

    // ENTSO-E gives what plants draw beside what they generate.
    private int[] WithoutConsumption(int[] columns) =>
        Array.FindAll(columns, at => !Table.Fold(header[at]).Contains("actualconsumption")) is [_, ..] rest ? rest : columns;

    private string List(int[] columns) => Wording.Some(Array.ConvertAll(columns, at => header[at]), most: 25);

    private static string Words(string text) => $" {NotWord().Replace(text, " ").Trim()} ";

    [GeneratedRegex(@"[\[(][^\[\]()]*[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[\[(].*$| - .*$")]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"^[A-Za-z]{3}\|")]
    private static partial Regex AreaLabel();

    [GeneratedRegex(@"[\W_]+")]
    private static partial Regex NotWord();
}
