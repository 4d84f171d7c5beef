using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests;

/// <summary>Builds a small network by names. A bus that is first met in a component is onshore, in a zone of its own name.</summary>
internal sealed class Sketch(params double[] hours)
{
    private readonly List<Bus> buses = [];
    private readonly List<Line> lines = [];
    private readonly List<Link> links = [];
    private readonly List<Generator> generators = [];
    private readonly List<Load> loads = [];
    private readonly List<StorageUnit> storage = [];
    private readonly List<StudyLimit> limits = [];

    public Network Network => new(Snapshots, [.. buses])
    {
        Lines = [.. lines],
        Links = [.. links],
        Generators = [.. generators],
        Loads = [.. loads],
        Storage = [.. storage],
        Limits = [.. limits],
    };

    /// <summary>When each snapshot starts; by default they follow on from New Year 2030.</summary>
    public DateTime[]? Starts { get; init; }

    private Snapshot[] Snapshots =>
    [
        .. hours.DefaultIfEmpty(1)
            .Select((h, t) => new Snapshot($"t{t}", h, Starts?[t] ?? new DateTime(2030, 1, 1).AddHours(hours[..t].Sum()))),
    ];

    public Sketch Bus(string name, string zone) => Add(buses, new Bus(name, zone));

    public Sketch Hub(string name, string home, string? zone = "OBZ") =>
        Add(buses, new Bus(name, home) { Offshore = true, OffshoreZone = zone });

    public Sketch Line(string from, string to, Series rating, double susceptance = 1000, double shift = 0) =>
        Add(lines, new Line(NameFor($"{from}-{to}"), At(from), At(to), susceptance, rating) { ShiftRadians = shift });

    public Sketch Link(string from, string to, double capacity, double minPu = -1, double cost = 0, double efficiency = 1) =>
        Add(links,
            new Link(NameFor($"{from}-{to}"), At(from), At(to), capacity) { MinPu = minPu, MarginalCost = cost, Efficiency = efficiency });

    public Sketch Plant(string name, string bus, double capacity, Series cost, double minPu = 0, double ramp = double.PositiveInfinity) =>
        Add(generators, new Generator(name, At(bus), capacity) { MarginalCost = cost, MinPu = minPu, RampUpPu = ramp, RampDownPu = ramp });

    public Sketch Wind(string name, string bus, double capacity, params double[] availability) =>
        Add(generators, new Generator(name, At(bus), capacity) { MaxPu = availability });

    public Sketch Owner(string owner, params string[] names)
    {
        foreach (var at in names.Select(name => generators.FindIndex(g => g.Name == name)))
            generators[at] = generators[at] with { Owner = owner };
        return this;
    }

    public Sketch Electrolyser(string name, string bus, double capacity, double willingnessToPay) =>
        Add(generators, Generator.Electrolyser(name, At(bus), capacity, willingnessToPay));

    public Sketch Store(string bus, double mw, double mwh, Func<StorageUnit, StorageUnit>? change = null) =>
        Add(storage, (change ?? (unit => unit))(new StorageUnit($"store-{storage.Count}", At(bus), mw, mwh)));

    /// <summary>Starts from a network's components.</summary>
    public Sketch With(Network network)
    {
        buses.AddRange(network.Buses);
        lines.AddRange(network.Lines);
        links.AddRange(network.Links);
        generators.AddRange(network.Generators);
        loads.AddRange(network.Loads);
        storage.AddRange(network.Storage);
        return this;
    }

    /// <summary>A bus of another carrier.</summary>
    public Sketch Carrier(string name, string country = "(none)") =>
        Add(buses, new Bus(name, country) { IsElectric = false, Carrier = name });

    /// <summary>An order at a bus that injects so much at others for each of its MW. With a negative capacity it consumes.</summary>
    public Sketch Converter(string name, string bus, double capacity, double cost, params (string Bus, Series PerMw)[] ports) =>
        Add(generators, new Generator(name, At(bus), Math.Abs(capacity))
        {
            MinPu = capacity < 0 ? -1 : 0,
            MaxPu = capacity < 0 ? 0 : 1,
            MarginalCost = cost,
            Conversion = new(name, 1, Array.ConvertAll(ports, port => new Port(At(port.Bus), port.PerMw))),
        });

    /// <summary>One of PyPSA's stores, whose bus can pass on so many MW.</summary>
    public Sketch Tank(string bus, double mw, double mwh, Func<StorageUnit, StorageUnit>? change = null) =>
        Store(bus, mw, mwh, unit => (change ?? (same => same))(unit with { IsStore = true, Headroom = 2 }));

    public Sketch Change(string generator, Func<Generator, Generator> change)
    {
        var at = generators.FindIndex(g => g.Name == generator);
        generators[at] = change(generators[at]);
        return this;
    }

    /// <summary>A limit over the study on some generators, and on the stores named <c>store-0</c> and so on.</summary>
    public Sketch Limit(string name, double least, double most, params (string Unit, double PerMwh)[] uses)
    {
        foreach (var (unit, perMwh) in uses)
        {
            LimitUse use = new(limits.Count, perMwh);
            if (storage.FindIndex(s => s.Name == unit) is >= 0 and var at)
                storage[at] = storage[at] with { Uses = [.. storage[at].Uses, use] };
            else
                Change(unit, g => g with { Uses = [.. g.Uses, use] });
        }

        return Add(limits, new StudyLimit(name, least, most));
    }

    public Sketch Load(string bus, Series demand, double? value = null) =>
        Add(loads, new Load($"load-{loads.Count}", At(bus), demand) { ValueOfLostLoad = value });

    public StudyCase Case(Design design = Design.Nodal, Coupling coupling = Coupling.Ahc) =>
        new("test", Network) { Market = new MarketSettings { Design = design, Coupling = coupling } };

    public Outcome Run(Design design = Design.Nodal, Coupling coupling = Coupling.Ahc) => Case(design, coupling).Run();

    private string NameFor(string name) => lines.Any(l => l.Name == name) || links.Any(l => l.Name == name) ? NameFor(name + "'") : name;

    private int At(string bus)
    {
        if (!buses.Any(b => b.Name == bus))
            Bus(bus, bus);
        return buses.FindIndex(b => b.Name == bus);
    }

    private Sketch Add<T>(List<T> list, T item)
    {
        list.Add(item);
        return this;
    }
}
