using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>The keys that give buses their zones and put them at sea, so that an export needs no editing.</summary>
internal sealed class BusSection(ComponentTable buses, InputLog log)
{
    private static readonly TableType Keys = new(
        new("zone_column", KeyType.Text, null, "The column of the buses that holds each one's zone."),
        new("zone_pattern", KeyType.Text, null, "A regular expression that finds the zone in that column, or else in the bus's name."),
        new("zones", new MapType(RowSelector.Items), null,
            "By zone, [its buses](pypsa.md#zones-and-offshore-buses). Wins over the two above."),
        new("electric", RowSelector.Items, null, "Buses that are [electric](carriers.md#buses) though their carrier does not say so."),
        new("offshore", RowSelector.Items, null, "Buses that are at sea, beside those that the table marks."),
        new("offshore_zones", new MapType(RowSelector.Items), null, "By offshore zone, its buses, which are then at sea too."));

    public static Key Key { get; } = new("buses", Keys, null, "Zones and offshore buses.") { Optional = true };

    /// <summary>The cells that the section sets. A later one wins.</summary>
    /// <param name="withHubs">The buses and those that <c>[offshore]</c> may add, which take their zone from the shore.</param>
    public static IEnumerable<CellEdit> Edits(Node study, ComponentTable buses, ComponentTable withHubs, InputLog log) =>
        study.Find(Key.Name) is { } section ? new BusSection(buses, log).Edits(section, new RowSelector(withHubs, log)) : [];

    private List<CellEdit> Edits(Node section, RowSelector withHubs)
    {
        var own = new RowSelector(buses, log);
        CellEdit Edit(string bus, string column, string text, Node item) =>
            Cell(bus, column, text, item) with { IsFromPattern = withHubs.Rank(item) > 0 };
        var edits = FromColumn(section.Find("zone_column"), section.Find("zone_pattern"));
        foreach (var item in section["electric"].Items)
            edits.AddRange(own.Select(item).Select(bus => Cell(bus, "electric", "true", item)));
        edits.AddRange(Assign(section["zones"], own).Select(one => Edit(one.Key, "zone", one.Value.Zone, one.Value.Item)));
        foreach (var item in section["offshore"].Items)
            edits.AddRange(withHubs.Select(item).Select(bus => Edit(bus, "offshore", "true", item)));
        foreach (var (bus, (zone, item)) in Assign(section["offshore_zones"], withHubs))
            edits.AddRange([Edit(bus, "offshore", "true", item), Edit(bus, "offshore_zone", zone, item)]);
        return edits;
    }

    private static CellEdit Cell(string bus, string column, string text, Node cause) =>
        new(Components.Buses.Table, bus, column, text, null, cause.Place) { IsFromRule = true };

    private List<CellEdit> FromColumn(Node? column, Node? pattern)
    {
        if ((pattern ?? column) is not { } cause)
            return [];
        var zones = column is null ? buses.Names : buses.Texts(column.Text, column.Place);
        if (pattern is not null && Compile(pattern) is var regex)
            zones = Array.ConvertAll(zones, text => regex.Match(text).Groups is var groups ? groups[groups.Count > 1 ? 1 : 0].Value : "");
        string[] without = [.. buses.Names.Where((_, bus) => zones[bus] == "")];
        if (without.Length == zones.Length)
            throw cause.Error($"{Wording.Quote(cause.Text)} gives no bus a zone. Correct it, or remove the key.");
        if (without.Length > 0)
            log.Guess(cause.Place, $"{Wording.Quote(cause.Text)} gives no zone to {Wording.Some(without)}.");
        return [.. buses.Names.Zip(zones).Where(one => one.Second != "")
            .Select(one => Cell(one.First, "zone", one.Second, cause) with { IsFromPattern = true })];
    }

    // Without backtracking, no pattern can take long.
    private static Regex Compile(Node pattern)
    {
        try
        {
            return new Regex(pattern.Text, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw pattern.Error($"This is no usable regular expression. Write one like '^[A-Z]{{2}}'. ({Wording.OneLine(error.Message)})");
        }
    }

    // A bus's own name wins over a pattern, and that over the rest. So the order in the file never matters.
    private static Dictionary<string, (string Zone, Node Item)> Assign(Node zones, RowSelector buses)
    {
        Dictionary<string, (string Zone, Node Item)> assigned = [];
        var items = ((TableNode)zones).Entries.SelectMany(zone => zone.Value.Items.Select(item => (Zone: zone.Key.Trim(), Item: item)));
        foreach (var (zone, item) in items.OrderBy(one => buses.Rank(one.Item)))
        {
            if (zone == "")
                throw item.Error("The zone has no name. Give it one.");
            foreach (var bus in buses.Select(item).Where(bus => !assigned.TryAdd(bus, (zone, item))))
            {
                if (assigned[bus] is var earlier && earlier.Zone != zone && buses.Rank(earlier.Item) == buses.Rank(item))
                {
                    throw item.Error(
                        $"Bus {Wording.Quote(bus)} is in both {Wording.Quote(earlier.Zone)} and {Wording.Quote(zone)}. "
                        + "Narrow a pattern, or list its name under one zone only.");
                }
            }
        }

        return assigned;
    }
}
