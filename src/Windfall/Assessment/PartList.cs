using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Studies;

namespace Windfall.Assessment;

internal enum PartKind { Bus, Line, Link, Generator, StorageUnit, Store }

/// <summary>Components of a network, by name. A bus stands for all that is joined to it, but for its loads.</summary>
internal sealed class PartList(HashSet<(PartKind Kind, string Name)> items)
{
    public IReadOnlySet<(PartKind Kind, string Name)> Items => items;

    public static IEnumerable<string> NamesIn(Network network, PartKind kind) => kind switch
    {
        PartKind.Bus => network.Buses.Select(bus => bus.Name),
        PartKind.Line => network.Lines.Select(line => line.Name),
        _ => network.Links.Select(link => (Kind: PartKind.Link, link.Name))
            .Concat(network.Generators.Select(Of)).Concat(network.Storage.Select(Of))
            .Where(part => part.Kind == kind).Select(part => part.Name).Distinct(),
    };

    /// <summary>A converter goes by the name of its link.</summary>
    public static (PartKind Kind, string Name) Of(Generator unit) =>
        unit.Conversion is { Link: var link } ? (PartKind.Link, link) : (PartKind.Generator, unit.Name);

    public static (PartKind Kind, string Name) Of(StorageUnit unit) => (unit.IsStore ? PartKind.Store : PartKind.StorageUnit, unit.Name);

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
        bool Stays((PartKind, string) part, params int[] buses) =>
            !items.Contains(part) && !buses.Any(bus => items.Contains((PartKind.Bus, network.Buses[bus].Name)));
        var rest = network with
        {
            Lines = Array.FindAll(network.Lines, line => Stays((PartKind.Line, line.Name), line.Bus0, line.Bus1)),
            Links = Array.FindAll(network.Links, link => Stays((PartKind.Link, link.Name), link.Bus0, link.Bus1)),
            Generators = Array.FindAll(network.Generators, unit => Stays(Of(unit), [unit.Bus, .. unit.Ports.Select(port => port.Bus)])),
            Storage = Array.FindAll(network.Storage, unit => Stays(Of(unit), unit.Bus)),
        };

        // A limit goes with the last unit that counts in it, as a generator's least yearly output must.
        static bool Counts(Network grid, int limit) => grid.GeneratorsIn(limit).Any() || grid.StoresIn(limit).Any();
        StudyLimit Left(StudyLimit limit, int l) =>
            Counts(network, l) && !Counts(rest, l)
                ? limit with { Least = Math.Min(limit.Least, 0), Most = Math.Max(limit.Most, 0) }
                : limit;
        return rest with { Limits = [.. network.Limits.Select(Left)] };
    }

    /// <summary>The case without these. A contract covers the farms that are left, and lapses with the last.</summary>
    public StudyCase TakeFrom(StudyCase study)
    {
        var network = TakeFrom(study.Network);
        string[] farms = [.. network.FindFarms().Select(g => network.Generators[g].Name)];
        var units = Array.ConvertAll(network.Generators, unit => unit.Name);
        Contract[] contracts =
        [
            .. study.Contracts.Select(contract => contract with { Farms = contract.Farms?.Intersect(units).ToArray() })
                .Where(contract => (contract.Farms ?? farms).Length > 0),
        ];
        return study with { Network = network, Contracts = contracts };
    }
}
