using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Studies;

namespace Windfall.Assessment;

internal enum PartKind { Bus, Line, Link, Generator, StorageUnit }

/// <summary>Components of a network, by name. A bus stands for all that is joined to it, but for its loads.</summary>
internal sealed class PartList(HashSet<(PartKind Kind, string Name)> items)
{
    public IReadOnlySet<(PartKind Kind, string Name)> Items => items;

    public static IEnumerable<string> NamesIn(Network network, PartKind kind) => kind switch
    {
        PartKind.Bus => network.Buses.Select(bus => bus.Name),
        PartKind.Line => network.Lines.Select(line => line.Name),
        PartKind.Link => network.Links.Select(link => link.Name),
        PartKind.Generator => network.Generators.Select(unit => unit.Name),
        _ => network.Storage.Select(unit => unit.Name),
    };

    /// <summary>The components of a network that go with these: those named, and those at the buses named.</summary>
    public IEnumerable<(PartKind Kind, string Name)> In(Network network)
    {
        var rest = TakeFrom(network);
        return Enum.GetValues<PartKind>()
            .SelectMany(kind => NamesIn(network, kind).Except(NamesIn(rest, kind)), (kind, name) => (kind, name));
    }

    /// <summary>The network without these. Buses stay, bare, so that every grid has the same zones, countries and load.</summary>
    public Network TakeFrom(Network network)
    {
        bool Stays(PartKind kind, string name, params int[] buses) =>
            !items.Contains((kind, name)) && !buses.Any(bus => items.Contains((PartKind.Bus, network.Buses[bus].Name)));
        return network with
        {
            Lines = Array.FindAll(network.Lines, line => Stays(PartKind.Line, line.Name, line.Bus0, line.Bus1)),
            Links = Array.FindAll(network.Links, link => Stays(PartKind.Link, link.Name, link.Bus0, link.Bus1)),
            Generators = Array.FindAll(network.Generators, unit => Stays(PartKind.Generator, unit.Name, unit.Bus)),
            Storage = Array.FindAll(network.Storage, unit => Stays(PartKind.StorageUnit, unit.Name, unit.Bus)),
        };
    }

    /// <summary>The case without these. A contract covers the farms that are left, and lapses with the last.</summary>
    public StudyCase TakeFrom(StudyCase study)
    {
        var network = TakeFrom(study.Network);
        string[] farms = [.. network.FindFarms().Select(g => network.Generators[g].Name)];
        Contract[] contracts =
        [
            .. study.Contracts.Select(contract => contract with { Farms = contract.Farms?.Intersect(farms).ToArray() })
                .Where(contract => (contract.Farms ?? farms).Length > 0),
        ];
        return study with { Network = network, Contracts = contracts };
    }
}
