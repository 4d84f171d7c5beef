using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>A source of downloads that its layout gives away, and what it leaves unsaid about its times.</summary>
internal sealed partial record Publisher(string Name, DateTimeZone Zone)
{
    public bool? IsDayFirst { get; init; } = true;

    public char? DecimalMark { get; init; }

    /// <summary>Whether it writes 24 hours on every day, with a made-up one where clocks skip.</summary>
    public bool PadsSpring { get; init; }

    /// <summary>Null if the file shows none, and its title names no clock.</summary>
    public static Publisher? Of(TableTop top)
    {
        var words = Array.ConvertAll(top.Header, Table.Fold);
        var title = string.Join('\n', top.Title.Select(row => string.Join(' ', row)));
        bool Has(params string[] headings) => Array.TrueForAll(headings, words.Contains);
        bool Mentions(params string[] parts) =>
            top.Header.Append(title).Any(text => parts.Any(part => text.Contains(part, StringComparison.OrdinalIgnoreCase)));
        static Publisher In(string name, string zone) => new(name, DateTimeZoneProviders.Tzdb[zone]);

        return OpenMeteo(top.Title) ?? (
            Has("time", "localtime") || (Has("time") && Mentions("ninja")) ? new("renewables.ninja", DateTimeZone.Utc)
            : Has("validtime") ? new("ERA5", DateTimeZone.Utc)
            : Has("datetime", "resolutioncode", "mapcode") ? new("ENTSO-E", DateTimeZone.Utc)
            : InTitle(title) is { } stated ? new("its title", stated) { IsDayFirst = null }
            : Has("datumvon", "datumbis") || Has("datum", "anfang")
                || Mentions("auflösungen", "Original resolutions", "Calculated resolutions")
                || ((Has("datum", "uhrzeit") || Has("date", "timeofday") || Has("startdate", "enddate")) && Mentions("[MWh]", "[€/MWh]"))
                ? In("SMARD", "Europe/Berlin") with { DecimalMark = Mentions("Datum") ? ',' : '.' }
            : Has("datum", "von", "bis") ? In("netztransparenz", "Europe/Berlin") with { DecimalMark = ',' }
            : Has("settlementdate") || Has("settlementperiod") || Has("settdate") ? In("Elexon and NESO", "Europe/London")
            : Has("timeintervalstartloc") || Has("pte") ? In("TenneT", "Europe/Amsterdam") with { IsDayFirst = null }
            : Has("nature", "date") && (Has("heure") || Has("heures")) ? In("RTE", "Europe/Paris") with { PadsSpring = true }
            : Has("datetime") && Mentions("upscaled", "Most recent forecast") ? In("Elia", "Europe/Brussels")
            : Has("hours") && (Has("sys") || Mentions("Elspot", "Nord Pool", "Data was last updated")) ? In("Nord Pool", "Europe/Oslo")
            : Has("deliveryday") && Mentions("Hour 3A", "EPEX") ? In("EPEX SPOT", "Europe/Paris")
            : null);
    }

    // It keeps one offset through the whole file, whatever the zone's summer time does.
    private static Publisher? OpenMeteo(string[][] title)
    {
        var row = Array.FindIndex(title, cells => cells.Contains("utc_offset_seconds"));
        if (row < 0)
            return null;
        var column = Array.IndexOf(title[row], "utc_offset_seconds");
        return title.Skip(row + 1).Where(cells => cells.Length == title[row].Length).Select(cells => cells[column]).Distinct().ToArray()
            is [var only] && int.TryParse(only, CultureInfo.InvariantCulture, out var seconds) && seconds is >= -50_400 and <= 50_400
                ? new("Open-Meteo", DateTimeZone.ForOffset(Offset.FromSeconds(seconds)))
                : null;
    }

    // The time of the download may be on another clock than the data.
    private static DateTimeZone? InTitle(string title) =>
        title.Split('\n').Where(line => !Stamp().IsMatch(line)).Select(line => TimeZones.InHeading(Prose().Replace(line, "")))
            .OfType<DateTimeZone>().Distinct().ToArray() is [var only] ? only : null;

    // A wet year, and French for "this".
    [GeneratedRegex(@"\b(?:[Ww]et|[Cc]et)\b")]
    private static partial Regex Prose();

    [GeneratedRegex("updated|download|created|generated|exported|retrieved|published|erstellt|stand:", RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();
}
