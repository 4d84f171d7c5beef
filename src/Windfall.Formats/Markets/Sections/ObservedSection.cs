using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Formats.Series.Wind;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[[observed]]</c>: real prices and net positions to score a case against. They never enter its market.</summary>
internal static class ObservedSection
{
    private static readonly ChoiceType Quantities = new(("price", Quantity.Price), ("net-position", Quantity.NetPosition));
    private static readonly ComponentColumn Price = ComponentColumn.Varying("the price", "per MWh", double.NaN, "");
    private static readonly ComponentColumn Position = ComponentColumn.Varying("the net position", "MW", double.NaN, "");

    public static Key Key { get; } = new(
        "observed",
        new ListType(new TableType(
        [
            .. SeriesKeys.Source,
            new("zone", KeyType.Text, null, "The zone that the series is of. If left out, the headings name the zones."),
            new("quantity", Quantities, Quantity.Price, "What it holds. A net position is positive for export."),
            .. SeriesKeys.Fitting,
        ])),
        null,
        "Real prices or net positions to [score](scores.md) each case against; any number.")
    {
        Optional = true,
    };

    /// <param name="open">Opens a block's files, given what tells a zone's heading if the block names no zone.</param>
    public static Observation[] Read(Node blocks, Network network, Func<Node, Func<string, bool>?, SnapshotSeries> open, InputLog log)
    {
        string[] zones = [.. Enum.GetValues<Design>().Reverse().SelectMany(design => new ZoneMap(network, design).Names).Distinct()];
        string? ZoneOf(string name) => zones.Contains(name) ? name
            : Array.FindAll(zones, zone => Table.Fold(zone) == Table.Fold(name)) is [var only] ? only
            : null;
        List<Observation> all = [];
        foreach (var block in blocks.Items)
        {
            var (named, quantity) = (block.Find("zone") ?? block.Find("column"), block["quantity"].Choice<Quantity>());
            var series = open(block, named is null ? heading => ZoneOf(heading) is not null : null);
            var file = series.File;
            var found = file.IsByName ? Array.ConvertAll(file.Columns, column => ZoneOf(file.NameOf(column)))
                : [(named is null ? null : ZoneOf(named.Text)) ?? OnlyZone(block, network, zones)];
            if (file.Columns.Where((_, at) => found[at] is null).Select(file.NameOf).ToArray() is [_, ..] others)
            {
                log.Warn(block["file"].Place, $"These columns name no zone, and are not scored: {Wording.Some(others)}. "
                    + "To score one, give it an [[observed]] with column and zone.");
            }

            foreach (var (at, zone) in found.Index().Where(one => one.Item is not null))
            {
                if (all.Find(other => (other.Zone, other.Quantity) == (zone, quantity)) is { } twin)
                    throw block["file"].Error($"{Wording.Quote(zone)} already has this from {twin.Place}. List both files in one.");
                var values = series.ValuesWithGaps(at, quantity == Quantity.Price ? Price : Position);
                all.Add(new(zone!, quantity, values, block["file"].Place));
            }
        }

        foreach (var empty in all.Where(one => Array.TrueForAll(one.Values, double.IsNaN)).GroupBy(one => one.Place, one => one.Zone))
            log.Warn(empty.Key, $"It has no value in the snapshots that run for {Wording.Some([.. empty])}. Check its year and time_zone.");
        return [.. all];
    }

    /// <summary>Those whose zones the case's design has.</summary>
    public static Observation[] InCase(Observation[] all, Network network, Node study, InputLog log)
    {
        if (study["snapshots"].Find(WindKeys.Years.Name) is { Number: > 1 } years)
            throw years.Error("[[observed]] holds one real span of time, so it cannot score several weather years. Remove one of the two.");
        var design = study["market"]["design"];
        var places = new ScoredZones(network, design.Choice<Design>());
        foreach (var absent in all.Where(one => places.MarketsOf(one.Zone) is []))
            log.Warn(absent.Place, $"{Wording.Quote(absent.Zone)} is not scored under the design {design.Text}, which has no such zone.");
        return Array.FindAll(all, one => places.MarketsOf(one.Zone) is not []);
    }

    private static string OnlyZone(Node block, Network network, string[] zones) => block.Find("zone") is { } zone
        ? throw zone.Error($"There is no zone {Wording.Quote(zone.Text)} to score.{Nearest.Hint(zone.Text, zones)}")
        : new ZoneMap(network, Design.HomeMarket).Names switch
        {
            [var only] => only,
            var names => throw block["file"].Error($"No heading names a zone. Say with observed.zone which it is: {Wording.Some(names)}."),
        };
}
