namespace Windfall.Auctions;

internal enum Phase { Idle, Contract, Merchant }

/// <summary>What is the same in every run, for one year of a project. Money is that of the year.</summary>
internal readonly record struct ProjectYear(Phase Phase, double Discount)
{
    /// <summary>The price level, 1 in the base year.</summary>
    public double Level { get; init; }

    /// <summary>What a strike of 1 is worth in base prices.</summary>
    public double RealStrike { get; init; }

    /// <summary>Output over that of a new farm.</summary>
    public double Output { get; init; }

    /// <summary>Of the grid charge, in base prices.</summary>
    public double Growth { get; init; }

    /// <summary>In base prices; null for the capture price.</summary>
    public double? MerchantPrice { get; init; }

    public Outlay Investment { get; init; }

    /// <summary>What is written off against tax.</summary>
    public Outlay Allowance { get; init; }

    /// <summary>The loan that is drawn, its interest, and the annuity paid, each per million of capex.</summary>
    public (double Drawn, double Interest, double Service) Debt { get; init; }

    /// <summary>The market before or in this year, and how far the year lies towards the next.</summary>
    public (int Earlier, double Weight) Market { get; init; }
}

/// <summary>Money, of which one part moves with the drawn capex.</summary>
internal readonly record struct Outlay(double Fixed, double PerCapex)
{
    public double At(double capex) => Fixed + (PerCapex * capex);
}

/// <summary>Lays a project's phases, prices, write-offs and loan out over its years.</summary>
internal static class Timeline
{
    public static ProjectYear[] Of(Project project)
    {
        var (finance, costs) = (project.Finance, project.Costs);

        // A phase of no years is paid for at once, in the year in which the next starts.
        static double Share(int year, int first, int length) =>
            year >= first && year < first + Math.Max(length, 1) ? CashFlow.Million / Math.Max(length, 1) : 0;

        var years = new ProjectYear[finance.DecommissioningYear + 1];
        double discount = 1, growth = 1, output = 1;
        for (var t = 0; t < years.Length; t++)
        {
            var (runs, merchantYear) = (t >= finance.FirstRunningYear && t < finance.DecommissioningYear, t - finance.FirstMerchantYear);
            var level = finance.Level(t);
            var investment = new Outlay(
                level * ((costs.Devex * Share(t, 0, finance.DevelopmentYears)) + (costs.Decex * Share(t, finance.DecommissioningYear, 1))),
                level * Share(t, finance.DevelopmentYears, finance.ConstructionYears));
            years[t] = new(!runs ? Phase.Idle : merchantYear < 0 ? Phase.Contract : Phase.Merchant, discount)
            {
                Level = level,
                RealStrike = finance.RealStrike(t),
                Output = runs ? output : 0,
                Growth = runs ? growth : 0,
                MerchantPrice = merchantYear >= 0 && finance.MerchantPrices is { } prices
                    ? prices[Math.Min(merchantYear, prices.Length - 1)] : null,
                Investment = investment,
                Allowance = investment,
                Market = Between(project.MarketYears, finance.FirstYear + t),
            };
            discount /= 1 + finance.DiscountRate;
            (growth, output) = runs ? (growth * (1 + finance.TariffGrowth), output * (1 - finance.Degradation)) : (growth, output);
        }

        if (finance.DepreciationYears > 0)
            Depreciate(years, finance);
        if (finance.Gearing > 0)
            Borrow(years, finance);
        return years;
    }

    /// <summary>By market, its share in the mean contract year.</summary>
    public static double[] MarketShares(Project project)
    {
        var (shares, finance) = (new double[project.Markets.Length], project.Finance);
        for (var t = finance.FirstRunningYear; t < finance.FirstMerchantYear; t++)
        {
            var (earlier, weight) = Between(project.MarketYears, finance.FirstYear + t);
            shares[earlier] += 1 - weight;
            if (weight > 0)
                shares[earlier + 1] += weight;
        }

        return Array.ConvertAll(shares, share => share / finance.ContractYears);
    }

    private static (int Earlier, double Weight) Between(int[] markets, int year)
    {
        var earlier = Array.FindLastIndex(markets, market => market <= year);
        return earlier < 0 || earlier == markets.Length - 1
            ? (Math.Max(earlier, 0), 0)
            : (earlier, (double)(year - markets[earlier]) / (markets[earlier + 1] - markets[earlier]));
    }

    // In equal parts of what was paid, which inflation does not raise. Decommissioning is still written off as it is paid.
    private static void Depreciate(ProjectYear[] years, Finance finance)
    {
        var span = Math.Min(finance.DepreciationYears, finance.RunningYears);
        var part = new Outlay(years[..^1].Sum(year => year.Investment.Fixed) / span, years.Sum(year => year.Investment.PerCapex) / span);
        for (var t = 0; t < years.Length - 1; t++)
            years[t] = years[t] with { Allowance = t >= finance.FirstRunningYear && t < finance.FirstRunningYear + span ? part : default };
    }

    // Drawn as capex is paid. Interest is added to the loan until the farm runs, and then one annuity repays both.
    private static void Borrow(ProjectYear[] years, Finance finance)
    {
        var (first, term) = (finance.FirstRunningYear, Math.Min(finance.DebtYears ?? finance.ContractYears, finance.RunningYears));
        double Worth(int year) => Math.Pow(1 + finance.DebtRate, first - year);
        var annuity = years.Select((year, t) => finance.Gearing * year.Investment.PerCapex * Worth(t)).Sum()
            / Enumerable.Range(first, term).Sum(Worth);
        var owed = 0.0;
        for (var t = 0; t < first + term; t++)
        {
            var debt =
                (Drawn: finance.Gearing * years[t].Investment.PerCapex, Interest: finance.DebtRate * owed, Paid: t < first ? 0 : annuity);
            years[t] = years[t] with { Debt = debt };
            owed += debt.Drawn + debt.Interest - debt.Paid;
        }
    }
}
