using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Reads the time of day that stands beside a date: <c>22:00</c>, <c>22 - 23</c>, or the number of an hour or period.</summary>
internal static partial class DayParts
{
    private const int MinutesPerDay = 1440;

    public static bool IsClock(string cell) => Clock().IsMatch(cell) && cell.AsSpan().ContainsAny(":-–");

    public static bool IsFourDigits(string cell) => cell is [>= '0' and <= '2', >= '0' and <= '9', >= '0' and <= '5', '0' or '5'];

    /// <summary>The time at which a cell's span starts, with what follows it, such as PM or an offset.</summary>
    public static string Start(string cell) => Clock().Match(cell) is { Success: true, Groups: var parts }
        ? $"{parts["hour"]}:{(parts["rest"].Success ? parts["rest"] : "00")}{parts["tail"]}"
        : IsFourDigits(cell) ? cell.Insert(2, ":")
        : cell;

    /// <summary>By row, the minutes from midnight at which its numbered period starts; and the length of one.</summary>
    public static (int[] Starts, int Length) Periods(Table table, int column, InputLog log)
    {
        var (cells, word) = (table.Texts[column]!, Table.Fold(TimeHeadings.Words(table.Header[column])));
        int[] numbers = [.. cells.Select((cell, row) => Period().Match(cell) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new InputException(
                table.PlaceOf(row, column), $"{Wording.Quote(cell)} is no time of day. Write it like 18:00, or as the period's number."))];
        var (least, most) = (numbers.Min(), numbers.Max());
        var isHour = HourWord().IsMatch(word);
        var length = most switch
        {
            _ when word.StartsWith("sett", StringComparison.Ordinal) && most <= 50 => 30,
            _ when word is "sp" or "halfhour" => 30,
            _ when word is "pte" or "isp" or "quarter" or "quarterhour" => 15,
            <= 25 when isHour || most >= 23 => 60,
            >= 46 and <= 50 when !isHour => 30,
            >= 92 and <= 100 when !isHour => 15,
            >= 276 and <= 300 when !isHour => 5,
            _ => throw new InputException(
                table.PlaceOfHeader(column),
                $"The periods run up to {most}, which does not show their length. Give whole days, or times like 18:00."),
        };
        // Part of a day does not show whether hours are counted from 0 or from 1.
        var isOpen = isHour && least > 0 && most < 24 && word != "hourbeginning" && !TimeHeadings.IsEnd(table.Header[column]);
        var first = least == 0 || word == "hourbeginning" || (isOpen && least > 1) ? 0 : 1;
        if (isOpen)
            log.Warn(table.PlaceOfHeader(column), $"There is no hour 0 or 24, so hour {least} is taken to start at {least - first:00}:00.");
        else
            log.Guess(table.PlaceOfHeader(column), $"Each period lasts {length} minutes, and number {first} starts at midnight.");
        return (Array.ConvertAll(numbers, number => (number - first) * length), length);
    }

    /// <summary>Whether periods are counted through a clock change, so that its day has an hour more or less of them.</summary>
    public static bool ShowChange(DateTime[] days, int[] starts, int length) =>
        days.Zip(starts).GroupBy(row => row.First, row => row.Second + length).Any(day => new Timestamp(day.Key.AddHours(2), null) switch
        {
            { MayRepeat: true } => day.Max() > MinutesPerDay,
            { MayBeSkipped: true } => day.Max() == MinutesPerDay - 60 && day.Key != days.Max(),
            _ => false,
        });

    /// <summary>
    /// When each period starts. Numbers count the time since midnight, as Britain's half-hours always do. They follow the clock instead
    /// if a day with a clock change ends on the same number as any other.
    /// </summary>
    public static Timestamp[] Times(DateTime[] days, int[] starts, int length, DateTimeZone? zone, Func<int, InputException> beyondDay)
    {
        var times = new Timestamp[days.Length];
        foreach (var day in Enumerable.Range(0, days.Length).GroupBy(row => days[row]))
        {
            long Midnight(DateTime date) => (zone ?? DateTimeZone.Utc).AtStartOfDay(LocalDate.FromDateTime(date)).ToDateTimeUtc().Ticks;
            var (from, to) = (Midnight(day.Key), Midnight(day.Key.AddDays(1)));
            var byClock = to - from == TimeSpan.TicksPerDay || (length != 30 && day.Max(row => starts[row]) + length == MinutesPerDay);
            foreach (var row in day)
            {
                var ticks = starts[row] * TimeSpan.TicksPerMinute;
                times[row] = ticks >= (byClock ? TimeSpan.TicksPerDay : to - from) ? throw beyondDay(row)
                    : byClock ? new(day.Key.AddTicks(ticks), null)
                    : zone!.At(from + ticks);
            }
        }

        return times;
    }

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2})[AB]?(?:[:.h](?<rest>[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?))?"
        + @"(?:(?:\s?[AP]M)?\s*(?:[-–]|bis|to)\s*[0-9]{1,2}[AB]?(?:[:.h][0-9:]{2,5})?|(?<tail>\s?[AP]M|\s?[A-Z]{1,4}|\+[0-9:]+)|\s?Uhr)?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(?:HE?|Hour|SP|Q)? ?([0-9]{1,3})(?:[AB*]|[.,]0)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Period();

    [GeneratedRegex("hour|^h[ehr]$|stunde|uur|heure|time|uhrzeit")]
    private static partial Regex HourWord();
}
