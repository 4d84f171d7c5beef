using System.Globalization;
using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary><c>[[series]]</c>: lays series from other files over a network's own, and gives snapshots to a network that has none.</summary>
internal sealed class SeriesSection(string studyPath, InputLog log)
{
    private readonly Dictionary<string, SeriesFile> files = [];
    private readonly Dictionary<NetworkData, Dictionary<string, Timed>> made = new(ReferenceEqualityComparer.Instance);

    /// <summary>Equal for cases that agree on their series.</summary>
    public static string Identity(Node study) => string.Join(
        ' ',
        study[SeriesKeys.Key.Name].ToToml(),
        study["snapshots"].Find(SeriesKeys.SnapshotZone.Name)?.ToToml(),
        study["snapshots"].Find(SeriesKeys.SnapshotStep.Name)?.ToToml());

    public int CountSnapshots(NetworkData data, Node study) => Time(data, study).Data.Snapshots.Length;

    public NetworkData Apply(NetworkData network, Node study, NetworkOptions options)
    {
        var timed = Time(network, study);
        var (data, blocks) = (timed.Data, study[SeriesKeys.Key.Name].Items);
        ClockDoubt.Note(data, () => timed.Clock ?? SnapshotClock.Of(data.Snapshots, study["snapshots"].Find("time_zone"), log), log);
        if (blocks is [])
            return data;
        var series = data.Series.ToDictionary(table => table.Key, table => table.Value.ToDictionary());
        // The builder reads the same rows again, and reports on them then. Factors come after, and must not move the shares of a split.
        var scope = new RowScope(data, options, new CellEdits([.. options.Edits.Where(edit => !edit.IsFactor)], data), new InputLog());
        Dictionary<string, Node> taken = [];
        foreach (var (index, block) in blocks.Index())
        {
            var key = $"{index} {options.First} {options.Count}";
            var reader = timed.Blocks.GetValueOrDefault(key) ?? (timed.Blocks[key] = new SeriesBlock(
                block, Files(block, data, timed.Clock?.Zone), data, timed.Clock, options.First..(options.First + options.Count), log));
            var columns = series.GetValueOrDefault(reader.Name) ?? (series[reader.Name] = []);
            foreach (var (name, column) in reader.Read(scope))
            {
                if (!taken.TryAdd($"{reader.Name} {name}", block))
                {
                    var other = taken[$"{reader.Name} {name}"]["file"].Place;
                    throw block["file"].Error($"{Wording.Quote(name)} already has this series from {other}. "
                        + "Give it once; a block with no names, zone or carrier takes all.");
                }

                if (columns.TryGetValue(name, out var replaced))
                    log.Guess(block["file"].Place, $"This takes the place of series in {replaced.File}.");
                columns[name] = column;
            }
        }

        return data with { Series = series };
    }

    private Timed Time(NetworkData data, Node study)
    {
        var known = made.GetValueOrDefault(data) ?? (made[data] = []);
        var identity = Identity(study);
        return known.GetValueOrDefault(identity) ?? (known[identity] = Time(data, study[SeriesKeys.Key.Name].Items, study["snapshots"]));
    }

    private Timed Time(NetworkData data, IReadOnlyList<Node> blocks, Node keys)
    {
        var (zone, step) = (TimeZones.Read(keys.Find("time_zone")), keys.Find("step_hours"));
        var hasNone = data is { Snapshots: [{ Label: "now" }], Series.Count: 0 };
        var first = hasNone && blocks is [var block, ..] ? Files(block, data, zone) : null;
        var isTimed = first is not null && Array.TrueForAll(first, file => file.Timeline is not null);
        if (step is not null && !isTimed)
            throw step.Error("snapshots.step_hours is for a network with no snapshots that takes them from a [[series]] with times.");
        if (first is null)
            return new(data, blocks is [] ? null : SnapshotClock.Of(data.Snapshots, keys.Find("time_zone"), log));

        var place = blocks[0]["file"].Place;
        log.Guess(place, "The network has no snapshots, so it takes them from this series.");
        if (!isTimed)
        {
            var hours = Enumerable.Range(0, first.Sum(file => file.Table.Count));
            Snapshot[] snapshots = [.. hours.Select(hour => new Snapshot(hour.ToString(CultureInfo.InvariantCulture)))];
            return new(data with { Snapshots = snapshots }, null);
        }

        var all = first[0].Timeline! with { Slots = [.. first.SelectMany(file => file.Timeline!.Slots).OrderBy(slot => slot.Start)] };
        var clock = SnapshotClock.From(all, keys, place);
        return new(data with { Snapshots = clock.Snapshots }, clock);
    }

    private SeriesFile[] Files(Node block, NetworkData data, DateTimeZone? snapshotZone)
    {
        var targets = new SeriesTargets(block, data);
        var names = block["file"] is ListNode list ? list.Nodes : [block["file"]];
        if (names is [])
            throw block["file"].Error("series.file is empty. Name a file.");
        string[] keys = ["sheet", "column", "where", "time_zone"];
        var open = targets.IsOpen ? targets.Table.File : "";
        return [.. names.Select(name =>
        {
            var path = name.ExistingFile(studyPath);
            var identity = string.Join('\n', [path, open, snapshotZone?.Id, .. keys.Select(key => block.Find(key)?.ToToml())]);
            return files.GetValueOrDefault(identity)
                ?? (files[identity] = new SeriesFile(path, block, targets.IsOpen ? targets.Table.Contains : null, snapshotZone, log));
        })];
    }

    private sealed record Timed(NetworkData Data, SnapshotClock? Clock)
    {
        public Dictionary<string, SeriesBlock> Blocks { get; } = [];
    }
}
