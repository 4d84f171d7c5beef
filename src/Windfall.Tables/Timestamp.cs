using System.Globalization;

namespace Windfall.Tables;

/// <summary>A time as a label gives it: what the clock showed, and its offset from UTC if stated.</summary>
internal readonly record struct Timestamp(DateTime Clock, TimeSpan? Offset)
{
    private static readonly string[] NamedFormats =
    [
        .. from date in (string[])["d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy"]
           from time in (string[])["", " H:mm", " H:mm:ss", " h:mm tt", " h:mm:ss tt"]
           select date + time,
        "yyyyMMdd'T'HHmmss", "yyyyMMdd'T'HHmm",
    ];

    /// <summary>Ticks in UTC; a time with no offset counts as UTC.</summary>
    public long Instant => Clock.Ticks - (Offset?.Ticks ?? 0);

    /// <summary>Whether some European clock skips this time in spring.</summary>
    public bool MayBeSkipped => IsClockChange(3);

    /// <summary>Whether some European clock shows this time twice in autumn.</summary>
    public bool MayRepeat => Offset is null && IsClockChange(10);

    /// <summary>Reads a date with an optional time and offset. Null if the text is no such thing in this order.</summary>
    /// <param name="dayFirst">How to take <c>01/02/2024</c>. A year in front, dots or a month's name leave no choice.</param>
    public static Timestamp? Parse(string label, bool dayFirst)
    {
        var text = label.AsSpan();
        if (!TakeDate(ref text, dayFirst, out var date))
            return WithMonthName(label);
        text = text.TrimStart(" ,T");
        if (!TakeTime(ref text, out var time) || !TakeOffset(text.Trim(), out var offset))
            return null;
        return new Timestamp(date + time, offset);
    }

    /// <summary>The offset that a word beside one time stands for.</summary>
    public static TimeSpan? OffsetOf(ReadOnlySpan<char> word) => word switch
    {
        "Z" or "z" or "UTC" or "GMT" or "WET" => TimeSpan.Zero,
        "CET" or "MEZ" or "WEST" or "BST" => TimeSpan.FromHours(1),
        "CEST" or "MESZ" or "EET" => TimeSpan.FromHours(2),
        "EEST" => TimeSpan.FromHours(3),
        _ => null,
    };

    // Clocks change at 01:00 UTC on the month's last Sunday, which is 01:00 to 03:00 from Ireland to Finland.
    private bool IsClockChange(int month) =>
        Clock.Month == month && Clock is { Day: >= 25, DayOfWeek: DayOfWeek.Sunday, Hour: >= 1 and <= 3 };

    private static bool TakeDate(ref ReadOnlySpan<char> text, bool dayFirst, out DateTime date)
    {
        date = default;
        var firstDigits = TakeDigits(ref text, out var first);
        if (firstDigits == 0 || text is not [('-' or '/' or '.') and var mark, ..])
            return false;
        text = text[1..];
        if (TakeDigits(ref text, out var second) is 0 or > 2 || !Take(ref text, mark))
            return false;
        var thirdDigits = TakeDigits(ref text, out var third);
        int year, month, day;
        if (firstDigits == 4 && thirdDigits is 1 or 2)
            (year, month, day) = (first, second, third);
        else if (firstDigits <= 2 && (thirdDigits == 4 || (thirdDigits == 2 && (mark == '/' || text.Contains(':') || firstDigits == 2))))
            (year, month, day) = dayFirst || mark == '.' ? (third, second, first) : (third, first, second);
        else
            return false;
        if (firstDigits <= 2 && thirdDigits == 2)
            year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year);
        if (year is < 1000 or > 9998 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return false;
        date = new DateTime(year, month, day);
        return true;
    }

    private static bool TakeTime(ref ReadOnlySpan<char> text, out TimeSpan time)
    {
        time = default;
        if (TakeDigits(ref text, out var hour) is not (> 0 and var digits))
            return true;
        var (minute, second) = (0, 0);
        if (digits > 2 || (Take(ref text, ':') && TakeDigits(ref text, out minute) != 2))
            return false;
        if (Take(ref text, ':') && TakeDigits(ref text, out second) != 2)
            return false;
        // Spreadsheets leave 00:59:59.999 for one o'clock.
        var roundUp = Take(ref text, '.') && text is [>= '5' and <= '9', ..];
        text = text.TrimStart("0123456789").TrimStart();
        if (text is [('A' or 'a' or 'P' or 'p') and var half, 'M' or 'm', ..] && hour is >= 1 and <= 12)
        {
            hour = hour % 12 + (half is 'P' or 'p' ? 12 : 0);
            text = text[2..];
        }

        time = new TimeSpan(hour, minute, second + (roundUp ? 1 : 0));
        return minute < 60 && second < 60 && time <= TimeSpan.FromDays(1);
    }

    private static bool TakeOffset(ReadOnlySpan<char> text, out TimeSpan? offset)
    {
        text = text is ['(', .. var inner, ')'] ? inner : text;
        text = text is [.., ']'] && text.IndexOf('[') is > 0 and var name ? text[..name] : text;
        text = text is ['U', 'T', 'C', '+' or '-', ..] or ['G', 'M', 'T', '+' or '-', ..] ? text[3..] : text;
        offset = OffsetOf(text);
        if (text is not [('+' or '-') and var sign, .. var rest])
            return offset is not null || text.IsEmpty;
        var minutes = 0;
        var digits = TakeDigits(ref rest, out var hours);
        if (digits == 4)
            (hours, minutes) = (hours / 100, hours % 100);
        else if (digits is 0 or > 2 || (Take(ref rest, ':') && TakeDigits(ref rest, out minutes) != 2))
            return false;
        offset = new TimeSpan(hours, minutes, 0) * (sign == '-' ? -1 : 1);
        return rest.IsEmpty && hours <= 14 && minutes < 60;
    }

    private static Timestamp? WithMonthName(string label)
    {
        if (label.Length < 8 || !label.Any(char.IsLetter))
            return null;
        // Java and browsers put a narrow space before AM.
        var text = label.Replace('\u202F', ' ').Replace('\u00A0', ' ');
        return DateTime.TryParseExact(text, NamedFormats, CultureInfo.InvariantCulture, DateTimeStyles.AllowInnerWhite, out var clock)
            ? new Timestamp(clock, null)
            : null;
    }

    private static bool Take(ref ReadOnlySpan<char> text, char mark)
    {
        if (!text.StartsWith(mark))
            return false;
        text = text[1..];
        return true;
    }

    private static int TakeDigits(ref ReadOnlySpan<char> text, out int value)
    {
        var count = 0;
        for (value = 0; count < text.Length && count < 9 && char.IsAsciiDigit(text[count]); count++)
            value = value * 10 + (text[count] - '0');
        text = text[count..];
        return count;
    }
}
