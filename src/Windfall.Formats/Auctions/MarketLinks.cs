using Windfall.Formats.Documents;
using Windfall.Formats.Markets;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary>A farm in a case of a market study.</summary>
/// <param name="Farm">Its position among the case's farms.</param>
internal sealed record MarketLink(LoadedStudy Study, LoadedCase Case, int Farm)
{
    public Generator Generator => Case.Case.Network.Generators[Case.Case.Network.FindFarms()[Farm]];
}

/// <summary><c>[market]</c>, and a project's <c>study</c>, <c>case</c> and <c>farm</c>. Each study is read once.</summary>
internal sealed class MarketLinks(string filePath)
{
    private readonly Dictionary<string, LoadedStudy> studies = [];

    public IEnumerable<LoadedStudy> Studies => studies.Values;

    /// <summary>A case that names a study but none of its cases stands for one auction in each.</summary>
    /// <param name="isOnly">Whether the file has no other case, so that the study's names are enough.</param>
    public IEnumerable<ResolvedCase> Expand(ResolvedCase one, bool isOnly)
    {
        var market = one.Settings["market"];
        if (market.Find("study") is not { } path || market.Find("case") is not null || Load(path, market).Cases is not [_, _, ..] cases)
            return [one];
        return cases.Select(c => one with
        {
            Name = isOnly ? c.Name : $"{one.Name} {c.Name}",
            Settings = one.Settings.With(TableNode.Holding(["market", "case"], new ValueNode(path.Place, c.Name, c.Name))),
        });
    }

    /// <summary>Null for a project that has a capacity factor of its own.</summary>
    public MarketLink? Find(string name, Node project, Node market)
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
        var farms = Array.ConvertAll(network.FindFarms(), g => network.Generators[g].Name);
        return Array.IndexOf(farms, farm) is >= 0 and var at ? new(study, @case, at) : throw (project.Find("farm") ?? project).Error(
            $"{study.Path} has no farm {Wording.Quote(farm)}.{Nearest.Hint(farm, farms)} Name one with the key 'farm'.");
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
