using Windfall.Auctions;
using Windfall.Contracts;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Auctions.Financing;

/// <summary><c>[project.NAME]</c>, with what it takes from <c>[finance]</c> and <c>[uncertainty]</c>.</summary>
internal sealed class ProjectSection(string filePath, InputLog log)
{
    // Some thirty times what a wind farm costs.
    private const double LikelyMillionsPerMw = 100;

    // Of a year: about a week.
    private const double YearSlack = 0.02;
    private const int LikelyYearsFromBase = 100;

    // Their defaults switch nothing on, so they are no guess.
    private static readonly string[] Neutral = ["first_year", "inflation", "indexation", "gearing", "depreciation_years", "degradation"];
    private readonly ProjectFiles files = new(filePath, log);

    /// <summary>Stands for <c>"break-even"</c> until <see cref="WithCosts"/> has found the farms' costs.</summary>
    public static StrikeRule BreakEven { get; } = new BreakEvenStrike([]);

    /// <summary>Gives each of a market study's break-even strikes the costs of its farms.</summary>
    public Contract[] WithCosts(Contract[] contracts, Node study, Network network)
    {
        var atSea = Array.ConvertAll(network.FindFarms(), g => network.Generators[g].Name);
        var holders = atSea.Concat(contracts.SelectMany(contract => contract.Farms ?? [])).ToHashSet();
        var farms = network.Generators.Where(generator => holders.Contains(generator.Name)).ToDictionary(farm => farm.Name);
        var projects =
            ((TableNode)study["project"]).Entries.ToDictionary(entry => entry.Key, entry => farms.TryGetValue(entry.Key, out var farm)
            ? Read(entry.Key, study, farm, [])
            : throw entry.Value.Error($"There is no farm {Wording.Quote(entry.Key)}.{Nearest.Hint(entry.Key, farms.Keys)}"));
        Project CostsOf(string farm, Contract contract) => projects.GetValueOrDefault(farm) ?? throw new InputException(
            contract.Place, $"A break-even strike needs the costs of farm {Wording.Quote(farm)}. Add [project.\"{farm}\"] with its capex.");

        if (projects.Count > 0)
            WarnOfIdlePrice(study);
        if (contracts.OfType<StruckContract>().FirstOrDefault(contract => contract.Rule == BreakEven) is { } first)
            WarnOfSpan(first.Place ?? study.Place, network, "A break-even strike");
        return Array.ConvertAll(contracts, contract => contract is StruckContract open && open.Rule == BreakEven
            ? open with { Rule = new BreakEvenStrike([.. (open.Farms ?? atSea).Select(farm => CostsOf(farm, open))]) }
            : contract);
    }

    /// <summary>Costs are set against a year's earnings, and wind and prices change with the season.</summary>
    /// <param name="what">The subject of the sentence.</param>
    public void WarnOfSpan(Place place, Network network, string what)
    {
        var hours = network.Snapshots.Sum(snapshot => snapshot.Hours);
        var years = hours / Earnings.HoursPerYear;
        if (Math.Abs(years - Math.Max(Math.Round(years), 1)) > YearSlack)
        {
            log.Warn(place, $"{what} takes the market's {hours:#,0.##} hours, scaled to 8,760, for every running year. Other weather and "
                + "prices can change it by half or more. Run whole years, or weigh the snapshots so that they stand for one.");
        }
    }

    /// <summary>For a file whose projects all take their prices from a market.</summary>
    public void WarnOfIdlePrice(Node settings)
    {
        if (settings["finance"]["merchant_price"] is { IsDefault: false } price)
            log.Warn(
                price.Place, "finance.merchant_price has no effect: a market's farm gets its capture price, unless its project sets one.");
    }

    /// <param name="farm">The market's farm that will give it its earnings, if any.</param>
    /// <param name="marketYears">The calendar years of its markets, if they have any.</param>
    public Project Read(string name, Node settings, Generator? farm, int[] marketYears)
    {
        var table = settings["project"][name];
        InputException Missing(string key, string otherwise = "") =>
            table.Error($"Project {Wording.Quote(name)} needs the key '{key}'. Add it{otherwise}.");

        var samples = table.Find("samples") is { } path ? files.Samples(path) : null;
        if (farm is not null && (table.Find("capacity_factor") ?? (samples?.CapacityFactor is null ? null : table["samples"])) is { } given)
            throw given.Error(
                $"Project {Wording.Quote(name)} takes its output from a market study. Remove this capacity_factor, or the farm.");
        var capacityMw = table.Find("capacity_mw")?.Number ?? (farm?.CapacityMw > 0 ? farm.CapacityMw : throw Missing("capacity_mw"));
        var awarded = table.Find("awarded_strike")?.Number;
        var costs = new Costs(
            table["devex"].Number,
            table.Find("capex")?.Number ?? samples?.Capex?.Average() ?? (awarded is null ? throw Missing("capex", ", in millions") : 0),
            table["opex"].IsDefault && samples?.Opex is { } opex ? opex.Average() : table["opex"].Number,
            table["decex"].Number,
            new Tariff(table["tariff"]["shared"].Number, table["tariff"]["not_shared"].Number, table["tariff"]["adjustment"].Number));
        if (Math.Max(costs.Capex, samples?.Capex?.Max() ?? 0) > LikelyMillionsPerMw * capacityMw)
            log.Warn(
                table.Place, $"The capex of {Wording.Quote(name)} is over {LikelyMillionsPerMw} million per MW. Costs are in millions.");

        var project = new Project(name, capacityMw, costs, Finance(table, settings, farm is not null))
        {
            Samples = samples,
            MarketYears = marketYears,
            AwardedStrike = awarded,
            TakesImpliedCapex = table.Find("capex") is null && samples?.Capex is null,
        };
        var first = project.Finance.FirstYear + project.Finance.FirstRunningYear;
        var last = first + project.Finance.RunningYears - 1;
        if (marketYears is [var earliest, .., var latest] && (latest <= first || earliest >= last))
        {
            var problem = $"Project {Wording.Quote(name)} runs from {first} to {last}, and the market years go from {earliest} to {latest}";
            if (project.Finance.FirstYear == 0)
                throw table.Error($"{problem}. Give the year in which its development starts as finance.first_year.");
            log.Warn(table.Place, $"{problem}, so only the nearest counts.");
        }

        if (farm is not null)
            return project;
        var factor = table.Find("capacity_factor")?.Number ?? samples?.CapacityFactor?.Average()
            ?? throw Missing("capacity_factor", ", or name a market study and farm");
        if (factor == 0 && samples?.CapacityFactor?.Max() > 0)
            throw table["capacity_factor"].Error("capacity_factor is 0, but the samples' is not. Remove the key to take their mean.");
        return project with { Earnings = Earnings.Flat(factor, project.Finance.MerchantPrices!.Average()) };
    }

