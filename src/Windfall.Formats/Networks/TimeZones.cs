using System.Text.RegularExpressions;
using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Time zones by name, from NodaTime's own copy of the IANA database, so that every machine agrees.</summary>
internal static partial class TimeZones
{
    // By hours from UTC in winter.
    private static readonly string[] European = ["Europe/Lisbon", "Europe/Brussels", "Europe/Athens"];

    /// <summary>The zone that a key names; null if the key is left out.</summary>
    public static DateTimeZone? Read(Node? key) => key is null ? null : Find(key.Text) ?? throw key.Error(
        $"There is no time zone {Wording.Quote(key.Text)}.{Nearest.Hint(key.Text, DateTimeZoneProviders.Tzdb.Ids)} "
        + "Write one like \"Europe/Berlin\", \"UTC\" or \"UTC+1\".");

    /// <summary>The zone in a heading such as <c>MTU (CET/CEST)</c> or <c>time_utc</c>. ENTSO-E writes CET for summer time too.</summary>
    public static DateTimeZone? InHeading(string heading)
    {
        var words = JoinedWords().Replace(heading, " ");
        return NamedZone().Matches(heading).Select(name => Find(name.Value)).FirstOrDefault(zone => zone is not null)
            ?? (British().IsMatch(words) ? Find("Europe/London")
                : Table.Fold(heading).Contains("centraleuropean") ? Find("CET")
                : Danish().IsMatch(heading) ? Find("Europe/Copenhagen")
                : ZoneWord().Match(words) is { Success: true } word ? Find(word.Value)
                : null);
    }

    /// <summary>The European zone whose clock changes these times show, if they show any.</summary>
    /// <param name="clocks">Without the rows that are empty in an hour which spring may skip.</param>
    public static DateTimeZone? ShownBy(IEnumerable<DateTime> clocks)
    {
        DateTime[] sorted = [.. clocks.Order()];
        var (spring, hasAutumn) = ((DateTimeZone?)null, false);
        for (var i = 1; i < sorted.Length; i++)
        {
            var mayRepeat = new Timestamp(sorted[i], null).MayRepeat;
            if (mayRepeat && sorted[i] == sorted[i - 1])
                return DateTimeZoneProviders.Tzdb[European[sorted[i].Hour - 1]];
            hasAutumn |= mayRepeat;
            var step = i >= 2 ? sorted[i - 1] - sorted[i - 2] : sorted.Length > 2 ? sorted[2] - sorted[1] : TimeSpan.Zero;
            if (step.TotalHours is > 0 and <= 1 && sorted[i] - sorted[i - 1] == step + TimeSpan.FromHours(1)
                && new Timestamp(sorted[i - 1] + step, null) is { MayBeSkipped: true, Clock: { Minute: 0 } skipped })
            {
                spring = DateTimeZoneProviders.Tzdb[European[skipped.Hour - 1]];
            }
        }

        // An hour missing in spring is a mere gap if none repeats in autumn.
        return hasAutumn ? null : spring;
    }

    /// <summary>Gives each time its offset. A time that the clock shows twice is first summer's; one that it skips is null.</summary>
    public static Timestamp?[] Resolve(this DateTimeZone zone, IEnumerable<Timestamp> times)
    {
        HashSet<DateTime> seen = [];
        return [.. times.Select(Timestamp? (time) =>
        {
            var map = zone.MapLocal(LocalDateTime.FromDateTime(time.Clock));
            var isAgain = map.Count == 2 && !seen.Add(time.Clock);
            return time.Offset is not null ? time
                : map.Count == 0 ? null
                : time with { Offset = (isAgain ? map.LateInterval : map.EarlyInterval).WallOffset.ToTimeSpan() };
        })];
    }

    /// <param name="instant">Ticks in UTC.</param>
    public static Timestamp At(this DateTimeZone zone, long instant)
    {
        var offset = zone.GetUtcOffset(Instant.FromDateTimeUtc(new DateTime(instant, DateTimeKind.Utc))).ToTimeSpan();
        return new(new DateTime(instant) + offset, offset);
    }

    public static InputException Skipped(this DateTimeZone zone, Place? place, string label) => new(
        place,
        $"{Wording.Quote(label)} does not exist in {zone.Id}, whose clocks skip that hour. "
        + "If these times ignore summer time, give a time_zone such as \"UTC\" or \"UTC+1\".");

    public static DateTimeZone? Find(string name)
    {
        var all = DateTimeZoneProviders.Tzdb;
        if (FixedOffset().Match(name) is { Success: true, Groups: var parts })
        {
            var minutes = 60 * Digits(parts[2].Value) + Digits(parts[3].Value);
            return minutes <= 14 * 60 ? DateTimeZone.ForOffset(Offset.FromSeconds(60 * minutes * (parts[1].Value == "-" ? -1 : 1))) : null;
        }

        return name.ToUpperInvariant() switch
        {
            "UTC" or "GMT" or "Z" => DateTimeZone.Utc,
            "WET" or "WET/WEST" => all[European[0]],
            "CET" or "CET/CEST" or "CEST" or "MEZ" or "MESZ" => all[European[1]],
            "EET" or "EET/EEST" or "EEST" => all[European[2]],
            _ => all.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } id ? all[id] : null,
        };
    }

    private static int Digits(string text) => text.Aggregate(0, (value, digit) => 10 * value + digit - '0');

    [GeneratedRegex("^(?:UTC|GMT)? ?([+-])([0-9]{1,2})(?::?([0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex("(?<![a-z])(?:(?:UTC|GMT)(?: ?[+-][0-9]{1,2}(?::?[0-9]{2})?)?|[CEW]ET|[CE]EST|MES?Z)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex ZoneWord();

    [GeneratedRegex("Europe/[A-Za-z_]+")]
    private static partial Regex NamedZone();

    [GeneratedRegex("(?<![a-z])(?:BST|(?:UK|GB)[ _](?:local[ _])?time)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex British();

    // Energinet's HourDK, Minutes5DK and TimeDK.
    [GeneratedRegex("^(?:Hour|Minutes[0-9]+|Time) ?DK$", RegexOptions.IgnoreCase)]
    private static partial Regex Danish();

    // As in HourUTC and utctime.
    [GeneratedRegex("(?<=time|date|hour|stamp|start|end|[0-9])(?=utc|gmt|ces?t)|(?<=utc|gmt|ces?t)(?=time|date|hour|start)",
        RegexOptions.IgnoreCase)]
    private static partial Regex JoinedWords();
}
