using System.Text.Json;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Later;

namespace Windfall.Reports.Data;

/// <summary>
/// The page's series of converters, committed units, other carriers, limits over the study, intraday prices and explicit links.
/// </summary>
internal sealed class Tracks
{
    // Beyond this many, units and buses are taken together by carrier.
    private const int MostApart = 24;

    // Of the zones with two prices, and of the explicit links. So many still leave room for every hour of a year.
    private const int MostLater = 10;

    public Tracks(MarketModel model)
    {
        var network = model.Network;
        var units = network.Generators.Index().ToArray();
        string NameOf(Generator unit) => unit.Conversion?.Link ?? unit.Name;
        double Flow(Generator unit, SnapshotResult result) => unit.Conversion!.FlowPerMw[result.Snapshot];
        var converters = Grouped(units.Where(g => g.Item.Conversion is not null), g => NameOf(g.Item), g => g.Item.Carrier);
        var committed = Grouped(units.Where(g => g.Item.Commitment is not null), g => NameOf(g.Item), g => g.Item.Carrier);
        var others = network.Buses.Index().Where(bus => !bus.Item.IsElectric && !model.Zones.IsIdle(bus.Index));
        All =
        [
            .. converters.Select(own =>
                new Track("flow", own.Key, own.Count(), r => own.Sum(g => r.DayAheadMw[g.Index] * Flow(g.Item, r)))),
            .. converters.Select(own => new Track("power", own.Key, own.Count(), r => own.Sum(g => Power(network, g.Item, r, g.Index)))),
            .. committed.Select(own => new Track("online", own.Key, own.Count(), r => own.Sum(g => r.Status[g.Index] * Reach(g.Item, r)))),
            .. committed.Select(own => new Track("output", own.Key, own.Count(), r => own.Sum(g => Math.Abs(r.DayAheadMw[g.Index])))),
            .. Grouped(others, bus => bus.Item.Name, bus => bus.Item.Carrier)
                .Select(own => new Track("price", own.Key, own.Count(), r => own.Average(bus => r.BusPrice[bus.Index]))),
            .. network.Limits.Take(MostApart).Select((limit, l) => new Track("limit", limit.Name, 1, r => r.LimitPrice[l])),
            .. Later(model),
        ];
    }

    public Track[] All { get; }

    /// <param name="means">Of each track, over every snapshot.</param>
    public void Write(Utf8JsonWriter json, IEnumerable<double> means) => json.Objects("tracks", All.Zip(means), track =>
        [("kind", track.First.Kind), ("name", track.First.Name), ("members", track.First.Members), ("mean", track.Second)]);

    private static IEnumerable<Track> Later(MarketModel model)
    {
        var farmMw = model.Farms.Where(farm => farm.IsOffshore).ToLookup(farm => farm.Zone, farm => farm.CapacityMw);
        var zones = Enumerable.Range(0, model.Later.ClearsIntraday ? model.Zones.Count : 0)
            .OrderByDescending(zone => farmMw[zone].Sum()).ThenBy(zone => model.Zones.Names[zone], StringComparer.Ordinal);
        foreach (var zone in zones.Take(MostLater))
        {
            yield return new Track("day-ahead", model.Zones.Names[zone], 1, r => r.ZonePrice[zone]);
            yield return new Track("intraday", model.Zones.Names[zone], 1, r => r.Intraday!.ZonePrice[zone]);
        }

        var links = model.Network.Links;
        foreach (var k in model.Later.ExplicitLinks.OrderByDescending(k => links[k].CapacityMw).Take(MostLater))
        {
            yield return new Track("nominated", links[k].Name, 1, r => r.DayAheadLinkMw[k]);
            yield return new Track("adverse", links[k].Name, 1,
                r => Math.Sign(r.DayAheadLinkMw[k]) * LaterTally.AdverseMw(model.Network, k, r));
        }
    }

    private static IGrouping<string, T>[] Grouped<T>(IEnumerable<T> items, Func<T, string> name, Func<T, string> carrier) =>
        items.GroupBy(name).ToArray() is { Length: <= MostApart } apart
            ? apart
            : [.. items.GroupBy(item => carrier(item) is "" ? "no carrier given" : carrier(item))];

    /// <summary>What a converter injects at electric buses.</summary>
    private static double Power(Network network, Generator unit, SnapshotResult result, int order) => result.DayAheadMw[order]
        * ((network.Buses[unit.Bus].IsElectric ? 1 : 0)
            + unit.Ports.Sum(port => network.Buses[port.Bus].IsElectric ? port.PerMw[result.Snapshot] : 0));

    /// <summary>The most that a unit can make or take while it is wholly online.</summary>
    private static double Reach(Generator unit, SnapshotResult result) =>
        unit.CapacityMw * Math.Max(unit.MaxPu[result.Snapshot], -unit.MinPu[result.Snapshot]);
}

/// <param name="Members">How many units or buses it stands for.</param>
internal sealed record Track(string Kind, string Name, int Members, Func<SnapshotResult, double> Value);
