using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[net_position.ZONE]</c>: the most that a zone may export and import in the day-ahead market.</summary>
internal static class NetPositionSection
{
    private const string Export = "max_export_mw", Import = "max_import_mw";

    private static readonly Bounds Limit = new(0, double.PositiveInfinity);
    private static readonly EitherType NumberOrSeries = new(new NumberType(Limit), SeriesKeys.Inline);

    public static Key Key { get; } = new(
        "net_position",
        new MapType(new TableType(
            new(Export, NumberOrSeries, null, "The most that the zone exports, net: a number, or a table with the `file` of a series.")
            {
                Unit = "MW",
            },
            new(Import, NumberOrSeries, null, "The most that it imports.") { Unit = "MW" })),
        null,
        "[Limits on net positions](prices.md#net-positions), by bidding zone.")
    {
        Optional = true,
    };

    /// <param name="read">Reads a series for a column, over the network's snapshots.</param>
    public static Network AddTo(Network network, Node study, Func<Node, ComponentColumn, double[]> read)
    {
        if (study.Find(Key.Name) is not TableNode zones)
            return network;
        Grid.Series Read(Node zone, string key) => zone.Find(key) switch
        {
            null => double.PositiveInfinity,
            TableNode block => read(block, ComponentColumn.Varying(key, "MW", 0, "", Limit)),
            var number => number.Number,
        };
        PositionLimit One(string name, Node zone) => zone.Find(Export) is null && zone.Find(Import) is null
            ? throw zone.Error($"net_position.{name} limits nothing. Give it {Export} or {Import}.")
            : new(name, Read(zone, Export), Read(zone, Import));
        return network with
        {
            PositionLimits = [.. zones.Entries.OrderBy(zone => zone.Key, StringComparer.Ordinal).Select(zone => One(zone.Key, zone.Value))],
        };
    }

    /// <summary>Cases share their limits, and may differ in which zones they have.</summary>
    public static void CheckZones(Network network, Node study, InputLog log)
    {
        if (study.Find(Key.Name) is not TableNode limits)
            return;
        var design = study["market"]["design"];
        string[] known = [.. Enum.GetValues<Design>().Except([Design.Nodal]).SelectMany(one => new ZoneMap(network, one).Names).Distinct()];
        var zones = design.Choice<Design>() == Design.Nodal ? [] : new ZoneMap(network, design.Choice<Design>()).Names;
        foreach (var (name, limit) in limits.Entries.Where(limit => !zones.Contains(limit.Key)))
        {
            if (!known.Contains(name))
                throw limit.Error($"There is no bidding zone {Wording.Quote(name)} to limit.{Nearest.Hint(name, known)}");
            log.Warn(limit.Place, $"net_position.{name} has no effect under the design {design.Text}, which has no such zone.");
        }
    }
}
