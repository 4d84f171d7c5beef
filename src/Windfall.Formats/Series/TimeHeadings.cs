using System.Text.RegularExpressions;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>What a column has to do with time.</summary>
internal enum TimeRole
{
    None,

    /// <summary>Dates, with or without the time of day.</summary>
    Date,

    /// <summary>Times of day, or ranges of them.</summary>
    Clock,

    /// <summary>The number of the hour or period in the day.</summary>
    Period,

    Zone,
    Year,
    Month,
    Day,
    Minute,

    /// <summary>Neither the row's time nor a value: when it was published, or row numbers.</summary>
    Other,
}

/// <summary>Tells the columns of a download that make up its times, by their headings and their first cells.</summary>
internal sealed partial class TimeHeadings
{
    private readonly TableTop top;

    /// <param name="isValue">Whether the study asks for a column as a series.</param>
    public TimeHeadings(TableTop top, Func<int, bool> isValue)
    {
        this.top = top;
        Publisher = Publisher.Of(top);
        Roles = [.. top.Header.Select((_, at) => RoleOf(at) is var role && isValue(at) && role != TimeRole.Date ? TimeRole.None : role)];
        var date = Array.IndexOf(Roles, TimeRole.Date);
        if (date >= 0 && date + 2 < Roles.Length && Roles[date + 1] == TimeRole.None && !isValue(date + 1) && CountsWithinDay(date))
            Roles[date + 1] = TimeRole.Period;
        HasDates = date >= 0 || (Roles.Contains(TimeRole.Year) && Roles.Contains(TimeRole.Month));
        Label = Array.FindIndex(Roles, role => role is TimeRole.Other or TimeRole.Period or TimeRole.Clock);
        Label = HasDates || Label >= 0 ? Label : Roles.Length > 1 && !isValue(0) ? 0 : -1;
    }

    public TimeRole[] Roles { get; private set; }

    public Publisher? Publisher { get; init; }

    public bool HasDates { get; private set; }

    /// <summary>The column that labels the rows if they have no dates, or −1.</summary>
    public int Label { get; }

    public bool Uses(int column) => Roles[column] != TimeRole.None || column == Label;

    /// <summary>The same headings, once a column has been filled with dates.</summary>
    public TimeHeadings WithDatesIn(int column)
    {
        var dated = (TimeHeadings)MemberwiseClone();
        (dated.Roles, dated.HasDates) = ([.. Roles[..column], TimeRole.Date, .. Roles[(column + 1)..]], true);
        return dated;
    }

    /// <summary>Whether a heading is that of the time at which a row ends.</summary>
    public static bool IsEnd(string heading) => End().IsMatch(Words(heading));

    /// <summary>Its words in lower case, less units and zones, with a space between.</summary>
    public static string Words(string heading) => string.Join(' ', WordBreak().Split(Brackets().Replace(heading, " "))
        .Select(word => word.ToLowerInvariant()).Where(word => word is not ("" or "utc" or "gmt" or "cet" or "cest" or "local")));

    private TimeRole RoleOf(int column)
    {
        var (heading, cells) = (top.Header[column], top.Cells(column).ToArray());
        var word = Table.Fold(Words(top.Names[column]));
        var isTime = TimeWord().IsMatch(word) || (word == "" && TimeZones.InHeading(heading) is not null);
        var dates = cells.Count(cell => HeaderRows.IsDate(cell) || (isTime && HeaderRows.IsDateInDigits(cell))
            || Months.FirstDay(cell) is not null);
        if (dates > 0 && 2 * dates >= cells.Length)
            return Aside().IsMatch(word) ? TimeRole.Other : TimeRole.Date;
        if (word is "time" or "hhmm" && cells is not [] && Array.TrueForAll(cells, DayParts.IsFourDigits))
            return TimeRole.Clock;
        if (cells is [var one, ..] && DayParts.IsClock(one) && word != "offset"
            && (one.Contains(':') || isTime || PeriodWord().IsMatch(word) || one.Length >= 5))
            return TimeRole.Clock;
        return word switch
        {
            // HR is Croatia too, and HH Hamburg.
            { Length: 2 } and not "tz" when !isTime && !Array.TrueForAll(cells, cell => cell.Length <= 2) => TimeRole.None,
            "timezone" or "tz" or "zeitzone" or "zeitzonevon" or "tijdzone" => TimeRole.Zone,
            "offset" when heading.Contains("utc", StringComparison.OrdinalIgnoreCase) => TimeRole.Zone,
            "index" or "unnamed0" when column == 0 && top.Header.Length > 1 => TimeRole.Other,
            "year" or "yyyy" or "jahr" or "jaar" => TimeRole.Year,
            "month" or "mo" or "monat" or "maand" => TimeRole.Month,
            "day" or "dy" or "tag" or "dag" => TimeRole.Day,
            "minute" => TimeRole.Minute,
            _ when PeriodWord().IsMatch(word) => TimeRole.Period,
            _ => isTime || Aside().IsMatch(word) ? TimeRole.Other : TimeRole.None,
        };
    }

    private bool CountsWithinDay(int date) => top.Rows is [var first, var second, ..] && first[date] == second[date]
        && !first[date].Contains(':') && (first[date + 1], second[date + 1]) is ("0", "1") or ("1", "2");

    [GeneratedRegex(@"[\[(][^\[\]()]*[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[\W_]+|(?<=[\p{Ll}0-9])(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex("^(?:(?:utc|valid|start|end|unix)?(?:date|time|datetime|timestamp|datum|dato|zeit|uhrzeit|zeitstempel|tijd|tid)(?:utc)?"
        + "|snapshot|start|end|anfang|ende|von|bis|from|to|intradayperiod|yyyymmdd|messdatum|epoch|unixseconds|zeitzonebis)$")]
    private static partial Regex TimeWord();

    [GeneratedRegex("^(?:(?:settlement|sett|delivery|trading)?(?:period|hour)(?:s|number|no|ending|beginning|ofday)?"
        + "|sp|pte|isp|mtu|he|hh|hr|stunde|uur|heures?|periode|quarter|quarterhour|halfhour|interval|time|uhrzeit)$")]
    private static partial Regex PeriodWord();

    [GeneratedRegex("^(?:publish|update|lastupdate|submission|created|issue)(?:d|time|date|datetime|dat|ts)?$")]
    private static partial Regex Aside();

    [GeneratedRegex("^(?!.*(?:from|von|start))(?:.* )?(?:end|ending|ende|bis|to|until|tot|he)(?: |$)")]
    private static partial Regex End();
}
