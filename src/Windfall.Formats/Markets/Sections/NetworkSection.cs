using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Formats.Series.Wind;
using Windfall.Grid;
using Windfall.Studies;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>The keys that say what a case's network is. Cases that agree on them get the very same <see cref="Network"/>.</summary>
/// <param name="given">The network of a study that is built in code.</param>
internal sealed class NetworkSection(string studyPath, InputLog log, MemoryTables? given)
{
    private static readonly TableType Snapshots = new(
        new("first", NumberType.WholeFrom(0), 0, "The first snapshot to run, counted from 0."),
        new("count", NumberType.WholeFrom(1), null, "How many to run; all the rest if left out."),
        SeriesKeys.SnapshotZone,
        SeriesKeys.SnapshotStep,
        WindKeys.Years);

    private readonly Dictionary<string, NetworkReader> readers = [];
    private readonly Dictionary<string, Network> networks = [];
    private readonly Dictionary<Network, NetworkOrigin> origins = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Network, (NetworkData Data, Range Run)> timing = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Network, Dictionary<string, Observation[]>> observed = new(ReferenceEqualityComparer.Instance);
    private readonly SeriesSection series = new(studyPath, log);
    private readonly OffshoreSection offshore = new(log);
    private readonly AddSection add = new(log);

    public static Key[] Keys { get; } =
    [
        new("network", KeyType.Text, null, "The path of a folder, netCDF file or workbook, from the study file.") { Required = true },
        new("ignore", new ListType(KeyType.Text), null, "What to leave out of the network knowingly."),
        BusSection.Key,
        OffshoreSection.Key,
        AddSection.Key,
        SetSection.Set,
        SetSection.Scale,
        NetPositionSection.Key,
        new("snapshots", Snapshots, null, "The part of the network's time span to run."),
        ObservedSection.Key,
    ];

    public Network Read(Node study)
    {
        var network = FindOrBuild(study);
        OffshoreWarnings.CheckZones(network, study, log);
        NetPositionSection.CheckZones(network, study, log);
        return network;
    }

    /// <param name="network">One that <see cref="Read"/> gave.</param>
    public NetworkOrigin OriginOf(Network network) => origins[network];

    /// <param name="network">One that <see cref="Read"/> gave.</param>
    public Observation[] ReadObserved(Node study, Network network)
    {
        if (study.Find(ObservedSection.Key.Name) is not { Items: [_, ..] } blocks)
            return [];
        var (data, run) = timing[network];
        var known = observed.GetValueOrDefault(network) ?? (observed[network] = []);
        var all = known.GetValueOrDefault(blocks.ToToml()) ?? (known[blocks.ToToml()] = ObservedSection.Read(
            blocks, network, (block, isZone) => series.Open(ObservedSection.Key.Name, block, isZone, data, study, run), log));
        return ObservedSection.InCase(all, network, study, log);
    }

    /// <summary>Opens a series that stands in another section, over the snapshots of a network that <see cref="Read"/> gave.</summary>
    public SnapshotSeries OpenSeries(string section, Node block, Node study, Network network) =>
        series.Open(section, block, null, timing[network].Data, study, timing[network].Run);

    private Network FindOrBuild(Node study)
    {
        var inMemory = given?.Name == study["network"].Text ? given : null;
        var path = inMemory?.Origin ?? Locate(study["network"]);
        var fullPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (!readers.TryGetValue(fullPath, out var reader))
            readers[fullPath] = reader = new NetworkReader(inMemory ?? NetworkSource.Open(path, study["network"].Place, log), log);
        var data = reader.Read(new Ignored(study["ignore"].Items.Select(name => (name.Text, name.Place)), reader.TableNames));
        data = add.Extend(data, study);
        var (first, count) = Span(study["snapshots"], series.CountSnapshots(data, study));
        var set = new SetSection(study);
        var co2Price = study["market"]["co2_price"];

        var identity = string.Join(
            '\n',
            [
                fullPath, data.Ignored.Identity, $"{first}+{count}", co2Price.ToToml(), study[ElectrolyserSection.Key.Name].ToToml(),
                study[StorageSection.Key.Name].ToToml(),
                SeriesSection.Identity(study), study.Find(BusSection.Key.Name)?.ToToml() ?? "",
                study.Find(OffshoreSection.Key.Name)?.ToToml() ?? "",
                study.Find(NetPositionSection.Key.Name)?.ToToml() ?? "",
                AddSection.Identity(study), .. set.Identity,
            ]);
        if (networks.TryGetValue(identity, out var network))
            return network;
        (data, var options) = offshore.Apply(data, new NetworkOptions(first, count, [], co2Price.Number), set, study);
        var builder = new NetworkBuilder(AddSection.Borrow(series.Apply(data, study, options), study), options, log);
        network = StorageSection.AddTo(ElectrolyserSection.AddTo(builder.Build(), study), study);
        network = NetPositionSection.AddTo(network, study, (block, column) =>
            series.Open($"{NetPositionSection.Key.Name}.ZONE.{column.Name}", block, null, data, study, options.Run).Values(0, column));
        OffshoreWarnings.Check(network, builder.Fuelled, study, log);
        if (co2Price.Number != 0 && !builder.UsesCo2Price)
        {
            log.Warn(co2Price.Place,
                "market.co2_price has no effect: no generator has a co2_per_gj and leaves its marginal_cost and co2_price empty.");
        }

        NoteMissingCo2(network, study);
        origins[network] = NetworkOrigin.Of(new(data, options, new(options.Edits, data), new InputLog()), study);
        timing[network] = (data, options.Run);
        return networks[identity] = network;
    }

    // A zero in the results would otherwise pass for a finding.
    private void NoteMissingCo2(Network network, Node study)
    {
        string[] fossil = ["coal", "lignite", "gas", "ccgt", "ocgt", "oil"];
        string[] carriers =
        [
            .. network.Generators.Where(g => g is { Conversion: null, CapacityMw: > 0, Co2TonnesPerMwh.IsZero: true })
                .Where(g => network.Buses[g.Bus].IsElectric && g.Carrier.ToLowerInvariant().Split(' ', '-', '_').Any(fossil.Contains))
                .Select(g => g.Carrier).Distinct().Order(StringComparer.Ordinal),
        ];
        if (carriers.Length > 0)
            log.Guess(study["network"].Place, $"co2_tonnes leaves out generators that state no emissions: {Wording.Some(carriers)}.");
    }

    private string Locate(Node network)
    {
        var written = network.Text.Replace('\\', '/');
        var path = Path.Combine(Path.GetDirectoryName(studyPath) ?? "", written);
        if (Path.Exists(path))
            return path;
        // A shell completes paths from where the user stands.
        if (network is ValueNode { IsLoose: true } && Path.Exists(written))
            return written;
        throw network.Error($"There is no network folder or file {path}. The path is relative to the study file.");
    }

    private static (int First, int Count) Span(Node snapshots, int available)
    {
        var (first, count) = (snapshots["first"], snapshots.Find("count"));
        var rest = available - first.WholeNumber;
        if (rest <= 0)
            throw first.Error($"snapshots.first is {first.Text}, but the network's snapshots run from 0 to {available - 1}.");
        if (count?.WholeNumber > rest)
            throw count.Error($"snapshots.count is {count.Text}, but the network has only {rest} from snapshot {first.Text} on.");
        return (first.WholeNumber, count?.WholeNumber ?? rest);
    }
}
