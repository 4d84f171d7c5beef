namespace Windfall.Auctions;

internal enum TaxBase { Profit, Revenue }

/// <summary>How a project is financed and taxed, and how long each phase lasts. The defaults are those of Kell et al. (2023).</summary>
internal sealed record Finance
{
    public double DiscountRate { get; init; } = 0.063;

    public int DevelopmentYears { get; init; } = 8;

    public int ConstructionYears { get; init; } = 3;

    public int ContractYears { get; init; } = 15;

    public int MerchantYears { get; init; } = 15;

    /// <summary>By merchant year, the last holding from there on; null for the project's capture price.</summary>
    public double[]? MerchantPrices { get; init; }

    /// <summary>Of revenue.</summary>
    public double LeaseShare { get; init; } = 0.02;

    public double TaxRate { get; init; } = 0.19;

    public TaxBase TaxBase { get; init; } = TaxBase.Profit;

    /// <summary>A year, from the first running year.</summary>
    public double TariffGrowth { get; init; } = 0.03;

    /// <summary>The calendar's name for year 0.</summary>
    public int FirstYear { get; init; }

    /// <summary>The year in whose money strikes, prices and costs are given; null for year 0.</summary>
    public int? PriceBase { get; init; }

    /// <summary>A year, of market prices and all costs.</summary>
    public double Inflation { get; init; }

    /// <summary>The share of the strike that follows inflation.</summary>
    public double Indexation { get; init; } = 1;

    /// <summary>The share of capex that is borrowed.</summary>
    public double Gearing { get; init; }

    public double DebtRate { get; init; }

    /// <summary>From the first running year; null for the contract's.</summary>
    public int? DebtYears { get; init; }

    /// <summary>Over which devex and capex are written off; 0 for as they are paid.</summary>
    public int DepreciationYears { get; init; }

    /// <summary>The share of output that is lost from one running year to the next.</summary>
    public double Degradation { get; init; }

    public int RunningYears => ContractYears + MerchantYears;

    public int FirstRunningYear => DevelopmentYears + ConstructionYears;

    public int FirstMerchantYear => FirstRunningYear + ContractYears;

    public int DecommissioningYear => FirstMerchantYear + MerchantYears;

    /// <summary>The price level in a year that is counted from 0.</summary>
    public double Level(int year) => Math.Pow(1 + Inflation, FirstYear + year - (PriceBase ?? FirstYear));

    /// <summary>What a strike of 1 is then worth in base prices.</summary>
    public double RealStrike(int year) => Indexation + ((1 - Indexation) / Level(year));
}

/// <summary>The parts of a grid charge, per kW and year.</summary>
internal readonly record struct Tariff(double Shared = 0, double NotShared = 0, double Adjustment = 0)
{
    public double PerKw(double capacityFactor) => (Shared * capacityFactor) + NotShared + Adjustment;
}

/// <summary>In millions; <paramref name="Opex"/> is yearly.</summary>
internal sealed record Costs(double Devex = 0, double Capex = 0, double Opex = 0, double Decex = 0, Tariff Tariff = default);

/// <summary>The inputs that vary from run to run.</summary>
/// <param name="Yield">Output over its central value.</param>
internal readonly record struct Scenario(double Capex, double Opex, double Yield);

/// <summary>Standard deviations over central values.</summary>
/// <param name="CommonShare">Of each variance, the part that is common to all projects.</param>
internal sealed record Uncertainty(double Capex = 0, double Opex = 0, double CapacityFactor = 0, double CommonShare = 0);

/// <summary>Rows of a cost model's output, by column. An input without a column is drawn as if there were no samples.</summary>
internal sealed record Samples(int Count, double[]? Capex, double[]? Opex, double[]? CapacityFactor);

/// <param name="Year">A position among the delivery years.</param>
/// <param name="Markup">Added to the break-even strike.</param>
internal readonly record struct Bid(int Year, double Mw, double Markup = 0);

/// <summary>A wind farm that is yet to be built.</summary>
internal sealed record Project(string Name, double CapacityMw, Costs Costs, Finance Finance)
{
    /// <summary>In its only market, or the earliest.</summary>
    public Earnings Earnings { get; init; } = Earnings.Flat(0, 0);

    public Earnings[] LaterEarnings { get; init; } = [];

    /// <summary>The rising calendar years that its <see cref="Markets"/> stand for; none if one stands for all.</summary>
    public int[] MarketYears { get; init; } = [];

    /// <summary>If given, it bids at least the strike at which a bad year still covers its debt.</summary>
    public YearlyRisk? Risk { get; init; }

    /// <summary>How many times its debt service a bad year's cash must then be.</summary>
    public double CoverNeeded { get; init; } = 1;

    /// <summary>The strike that it was awarded in a real round, if any.</summary>
    public double? AwardedStrike { get; init; }

    /// <summary>Whether its capex is yet to be found from that strike.</summary>
    public bool TakesImpliedCapex { get; init; }

    public Earnings[] Markets => [Earnings, .. LaterEarnings];

    public Uncertainty Uncertainty { get; init; } = new();

    public Samples? Samples { get; init; }

    /// <summary>At most two for a year.</summary>
    public Bid[] Bids { get; init; } = [];

    public Scenario Central => new(Costs.Capex, Costs.Opex, 1);

    public double LargestBidMw => Bids.Max(bid => bid.Mw);

    /// <summary>
    /// What an award's price is worth in one of its markets, in base prices and the contract's own unit: in the contract year nearest to
    /// that market's, or in the mean one.
    /// </summary>
    public double StrikeIn(int market, double price) => price * Earnings.LevelPerBid * (MarketYears.Length > 1
        ? Finance.RealStrike(Math.Clamp(MarketYears[market] - Finance.FirstYear, Finance.FirstRunningYear, Finance.FirstMerchantYear - 1))
        : Enumerable.Range(Finance.FirstRunningYear, Finance.ContractYears).Average(Finance.RealStrike));
}
