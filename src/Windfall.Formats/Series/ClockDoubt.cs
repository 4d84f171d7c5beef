using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>An hour's shift changes every result a little and none enough to be seen, so a doubt about a clock is a warning.</summary>
internal static class ClockDoubt
{
    /// <param name="block">The name of the study's block that reads the file.</param>
    public static void Note(Timeline series, SnapshotClock clock, string block, Place file, InputLog log)
    {
        static bool IsLocal(Slot[] slots) => Array.Exists(slots, slot => slot.Offset != TimeSpan.Zero);
        var (isOpen, advice) = (clock is { Zone: null, HasOffsets: false }, $"Say which they are with {block}.time_zone.");
        var isSource = clock.IsFromSeries && clock.Slots[0].Start == series.Slots[0].Start;
        if (!series.IsAssumed)
        {
            if (isOpen && IsLocal(series.Slots))
                log.Warn(file, "Its times are local, and the snapshots' are taken as UTC. Say which they are with snapshots.time_zone.");
        }
        else if (IsLocal(clock.Slots) && series.Zone is null)
        {
            log.Warn(file, $"Its times are taken as UTC, and the snapshots' are local. {advice}");
        }
        else if (!isOpen && (IsLocal(clock.Slots) || series.LooksLocal) && !isSource)
        {
            log.Warn(file, $"Its times show no clock, and are taken as the snapshots', {series.Zone?.Id ?? "UTC"}. {advice}");
        }
    }

    /// <summary>Warns of the network's own series, which meet the snapshots by their labels, if they are on different clocks.</summary>
    /// <param name="clock">Null if the snapshots have no times.</param>
    public static void Note(NetworkData data, Func<SnapshotClock?> clock, InputLog log)
    {
        var files = data.Series.Values.Select(columns => columns.Values.FirstOrDefault()).Where(column => column?.Instants is not null)
            .OrderBy(column => column!.File, StringComparer.Ordinal).ToList();
        if (files.Count == 0 || clock() is not { } snapshots)
            return;
        var (name, instants) = snapshots is { Zone: null, HasOffsets: false }
            ? (Path.GetFileName(files[0]!.File), files[0]!.Instants!)
            : ("the snapshots", Array.ConvertAll(snapshots.Slots, slot => slot.Start));
        foreach (var file in files.Where(file => !file!.Instants.SequenceEqual(instants)))
        {
            log.Warn(new Place(file!.File), $"Its times are on another clock than those of {name}, but are matched as they read. "
                + "Give offsets in both, or read it with [[series]], which converts them.");
        }
    }
}
