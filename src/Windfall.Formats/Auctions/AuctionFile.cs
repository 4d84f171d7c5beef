using System.Text.Json.Nodes;
using Windfall.Auctions;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

internal sealed record LoadedAuction(string Path, AuctionCase[] Cases, InputFile[] Inputs, string[] Guesses, string[] Warnings)
    : LoadedFile(Path, Inputs, Guesses, Warnings)
{
    public override IReadOnlyList<INamedCase> NamedCases => Cases;
}

/// <param name="Auction">A project with a link has no earnings until its market is cleared.</param>
/// <param name="Links">By project, its farm in a market study, or null.</param>
internal sealed record AuctionCase(string Name, JsonObject Settings, Auction Auction, MarketLink?[] Links, string? Currency) : INamedCase
{
    public JsonObject Labels { get; init; } = [];
}

/// <summary>Reads an auction file and all that it refers to.</summary>
internal static class AuctionFile
{
    /// <exception cref="InputException">On any fault in the file, its tables or its market studies.</exception>
    public static LoadedAuction Load(string path, IReadOnlyList<string> overrides)
    {
        var log = new InputLog();
        var (projects, markets) = (new ProjectSection(path, log), new MarketLinks(path));
        var written = CaseList.Load(path, AuctionKeys.All, overrides, log);
        log.Settings = FilesSection.Read(written);
        ResolvedCase[] expanded = [.. written.SelectMany(one => markets.Expand(one, written.Length == 1)).Take(Limits.Cases + 1)];
        if (expanded.Length > Limits.Cases)
            throw new InputException(new Place(path), $"With the study's cases, it is past the limit of {Limits.Cases} cases.");
        var cases = Array.ConvertAll(expanded, one => Read(one, projects, markets, log));
        FilesSection.WarnOfUnused(log);
        if (cases.GroupBy(c => c.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twins)
            throw new InputException(new Place(path), $"With the study's cases, two are named {Wording.Quote(twins.Key)}. Rename one.");
        foreach (var input in markets.Studies.SelectMany(study => study.Inputs))
            log.Add(input);
        return new(
            path,
            cases,
            log.Inputs,
            [.. log.Guesses.Union(markets.Studies.SelectMany(study => study.Guesses))],
            [.. log.Warnings.Union(markets.Studies.SelectMany(study => study.Warnings))])
        {
            About = written[0].About,
        };
    }

    private static AuctionCase Read(ResolvedCase resolved, ProjectSection section, MarketLinks markets, InputLog log)
    {
        var settings = resolved.Settings;
        var (rules, tables) = (RulesSection.Read(settings["rules"], log), settings["project"]);
        string[] names = [.. ((TableNode)tables).Entries.Keys];
        if (names.Length == 0)
            throw tables.Error("The auction has no bidder. Add one, headed [project.\"NAME\"].");
        if (Array.Find(names, string.IsNullOrWhiteSpace) is { } blank)
            throw tables[blank].Error("The project has no name. Give it one.");

        var links = Array.ConvertAll(names, name => markets.Find(name, tables[name], settings["market"]));
        if (!links.Contains(null))
            section.WarnOfIdlePrice(settings);
        foreach (var link in links.OfType<MarketLink>().DistinctBy(link => link.Case))
            section.WarnOfSpan(new Place(link.Study.Path), link.Case.Case.Network, "The auction");
        var projects = names.Zip(links, (name, link) => section.Read(name, settings, link?.Generator)).Select(project => project with
        {
            Uncertainty = ProjectSection.Uncertainty(tables[project.Name], settings),
            Bids = RulesSection.Bids(tables[project.Name], project.CapacityMw, rules),
        });
        var auction = new Auction([.. projects], rules)
        {
            Runs = settings["runs"].WholeNumber,
            Seed = settings["seed"].WholeNumber,
            Strategy = StrategySection.Read(settings["strategy"], names, log),
            SensitivityChange = settings["sensitivity"]["change"].Number,
        };
        return new(resolved.Name, settings.ToJson().AsObject(), auction, links, settings.Find("currency")?.Text)
        {
            Labels = resolved.Labels,
        };
    }
}
