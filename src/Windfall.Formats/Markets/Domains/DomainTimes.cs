using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>Finds the rows that hold for each snapshot.</summary>
/// <param name="stated">The clock of the files, if the user gave it.</param>
/// <param name="fills">Whether a snapshot with no rows takes those of the one before.</param>
internal sealed class DomainTimes(DomainFile[] files, DateTimeZone? stated, bool fills, InputLog log)
{
    private const long Hour = TimeSpan.TicksPerHour;

    /// <summary>How the user asks for missing rows to be filled.</summary>
    public string FillOption { get; init; } = "domain.fill = \"previous\"";

    /// <summary>Whether files with timestamps all say what clock those are on.</summary>
    public static bool HaveClock(DomainFile[] files) =>
        Array.TrueForAll(files, file => file.Labels!.Zone is not null || file.Labels.Starts[0].Offset is not null);

    /// <param name="clock">Null if the snapshots have no times. Labels are then matched as text.</param>
    /// <param name="zoneKey">The study's <c>snapshots.time_zone</c>.</param>
    public DomainRows[] Match(Snapshot[] snapshots, SnapshotClock? clock, Node? zoneKey)
    {
        var found = clock is not null && Array.TrueForAll(files, file => file.Labels is not null)
            ? ByTime(clock, zoneKey is not null)
            : ByLabel(snapshots);
        int[] missing = [.. Enumerable.Range(0, found.Length).Where(t => found[t] is not { Count: > 0 })];
        if (missing is [])
            return found!;
        if (clock is not null && Array.Find(files, file => file.Labels is null)?.Times[0] is var (label, rows, _))
            throw new InputException(rows.Place, $"{Wording.Quote(label)} is no timestamp. Write it like 2030-01-31 18:00.");
        var first = Wording.Quote(snapshots[missing[0]].Label);
        var which = missing.Length == 1 ? $"snapshot {first}" : $"{missing.Length} snapshots, first {first}";
        if (!fills || missing[0] == 0)
            throw Missing(which, found[missing[0]], missing[0] > 0);
        log.Warn(new Place(files[0].Path), $"There are no rows for {which}. Each takes those before it, as {FillOption} asks.");
        foreach (var t in missing)
            found[t] = found[t - 1];
        return found!;
    }

    /// <summary>The rows by their start in ticks of UTC, and a fault for each time whose rows cannot be parted.</summary>
    /// <param name="clock">That of a file which shows none.</param>
    public (SortedList<long, DomainRows> Rows, Dictionary<long, InputException> Faults) Resolve(SnapshotClock clock)
    {
        var (parts, faults) = (new SortedDictionary<long, List<DomainRows>>(), new Dictionary<long, InputException>());
        var shown = clock.Slots.ToLookup(slot => (slot.Start + slot.Offset.Ticks) / Hour, slot => slot.Offset);
        foreach (var file in files)
        {
            var (zone, starts) = (stated ?? file.Labels!.Zone ?? clock.Zone, file.Labels!.Starts);
            foreach (var (at, (wall, offset)) in starts.Index())
            {
                var (label, rows, _) = file.Times[at];
                var offsets = offset is { } own ? [own]
                    : zone is null ? [.. shown[wall.Ticks / Hour].Distinct().DefaultIfEmpty(clock.Slots[0].Offset)]
                    : OffsetsAt(zone, wall) ?? throw zone.Skipped(rows.Place, label);
                var sets = offsets.Length == 1 ? [rows] : RepeatedHour.Part(file.Times, at, log);
                if (starts[0].Clock > starts[^1].Clock)
                    Array.Reverse(sets ?? []);
                foreach (var (instant, set) in offsets.Select(one => wall.Ticks - one.Ticks).Zip(sets ?? [rows, rows]))
                {
                    (parts.GetValueOrDefault(instant) ?? (parts[instant] = [])).Add(set);
                    if (sets is null)
                        faults[instant] = Inseparable(rows.Place, label);
                }
            }
        }

        return (new(parts.ToDictionary(time => time.Key, time => Join(time.Value))), faults);
    }

