using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <summary>Finds the position in a weather file of each snapshot of each weather year.</summary>
/// <param name="first">How many of the network's snapshots come before the selected ones.</param>
/// <param name="zone">The key that names the clock of the snapshots' labels, if the study has it.</param>
internal sealed class WeatherMatch(WeatherFile file, Node block, WeatherYears years, int first, Node? zone, InputLog log)
{
    private readonly Snapshot[] snapshots = years.Snapshots;
    private readonly Place place = (block.Find("match") ?? block["weather"]).Place;

    public double[][] Find()
    {
        var untimed = file.Times is null ? "the weather file has" : snapshots[0].Start is null ? "the snapshots have" : null;
        var match = block.Find("match")?.Text;
        if (untimed is not null && match == "time")
            throw new InputException(place, $"Nothing can match by time, since {untimed} no timestamps. Write match = \"position\".");
        if (untimed is not null && match is null)
            log.Guess(place, $"The weather is matched by position, since {untimed} no timestamps.");
        Func<int, double[]> ofYear = match == "resample" ? Resampled : match == "position" || untimed is not null ? ByPosition : ByTime;
        return [.. Enumerable.Range(0, years.Count).Select(ofYear)];
    }

    private double[] Resampled(int year)
    {
        var length = file.Count / years.Count;
        return length >= 2
            ? Resampling.Spread(year * length, length, snapshots.Length)
            : throw new InputException(place, $"Resampling needs 2 rows for each weather year, but {file.Path} has {file.Count} in all.");
    }

    private double[] ByPosition(int year)
    {
        var needed = first + years.Count * snapshots.Length;
        if (file.Count < needed)
        {
            throw new InputException(
                place,
                $"{file.Path} is too short: it has {file.Count} rows, but the snapshots need {needed}"
                + $"{(years.Count > 1 ? $" for {years.Count} weather years" : "")}. Give more, or stretch it with match = \"resample\".");
        }

        if (file.Step > 0 && snapshots is [{ Start: { } start }, { Start: { } next }, ..] && (next - start).Ticks != file.Step)
        {
            log.Warn(place, $"Each row of the weather file becomes one snapshot, but the rows are {Hours(file.Step)} h apart "
                + $"and the snapshots {Hours((next - start).Ticks)} h.");
        }

        return [.. Enumerable.Range(first + year * snapshots.Length, snapshots.Length)];
    }

    private double[] ByTime(int year)
    {
        var (times, positions, clock) = (file.Times!, new double[snapshots.Length], SnapshotClock.Of(snapshots, zone, log)!);
        ClockDoubt.Note(file.Timeline!, clock, "wind", new Place(file.Path), log);
        var (starts, held) = (SnapshotClock.Starts(snapshots, clock.Zone, place), 0);
        for (var t = 0; t < positions.Length; t++)
        {
            var time = (starts[t] with { Clock = starts[t].Clock.AddYears(year * years.Stride) }).Instant;
            var found = Array.BinarySearch(times, time);
            var position = found >= 0 ? found : Between(~found - 1, time);
            held += position is null ? 1 : 0;
            positions[t] = position ?? NearestEnd(time) ?? throw Missing(t, year, time, ~found);
        }

        if (held == positions.Length)
            throw Missing(0, year, starts[0].Instant, 0);
        if (held > 0)
            log.Warn(place, $"Filled the snapshots beyond the weather file's ends, {held} in all, with its nearest row, as fill asks.");
        if (!Array.TrueForAll(positions, double.IsInteger))
            log.Guess(place, "Snapshots that start between two rows of the weather file get their speed from an Akima spline.");
        if (positions is [var one, var two, ..] && two - one >= 2)
            log.Guess(place, "The weather file is finer than the snapshots. Each gets the wind at its start, not a mean.");
        return positions;
    }

    // A row stands for one step: up to the next row, or on its own if none follows.
    private double? Between(int before, long time)
    {
        var times = file.Times!;
        if (before < 0 || time - times[before] >= file.Step - 1)
            return null;
        var isFollowed = before + 1 < times.Length && times[before + 1] - times[before] <= file.Step;
        return before + (isFollowed ? (double)(time - times[before]) / (times[before + 1] - times[before]) : 0);
    }

    private double? NearestEnd(long time) =>
        time < file.Times![0] ? file.Times[0] - time <= file.Fill?.Longest ? 0 : null
        : time > file.Times[^1] && time - file.Times[^1] <= file.Fill?.Longest ? file.Count - 1
        : null;

    private InputException Missing(int snapshot, int year, long time, int next)
    {
        var wanted = year == 0
            ? $"snapshot {Wording.Quote(snapshots[snapshot].Label)}"
            : $"{new DateTime(time):yyyy-MM-dd HH:mm} (weather year {year + 1} of {years.Count})";
        if (next > 0 && next < file.Count)
            return new(file.PlaceAt(next), $"The weather has a gap before this row, and so nothing for {wanted}. {file.GapAdvice}");
        return new(
            place,
            $"There is no weather for {wanted}: {file.Path} runs from {file.LabelAt(0)} to {file.LabelAt(file.Count - 1)}. "
            + (year == 0
                ? "Check its year and time zone. To use it anyway, row by row, write match = \"position\" in this block."
                : "Give a longer file, or fewer snapshots.weather_years. To use its next rows anyway, write match = \"position\"."));
    }

    private static string Hours(long ticks) => Wording.Number((double)ticks / TimeSpan.TicksPerHour);
}
