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
    private readonly StackedSeries stacked = new(studyPath, log);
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
        List<Given> all = [];
        foreach (var block in blocks.SelectMany(block => stacked.Split(block, scope)))
        {
            var key = $"{block.Place} {block.ToToml()} {options.First} {options.Count}";
            var reader = timed.Blocks.GetValueOrDefault(key) ?? (timed.Blocks[key] = new SeriesBlock(
                block, Files(block, data, timed.Clock?.Zone, YearsOf(timed)), data, timed.Clock, options.Run, log));
            all.Add(new(block, reader, [.. reader.Read(scope)]));
        }

        Dictionary<string, Given> taken = [];
        foreach (var given in all)
        {
            var (block, reader) = (given.Block, given.Reader);
            var columns = series.GetValueOrDefault(reader.Name) ?? (series[reader.Name] = []);
            foreach (var (name, column) in given.Columns)
            {
                if (taken.TryGetValue($"{reader.Name} {name}", out var other) && !given.IsExceptionTo(other))
                {
                    if (other.IsExceptionTo(given))
                        continue;
                    throw block["file"].Error($"{Wording.Quote(name)} already has this series from {other.Block["file"].Place}. "
                        + "Give it once; a block with no names, zone or carrier takes all.");
                }

                if (other is null && columns.TryGetValue(name, out var replaced))
                    log.Guess(block["file"].Place, $"This takes the place of series in {replaced.File}.");
                (columns[name], taken[$"{reader.Name} {name}"]) = (column, given);
            }
        }

        return data with { Series = series };
    }

    /// <summary>Opens the files of a block that is for no component.</summary>
    /// <param name="section">The study's key that holds the block.</param>
    /// <param name="isName">Whether a heading names a series; null if the block is for one series.</param>
    public SnapshotSeries Open(string section, Node block, Func<string, bool>? isName, NetworkData network, Node study, Range run)
    {
        var timed = Time(network, study);
        var clock = timed.Clock ?? SnapshotClock.Of(timed.Data.Snapshots, study["snapshots"].Find("time_zone"), log);
        var years = YearsOf(timed);
        SeriesFile[] own = [.. Paths(block, studyPath).Select(path => isName is null
            ? File(path, block, "", null, clock?.Zone, years)
            : new SeriesFile(path, block, isName, clock?.Zone, years, log))];
        return new(block, own, timed.Data.Snapshots, clock, run, log) { Section = section };
    }

    public static IEnumerable<string> Paths(Node block, string studyPath) =>
        (block["file"] is ListNode list ? list.Nodes : [block["file"]]) is [_, ..] names
            ? names.Select(name => name.ExistingFile(studyPath))
            : throw block["file"].Error("file is empty. Name a file.");

    // With one more at each end, since the file's clock may differ from the snapshots'.
    private static Range? YearsOf(Timed timed) => timed.Years ??= timed.Data.Snapshots is [{ Start: not null }, ..] all
        ? (all.Min(snapshot => snapshot.Start!.Value.Year) - 1)..(all.Max(snapshot => snapshot.Start!.Value.Year) + 2)
        : null;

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
        var first = hasNone && blocks is [var block, ..] ? Files(block, data, zone, null) : null;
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

    private SeriesFile[] Files(Node block, NetworkData data, DateTimeZone? snapshotZone, Range? years)
    {
        var targets = new SeriesTargets(block, data);
        var (open, isName) = targets.IsOpen ? (targets.Table.File, targets.Table.Contains) : ("", (Func<string, bool>?)null);
        return [.. Paths(block, studyPath).Select(path => File(path, block, open, isName, snapshotZone, years))];
    }

    /// <param name="table">That whose rows <paramref name="isName"/> knows.</param>
    private SeriesFile File(string path, Node block, string table, Func<string, bool>? isName, DateTimeZone? snapshotZone, Range? years)
    {
        string[] keys = ["sheet", "column", "where", "time_zone"];
        var identity = string.Join('\n', [path, table, snapshotZone?.Id, .. keys.Select(key => block.Find(key)?.ToToml())]);
        return files.GetValueOrDefault(identity) is { } known && (known.Years is null || known.Years.Equals(years))
            ? known
            : files[identity] = new SeriesFile(path, block, isName, snapshotZone, years, log);
    }

    private sealed record Given(Node Block, SeriesBlock Reader, (string Component, SeriesColumn Column)[] Columns)
    {
        private readonly HashSet<string> names = [.. Columns.Select(one => one.Component)];

        /// <summary>A price for some of another block's rows wins there. Power does not, since the rest of a split would be lost.</summary>
        public bool IsExceptionTo(Given other) => !Reader.IsShared && !other.Reader.IsShared && names.IsProperSubsetOf(other.names);
    }

    private sealed record Timed(NetworkData Data, SnapshotClock? Clock)
    {
        public Dictionary<string, SeriesBlock> Blocks { get; } = [];

        public Range? Years { get; set; }
    }
}
