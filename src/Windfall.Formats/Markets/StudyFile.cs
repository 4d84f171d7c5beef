using Windfall.Formats.Assessment.Projects;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Formats.Investment.Candidates;
using Windfall.Formats.Markets.Contracts;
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
        var written = CaseList.Resolve(file, StudyKeys.All, overrides, log);
        log.Settings = FilesSection.Read(written);
        LoadedCase[] cases =
            [.. written.Where(one => only?.Contains(one.Name) != false).Select(one => Read(one, networks, wind, path, log))];
        FilesSection.WarnOfUnused(log);
        return new LoadedStudy(path, cases, log.Inputs, log.Guesses, log.Warnings);
    }

    private static LoadedCase Read(ResolvedCase resolved, NetworkSection networks, WindSection wind, string path, InputLog log)
    {
        var settings = resolved.Settings;
        var oneYear = networks.Read(settings);
        var (network, windLines) = wind.Apply(oneYear, settings);
        var candidates = InvestmentSection.Read(settings, network);
        var investment = settings.Find(InvestmentSection.Key.Name);
        if (investment?.Find("plan") is { } plan)
            network = PlanFile.Read(plan.ExistingFile(path), candidates!, network, log).Build(network);
        var profiles = new ProfileFiles(path, oneYear.Snapshots, settings["snapshots"]["first"].WholeNumber, log);
        var names = networks.NamesOf(oneYear) with { Network = network };
        var study = new StudyCase(resolved.Name, network)
        {
            Market = MarketSection.Read(settings),
            FlowBased = FlowBasedSection.Read(settings, names),
            Redispatch = RedispatchSection.Read(settings, names),
            Owners = CongestionIncomeSection.Read(settings, names),
            Forecast = ForecastSection.Read(settings),
            Bidding = BiddingSection.Read(settings),
            Contracts = new ProjectSection(path, log).WithCosts(ContractSection.Read(settings, network, profiles), settings, network),
        };
        if (study.Conflict is { } conflict)
            throw settings["redispatch"]["enabled"].Error(conflict);

        var json = settings.ToJson().AsObject();
        json["snapshots"]!["count"] = oneYear.Snapshots.Length;
        var timetable = new Timetable(network, study.Market);
        (json["market"]!["window"], json["market"]!["lookahead"]) = (timetable.WindowLength, timetable.Lookahead);
        json[WindKeys.Key.Name] = WindSection.Blocks(settings).ToJson();
        return new LoadedCase(study, json)
        {
            Wind = windLines,
            Terms = ContractFacts.Of(settings),
            Investment = candidates is null ? null : (candidates, investment!),
            Assessment = AssessmentSection.Read(settings, network, log),
        };
    }
}