    public static Uncertainty Uncertainty(Node project, Node settings)
    {
        double Spread(string key) => (project.Find("uncertainty")?.Find(key) ?? settings["uncertainty"][key]).Number;
        var common = Own(project, "uncertainty", "common_share") ?? settings["uncertainty"]["common_share"];
        return new(Spread("capex"), Spread("opex"), Spread("capacity_factor"), common.Number);
    }

    private static Node? Own(Node project, string section, string key) => (project.Find(key), project.Find(section)?.Find(key)) switch
    {
        ({ } plain, not null) => throw plain.Error($"The project has both {key} and {section}.{key}. Keep one."),
        var (plain, nested) => plain ?? nested,
    };

    private void Check(Finance finance, Func<string, Node?> given)
    {
        if (finance.Gearing > 0 && given("debt_rate") is null)
            throw given("gearing")!.Error("A gearing needs finance.debt_rate, the loan's interest. Add it.");
        if (finance.Inflation != 0 && Math.Abs(finance.FirstYear - finance.PriceBase ?? 0) > LikelyYearsFromBase)
        {
            throw (given("price_base") ?? given("first_year")!).Error($"Prices are those of {finance.PriceBase}, but development starts in "
                + $"{finance.FirstYear}. Give both as calendar years, in finance.price_base and finance.first_year.");
        }

        foreach (var key in (string[])["debt_years", "depreciation_years"])
        {
            if (given(key) is { } years && years.Number > finance.RunningYears)
                throw years.Error($"finance.{key} is {years.Text}, but the project runs for {finance.RunningYears} years. Shorten it.");
        }

        if (finance.Gearing == 0 && given("gearing")!.IsDefault && (given("debt_rate") ?? given("debt_years")) is { } loan)
            log.Warn(loan.Place, "finance.debt_rate and finance.debt_years have no effect without finance.gearing.");
        if (given("inflation")!.IsDefault && given("indexation") is { IsDefault: false } idle)
            log.Warn(idle.Place, "finance.indexation has no effect without finance.inflation.");
        if (finance.Inflation != 0 && given("indexation")!.IsDefault)
            log.Guess(new Place(filePath), "finance.indexation is left out, and taken as 1: the strike follows inflation in full.");
    }

    private Finance Finance(Node project, Node settings, bool fromMarket)
    {
        Node? Given(string key) => Own(project, "finance", key) ?? settings["finance"].Find(key);
        Node Term(string key) => Given(key)!;
        var finance = new Finance
        {
            DiscountRate = Term("discount_rate").Number,
            DevelopmentYears = Term("development_years").WholeNumber,
            ConstructionYears = Term("construction_years").WholeNumber,
            ContractYears = Term("contract_years").WholeNumber,
            MerchantYears = Term("merchant_years").WholeNumber,
            LeaseShare = Term("lease_share").Number,
            TaxRate = Term("tax_rate").Number,
            TaxBase = Term("tax_base").Choice<TaxBase>(),
            TariffGrowth = Term("tariff_growth").Number,
            FirstYear = Term("first_year").WholeNumber,

            // Bids compare only in one money, so a project that starts later keeps the file's base.
            PriceBase = Given("price_base")?.WholeNumber
                ?? (settings["finance"]["first_year"] is { IsDefault: false } start ? start.WholeNumber : null),
            Inflation = Term("inflation").Number,
            Indexation = Term("indexation").Number,
            Gearing = Term("gearing").Number,
            DebtRate = Given("debt_rate")?.Number ?? 0,
            DebtYears = Given("debt_years")?.WholeNumber,
            DepreciationYears = Term("depreciation_years").WholeNumber,
            Degradation = Term("degradation").Number,
        };
        Check(finance, Given);
        var price = fromMarket ? Own(project, "finance", "merchant_price") : Term("merchant_price");
        foreach (var key in ((TableNode)settings["finance"]).Entries.Keys.Where(key => !Neutral.Contains(key) && Term(key).IsDefault))
        {
            if (key != "merchant_price" || !fromMarket)
                log.Guess(new Place(filePath), $"finance.{key} is left out, and taken as {Term(key).Text}.");
        }

        return finance with
        {
            MerchantPrices = price switch
            {
                null => null,
                ValueNode { Value: double number } => [number],
                _ => files.MerchantPrices(price, finance, finance.FirstYear),
            },
        };
    }
}
