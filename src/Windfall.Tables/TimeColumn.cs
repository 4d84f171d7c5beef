namespace Windfall.Tables;

/// <summary>Reads a column of labels as timestamps, all in one order of day and month.</summary>
internal static class TimeColumn
{
    /// <summary>Null if the labels are not timestamps.</summary>
    /// <param name="isDayFirst">The order that the publisher is known to keep.</param>
    public static Timestamp[]? Read(Table table, int column, InputLog log, bool? isDayFirst = null)
    {
        var labels = table.Texts[column]!;
        var first = Array.FindIndex(labels, LooksLikeDate);
        if (first < 0)
            return null;
        var dayFirst = Parse(labels, dayFirst: true, out var dayFault);
        if (dayFirst is not null && Array.TrueForAll(labels, label => label is [_, _, _, _, '-', ..] && char.IsAsciiDigit(label[2])))
            return dayFirst;
        var monthFirst = Parse(labels, dayFirst: false, out var monthFault);
        if (dayFirst is null && monthFirst is null)
        {
            var row = Math.Max(dayFault, monthFault);
            throw new InputException(
                table.PlaceOf(row, column),
                $"{Wording.Quote(labels[row])} is not a valid timestamp. Write it like 2030-01-31 18:00."
                + (row < first ? TableBuilder.UnitsAdvice : ""));
        }

        if (dayFirst is not null && monthFirst is not null)
        {
            var row = dayFirst.AsSpan().CommonPrefixLength(monthFirst);
            if (row == labels.Length)
                return dayFirst;
            if (log.Settings.For(table.File).DayFirst is { } stated)
                return stated ? dayFirst : monthFirst;
            var isOpen = RunsThroughMidnight(dayFirst) == RunsThroughMidnight(monthFirst);
            if (isOpen && isDayFirst is null)
            {
                throw new InputException(
                    table.PlaceOf(row, column),
                    $"{Wording.Quote(labels[row])} is ambiguous: the day or the month could come first. Write the year first, "
                    + $"as {dayFirst[row].Clock:yyyy-MM-dd} or {monthFirst[row].Clock:yyyy-MM-dd}."
                    + log.Settings.Advice(table.File, "dates = \"day-first\" or \"month-first\"", isForAll: true));
            }

            dayFirst = (isOpen ? isDayFirst == true : RunsThroughMidnight(dayFirst)) ? dayFirst : null;
        }

        log.Guess(new Place(table.File), $"Dates have the {(dayFirst is null ? "month before the day" : "day before the month")}.");
        return dayFirst ?? monthFirst;
    }

    // A date that does not exist must not pass as a mere label.
    private static bool LooksLikeDate(string label) =>
        label.Length >= 6
        && (label is [>= '1' and <= '2', _, _, _, '-', >= '0' and <= '9', _, '-', >= '0' and <= '9', ..]
            || (Timestamp.Parse(label, dayFirst: true) ?? Timestamp.Parse(label, dayFirst: false)) is not null);

    private static Timestamp[]? Parse(string[] labels, bool dayFirst, out int fault)
    {
        var times = new Timestamp[labels.Length];
        for (fault = 0; fault < labels.Length; fault++)
        {
            if (Timestamp.Parse(labels[fault], dayFirst) is not { } time)
                return null;
            times[fault] = time;
        }

        return times;
    }

    // Hours that follow each other across days do so in only one order of day and month.
    private static bool RunsThroughMidnight(Timestamp[] times) =>
        times[0].Clock.Date != times[^1].Clock.Date
        && times.Zip(times.Skip(1)).All(pair => Math.Abs(pair.Second.Instant - pair.First.Instant) < TimeSpan.TicksPerDay);
}
