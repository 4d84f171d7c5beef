using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>A download with a row for each day and a column for each hour or period, as EPEX SPOT writes them.</summary>
internal static partial class DayTable
{
    /// <summary>The columns of the day's parts; empty for any other layout.</summary>
    public static int[] Columns(TableTop top, TimeHeadings time)
    {
        bool IsPart(int at) => Part().IsMatch(top.Header[at]) || DayParts.IsClock(top.Header[at]);
        int[] parts = [.. Enumerable.Range(0, top.Header.Length).Where(IsPart)];
        var date = Array.IndexOf(time.Roles, TimeRole.Date);
        var isDaily = date >= 0 && !time.Roles.Contains(TimeRole.Clock) && !time.Roles.Contains(TimeRole.Period)
            && top.Cells(date).All(cell => !cell.Contains(':') || cell.EndsWith(" 00:00:00", StringComparison.Ordinal));
        return isDaily && parts.Length is 24 or 25 or 48 or 50 or 96 or 100 ? parts : [];
    }

    /// <summary>The same values in three columns: date, time of day and value. Empty cells, as of a 25th hour, make no row.</summary>
    public static (Table Table, TimeHeadings Time) Stack(Table table, TableTop top, TimeHeadings time, int[] parts)
    {
        var date = Array.IndexOf(time.Roles, TimeRole.Date);
        var (dates, labels) = (table.Texts[date]!, parts.ToDictionary(at => at, at => Label(table.Header[at])));
        // Days may be listed newest first, but the two showings of the autumn hour are told by their order.
        var isDayFirst = Array.TrueForAll(dates, one => Timestamp.Parse(one, dayFirst: true) is not null);
        var days = Enumerable.Range(0, table.Count).OrderBy(row => Timestamp.Parse(dates[row], isDayFirst)?.Clock);
        (int Row, int Part)[] cells =
            [.. days.SelectMany(row => parts.Where(at => !double.IsNaN(table.Numbers[at]![row])).Select(at => (row, at)))];
        if (cells is [])
            throw new InputException(table.PlaceOf(0, parts[0]), "The series has no values. Download it again.");
        var stacked = table with
        {
            Header = [table.Header[date], "period", "value"],
            Lines = Array.ConvertAll(cells, cell => table.Lines[cell.Row]),
            Texts = [Array.ConvertAll(cells, cell => dates[cell.Row]), Array.ConvertAll(cells, cell => labels[cell.Part]), null],
            Numbers = [null, null, Array.ConvertAll(cells, cell => table.Numbers[cell.Part]![cell.Row])],
        };
        string[] first = [top.Cells(date).First(), labels[parts[0]], ""];
        return (stacked, new TimeHeadings(new(stacked.Header, [first], top.Title), at => at == 2) { Publisher = time.Publisher });
    }

    private static string Label(string heading)
    {
        var groups = Part().Match(heading).Groups;
        int Number(string name) => int.Parse(groups[name].Value, CultureInfo.InvariantCulture);
        return groups["quarter"].Success ? $"{4 * (Number("number") - 1) + Number("quarter")}"
            : groups["number"].Success ? groups["number"].Value
            : heading;
    }

    [GeneratedRegex("^(?:hour|he?|stunde|period|sp)?[ _]?(?<number>[0-9]{1,3})[AB]?(?: ?Q(?<quarter>[1-4]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Part();
}
