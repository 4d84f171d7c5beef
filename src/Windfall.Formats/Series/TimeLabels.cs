using System.Text.RegularExpressions;
using NodaTime;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>What a column of times says, row by row: plain timestamps, or ENTSO-E's <c>START - END</c>.</summary>
/// <param name="Lengths">In ticks, where the labels give ends.</param>
/// <param name="Zone">The one that the heading or the labels name.</param>
internal sealed partial record TimeLabels(Timestamp[] Starts, long[]? Lengths, DateTimeZone? Zone)
{
    public const string Heading = "its heading";

    /// <summary>What tells the zone, for messages.</summary>
    public string? Source { get; init; }

    /// <summary>Whether they are written as local times usually are: with the day first, or apart from their dates.</summary>
    public bool LooksLocal { get; init; }

    /// <summary>Whether a row in the hour that clocks skip is made up, even if it has a value.</summary>
    public bool PadsSpring { get; init; }

    /// <summary>Null if the labels are not times.</summary>
    /// <param name="dayFirst">The order that the publisher keeps, if known.</param>
    public static TimeLabels? Read(Table table, int column, bool? dayFirst, InputLog log)
    {
        var (labels, zone) = (table.Texts[column]!, TimeZones.InHeading(table.Header[column]));
        if (HaveShortEnds(labels))
            labels = table.Texts[column] = Array.ConvertAll(labels, label => ShortEnd().Replace(label, "${date} ${start}"));
        if (!Array.Exists(labels, label => Interval().IsMatch(label)))
            return TimeColumn.Read(table, column, log, dayFirst) is { } times ? new(times, null, zone) : null;

        var parts = labels.Select((label, row) => Interval().Match(label) is { Success: true } match
            ? match.Groups
            : throw NoInterval(table, row, column)).ToArray();
        // ENTSO-E always puts the day first, which one day's download could not show.
        var isDayFirst = zone is not null || table.Header[column].StartsWith("MTU", StringComparison.OrdinalIgnoreCase);
        Timestamp[] Times(string part)
        {
            string[]?[] texts = [.. table.Texts];
            texts[column] = Array.ConvertAll(parts, one => isDayFirst ? one[part].Value.Replace('/', '.') : one[part].Value);
            return TimeColumn.Read(table with { Texts = texts }, column, log, dayFirst) ?? throw NoInterval(table, 0, column);
        }

        var (starts, ends, lengths) = (Times("start"), Times("end"), new long[labels.Length]);
        for (var row = 0; row < labels.Length; row++)
        {
            var start = starts[row] = starts[row] with { Offset = starts[row].Offset ?? Timestamp.OffsetOf(parts[row]["from"].Value) };
            var end = ends[row] with { Offset = ends[row].Offset ?? Timestamp.OffsetOf(parts[row]["to"].Value) };
            lengths[row] = start.Offset is null || end.Offset is null ? (end.Clock - start.Clock).Ticks : end.Instant - start.Instant;
            lengths[row] += lengths[row] <= 0 && (start with { Offset = null }).MayRepeat ? TimeSpan.TicksPerHour : 0;
            if (lengths[row] <= 0)
                throw new InputException(table.PlaceOf(row, column), $"{Wording.Quote(labels[row])} ends before it starts. Mend it.");
        }

        // The old layout of generation names its zone at the end of every label.
        return new(starts, lengths, zone ?? TimeZones.InHeading(parts[0]["to"].Value));
    }

    // With no space before it, the end in 04:00-05:00 could be an offset. But an offset stays the same from row to row.
    private static bool HaveShortEnds(string[] labels) =>
        labels.Take(3).Select(label => ShortEnd().Match(label)).ToArray() is [var first, ..] found
        && Array.TrueForAll(found, match => match.Success)
        && (first.Groups["space"].Success || found.DistinctBy(match => match.Groups["end"].Value).Count() == Math.Max(2, found.Length));

    private static InputException NoInterval(Table table, int row, int column) => new(
        table.PlaceOf(row, column),
        $"{Wording.Quote(table.Texts[column]![row])} is not a span of time. Write it like 31.01.2030 18:00 - 31.01.2030 19:00.");

    [GeneratedRegex(
        @"^(?<start>[0-9][^()]{5,30}?)\s*(?:\((?<from>[A-Z/]+)\))?(?:\s[-–]\s|(?<=:[0-9]{2}Z?)/)"
        + @"(?<end>[0-9][^()]{5,30}?)\s*(?:\((?<to>[A-Z/]+)\))?$")]
    private static partial Regex Interval();

    // As in 2030-01-31 18:00 - 19:00, or 2030-01-31 Kl. 18-19.
    [GeneratedRegex(
        @"^(?<date>[0-9./-]{8,10})[\sT]+(?:[Kk]l\.\s)?(?<start>[0-9]{1,2}(?::[0-9:]{2,5})?)(?<space>\s)?[-–]\s?(?<end>[0-9:]{1,8})$")]
    private static partial Regex ShortEnd();
}
