using System.Globalization;
using NodaTime;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Puts together the time of each row of a download, from whichever of its columns tell it best.</summary>
internal sealed class RowTimes
{
    private readonly Table table;
    private readonly TimeHeadings headings;
    private readonly InputLog log;

    /// <summary>Leaves each row's whole label in the table's <see cref="Column"/>.</summary>
    /// <param name="stated">The zone that the user gave.</param>
    public RowTimes(Table table, TimeHeadings headings, DateTimeZone? stated, InputLog log)
    {
        (this.table, this.headings, this.log) = (table, headings, log);
        Column = !headings.HasDates ? headings.Label : All(TimeRole.Date).Any() ? All(TimeRole.Date).MaxBy(Merit) : JoinDate();
        // Such labels may yet be dates that are mistyped.
        Labels = !headings.HasDates ? Column < 0 ? null : TimeLabels.Read(table, Column, null, log) : Read(stated);
    }

    /// <summary>The column that labels the rows, or −1.</summary>
    public int Column { get; }

    /// <summary>Null if the rows have no times.</summary>
    public TimeLabels? Labels { get; }

    private IEnumerable<int> All(TimeRole role) => Enumerable.Range(0, table.Header.Length).Where(at => headings.Roles[at] == role);

    private int Find(TimeRole role) => All(role).OrderBy(at => TimeHeadings.IsEnd(table.Header[at])).FirstOrDefault(-1);

    private bool HasTimeOfDay(int column) => Array.Exists(
        table.Texts[column]!, label => label.Length > 8 && Parse(label) is not { Clock.TimeOfDay.Ticks: 0 } && label.Contains(':'));

    private static Timestamp? Parse(string label) => Timestamp.Parse(label, dayFirst: true) ?? Timestamp.Parse(label, dayFirst: false);

    // A start beats an end, and a known clock an unknown one.
    private (bool IsStart, bool IsWhole, int Clock) Merit(int column)
    {
        var (heading, isWhole) = (table.Header[column], HasTimeOfDay(column));
        var zone = TimeZones.InHeading(heading);
        var clock = Parse(table.Texts[column]![0])?.Offset is not null || zone == DateTimeZone.Utc ? 2
            : zone is not null ? 1
            : heading.Contains("local", StringComparison.OrdinalIgnoreCase) ? -1
            : 0;
        // The offsets of a made-up hour repeat those of the next.
        return (!TimeHeadings.IsEnd(heading), headings.Publisher is { PadsSpring: true } ? !isWhole : isWhole, clock);
    }

    private int JoinDate()
    {
        var (year, month, day) = (Find(TimeRole.Year), Find(TimeRole.Month), Find(TimeRole.Day));
        string Part(int column, int row) => column < 0 ? "01" : table.Texts[column]![row].PadLeft(2, '0');
        table.Texts[year] = [.. table.Lines.Select((_, row) => $"{Part(year, row)}-{Part(month, row)}-{Part(day, row)}")];
        return year;
    }

    private TimeLabels? Read(DateTimeZone? stated)
    {
        var dates = table.Texts[Column] = Array.ConvertAll(table.Texts[Column]!, Spelt);
        var (clock, period, minute) = (Find(TimeRole.Clock), Find(TimeRole.Period), Find(TimeRole.Minute));
        var isSettled = period >= 0 && Table.Fold(table.Header[period]).StartsWith("sett", StringComparison.Ordinal);
        // Beside dates that differ from row to row, a number of hours is a value.
        period = isSettled || dates.Length == 1 || dates.Distinct().Count() < dates.Length ? period : -1;
        var part = HasTimeOfDay(Column) ? -1 : clock >= 0 && !isSettled ? clock : period;
        var named = TimeZones.InHeading(table.Header[Column]) ?? (part < 0 ? null : TimeZones.InHeading(table.Header[part]));
        var (zone, source) = named is null ? (headings.Publisher?.Zone, headings.Publisher?.Name) : (named, TimeLabels.Heading);
        var isNumbered = part >= 0 && part != clock && minute < 0;
        var (starts, length) = isNumbered ? DayParts.Periods(table, part, log) : ([], 0);
        if (part >= 0)
        {
            // A period's label is only near its time, but shows the order of day and month as well.
            string TimeOf(int row) => isNumbered ? $"{Math.Min(starts[row], 1439) / 60:00}:{Math.Min(starts[row], 1439) % 60:00}"
                : part == clock ? DayParts.Start(table.Texts[part]![row])
                : $"{table.Texts[part]![row]}:{table.Texts[minute]![row].PadLeft(2, '0')}";
            var day = "";
            table.Texts[Column] = [.. dates.Select((date, row) => $"{day = (date == "" ? day : DateOf(date))} {TimeOf(row)}")];
        }

        if (TimeLabels.Read(table, Column, headings.Publisher?.IsDayFirst, log) is not { } labels)
            return null;
        labels = WithZoneColumn(labels with { Zone = zone ?? labels.Zone, Source = zone is null ? "its labels" : source });
        labels = labels with { LooksLocal = part >= 0 || dates[0] is not [_, _, _, _, '-', ..] || Merit(Column).Clock < 0 };
        labels = labels with { PadsSpring = headings.Publisher is { PadsSpring: true } };
        return isNumbered ? Numbered(labels, part, starts, length, stated) : FromEnds(labels, part < 0 ? Column : part);
    }

