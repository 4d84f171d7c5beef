using System.IO.Enumeration;
using Windfall.Assessment;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Assessment.Projects;

/// <summary>Reads each <c>[assessment.project.NAME]</c> of a case, and sees that no two name the same component.</summary>
internal sealed class ProjectTable(Network network, InputLog log)
{
    private const double Million = 1e6;

    // Thirds may be written 0.333.
    private const double ShareRounding = 0.0011;

    // A hundred times the dearest cable so far.
    private const double LikelyMillions = 1e6;

    private static readonly (PartKind Kind, string Key, string Noun, string Meaning)[] Kinds =
    [
        (PartKind.Link, "links", "link", "Its cables and converters. Each such list takes names, or patterns such as `\"Viking*\"`."),
        (PartKind.Line, "lines", "line", "Its lines and transformers."),
        (PartKind.Generator, "generators", "generator", "Its farms, plants and electrolysers."),
        (PartKind.StorageUnit, "storage_units", "storage unit", "Its storage units and batteries."),
        (PartKind.Store, "stores", "store", "Its stores."),
        (PartKind.Bus, "buses", "bus", "Its hubs, each with all that is joined to it but loads."),
    ];

    private readonly Dictionary<(PartKind, string), string> owners = [];

    public static TableType Keys { get; } = new(
    [
        .. Kinds.Select(kind => new Key(kind.Key, new ListType(KeyType.Text), null, kind.Meaning)),
        new("capex", NumberType.NotNegative, null, "The cost of building it, in millions.") { Required = true, Unit = "million" },
        new("opex", NumberType.NotNegative, 0, "The cost of running it.") { Unit = "million a year" },
        new("paid_by", new EitherType(new MapType(NumberType.Share), new ListType(KeyType.Text)), null,
            "The countries that pay: shares such as `{ DE = 0.7, DK = 0.3 }`, or a list for equal ones.") { Required = true },
    ]);

    public static string Noun(PartKind kind) => Array.Find(Kinds, one => one.Kind == kind).Noun;

    public GridProject Read(string name, Node table)
    {
        if (name.Trim() == "" || name.Any(char.IsControl))
            throw table.Error("A project's name is empty or holds a control character. Rename it.");
        HashSet<(PartKind, string)> parts = [];
        foreach (var (kind, key, noun, _) in Kinds)
        {
            foreach (var (item, part) in table[key].Items.SelectMany(item => Select(item, kind), (item, part) => (item, part)))
            {
                if (!owners.TryAdd((kind, part), name) && owners[(kind, part)] != name)
                {
                    throw item.Error($"The {noun} {Wording.Quote(part)} is in both project {Wording.Quote(owners[(kind, part)])} and "
                        + $"project {Wording.Quote(name)}. Keep it in one, or make it a project of its own.");
                }

                parts.Add((kind, part));
            }
        }

        var list = new PartList(parts);
        if (!list.In(network).Any())
        {
            throw table.Error($"Project {Wording.Quote(name)} has no component{(parts.Count > 0 ? " at its buses" : "")}. "
                + $"Name some under {string.Join(", ", Kinds[..^1].Select(kind => kind.Key))} or {Kinds[^1].Key}.");
        }

        if (Math.Max(table["capex"].Number, table["opex"].Number) >= LikelyMillions)
            log.Warn(table.Place, $"Project {Wording.Quote(name)} costs a million millions or more. Its capex and opex are in millions.");
        return new(name, list, Million * table["capex"].Number, Million * table["opex"].Number, Payers(name, table["paid_by"]));
    }

    private string[] Select(Node item, PartKind kind)
    {
        string[] names = [.. PartList.NamesIn(network, kind)];
        if (names.Contains(item.Text))
            return [item.Text];
        var found = Array.FindAll(names, name => FileSystemName.MatchesSimpleExpression(item.Text, name, ignoreCase: false));
        if (found.Length > 0)
        {
            log.Guess(item.Place, $"{Wording.Quote(item.Text)} fits {found.Length} of {names.Length}: {Wording.Some(found)}.");
            return found;
        }

        if ((kind == PartKind.Link ? network.Unbuilt.Links : kind == PartKind.Store ? network.Unbuilt.Stores : []).Contains(item.Text))
            throw item.Error($"The {Noun(kind)} {Wording.Quote(item.Text)} has no capacity. Give it that of the project, as built.");
        var other = Array.Find(Kinds, one => PartList.NamesIn(network, one.Kind).Contains(item.Text));
        throw item.Error($"There is no {Noun(kind)} {Wording.Quote(item.Text)}." + (other.Key is not null
            ? $" It is a {other.Noun}: list it under {other.Key}."
            : $"{Nearest.Hint(item.Text, names)} The network must hold every project, as built."));
    }

    private Dictionary<string, double> Payers(string project, Node given)
    {
        List<(string Country, Node Node, double Share)> payers = given is TableNode table
            ? [.. table.Entries.Select(entry => (entry.Key, entry.Value, entry.Value.Number))]
            : [.. given.Items.Select(item => (item.Text, item, 1.0 / given.Items.Count))];
        string[] countries = [.. network.Buses.Select(bus => bus.Country).Except([AssessmentSettings.NoCountry])];
        Dictionary<string, double> shares = [];
        var sum = payers.Sum(payer => payer.Share);
        foreach (var (country, node, share) in payers)
        {
            if (!countries.Contains(country))
                throw node.Error($"There is no country {Wording.Quote(country)}. The network has {Wording.Some(countries, most: 40)}.");
            if (!shares.TryAdd(country, share / sum))
                throw node.Error($"{Wording.Quote(country)} is listed twice. Remove one.");
        }

        var each = string.Join(", ", payers.Select(payer => $"{payer.Country} = {Wording.Number(payer.Share)}"));
        return Math.Abs(sum - 1) <= ShareRounding ? shares : throw given.Error(payers is []
            ? $"No country pays for project {Wording.Quote(project)}. Name some in paid_by."
            : $"The shares that pay for project {Wording.Quote(project)} sum to {Wording.Number(Math.Round(sum, 6))}: {each}. "
                + "Make them sum to 1.");
    }
}
