using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>Says what each column of a domain stands for: a zone, a link's end, a fixed position, or nothing.</summary>
internal sealed class ColumnMatch
{
    private readonly DomainFiles files;
    private readonly Network network;
    private readonly ZoneMap zones;
    private readonly Dictionary<int, string> uses = [];
    private readonly int[] columnOfZone;

    /// <param name="section">The study's <c>[domain]</c>.</param>
    public ColumnMatch(DomainFiles files, Node section, Network network, ZoneMap zones, InputLog log)
    {
        (this.files, this.network, this.zones) = (files, network, zones);
        columnOfZone = [.. Enumerable.Repeat(-1, zones.MarketCount)];
        foreach (var name in section["ignore"].Items)
            Take(name.Text, name, "left out");
        Fixed = [.. Entries(section["fixed"]).Select(entry => (Column: Take(entry.Key, entry.Value, "fixed"), entry.Value))
            .Where(entry => entry.Column >= 0)];
        foreach (var (name, zone) in Entries(section["zones"]))
        {
            var at = Find(zone.Text, zones.Names) ?? throw zone.Error(
                $"There is no zone {Wording.Quote(zone.Text)} in this design.{Nearest.Hint(zone.Text, zones.Names)}");
            Give(at, Take(name, zone, $"zone {Wording.Quote(zone.Text)}"), zone.Place);
        }

        var given = Entries(section["links"]);
        foreach (var (name, ends) in given)
            AddLink(name, ends);
        foreach (var (column, (name, place)) in files.Columns.Index().Where(column => !uses.ContainsKey(column.Index)))
            Guess(column, name, place);
        if (Array.TrueForAll(columnOfZone, column => column < 0))
            throw section["file"].Error("No zone of the network has a column in the domain. Say which is which in domain.zones.");
        foreach (var link in network.Links.Where(link => Links.ContainsKey(link.Name)))
            Check(link, given.GetValueOrDefault(link.Name)?.Place ?? section["file"].Place, log);
    }

    public int[] ColumnOfBus => [.. network.Buses.Select((_, bus) => columnOfZone[zones.Of(bus)])];

    public Dictionary<string, (int Bus0, int Bus1)> Links { get; } = [];

    /// <summary>Each with the number or the series that the study gives it.</summary>
    public (int Column, Node Position)[] Fixed { get; }

    /// <summary>The position of a name, or else of the only one that differs just in case and punctuation.</summary>
    public static int? Find(string name, IList<string> names) =>
        names.IndexOf(name) is >= 0 and var exact ? exact
        : names.Index().Where(other => Table.Fold(other.Item) == Table.Fold(name)).ToArray() is [var only] ? only.Index
        : null;

    private static OrderedDictionary<string, Node> Entries(Node table) => ((TableNode)table).Entries;

    /// <summary>−1 for a column with no values, which is as good as none.</summary>
    private int Take(string name, Node key, string use)
    {
        if (Find(name, files.Columns.Keys) is not { } column)
        {
            return Find(name, [.. files.EmptyColumns]) is not null ? -1 : throw key.Error(
                $"The domain has no column {Wording.Quote(name)}.{Nearest.Hint(name, files.Columns.Keys)} "
                + $"It has {Wording.Some(files.Columns.Keys, 30)}.");
        }

        return uses.TryAdd(column, use)
            ? column
            : throw key.Error($"The column {Wording.Quote(name)} is already {uses[column]}. Give it one use in [domain].");
    }

    private void Give(int zone, int column, Place place)
    {
        if (columnOfZone[zone] >= 0 && column >= 0)
        {
            string[] both = [files.Columns.GetAt(columnOfZone[zone]).Key, files.Columns.GetAt(column).Key];
            throw new InputException(place, $"Zone {Wording.Quote(zones.Names[zone])} has two columns, {Wording.Some(both)}. Keep one.");
        }

        columnOfZone[zone] = Math.Max(columnOfZone[zone], column);
    }

    private void AddLink(string name, Node ends)
    {
        if (!Array.Exists(network.Links, link => link.Name == name))
            throw ends.Error($"There is no link {Wording.Quote(name)}.{Nearest.Hint(name, network.Links.Select(link => link.Name))}");
        if (ends.Items.Count != 2)
            throw ends.Error("A link needs two columns, those of bus0 and bus1. Write \"\" for an end that has none.");
        int End(int at) =>
            ends.Items[at].Text.Trim() is { Length: > 0 } column ? Take(column, ends, $"an end of {Wording.Quote(name)}") : -1;
        Links[name] = (End(0), End(1));
    }

    // Our own domains head the ends "LINK bus0" and "LINK bus1".
    private void Guess(int column, string name, Place place)
    {
        var link =
            name is [.. var start, ' ', 'b', 'u', 's', '0' or '1'] && Array.Exists(network.Links, one => one.Name == start) ? start : "";
        (int Bus0, int Bus1) ends = Links.GetValueOrDefault(link, (-1, -1));
        if (link != "" && (name[^1] == '0' ? ends.Bus0 : ends.Bus1) < 0)
        {
            Links[link] = name[^1] == '0' ? ends with { Bus0 = column } : ends with { Bus1 = column };
            return;
        }

        if (Find(name, zones.Names) is { } zone)
        {
            Give(zone, column, place);
            return;
        }

        string[] spare = [.. zones.Names.Where((one, z) => columnOfZone[z] < 0 && Find(one, files.Columns.Keys) is null)];
        string[] others =
            [.. files.Columns.Keys.Where((one, at) => at > column && !uses.ContainsKey(at) && Find(one, zones.Names) is null)];
        throw new InputException(
            place,
            $"The column {Wording.Quote(name)} fits no zone and no link's end"
            + (others is [] ? "." : $", nor {(others.Length == 1 ? "does" : "do")} {Wording.Some(others, 12)}.")
            + " Name it in domain.zones or domain.links, give its position in domain.fixed, or leave it out with domain.ignore."
            + (spare is [] ? "" : $" Zones with no column: {Wording.Some(spare, 12)}."));
    }

    private void Check(Link link, Place place, InputLog log)
    {
        var (ends, name) = (Links[link.Name], Wording.Quote(link.Name));
        foreach (var (column, bus, side) in new[] { (ends.Bus0, link.Bus0, "bus0"), (ends.Bus1, link.Bus1, "bus1") })
        {
            if (column >= 0 && columnOfZone[zones.Of(bus)] < 0)
            {
                throw new InputException(
                    place,
                    $"The {side} of {name} is {Wording.Quote(network.Buses[bus].Name)}, whose zone has no column and so lies outside the "
                    + "region. Write \"\" for that end, and list the columns in the order bus0, bus1.");
            }
        }

        if (zones.Of(link.Bus0) == zones.Of(link.Bus1) && (ends.Bus0 < 0) != (ends.Bus1 < 0))
            log.Warn(place, $"{name} lies inside one zone, where the market does not see it. Its column has no effect.");
    }
}
