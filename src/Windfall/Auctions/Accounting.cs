using Windfall.Contracts;

namespace Windfall.Auctions;

/// <summary>What one MW sells and is paid in a year, in base prices.</summary>
/// <param name="Revenue">From the market and all contracts.</param>
/// <param name="Cost">The marginal cost of its output.</param>
internal record struct SalesYear(double Mwh, double Revenue, double Cost, double Public, double FromRent)
{
    /// <summary>The share of the top-ups due that a cap keeps back.</summary>
    public double Unpaid { get; set; }
}

/// <summary>One year of a project's accounts, in the money of that year.</summary>
/// <param name="Investment">Development, construction and decommissioning.</param>
/// <param name="Running">Opex, marginal cost, lease and grid charge.</param>
internal readonly record struct CashYear(int Year, double Revenue, double Investment, double Running, double Tax, double Discount)
{
    public double Level { get; init; }

    public double Borrowed { get; init; }

    /// <summary>Interest and repayment.</summary>
    public double DebtService { get; init; }

    /// <summary>Revenue less running cost and tax, over the debt service, had this year been a bad one. Null without either.</summary>
    public double? BadCover { get; init; }

    public double? Cover => DebtService > 0 ? (Revenue - Running - Tax) / DebtService : null;

    /// <summary>What the owners get.</summary>
    public double Net => Revenue - Investment - Running - Tax + Borrowed - DebtService;
}

/// <summary>A project's accounts at a strike, year by year. One instance serves one thread.</summary>
internal sealed class Accounting(Project project, ProjectYear[] years)
{
    private readonly Earnings[] markets = project.Markets;
    private readonly SalesYear[] sales = new SalesYear[years.Length];

    // A fixed payment is the same in every market, though the output that it is bid on is not.
    private readonly double[] perBid =
        Array.ConvertAll(project.Markets, market => market.LevelPerBid > 0 ? project.Earnings.LevelPerBid / market.LevelPerBid : 1);

    /// <summary>By year. The next call overwrites it.</summary>
    public SalesYear[] Sales(double strike, double yield)
    {
        for (var t = project.Finance.FirstRunningYear; t < years.Length - 1; t++)
        {
            ref readonly var year = ref years[t];
            sales[t] = default;
            Add(ref sales[t], year, year.Market.Earlier, 1 - year.Market.Weight, strike, yield);
            if (year.Market.Weight > 0)
                Add(ref sales[t], year, year.Market.Earlier + 1, year.Market.Weight, strike, yield);
        }

        for (var c = 0; c < markets[0].Caps.Length; c++)
            Cap(c, strike, yield);
        return sales;
    }

    /// <param name="badYears">Whether to find the covers.</param>
    /// <returns>
    /// The owners' NPV; a bad year's least cover; and the same where a higher strike helps, which is in the contract years, caps aside.
    /// </returns>
    public (double Npv, double Cover, double HelpedCover) Value(
        double strike, in Scenario scenario, bool badYears = false, List<CashYear>? accounts = null)
    {
        var (finance, mw, capex) = (project.Finance, project.CapacityMw, scenario.Capex);
        var (lease, rate, onRevenue) = (finance.LeaseShare, finance.TaxRate, finance.TaxBase == TaxBase.Revenue);
        Sales(strike, scenario.Yield);
        double npv = 0, profits = 0, peak = 0, least = double.PositiveInfinity, helped = least;
        for (var t = 0; t < years.Length; t++)
        {
            ref readonly var year = ref years[t];
            ref readonly var sold = ref sales[t];
            var revenue = year.Level * mw * sold.Revenue;
            var gridCharge = year.Growth * 1000 * project.Costs.Tariff.PerKw(sold.Mwh / Earnings.HoursPerYear);
            var running = year.Phase == Phase.Idle ? 0
                : (year.Level * ((scenario.Opex * CashFlow.Million) + (mw * (sold.Cost + gridCharge)))) + (lease * revenue);
            var (investment, service) = (year.Investment.At(capex), year.Debt.Service * capex);
            profits += revenue - running - year.Allowance.At(capex) - (year.Debt.Interest * capex);

            // Losses are carried forward: only a new peak in cumulative profit is taxed.
            var (above, money) = (profits - peak, year.Level * mw);
            double Tax(double lost) => rate * Math.Max(onRevenue ? revenue - lost : above - ((1 - lease) * lost), 0);
            double CoverAfter(double lost) => (revenue - running - ((1 - lease) * lost) - Tax(lost)) / service;
            peak = Math.Max(peak, profits);
            npv += year.Discount * (revenue - investment - running - Tax(0) + (year.Debt.Drawn * capex) - service);

            double? badCover = null;
            if (badYears && service > 0)
            {
                var (margin, bad) = (sold.Revenue - sold.Cost, BadMargin(year, strike, scenario.Yield));
                var cover = CoverAfter(money * (margin - bad));
                helped = year.Phase == Phase.Contract ? Math.Min(helped, cover) : helped;
                if (sold.Unpaid > 0)
                    cover = CoverAfter(money * (margin - bad + (sold.Unpaid * (bad - BadMerchantMargin(year, scenario.Yield)))));
                (badCover, least) = (cover, Math.Min(least, cover));
            }

            accounts?.Add(new(t, revenue, investment, running, Tax(0), year.Discount)
            {
                Level = year.Level,
                Borrowed = year.Debt.Drawn * capex,
                DebtService = service,
                BadCover = badCover,
            });
        }

        return (npv, least, helped);
    }

