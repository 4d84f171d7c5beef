using Windfall.Auctions;
using Windfall.Contracts;
using Windfall.Formats.Documents;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Contracts;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary>A farm in a case of a market study, or a generator on land that holds a contract there.</summary>
/// <param name="Order">Its position among the network's generators.</param>
internal sealed record MarketLink(LoadedStudy Study, LoadedCase Case, int Order)
{
    /// <summary>Null if its project does not price risk.</summary>
    public YearlyRisk? Risk { get; init; }

    public Generator Generator => Case.Case.Network.Generators[Order];

    public bool IsUnder(Contract contract) => contract.Farms?.Contains(Generator.Name) ?? Case.Case.Network.IsFarm(Generator);

    /// <summary>The position of its first public contract with a strike, or else of its first private one; -1 with neither.</summary>
    public int Auctioned(IEnumerable<Contract> contracts) => contracts.Index().Where(c => c.Item is StruckContract && IsUnder(c.Item))
        .OrderBy(c => c.Item.Payer != Payer.Public).Select(c => c.Index).FirstOrDefault(-1);
}

/// <summary><c>[market]</c>, and a project's <c>study</c>, <c>case</c> and <c>farm</c>. Each study is read once.</summary>
internal sealed class MarketLinks(string filePath)
{
    private readonly Dictionary<string, LoadedStudy> studies = [];

    public IEnumerable<LoadedStudy> Studies => studies.Values;

    /// <summary>The rising calendar years that have a market of their own.</summary>
    public static int[] Years(Node market) => [.. market["year"].Items.Select(one => one["year"].WholeNumber).Order()];

    /// <summary>A case that names a study but none of its cases stands for one auction in each.</summary>
    /// <param name="isOnly">Whether the file has no other case, so that the study's names are enough.</param>
    public IEnumerable<ResolvedCase> Expand(ResolvedCase one, bool isOnly)
    {
        var market = Array.Find(ByYear(one.Settings["market"]), year => year.Find("study") is not null && year.Find("case") is null);
        if (market?["study"] is not { } path || Load(path, market).Cases is not [_, _, ..] cases)
            return [one];
        return cases.Select(c => one with
        {
            Name = isOnly ? c.Name : $"{one.Name} {c.Name}",
            Settings = one.Settings.With(TableNode.Holding(["market", "case"], new ValueNode(path.Place, c.Name, c.Name))),
        });
    }

    /// <summary>By market year; none for a project that has a capacity factor of its own.</summary>
    public MarketLink[] Find(string name, Node project, Node market)
    {
        var years = ByYear(market);
        var links = Array.ConvertAll(years, year => FindIn(name, project, year));
        if (links.All(link => link is null))
            return [];
        if (Array.IndexOf(links, null) is >= 0 and var lacking)
            throw years[lacking]["year"].Error("This market year has no study. Give it one, or set market.study.");

        // A project has one contract for life. A cap runs down across the years, and one strike is bid for all.
        static string Terms(MarketLink link) => string.Join(" + ", link.Case.Case.Contracts.Where(link.IsUnder)
            .Select(contract => ContractTypes.WordFor(contract) + (contract.Caps is null ? "" : " with a cap"))
            .DefaultIfEmpty("no contract"));
        if (Array.FindIndex(links, link => Terms(link!) != Terms(links[0]!)) is >= 0 and var odd)
        {
            throw years[odd]["year"].Error($"In this year's market {Wording.Quote(name)} has {Terms(links[odd]!)}, but in the first "
                + $"{Terms(links[0]!)}. Give it the same contracts in all.");
        }

        return links!;
    }

    /// <summary><c>[market]</c> as it is in each of its years, the earliest first.</summary>
    private static Node[] ByYear(Node market)
    {
        var years = market["year"].Items;
        if (years.GroupBy(one => one["year"].Number).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw twice.Last()["year"].Error($"The market year {twice.Key} is given twice. Remove one.");
        Node In(Node year) => ((TableNode)market).With((TableNode)year)
            .With(TableNode.Holding(["overrides"], new ListNode(year.Place, [.. market["overrides"].Items, .. year["overrides"].Items])));
        return years.Count == 0 ? [market] : [.. years.OrderBy(one => one["year"].Number).Select(In)];
    }

    private MarketLink? FindIn(string name, Node project, Node market)
    {
        var (own, path) =
            (project.Find("farm") ?? project.Find("case") ?? project.Find("study"), project.Find("study") ?? market.Find("study"));
        if (own is null && (path is null || project.Find("capacity_factor") is not null))
            return null;
        if (path is null)
            throw own!.Error($"Project {Wording.Quote(name)} needs a market study to look in. Add study = \"study.toml\".");

        var study = Load(path, market);
        var names = Array.ConvertAll(study.Cases, c => c.Name);
        var wanted = project.Find("case") ?? (project.Find("study") is not null && names.Length == 1 ? null : market.Find("case"));
        if (wanted is null && names.Length > 1)
            throw path.Error(
                $"{study.Path} has the cases {Wording.Some(names)}. Choose one for {Wording.Quote(name)} with the key 'case'.");
        var @case = wanted is null ? study.Cases[0] : Array.Find(study.Cases, c => c.Name == wanted.Text)
            ?? throw wanted.Error($"{study.Path} has no case {Wording.Quote(wanted.Text)}.{Nearest.Hint(wanted.Text, names)}");

        var (network, farm) = (@case.Case.Network, project.Find("farm")?.Text ?? name);
        int[] holders = [.. network.FindFarms(), .. @case.Case.Holdings.Ashore];
        var farms = Array.ConvertAll(holders, g => network.Generators[g].Name);
        if (Array.IndexOf(farms, farm) is >= 0 and var at)
            return new(study, @case, holders[at]);
        throw (project.Find("farm") ?? project).Error(
            network.Generators.Any(generator => generator.Name == farm)
                ? $"{Wording.Quote(farm)} is on land, and holds no contract in {study.Path}. Name it in a contract's 'farms' there."
                : $"{study.Path} has no farm {Wording.Quote(farm)}.{Nearest.Hint(farm, farms)} Name one with the key 'farm'.");
    }

    private LoadedStudy Load(Node name, Node market)
    {
        var path = name.ExistingFile(filePath);
        var identity = $"{Path.GetFullPath(path)}\n{market["overrides"].ToToml()}";
        return studies.TryGetValue(identity, out var study)
            ? study
            : studies[identity] = StudyFile.Load(path, [.. market["overrides"].Items.Select(text => text.Text)]);
    }
}