    /// <summary>Summer's first. Null if the clock skips the time.</summary>
    private static TimeSpan[]? OffsetsAt(DateTimeZone zone, DateTime wall) => zone.MapLocal(LocalDateTime.FromDateTime(wall)) switch
    {
        { Count: 0 } => null,
        var map => [.. new[] { map.EarlyInterval, map.LateInterval }.Take(map.Count).Select(interval => interval.WallOffset.ToTimeSpan())],
    };

    private static InputException Inseparable(Place place, string label) => new(
        place,
        $"The clock shows {Wording.Quote(label)} twice, and nothing tells the rows of the two apart. "
        + "Add their offsets to those rows' times, such as +02:00 and +01:00, or download the domain in UTC.");

    private DomainRows?[] ByLabel(Snapshot[] snapshots)
    {
        var byLabel = files.SelectMany(file => file.Times).GroupBy(time => time.Label, time => time.Rows)
            .ToDictionary(time => time.Key, time => Join([.. time]));
        return Array.ConvertAll(snapshots, snapshot => byLabel.GetValueOrDefault(snapshot.Label));
    }

    private DomainRows?[] ByTime(SnapshotClock clock, bool isStated)
    {
        NoteClocks(clock, isStated);
        var (rows, faults) = Resolve(clock);
        long[] starts = [.. rows.Keys];
        var passedOver = 0;
        var found = Array.ConvertAll(clock.Slots, slot =>
        {
            // Rows hold for an hour, or for as long as those beside them show.
            var at = Array.BinarySearch(starts, slot.Start) is var exact && exact >= 0 ? exact : ~exact - 1;
            long Gap(int to) => to > 0 && to < starts.Length ? starts[to] - starts[to - 1] : Hour;
            if (at < 0 || slot.Start - starts[at] >= Math.Min(Hour, Math.Min(Gap(at), Gap(at + 1))))
                return null;
            passedOver += at + 1 < starts.Length && starts[at + 1] < slot.End ? 1 : 0;
            return faults.TryGetValue(starts[at], out var fault) ? throw fault : rows.Values[at];
        });
        if (passedOver > 0)
            log.Warn(new Place(files[0].Path), "The domain is finer than the snapshots. Each takes the rows that hold at its start.");
        return found;
    }

    private void NoteClocks(SnapshotClock clock, bool isStated)
    {
        var (file, isOpen) = (new Place(files[0].Path), clock is { Zone: null, HasOffsets: false });
        var hasClock = stated is not null || HaveClock(files);
        if (hasClock && isOpen)
            log.Warn(file, "The snapshots show no clock, and are matched to its times as UTC. "
                + "Say which they have with snapshots.time_zone.");
        else if (!hasClock && (isStated || clock.HasOffsets))
            log.Warn(file, "Its times show no clock, and are taken as the snapshots'. Say which they have with domain.time_zone.");
    }

    // Pages of one download may part an hour's rows. The same rows twice are a download that overlaps another, or an older version of it.
    private static DomainRows Join(List<DomainRows> parts)
    {
        if (parts is [{ Count: > 0 } one, { Count: > 0 } other, ..] && one.Place.File != other.Place.File
            && other.Limits.Count(one.Limits.ToHashSet().Contains) > Math.Max(one.Count, other.Count) / 2)
        {
            throw new InputException(other.Place, $"This time also has its rows in {one.Place}. Keep them in one file.");
        }

        return DomainFiles.Join(parts);
    }

    private InputException Missing(string which, DomainRows? redundant, bool canFill)
    {
        var fill = canFill ? $" To take the rows before instead, give {FillOption}." : "";
        return redundant is not null
            ? new(redundant.Place, $"There are no presolved rows for {which}. Download that time again.{fill}")
            : new(
                new Place(files[0].Path),
                $"The domain has no rows for {which}. It runs from {Wording.Quote(files[0].Times[0].Label)} to "
                + $"{Wording.Quote(files[^1].Times[^1].Label)}. Add the rows, or check the time zones of both.{fill}");
    }
}