    private void Add(ref SalesYear sum, in ProjectYear year, int m, double weight, double strike, double yield)
    {
        var (market, output) = (markets[m], yield * year.Output);
        var mwh = weight * market.Mwh * output;
        (sum.Mwh, sum.Cost) = (sum.Mwh + mwh, sum.Cost + (mwh * market.MarginalCost));
        if (year.Phase == Phase.Merchant)
        {
            sum.Revenue += mwh * (year.MerchantPrice ?? market.CapturePrice);
            return;
        }

        var payment = market.Contract.At(strike * year.RealStrike * perBid[m], output);
        sum.Revenue += weight * (market.Unsupported(output) + payment);
        sum.Public += weight * (market.FromOthers.At(output) + (market.Payer == Payer.Public ? payment : 0));
        sum.FromRent += weight * market.FromRent.At(output);
    }

    /// <summary>Takes back what a contract would pay, or take, after its caps have run out.</summary>
    private void Cap(int c, double strike, double yield)
    {
        var (payer, account) = (markets[0].Caps[c].Payer, new CapAccount(markets[0].Caps[c].Caps));
        for (var t = project.Finance.FirstRunningYear; t < project.Finance.FirstMerchantYear; t++)
        {
            ref readonly var year = ref years[t];
            double net = 0, topUp = 0;
            for (var m = year.Market.Earlier; m <= year.Market.Earlier + (year.Market.Weight > 0 ? 1 : 0); m++)
            {
                var weight = m == year.Market.Earlier ? 1 - year.Market.Weight : year.Market.Weight;
                var (at, output) = (strike * year.RealStrike * perBid[m], yield * year.Output);
                net += weight * markets[m].Caps[c].Net.At(at, output);
                topUp += weight * markets[m].Caps[c].TopUp.At(at, output);
            }

            var clawback = Math.Max(topUp - net, 0);
            ref var sold = ref sales[t];
            sold.Unpaid = Math.Max(sold.Unpaid, topUp > 0 ? 1 - (account.Room(topUp, clawback).TopUp / topUp) : 0);
            var change = account.Pay(topUp, clawback) - net;
            sold.Revenue += change;
            sold.Public += payer == Payer.Public ? change : 0;
            sold.FromRent += payer == Payer.Rent ? change : 0;
        }
    }

    private double BadMargin(in ProjectYear year, double strike, double yield)
    {
        if (year.Phase == Phase.Merchant)
            return BadMerchantMargin(year, yield);
        var ((m, weight), real, output) = (year.Market, strike * year.RealStrike, yield * year.Output);
        var earlier = markets[m].BadYear!.Margin.At(real * perBid[m], output);
        return weight > 0 ? earlier + (weight * (markets[m + 1].BadYear!.Margin.At(real * perBid[m + 1], output) - earlier)) : earlier;
    }

    // A merchant price of the project's own varies as the market's capture price does.
    private double BadMerchantMargin(ProjectYear year, double yield)
    {
        double In(Earnings market)
        {
            var bad = market.BadYear!.MerchantMargin * yield * year.Output;
            return year.MerchantPrice is { } price && market.MerchantMargin(1) > 0
                ? bad * market.Mwh * (price - market.MarginalCost) / market.MerchantMargin(1)
                : bad;
        }

        var (m, weight) = year.Market;
        return ((1 - weight) * In(markets[m])) + (weight > 0 ? weight * In(markets[m + 1]) : 0);
    }
}