    private TimeLabels Numbered(TimeLabels labels, int column, int[] starts, int length, DateTimeZone? stated)
    {
        var days = Array.ConvertAll(labels.Starts, time => time.Clock.Date);
        if (stated is null && labels.Zone is null && DayParts.ShowChange(days, starts, length))
        {
            labels = labels with { Zone = DateTimeZoneProviders.Tzdb[length == 30 ? "Europe/London" : "Europe/Brussels"], Source = null };
            log.Warn(table.PlaceOfHeader(column), $"The periods show a clock change, taken as that of {labels.Zone.Id}. Set time_zone.");
        }

        InputException Beyond(int row) => new(
            table.PlaceOf(row, column), $"The day has no period {Wording.Quote(table.Texts[column]![row])}. Check it, and time_zone.");
        var lengths = Array.ConvertAll(starts, _ => length * TimeSpan.TicksPerMinute);
        return labels with { Starts = DayParts.Times(days, starts, length, stated ?? labels.Zone, Beyond), Lengths = lengths };
    }

    private TimeLabels WithZoneColumn(TimeLabels labels)
    {
        if (Find(TimeRole.Zone) is not (>= 0 and var column))
            return labels;
        var words = table.Texts[column]!;
        if (words.Distinct().ToArray() is [var only] && TimeZones.InHeading(only) is { } zone)
            return labels with { Zone = zone, Source = $"its column {Wording.Quote(table.Header[column])}" };
        TimeSpan Offset(int row) => Timestamp.Parse($"2000-01-01 00:00 {words[row]}", dayFirst: true)?.Offset ?? throw new InputException(
            table.PlaceOf(row, column), $"{Wording.Quote(words[row])} is no known time zone. Write one like CET, CEST or +01:00.");
        return labels with { Starts = [.. labels.Starts.Select((time, row) => time with { Offset = time.Offset ?? Offset(row) })] };
    }

    // Days that run from 01:00 to 24:00 are labelled by their hours' ends.
    private TimeLabels FromEnds(TimeLabels labels, int column)
    {
        var (times, texts) = (labels.Starts, table.Texts[Column]!);
        var midnights = Enumerable.Range(0, times.Length).Where(row => times[row].Clock.TimeOfDay == TimeSpan.Zero).ToArray();
        var endsAt24 = midnights.Length > 0 && midnights.Length < times.Length
            && Array.TrueForAll(midnights, row => texts[row].Contains(" 24:00") || texts[row].Contains("T24:00"));
        if (labels.Lengths is not null || !(endsAt24 || TimeHeadings.IsEnd(table.Header[column])))
            return labels;
        long[] steps = [.. times.Zip(times.Skip(1), (time, next) => Math.Abs(next.Instant - time.Instant)).Where(step => step > 0).Order()];
        var usual = steps is [] ? TimeSpan.TicksPerHour : steps[(steps.Length - 1) / 2];
        if (usual >= TimeSpan.TicksPerDay)
            return labels;
        log.Warn(table.PlaceOfHeader(column), $"These times are taken as the ends of their rows of {GapFill.Hours(usual)}.");
        return labels with { Starts = Array.ConvertAll(times, time => time with { Clock = time.Clock.AddTicks(-usual) }) };
    }

    private static string DateOf(string label) =>
        label.AsSpan(0, Math.Max(0, label.IndexOf(':'))).LastIndexOfAny(' ', 'T') is > 0 and var end ? label[..end] : label;

    /// <summary>Writes out a time that is in digits alone, or a month.</summary>
    private static string Spelt(string label)
    {
        if (!HeaderRows.IsDateInDigits(label))
            return Months.FirstDay(label) ?? label;
        var (culture, isYear) = (CultureInfo.InvariantCulture, label is ['1', '9', ..] or ['2', '0', ..]);
        if (isYear && label.Length != 13 && DateTime.TryParseExact(label, "yyyyMMddHHmmss"[..label.Length], culture, default, out var time))
            return time.ToString(label.Length == 8 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", culture);
        if (isYear && label is [_, _, _, _, _, _, _, _, '2', '4'])
            return $"{Spelt(label[..8])} 24:00";
        return label.Length is 10 or 13 && label[0] == '1'
            ? DateTime.UnixEpoch.AddSeconds(long.Parse(label[..10], culture)).ToString("yyyy-MM-dd HH:mm:ss'Z'", culture)
            : label;
    }
}
