using NodaTime;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The span that one row of a table stands for, in ticks of UTC.</summary>
internal readonly record struct Slot(int Row, long Start, long End, TimeSpan Offset);

/// <summary>A table's rows in order of time. They never overlap, and may leave holes.</summary>
/// <param name="Zone">Null if the times have offsets of their own, or if nothing says what clock they follow.</param>
internal sealed record Timeline(Slot[] Slots, DateTimeZone? Zone, bool HasOffsets)
{
    // So many rows at one spacing are a change of resolution, and no run of gaps.
    private const int SteadyRows = 24;

    /// <summary>Whether nothing in the file or its block says what clock the times are on.</summary>
    public bool IsAssumed { get; init; }

    public bool LooksLocal { get; init; }

    /// <param name="stated">The zone that the user gave. It wins over what the file says.</param>
    /// <param name="otherwise">The zone if nothing else shows it.</param>
    /// <param name="advice">How to be rid of two rows for one time.</param>
    public static Timeline Read(
        Table table, int column, TimeLabels labels, DateTimeZone? stated, DateTimeZone? otherwise, Func<string> advice, InputLog log)
    {
        var (times, texts) = (labels.Starts, table.Texts[column]!);
        bool IsEmpty(int row) => Array.TrueForAll(table.Numbers, cells => cells is null || double.IsNaN(cells[row]));
        var hasOffsets = Array.TrueForAll(times, time => time.Offset is not null);
        var (zone, isAssumed) = (stated ?? labels.Zone, false);
        var shown = stated is not null || hasOffsets || zone == DateTimeZone.Utc ? null
            : TimeZones.ShownBy(times.Where((time, row) => !time.MayBeSkipped || !IsEmpty(row)).Select(time => time.Clock));
        // Energy-Charts heads its local times GMT+1 all year.
        if (shown is not null && (zone is null || (zone.MinOffset == zone.MaxOffset && labels.Source == TimeLabels.Heading)))
        {
            log.Guess(new Place(table.File), $"The times show a clock change, so they are taken as local time in {shown.Id}.");
            zone = shown;
        }
        else if (zone is not null && stated is null && !hasOffsets && labels.Source is { } source)
        {
            log.Guess(new Place(table.File), $"Its times are read as those of {zone.Id}, going by {source}.");
        }

        var odd = Array.FindIndex(times, time => time.Offset.HasValue != times[0].Offset.HasValue);
        if (stated is null && labels.Zone is null && odd >= 0)
            throw new InputException(table.PlaceOf(odd, column), "Some timestamps have an offset and some not. Add time_zone.");
        if (zone is null && !hasOffsets)
            (zone, isAssumed) = (otherwise, true);

        int[] rows = [.. Enumerable.Range(0, times.Length)];
        if (times[0].Clock > times[^1].Clock)
            Array.Reverse(rows);
        List<Slot> slots = new(rows.Length);
        foreach (var (row, resolved) in rows.Zip((zone ?? DateTimeZone.Utc).Resolve(rows.Select(row => times[row]))))
        {
            if (resolved is { } time)
                slots.Add(new(row, time.Instant, time.Instant + (labels.Lengths?[row] ?? 0), time.Offset!.Value));
            else if (IsEmpty(row) || labels.PadsSpring)
                log.Guess(new Place(table.File), $"The hour that clocks skip on {times[row].Clock:yyyy-MM-dd} is left out.");
            else
                throw zone!.Skipped(table.PlaceOf(row, column), texts[row]);
        }

        Slot[] sorted = [.. slots.OrderBy(slot => slot.Start)];
        if (sorted is [])
            throw new InputException(table.PlaceOf(0, column), "The series has no values. Download it again.");
        for (var i = 1; i < sorted.Length; i++)
        {
            var (before, row) = (sorted[i - 1], sorted[i].Row);
            // A span that holds a clock change is not as long as its ends make it seem.
            var byClock = sorted[i].Start + sorted[i].Offset.Ticks - before.Start - before.Offset.Ticks;
            if (byClock > TimeSpan.TicksPerHour && byClock == before.End - before.Start)
                sorted[i - 1] = before = before with { End = sorted[i].Start };
            if (before.Start == sorted[i].Start || before.End > sorted[i].Start)
            {
                throw new InputException(
                    table.PlaceOf(row, column),
                    $"Duplicate time: row {table.Lines[before.Row]} already covers {Wording.Quote(texts[row])}. {advice()}");
            }
        }

        sorted = labels.Lengths is null ? WithEnds(sorted) : sorted;
        return new(sorted, zone, hasOffsets) { IsAssumed = isAssumed, LooksLocal = labels.LooksLocal };
    }

    /// <summary>Where hourly or half-hourly values stand among finer rows that are all empty, lets each last until the next.</summary>
    public Timeline WithoutFillers(Table table, InputLog log)
    {
        const int Evidence = 4;
        var filled = Array.FindAll(Slots, slot => table.Numbers.Any(cells => cells is not null && !double.IsNaN(cells[slot.Row])));
        foreach (var step in (long[])[TimeSpan.TicksPerHour, TimeSpan.TicksPerHour / 2])
        {
            var kept = Array.FindAll(Slots, slot => slot.Start % step == 0);
            if (filled.Length < 2 || Slots.Length - kept.Length < Evidence || Array.Exists(filled, slot => slot.Start % step != 0))
                continue;
            log.Guess(new Place(table.File), $"There is a value only every {GapFill.Hours(step)}, which is held over the empty rows.");
            return this with { Slots = Array.ConvertAll(kept, slot => slot with { End = slot.Start + step }) };
        }

        return this;
    }

    // A row lasts until the next one, unless rows are missing between them.
    private static Slot[] WithEnds(Slot[] slots)
    {
        long[] gaps = [.. slots.Zip(slots.Skip(1), (slot, next) => next.Start - slot.Start)];
        var usual = gaps is [] ? TimeSpan.TicksPerHour : gaps.Order().ElementAt((gaps.Length - 1) / 2);
        // Days and months differ in length.
        var longest = usual >= 23 * TimeSpan.TicksPerHour ? usual + usual / 8 : usual;
        var length = usual;
        for (int from = 0, to; from < gaps.Length; from = to)
        {
            for (to = from; to < gaps.Length && gaps[to] == gaps[from];)
                to++;
            var isWhole = gaps[from] <= longest || to - from >= SteadyRows;
            length = isWhole ? gaps[from] : Math.Min(length, gaps[from]);
            for (var i = from; i < to; i++)
                slots[i] = slots[i] with { End = slots[i].Start + length };
        }

        var last = new DateTime(slots[^1].Start + slots[^1].Offset.Ticks);
        var months = (int)Math.Round(length / (30.44 * TimeSpan.TicksPerDay));
        var isMonthly = length >= 28 * TimeSpan.TicksPerDay && last.Day == 1 && months <= 12;
        slots[^1] = slots[^1] with { End = slots[^1].Start + (isMonthly ? (last.AddMonths(months) - last).Ticks : length) };
        return slots;
    }
}
