using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Fits one series, which may be spread over several files, to the snapshots.</summary>
internal sealed class SeriesFit
{
    private readonly Node block;
    private readonly GapFill? fill;
    private readonly Source[] rows;
    private readonly long[] ends;
    private readonly TimedReadings readings;
    private readonly Dictionary<int, long> filled = [];
    private Place? firstFilled;

    /// <param name="byTime">If false, row n stands for hour n.</param>
    public SeriesFit((SeriesFile File, int Column)[] parts, ComponentColumn attribute, Node block, bool byTime, InputLog log)
    {
        (this.block, fill) = (block, GapFill.Read(block));
        List<Source> all = [];
        foreach (var (file, column) in parts)
        {
            var (unit, before) = (SeriesUnit.Find(file, column, attribute, block, log), all.Count);
            if (unit.IsEnergy && file.Timeline is null)
                throw new InputException(file.Table.PlaceOfHeader(column), "Energy needs times to become power. Add a column of them.");
            foreach (var slot in file.Timeline?.Slots ?? Hours(file.Table.Count))
            {
                var hours = unit.IsEnergy ? (double)(slot.End - slot.Start) / TimeSpan.TicksPerHour : 1;
                var value = file.Table.Numbers[column]![slot.Row] * unit.Factor / hours;
                all.Add(new(file, column, byTime ? slot : Hour(all.Count) with { Row = slot.Row }, value));
            }

            if (!byTime && file.Timeline is { Slots: var slots }
                && Enumerable.Range(1, slots.Length - 1).FirstOrDefault(at => slots[at].Start > slots[at - 1].End) is > 0 and var hole)
            {
                throw new InputException(all[before + hole].TimePlace, "Rows are missing before this one. Add them, if need be empty.");
            }
        }

        rows = [.. all.OrderBy(row => row.Slot.Start)];
        if (Enumerable.Range(1, rows.Length - 1).FirstOrDefault(at => rows[at].Slot.Start < rows[at - 1].Slot.End) is > 0 and var twice)
            throw new InputException(rows[twice].TimePlace, $"Duplicate time: {rows[twice - 1].TimePlace} covers it too. Remove one.");
        ends = Array.ConvertAll(rows, row => row.Slot.End);
        readings = new(rows.Select(row => new Reading(row.Slot.Start, row.Slot.End, row.Value)));
    }

    public int Count => rows.Length;

    /// <summary>Stand-ins for the times of rows or snapshots that are matched by position.</summary>
    public static Slot[] Hours(int count) => [.. Enumerable.Range(0, count).Select(Hour)];

    /// <summary>The cell in which a span starts, or the nearest.</summary>
    public Place PlaceOf(Slot span) => rows[RowAt(span.Start)].Place;

    /// <param name="label">The snapshot's, for messages.</param>
    public double Mean(Slot span, string label) => readings.Mean(span.Start, span.End, (from, to) =>
    {
        var (number, length) = readings.GapAround(from, to);
        if (fill is null || length > fill.Longest || (readings.IsEmpty && fill.Constant is null))
            throw Gap(from, label, fill is null || readings.IsEmpty ? GapFill.Advice : fill.TooLong(length));
        filled[number] = filled.GetValueOrDefault(number) + to - from;
        firstFilled ??= rows[RowAt(from)].Place;
        return readings.Fill(from, to, fill);
    });

    /// <summary>NaN if any part of the span has no value.</summary>
    public double MeanOrGap(Slot span) => readings.Mean(span.Start, span.End, (_, _) => double.NaN);

    /// <summary>Refuses a series of which no snapshot needs any part, so that no fill can stand in for all of it.</summary>
    public void CheckOverlap(ReadOnlySpan<Slot> spans, string firstLabel)
    {
        foreach (var span in spans)
        {
            if (span.End > rows[0].Slot.Start && span.Start < ends[^1])
                return;
        }

        var year = new DateTime(rows[rows.Length / 2].Slot.Start).Year;
        throw Gap(spans[0].Start, firstLabel, $"To use its dates in the snapshots' year, write year = {year} in this [[series]].");
    }

    public void Report(ReadOnlySpan<Slot> spans, InputLog log)
    {
        if (firstFilled is not null)
            log.Warn(firstFilled, fill!.Report(filled.Values.Sum(), filled.Count));
        var (isFiner, isCoarser) = (false, false);
        foreach (var span in spans)
        {
            var row = rows[RowAt(span.Start)].Slot;
            isFiner |= row.End - row.Start < span.End - span.Start;
            isCoarser |= row.End - row.Start > span.End - span.Start;
        }

        if (isFiner)
            log.Guess(block["file"].Place, "Where the series is finer than the snapshots, each gets the mean over its time.");
        if (isCoarser)
            log.Guess(block["file"].Place, "Where the series is coarser than the snapshots, each value is held until the next.");
    }

    private static Slot Hour(int at) => new(at, at * TimeSpan.TicksPerHour, (at + 1) * TimeSpan.TicksPerHour, TimeSpan.Zero);

    private int RowAt(long time) => Math.Min(Array.BinarySearch(ends, time) is var at && at >= 0 ? at + 1 : ~at, rows.Length - 1);

    private InputException Gap(long time, string label, string advice)
    {
        var (row, snapshot) = (rows[RowAt(time)], $"snapshot {Wording.Quote(label)}");
        if (time >= row.Slot.Start && time < row.Slot.End)
            return new(row.Place, $"The series has a gap here: the value is missing, and {snapshot} needs it. {advice}");
        if (time >= rows[0].Slot.Start && time < ends[^1])
            return new(row.Place, $"The series has a gap before this row, and so nothing for {snapshot}. {advice}");
        return new(
            row.Place,
            $"The series does not cover {snapshot}: it runs from {Wording.Quote(rows[0].Label)} to {Wording.Quote(rows[^1].Label)}. "
            + $"Check its year, its time_zone and snapshots.time_zone. {advice}");
    }

    private readonly record struct Source(SeriesFile File, int Column, Slot Slot, double Value)
    {
        public Place Place => File.Table.PlaceOf(Slot.Row, Column);

        public Place TimePlace => File.Table.PlaceOf(Slot.Row, File.TimeColumn);

        public string Label => File.LabelOf(Slot);
    }
}
