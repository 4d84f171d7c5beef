using System.Globalization;
using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The span of each snapshot, in ticks of UTC.</summary>
/// <param name="Zone">Null if the labels have offsets of their own, or if nothing says what clock they follow.</param>
internal sealed record SnapshotClock(Snapshot[] Snapshots, Slot[] Slots, DateTimeZone? Zone, bool HasOffsets)
{
    private const int MostSnapshots = 5_000_000;

    /// <summary>Whether the snapshots were made from a series.</summary>
    public bool IsFromSeries { get; init; }

    /// <summary>Null if the snapshots have no times.</summary>
    public static SnapshotClock? Of(Snapshot[] snapshots, Node? zoneKey, InputLog log)
    {
        if (snapshots[0].Start is null)
            return null;
        var (place, times) = (zoneKey?.Place ?? new Place("snapshots"), Starts(snapshots, null, null));
        var hasOffsets = times[0].Offset is not null;
        var zone = TimeZones.Read(zoneKey) ?? (snapshots[0].TimeZone is { } shown ? TimeZones.Find(shown) : null);
        if (zoneKey is null && zone is not null)
            log.Guess(place, $"Their heading or a clock change shows that the labels are on the clock of {zone.Id}.");
        var starts = Starts(snapshots, zone ?? DateTimeZone.Utc, place);

        // A weight is the snapshot's length only where it reaches the next; a typical hour may stand for hundreds.
        long[] gaps = [.. starts.Zip(starts.Skip(1), (start, next) => next.Instant - start.Instant)];
        long[] forward = [.. gaps.Where(gap => gap > 0).Order()];
        long Weight(int t) => (long)Math.Clamp(Math.Round(snapshots[t].Hours * 3600), 1, 366 * 86400) * TimeSpan.TicksPerSecond;
        bool Reaches(int t) => t < 0 || gaps[t] == Weight(t) || (starts[t + 1].Clock - starts[t].Clock).Ticks == Weight(t);
        long Length(int t) => t < gaps.Length && gaps[t] > 0 && Reaches(t) ? gaps[t]
            : t == gaps.Length && Reaches(t - 1) ? Weight(t)
            : Math.Min(Weight(t), forward is [] ? long.MaxValue : forward[(forward.Length - 1) / 2]);
        Slot[] slots = [.. starts.Select((start, t) => new Slot(t, start.Instant, start.Instant + Length(t), start.Offset!.Value))];
        return new(snapshots, slots, zone, hasOffsets);
    }

    /// <summary>Each snapshot's start, with the offset that its label gives, or else the zone.</summary>
    public static Timestamp[] Starts(Snapshot[] snapshots, DateTimeZone? zone, Place? place)
    {
        var times = Array.ConvertAll(snapshots, snapshot => new Timestamp(
            snapshot.Start!.Value,
            (Timestamp.Parse(snapshot.Label, dayFirst: true) ?? Timestamp.Parse(snapshot.Label, dayFirst: false))?.Offset));
        return zone is null ? times : [.. zone.Resolve(times).Select((time, t) => time ?? throw zone.Skipped(place, snapshots[t].Label))];
    }

    /// <summary>Snapshots over the span of a series, at its longest step unless the study gives one.</summary>
    public static SnapshotClock From(Timeline series, Node keys, Place place)
    {
        var zone = TimeZones.Read(keys.Find("time_zone")) ?? series.Zone;
        var (rows, starts) = (series.Slots, Array.ConvertAll(series.Slots, slot => slot.Start));
        Timestamp At(long instant)
        {
            var offset = rows[Array.BinarySearch(starts, instant) is var at && at >= 0 ? at : ~at - 1].Offset;
            return zone?.At(instant) ?? new(new DateTime(instant) + offset, offset);
        }

        var stepKey = keys.Find("step_hours");
        var step = stepKey is null
            ? rows.Max(row => row.End - row.Start)
            : (long)Math.Round(stepKey.Number * 3600) * TimeSpan.TicksPerSecond;
        if ((rows[^1].End - rows[0].Start) / step > MostSnapshots)
            throw new InputException(place, $"This would make over {MostSnapshots:N0} snapshots. Look for a mistyped year in the file.");
        long Next(long start) =>
            start + step + (step % TimeSpan.TicksPerDay == 0 ? (At(start).Offset - At(start + step).Offset)!.Value.Ticks : 0);
        List<(long Start, long End)> spans = [];
        if (stepKey is null && step >= TimeSpan.TicksPerDay)
            spans.AddRange(rows.Select((row, at) => (row.Start, at + 1 < rows.Length ? rows[at + 1].Start : row.End)));
        var end = rows[^1].End;
        for (var start = spans is [] ? rows[0].Start : end; start < end && Next(start) <= end; start = Next(start))
            spans.Add((start, Next(start)));
        if (spans is [])
            throw new InputException(stepKey?.Place ?? place, "The series is shorter than one snapshot. Lower snapshots.step_hours.");

        var hasOffsets = zone is not null || series.HasOffsets;
        Snapshot Make((long Start, long End) span)
        {
            var time = At(span.Start);
            var format = hasOffsets ? "yyyy-MM-dd HH:mm:sszzz" : "yyyy-MM-dd HH:mm:ss";
            var label = new DateTimeOffset(time.Clock, TimeSpan.FromMinutes((int)time.Offset!.Value.TotalMinutes));
            var hours = (double)(span.End - span.Start) / TimeSpan.TicksPerHour;
            return new(label.ToString(format, CultureInfo.InvariantCulture), hours, time.Clock);
        }

        Slot[] slots = [.. spans.Select((span, t) => new Slot(t, span.Start, span.End, At(span.Start).Offset!.Value))];
        return new([.. spans.Select(Make)], slots, zone, hasOffsets) { IsFromSeries = true };
    }

    /// <summary>The same dates in other years. A 29 February that the other year lacks takes the 28th.</summary>
    /// <param name="year">The year that the first snapshot moves to.</param>
    public Slot[] InYear(int year)
    {
        var (years, offset) = (year - Snapshots[0].Start!.Value.Year, Slots[0].Offset.Ticks);
        return Array.ConvertAll(Slots, slot =>
        {
            var clock = new DateTime(slot.Start + offset);
            var shift = (clock.AddYears(Math.Clamp(years, 1 - clock.Year, 9998 - clock.Year)) - clock).Ticks;
            return slot with { Start = slot.Start + shift, End = slot.End + shift };
        });
    }
}
