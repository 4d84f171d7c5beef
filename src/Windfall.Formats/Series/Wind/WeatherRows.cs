using Windfall.Tables;

namespace Windfall.Formats.Series.Wind;

/// <summary>A weather file's rows in order of time.</summary>
/// <param name="Rows">By position, the table's row. A position that the file lacks has the row that follows it.</param>
/// <param name="Times">In ticks of UTC, rising; null if the file has no timestamps.</param>
/// <param name="Step">The usual ticks from one row to the next; 0 if unknown.</param>
internal sealed record WeatherRows(int[] Rows, long[]? Times, long Step)
{
    private const long MostAdded = 1_000_000;

    public static WeatherRows Of(Table table, Timeline? timeline)
    {
        if (timeline is not { Slots: var slots })
            return new([.. Enumerable.Range(0, table.Count)], null, 0);
        var (rows, times) = (Array.ConvertAll(slots, slot => slot.Row), Array.ConvertAll(slots, slot => slot.Start));
        long[] steps = [.. times.Zip(times.Skip(1), (time, next) => next - time).Order()];
        return new(rows, times, steps is [] ? 0 : steps[(steps.Length - 1) / 2]);
    }

    public bool IsMissing(int position) => position + 1 < Rows.Length && Rows[position] == Rows[position + 1];

    /// <summary>With a position for each row that is missing from a gap of at most that many ticks.</summary>
    public WeatherRows WithMissing(long longest)
    {
        if (Times is null || Step < TimeSpan.TicksPerSecond)
            return this;
        List<(int Row, long Time)> all = [(Rows[0], Times[0])];
        for (var at = 1; at < Rows.Length; at++)
        {
            var isShort = Times[at] - Times[at - 1] - Step <= longest;
            for (var time = Times[at - 1] + Step; isShort && time + Step / 2 < Times[at] && all.Count - at < MostAdded; time += Step)
                all.Add((Rows[at], time));
            all.Add((Rows[at], Times[at]));
        }

        return new([.. all.Select(one => one.Row)], [.. all.Select(one => one.Time)], Step);
    }

    /// <summary>The speeds with each gap filled that is short enough. A row with no time counts as an hour.</summary>
    public double[] Filled(double[] speeds, GapFill fill, Func<int, Place> placeOf, InputLog log)
    {
        if (fill.Constant < 0)
            throw fill.Method.Error("wind.fill is a speed in m/s, so it cannot be negative.");
        var step = Step > 0 ? Step : TimeSpan.TicksPerHour;
        long Start(int at) => Times?[at] ?? at * step;
        long End(int at) => at + 1 < Rows.Length ? Math.Min(Start(at) + step, Start(at + 1)) : Start(at) + step;
        var readings = new TimedReadings(speeds.Select((speed, at) => new Reading(Start(at), End(at), speed)));
        int[] gaps = [.. Enumerable.Range(0, speeds.Length)
            .Where(at => double.IsNaN(speeds[at]) && !readings.IsEmpty && readings.GapAround(Start(at), End(at)).Length <= fill.Longest)];
        double[] filled = [.. speeds];
        foreach (var at in gaps)
            filled[at] = readings.Fill(Start(at), End(at), fill);
        var runs = gaps.DistinctBy(at => readings.GapAround(Start(at), End(at)).Number).Count();
        if (gaps is [var first, ..])
            log.Warn(placeOf(first), fill.Report(gaps.Length * step, runs));
        return filled;
    }
}
