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
/// <param name="Links">By project and market year, its farm in a market study; none for a project without one.</param>
internal sealed record AuctionCase(string Name, JsonObject Settings, Auction Auction, MarketLink[][] Links, string? Currency) : INamedCase
{
    public JsonObject Labels { get; init; } = [];

    /// <summary>Null if the markets are cleared once, at their own strikes.</summary>
    public FeedbackSettings? Feedback { get; init; }

    public IEnumerable<MarketLink> AllLinks => Links.SelectMany(own => own);
}

/// <summary>Reads an auction file and all that it refers to.</summary>
internal static class AuctionFile
{
    /// <exception cref="InputException">On any fault in the file, its tables or its market studies.</exception>
    public static LoadedAuction Load(string path, IReadOnlyList<string> overrides)
    {
        var log = new InputLog();
        var (projects, markets, awards) = (new ProjectSection(path, log), new MarketLinks(path), new AwardsSection(path, log));
        var written = CaseList.Load(path, AuctionKeys.All, overrides, log);
        log.Settings = FilesSection.Read(written);
        ResolvedCase[] expanded = [.. written.SelectMany(one => markets.Expand(one, written.Length == 1)).Take(Limits.Cases + 1)];
        if (expanded.Length > Limits.Cases)
            throw new InputException(new Place(path), $"With the study's cases, it is past the limit of {Limits.Cases} cases.");
        var cases = Array.ConvertAll(expanded, one => Read(one, awards.Apply(one.Settings), projects, markets, log));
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

    /// <param name="settings">With the winners of <c>[awards]</c> among the projects.</param>
    private static AuctionCase Read(ResolvedCase resolved, Node settings, ProjectSection section, MarketLinks markets, InputLog log)
    {
        var (tables, market) = (settings["project"], settings["market"]);
        string[] names = [.. ((TableNode)tables).Entries.Keys];
        if (names.Length == 0)
            throw tables.Error("The auction has no bidder. Add one, headed [project.\"NAME\"].");
        if (Array.Find(names, string.IsNullOrWhiteSpace) is { } blank)
            throw tables[blank].Error("The project has no name. Give it one.");

        var division = PotSection.Read(settings, log);
        var rules = division?.Pots[0].Rules ?? RulesSection.Read(settings["rules"], "rules");
        RulesSection.WarnOfIdleValues(settings, log);
        var links = Array.ConvertAll(names, name => markets.Find(name, tables[name], market));
        if (links.All(own => own is not []))
            section.WarnOfIdlePrice(settings);
        var used = links.SelectMany(own => own).DistinctBy(link => link.Case).ToList();
        foreach (var link in used)
            section.WarnOfSpan(new Place(link.Study.Path), link.Case.Case.Network, "The auction");
        if (market["year"].Items is [var idle, ..] && used.Count == 0)
            log.Warn(idle.Place, "market.year has no effect, as no project takes its earnings from a market study.");

        var weather = used.ToDictionary(link => link.Case, link => MarketBadYears.WeatherYears(link.Case.Case.Network.Snapshots).Length);
        Project[] projects = [.. names.Zip(links, (name, own) =>
        {
            var project = section.Read(name, settings, own.FirstOrDefault()?.Generator, own is [] ? [] : MarketLinks.Years(market));
            return RiskSection.Apply(project, settings, own is [] ? 1 : own.Max(link => weather[link.Case]), log) with
            {
                Uncertainty = ProjectSection.Uncertainty(tables[name], settings),
                Bids = RulesSection.Bids(tables[name], project.CapacityMw, rules),
            };
        })];
        if (projects.Where(p => p.Finance.Inflation != 0)
            .DistinctBy(p => p.Finance.PriceBase ?? p.Finance.FirstYear).ToList() is [_, var odd, ..])
            throw tables[odd.Name].Error("The projects' prices are those of different years. Give all one finance.price_base.");
        links = [.. links.Zip(projects, (own, project) => Array.ConvertAll(own, link => link with { Risk = project.Risk }))];
        foreach (var link in links.SelectMany(own => own).Where(link => link.Risk is not null).DistinctBy(link => link.Case))
            RiskSection.WarnOfShortYears(link, weather[link.Case], log);
        var auction = new Auction(projects, rules)
        {
            Division = division,
            Runs = settings["runs"].WholeNumber,
            Seed = settings["seed"].WholeNumber,
            Strategy = StrategySection.Read(settings["strategy"], names, log),
            SensitivityChange = settings["sensitivity"]["change"].Number,
        };
        return new(resolved.Name, resolved.Settings.ToJson().AsObject(), auction, links, settings.Find("currency")?.Text)
        {
            Labels = resolved.Labels,
            Feedback = market["feedback"].Flag ? new(market["tolerance"].Number, market["max_rounds"].WholeNumber) : null,
        };
    }
}
