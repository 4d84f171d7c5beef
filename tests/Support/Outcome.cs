using System.Collections.Concurrent;
using System.Globalization;
using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests;

/// <summary>A whole run kept in memory, to be read by names.</summary>
internal sealed class Outcome : IResultSink
{
    private readonly ZoneMap zones;

    public Outcome(StudyCase study, int threads)
    {
        Network = study.Network;
        var simulation = new Simulation(study);
        zones = simulation.Zones;
        Result = simulation.Run(this, new RunOptions { Threads = threads });
    }

    public Network Network { get; }

    public CaseResult Result { get; }

    public Accounts Accounts => Result.Accounts;

    public List<SnapshotResult> Snapshots { get; } = [];

    /// <summary>By snapshot and binding line, the PTDFs of that snapshot.</summary>
    public ConcurrentDictionary<(int Snapshot, LineLimit Limit), double[]> Sensitivities { get; } = [];

    public double Price(string bus, int t = 0) => Snapshots[t].BusPrice[Array.FindIndex(Network.Buses, b => b.Name == bus)];

    public double NetPosition(string zone, int t = 0) => Snapshots[t].NetPositionMw[Array.IndexOf(zones.Names, zone)];

    public double DayAhead(string generator, int t = 0) =>
        Snapshots[t].DayAheadMw[Array.FindIndex(Network.Generators, g => g.Name == generator)];

    public double Final(string generator, int t = 0) => Snapshots[t].FinalMw[Array.FindIndex(Network.Generators, g => g.Name == generator)];

    public double Offer(string farm, int t = 0) => Snapshots[t].OfferMw[Array.FindIndex(Result.Holders, f => f.Name == farm)];

    public double Line(string line, int t = 0) => Snapshots[t].LineMw[Array.FindIndex(Network.Lines, l => l.Name == line)];

    public double Link(string link, int t = 0) => Snapshots[t].LinkMw[Array.FindIndex(Network.Links, l => l.Name == link)];

    public BindingLimit Limit(string element, int t = 0) => Snapshots[t].Limits.Single(limit => limit.Element == element);

    public SiteResult Farm(string name) => Result.Holders.Single(farm => farm.Name == name);

    public SiteResult Zone(string name) => Result.Zones.Single(zone => zone.Name == name);

    public double[] Payments(string farm) => Result.Settlement.PaymentPerHour[Array.FindIndex(Result.Holders, f => f.Name == farm)];

    public double[] Stored(int unit = 0) => [.. Snapshots.Select(result => result.StoredMwh[unit])];

    public double[] Discharged(int unit = 0) => [.. Snapshots.Select(result => result.StorageMw[unit])];

    public double[] Offers(string farm) => [.. Snapshots.Select(result => Offer(farm, result.Snapshot))];

    public double[] Prices(string bus) => [.. Snapshots.Select(result => Price(bus, result.Snapshot))];

    /// <summary>Every series value under a name that does not depend on any row order.</summary>
    public SortedDictionary<string, double> ByName()
    {
        var all = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var result in Snapshots)
        {
            void Add(string what, IEnumerable<string> names, IEnumerable<double> values)
            {
                foreach (var (name, value) in names.Zip(values))
                    all.Add($"{Network.Snapshots[result.Snapshot].Label} {what} {name}", value);
            }

            Add("price", Network.Buses.Select(b => b.Name), result.BusPrice);
            Add("position", zones.Names, result.NetPositionMw);
            Add("day-ahead", Network.Generators.Select(g => g.Name), result.DayAheadMw);
            Add("final", Network.Generators.Select(g => g.Name), result.FinalMw);
            Add("discharge", Network.Storage.Select(s => s.Name), result.StorageMw);
            Add("stored", Network.Storage.Select(s => s.Name), result.StoredMwh);
            Add("value", Network.Storage.Select(s => s.Name), result.EnergyValue);
            Add("final discharge", Network.Storage.Select(s => s.Name), result.FinalStorageMw);
            Add("final stored", Network.Storage.Select(s => s.Name), result.FinalStoredMwh);
            Add("status", Network.Generators.Select(g => g.Name), result.Status);
            Add("final status", Network.Generators.Select(g => g.Name), result.FinalStatus);
            Add("limit price", Network.Limits.Select(l => l.Name), result.LimitPrice);
            Add("intraday price", Network.Buses.Select(b => b.Name), result.Intraday?.BusPrice ?? []);
            Add("intraday", Network.Generators.Select(g => g.Name), result.Intraday?.DayAheadMw ?? []);
            Add("intraday stored", Network.Storage.Select(s => s.Name), result.Intraday?.StoredMwh ?? []);
            Add("nominated", Network.Links.Select(l => l.Name), result.NominatedMw);
            Add("link", Network.Links.Select(l => l.Name), result.LinkMw);
            Add("line", Network.Lines.Select(l => l.Name), result.LineMw);
            Add("limit", result.Limits.Select(l => $"{l.Element} {l.Outage} {l.Direction.ToString(CultureInfo.InvariantCulture)}"),
                result.Limits.Select(l => l.ShadowPrice));
        }

        return all;
    }

    public IResultBlock BeginBlock() => new Block(this);

    private sealed class Block(Outcome owner) : IResultBlock
    {
        private readonly List<SnapshotResult> copies = [];

        public void Add(SnapshotResult result)
        {
            var copy = Copy(result);
            copy.Intraday = result.Intraday is { } intraday ? Copy(intraday) : null;
            copies.Add(copy);
            foreach (var line in result.Limits.Where(limit => limit.Kind == LimitKind.Line))
            {
                var limit = new LineLimit(line.Index, line.OutageIndex);
                owner.Sensitivities[(result.Snapshot, limit)] = [.. result.Domain.Sensitivities(limit)];
            }
        }

        public void Commit() => owner.Snapshots.AddRange(copies);

        private SnapshotResult Copy(SnapshotResult result)
        {
            var copy = new SnapshotResult(owner.Network, result.ZonePrice.Length, result.OfferMw.Length) { Snapshot = result.Snapshot };
            foreach (var property in typeof(SnapshotResult).GetProperties().Where(p => p.PropertyType == typeof(double[])))
                ((double[])property.GetValue(result)!).CopyTo((double[])property.GetValue(copy)!, 0);
            copy.Limits.AddRange(result.Limits);
            copy.MarginalOrders.AddRange(result.MarginalOrders);
            copy.Imbalances.AddRange(result.Imbalances);
            return copy;
        }
    }
}

internal static class StudyCaseExtensions
{
    public static Outcome Run(this StudyCase study, int threads = 1) => new(study, threads);

    public static StudyCase InWindows(this StudyCase study, int window, int lookahead) =>
        study with { Market = study.Market with { Window = window, Lookahead = lookahead } };

    public static StudyCase With(this StudyCase study, params Contract[] contracts) => study with { Contracts = contracts };

    public static StudyCase With(this StudyCase study, BehaviourKind behaviour) =>
        study with { Bidding = study.Bidding with { Behaviour = behaviour } };
}
