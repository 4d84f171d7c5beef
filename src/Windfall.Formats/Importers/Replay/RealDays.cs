using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Formats.Markets.Domains;
using Windfall.Formats.Networks;
using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Importers.Replay;

/// <summary>Real prices, net positions and domains, on one list of snapshots: the times that all three have.</summary>
internal sealed class RealDays
{
    private const string Advice = "Name both with --prices and --net-positions.";

    public RealDays(string source, ReplayOptions options, InputLog log)
    {
        var folder = Directory.Exists(source) ? source : Path.GetDirectoryName(source) is { Length: > 0 } parent ? parent : ".";
        var prices = options.Prices ?? Only(folder, "prices", IsPrices);
        var positions = options.NetPositions ?? Only(folder, "net positions", IsPositions);
        bool IsOwn(string path) => !IsPrices(path) && !IsPositions(path)
            && Path.GetFullPath(path) != Path.GetFullPath(prices) && Path.GetFullPath(path) != Path.GetFullPath(positions);
        DomainPaths = Directory.Exists(source) ? Array.FindAll(DomainSection.TablesAt(source), IsOwn) : [source];
        if (DomainPaths is [])
            throw new InputException(new Place(source), "The folder has no domain beside its prices and net positions. Add its file.");
        (Domain, Prices, Positions) = (new DomainFiles(DomainPaths, null, log), new(prices, log), new(positions, log));
        if (Array.Find(Domain.Files, file => file.Labels is null) is { } untimed)
            throw new InputException(untimed.Times[0].Rows.Place, "This is no time. Write it like 2030-01-31 18:00.");

        Zone = FindZone(options.TimeZone);
        var (byPrice, byPosition) = (Prices.Time(Zone), Positions.Time(Zone));
        var times = new DomainTimes(Domain.Files, DomainHasClock ? null : Zone, options.Fills, log) { FillOption = "--fill" };
        var all = SnapshotClock.From(
            byPosition with { Zone = Zone ?? byPosition.Zone }, new TableNode(new Place(positions)), new Place(positions));
        var starts = times.Resolve(all).Rows.Keys;
        var (from, to) = (Math.Max(starts[0], byPrice.Slots[0].Start), Math.Min(starts[^1] + TimeSpan.TicksPerHour, byPrice.Slots[^1].End));
        var (first, end) = (all.Slots.Count(slot => slot.Start < from), all.Slots.Count(slot => slot.Start < to));
        if (first >= end)
            throw new InputException(
                new Place(source), "The prices, the net positions and the domain have no time in common. Check their dates.");
        if (all.Slots.Length - (end - first) is > 0 and var cut)
            log.Warn(new Place(positions),
                $"Of its {all.Slots.Length} times, {cut} lie before or after the prices or the domain, and are left out.");
        Clock = all with { Snapshots = all.Snapshots[first..end], Slots = all.Slots[first..end] };
        Rows = times.Match(Clock.Snapshots, Clock, null);
    }

    public string[] DomainPaths { get; }

    public DomainFiles Domain { get; }

    public ZoneTable Prices { get; }

    public ZoneTable Positions { get; }

    /// <summary>The clock of the files that show none; null if there is no such file, or nothing tells it.</summary>
    public DateTimeZone? Zone { get; }

    public SnapshotClock Clock { get; }

    /// <summary>By snapshot.</summary>
    public DomainRows[] Rows { get; }

    public bool DomainHasClock => DomainTimes.HaveClock(Domain.Files);

    /// <summary>Whether a folder looks meant for this import.</summary>
    public static bool AreIn(string source) =>
        Directory.Exists(source) && Array.Exists(DomainSection.TablesAt(source), path => IsPrices(path) || IsPositions(path));

    private static bool IsPrices(string path) => NameOf(path) is var name && name.Contains("price") && !name.Contains("shadow");

    private static bool IsPositions(string path) => NameOf(path) is var name && (name.Contains("netpos") || name.Contains("position"));

    private static string NameOf(string path) => Table.Fold(Path.GetFileName(path));

    private static string Only(string folder, string what, Func<string, bool> fits) =>
        (Directory.Exists(folder) ? Array.FindAll(DomainSection.TablesAt(folder), path => fits(path)) : []) switch
        {
            [var only] => only,
            var found => throw new InputException(
                new Place(folder), $"The folder has {(found is [] ? "no table" : "several tables")} of {what}. {Advice}"),
        };

    private DateTimeZone? FindZone(string? given)
    {
        if (given is not null)
            return TimeZones.Read(new ValueNode(new Place($"--time-zone {given}"), given, given));
        (string Path, bool HasClock)[] files =
            [(DomainPaths[0], DomainHasClock), (Prices.Path, Prices.HasClock), (Positions.Path, Positions.HasClock)];
        if (files.All(file => file.HasClock))
            return null;

        // A clock change gives a local clock away.
        var shown = new[] { Prices, Positions }.Where(table => !table.HasClock).Select(table => table.Time(null).Zone);
        return !files.Any(file => file.HasClock) ? shown.FirstOrDefault(zone => zone is not null) : throw new InputException(
            new Place(files.First(file => !file.HasClock).Path),
            $"Its times show no clock, and those of {files.First(file => file.HasClock).Path} do. "
                + "Say which they have, as with --time-zone CET.");
    }
}
