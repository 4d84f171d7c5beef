using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>Makes the columns that one <c>[[series]]</c> block gives the network, for one run of its snapshots.</summary>
/// <param name="clock">Null if the snapshots have no times.</param>
internal sealed class SeriesBlock(Node block, SeriesFile[] files, NetworkData data, SnapshotClock? clock, Range run, InputLog log)
{
    private readonly SeriesTargets targets = new(block, data);
    private readonly SnapshotSeries series = new(block, files, data.Snapshots, clock, run, log);
    private readonly Dictionary<int, Table> fitted = [];
    private readonly Dictionary<string, SeriesColumn> columns = [];

    /// <summary>The series' table, such as <c>loads-p_set</c>.</summary>
    public string Name => $"{targets.Component.Table}-{targets.Attribute.Name}";

    /// <summary>Whether its components share one series of power, so that each one's values hang on which the others are.</summary>
    public bool IsShared => targets.Attribute.Unit == "MW" || SeriesKeys.IsOfInstalled(block);

    public IEnumerable<(string Component, SeriesColumn Column)> Read(RowScope scope)
    {
        if (!files[0].IsByName)
            return targets.Find(scope, log).Select(target => (target.Name, Column(0, target.Part)));
        var table = files[0].Table;
        return files[0].Columns.Select(column => targets.Table.NameFor(files[0].NameOf(column), table.PlaceOfHeader(column)))
            .Select((name, at) => (name, Column(at, targets.PartOf(name, scope))));
    }

    // Kept, so that cases which differ in other things share the arrays.
    private SeriesColumn Column(int at, double part)
    {
        var key = FormattableString.Invariant($"{at} {part}");
        if (columns.TryGetValue(key, out var known))
            return known;

        // Output is within the bounds of a share only once it is divided by the capacity.
        var attribute = SeriesKeys.IsOfInstalled(block) ? targets.Attribute with { Bounds = Bounds.Any } : targets.Attribute;
        var table = fitted.GetValueOrDefault(at) ?? (fitted[at] = series.Fit(at, attribute));
        table = part == 1 ? table : table with { Numbers = [Array.ConvertAll(table.Numbers[0]!, value => value * part)] };
        return columns[key] = new SeriesColumn(table, 0, [.. Enumerable.Range(0, table.Count)], targets.Attribute);
    }
}
