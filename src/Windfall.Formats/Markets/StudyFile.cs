using Windfall.Formats.Assessment.Projects;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Formats.Investment.Candidates;
using Windfall.Formats.Markets.Contracts;
using Windfall.Formats.Markets.Domains;
using Windfall.Formats.Markets.Sections;
using Windfall.Formats.Series.Wind;
using Windfall.Markets.Windows;
using Windfall.Studies;
using Windfall.Tables;

namespace Windfall.Formats.Markets;

/// <summary>Reads a market study and all that it refers to.</summary>
internal static class StudyFile
{
    public const string Name = "study.toml";

    private static readonly string[] AuctionTelltales = ["rules", "runs", "uncertainty", "strategy"];

    public static Source<LoadedStudy> Source { get; } = new("run", Name, (path, overrides) => IsAuction(path)
        ? throw new InputException(new Place(path), "this is an auction file. Run it with 'windfall auction'.")
        : Load(path, overrides))
    {
        LoadSome = Load,
    };

    /// <summary>Whether a TOML file is meant as an auction, not as a market study.</summary>
    public static bool IsAuction(string path) =>
        File.Exists(path)
        && Toml.Load(path, new InputLog()).Entries is var keys
        && !keys.ContainsKey("network") && AuctionTelltales.Any(keys.ContainsKey);

    /// <param name="overrides">The texts of <c>--set key=value</c>. They win over the cases and the matrix.</param>
    /// <param name="only">The cases to load; all if null.</param>
    /// <exception cref="InputException">On any fault in the study or its network.</exception>
    public static LoadedStudy Load(string path, IReadOnlyList<string> overrides, IReadOnlySet<string>? only = null)
    {
        var log = new InputLog();
        return Read(Toml.Load(path, log), overrides, log, only: only);
    }

    /// <param name="given">The network of a study that is built in code.</param>
    public static LoadedStudy Read(
        TableNode file, IReadOnlyList<string> overrides, InputLog log, MemoryTables? given = null, IReadOnlySet<string>? only = null)
    {
        var path = file.Place.File;
        var networks = new NetworkSection(path, log, given);
        var wind = new WindSection(path, log);
        var domains = new DomainSection(path, networks, log);
        var shared = new SharedTerms();
        var written = CaseList.Resolve(file, StudyKeys.All, overrides, log);
        log.Settings = FilesSection.Read(written);
        LoadedCase[] cases =
        [
            .. written.Where(one => only?.Contains(one.Name) != false)
                .Select(one => Read(one, networks, wind, domains, shared, path, log)),
        ];
        FilesSection.WarnOfUnused(log);
        if (only is null)
            shared.RefuseIdle();
        return new LoadedStudy(path, cases, log.Inputs, log.Guesses, log.Warnings) { About = written[0].About };
    }

    private static LoadedCase Read(
        ResolvedCase resolved, NetworkSection networks, WindSection wind, DomainSection domains, SharedTerms shared, string path,
        InputLog log)
    {
        var oneYear = networks.Read(resolved.Settings);
        var origin = networks.OriginOf(oneYear);
        var settings = new NameLists(oneYear, origin.Rows, log).Expand(resolved.Settings);
        var (network, windLines) = wind.Apply(oneYear, settings, origin.Wind);
        var candidates = InvestmentSection.Read(settings, network);
        var investment = settings.Find(InvestmentSection.Key.Name);
        if (investment?.Find("plan") is { } plan)
            network = PlanFile.Read(plan.ExistingFile(path), candidates!, network, log).Build(network);
        var profiles = new ProfileFiles(path, oneYear.Snapshots, settings["snapshots"]["first"].WholeNumber, log);
        var names = new WrittenNames(network, origin.Rows.Data);
        var (contracts, terms) = ContractSection.Read(settings, network, profiles, shared);
        var study = new StudyCase(resolved.Name, domains.Apply(network, oneYear, settings))
        {
            Market = MarketSection.Read(settings),
            FlowBased = FlowBasedSection.Read(settings, names),
            Redispatch = RedispatchSection.Read(settings, names),
            Owners = CongestionIncomeSection.Read(settings, names),
            Forecast = ForecastSection.Read(settings),
            Later = IntradaySection.Read(settings, names),
            Bidding = BiddingSection.Read(settings),
            Contracts = new ProjectSection(path, log).WithCosts(contracts, settings, network),
        };
        study = PublishedCase.Fit(study);
        if (study.Conflict is { } conflict)
            throw settings["redispatch"]["enabled"].Error(conflict);

        settings = settings.With(terms);
        var json = settings.ToJson().AsObject();
        json["snapshots"]!["count"] = oneYear.Snapshots.Length;
        json["redispatch"]!["enabled"] = study.Redispatch.Enabled;
        var timetable = new Timetable(network, study.Market);
        (json["market"]!["window"], json["market"]!["lookahead"]) = (timetable.WindowLength, timetable.Lookahead);
        json[WindKeys.Key.Name] = WindSection.Blocks(settings).ToJson();
        return new LoadedCase(study, json)
        {
            Labels = CaseLabels.Without(resolved.Labels, ContractSection.Key.Name, settings),
            AddedCostPerYear = origin.AddedCostPerYear,
            Wind = windLines,
            Observed = networks.ReadObserved(settings, oneYear),
            Terms = ContractFacts.Of(settings),
            Investment = candidates is null ? null : (candidates, investment!),
            Assessment = AssessmentSection.Read(settings, network, log),
        };
    }
}
