using Windfall.Formats.Documents;
using Windfall.Formats.Markets.Sections;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Published;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary><c>[domain]</c>: puts a published domain in the place of a network's lines.</summary>
internal sealed class DomainSection(string studyPath, NetworkSection networks, InputLog log)
{
    private static readonly string[] Extensions = [".csv", ".json", ".xlsx", ".parquet", ".zip", ".gz"];

    private static readonly TableType Keys = new(
        new("file", new EitherType(KeyType.Text, new ListType(KeyType.Text)), null,
            "Its path from the study file, or several to join. A folder stands for the tables in it."),
        new("sheet", KeyType.Text, null, "The sheet, in a workbook with several."),
        SeriesKeys.TimeZone,
        new("zones", new MapType(KeyType.Text), null, "By column, its zone, where the names differ."),
        new("links", new MapType(new ListType(new EndType())), null,
            "By link, the columns of `bus0` and `bus1`; `\"\"` for an end that has none."),
        new("fixed", new MapType(new EitherType(NumberType.Any, SeriesKeys.Inline)), null,
            "By column, [its position](published.md#columns): a number, or a table with the `file` of a series.")
        {
            Unit = "MW",
        },
        new("ignore", new ListType(KeyType.Text), null, "The columns to leave out. Their position is 0."),
        new("fill", ChoiceType.Of(GapFill.Previous), null, "What a snapshot with no rows takes, if anything."));

    private readonly Dictionary<string, DomainFiles> files = [];
    private readonly Dictionary<Network, Dictionary<string, Network>> made = new(ReferenceEqualityComparer.Instance);

    public static Key Key { get; } = new("domain", Keys, null, "A [published domain](published.md), for `market.coupling = \"published\"`.")
    {
        Optional = true,
    };

    /// <summary>In the order of their names.</summary>
    public static string[] TablesAt(string folder) => [.. Directory.GetFiles(folder).Where(IsTable).Order(StringComparer.Ordinal)];

    /// <summary>By its name. A spreadsheet keeps a hidden twin of an open file.</summary>
    public static bool IsTable(string path) =>
        Extensions.Contains(Path.GetExtension(path).ToLowerInvariant()) && Path.GetFileName(path) is not ['.' or '~', ..];

    /// <summary>The network on its published domain, or as it is under any other coupling. Cases that agree get the same object.</summary>
    /// <param name="year">The network before its snapshots are repeated for further weather years. All get the same domain.</param>
    public Network Apply(Network network, Network year, Node study)
    {
        var (market, section) = (study[MarketSection.Key.Name], study.Find(Key.Name));
        if (market["coupling"].Choice<Coupling>() != Coupling.Published)
        {
            if (market["coupling"].IsDefault && section?.Find("file") is { } unread && Paths(unread) is [var path, ..])
                log.WarnUnlessRead(new Place(path), "No case clears on this domain. Set market.coupling = \"published\".");
            return network;
        }

        if (market["design"].Choice<Design>() == Design.Nodal && network.Lines.Length > 0)
        {
            log.Warn(market["design"].Place, "Nodal prices are set on the network's own lines, whatever market.coupling says.");
            return network;
        }

        if (section?.Find("file") is null)
            throw market["coupling"].Error(
                "market.coupling = \"published\" needs a domain. Name its file in [domain], as file = \"PATH\".");
        PublishedCase.Check(study, network, log);

        // The guide to storage is made on the market itself, so only cases with the same market may share it.
        var known = made.GetValueOrDefault(network) ?? (made[network] = []);
        var identity = string.Join('\n', section.ToToml(), market.ToToml(), study[FlowBasedSection.Key.Name]["link_share"].ToToml());
        return known.GetValueOrDefault(identity) ?? (known[identity] = Build(network, year, study, section));
    }

    private string[] Paths(Node key) =>
    [
        .. (key is ListNode list ? list.Nodes : [key]).SelectMany(name =>
            Path.Combine(Path.GetDirectoryName(studyPath) ?? "", name.Text.Replace('\\', '/')) is var path && Directory.Exists(path)
                ? TablesAt(path)
                : name is ValueNode { IsLoose: true } && Directory.Exists(name.Text) ? TablesAt(name.Text)
                : [name.ExistingFile(studyPath)]),
    ];

    private Network Build(Network grid, Network year, Node study, Node section)
    {
        var (paths, sheet) = (Paths(section["file"]), section.Find("sheet")?.Text);
        if (paths is [])
            throw section["file"].Error("domain.file names no table. Give a CSV, JSON or xlsx file, or a folder of them.");
        var identity = string.Join('\n', [sheet, .. paths]);
        var read = files.GetValueOrDefault(identity) ?? (files[identity] = new DomainFiles(paths, sheet, log));
        var design = study[MarketSection.Key.Name]["design"].Choice<Design>();
        var match = new ColumnMatch(read, section, grid, new ZoneMap(grid, design), log);
        var zoneKey = study["snapshots"].Find(SeriesKeys.SnapshotZone.Name);
        var clock = SnapshotClock.Of(year.Snapshots, zoneKey, log);
        var rows = new DomainTimes(read.Files, TimeZones.Read(section.Find("time_zone")), section.Find("fill") is not null, log)
            .Match(year.Snapshots, clock, zoneKey);
        int[] ofYear = [.. grid.Snapshots.Select((_, t) => t % year.Snapshots.Length)];

        // A fixed position is a zone with nothing but a load, so that it has a price and a place in the accounts.
        var network = grid with { Lines = [] };
        foreach (var (column, given) in match.Fixed)
        {
            var name = read.Columns.GetAt(column).Key;
            if (Array.Exists(grid.Buses, bus => bus.Name == name || bus.Zone == name || bus.OffshoreZone == name))
                throw given.Error(
                    $"The network has a bus or zone {Wording.Quote(name)}, whose position the market sets. Rename or remove it.");
            var mw = PositionMw(given, name, year, study);
            var load = new Load($"{name} (fixed)", network.Buses.Length, Array.ConvertAll(ofYear, t => 0 - mw[t]));
            network = network with { Buses = [.. network.Buses, new(name, name)], Loads = [.. network.Loads, load] };
        }

        int[] columnOfBus = [.. match.ColumnOfBus, .. match.Fixed.Select(one => one.Column)];
        network = network with { Published = new PublishedDomain(read.Columns.Count, rows, columnOfBus, match.Links).At(ofYear) };
        var layout = new PublishedLayout(network, new ZoneMap(network, design), study[FlowBasedSection.Key.Name]["link_share"].Number);
        PublishedCase.Check(layout, grid, section["file"].Place, log);
        return network;
    }

    /// <summary>A series is read from the column that is headed as the domain's, unless the study names another.</summary>
    private Grid.Series PositionMw(Node given, string name, Network year, Node study)
    {
        if (given is not TableNode block)
            return given.Number;
        block = TableNode.Holding(["column"], new ValueNode(block.Place, name, name)).With(block);
        return networks.OpenSeries($"domain.fixed.{name}", block, study, year)
            .Values(0, ComponentColumn.Varying("A position", "MW", 0, ""));
    }

    /// <summary>A column's name, or no text at all.</summary>
    private sealed record EndType : KeyType
    {
        public override string Description => "a column's name or \"\"";

        public override KeyType Plain => new EitherType(Text, ChoiceType.Of(""));

        public override bool Fits(Node node) => Text.Fits(node);
    }
}
