namespace Windfall.Auctions;

/// <summary>How far one input moves the strike that a project needs, with all others at their central values.</summary>
/// <param name="AtLow">The strike at the low value; infinite if there is none.</param>
internal sealed record Sensitivity(string Project, string Input, double Low, double High, double BreakEven, double AtLow, double AtHigh)
{
    public double Swing => double.IsFinite(AtLow) && double.IsFinite(AtHigh) ? Math.Abs(AtHigh - AtLow) : double.PositiveInfinity;

    /// <summary>Largest first. Amounts and rates move by a share of themselves, and phases by a year.</summary>
    public static IEnumerable<Sensitivity> Of(Project project, double change)
    {
        var (costs, finance, earnings) = (project.Costs, project.Finance, project.Earnings);
        double Strike(Project varied, double yield = 1) => new CashFlow(varied).Needed(varied.Central with { Yield = yield });
        double WithCosts(Costs varied) => Strike(project with { Costs = varied });
        double WithFinance(Finance varied) => Strike(project with { Finance = varied });
        var central = Strike(project);

        Sensitivity Scaled(string input, double value, Func<double, double> atFactor) => new(
            project.Name, input, value * (1 - change), value * (1 + change), central, atFactor(1 - change), atFactor(1 + change));
        Sensitivity Phase(string input, int years, int least, Func<int, Finance> vary)
        {
            var fewer = Math.Max(years - 1, least);
            return new(project.Name, input, fewer, years + 1, central, WithFinance(vary(fewer)), WithFinance(vary(years + 1)));
        }

        var (prices, tariff) = (finance.MerchantPrices ?? CapturePrices(project), costs.Tariff);
        Sensitivity[] IfUsed(string input, double value, Func<double, Finance> vary) =>
            value == 0 ? [] : [Scaled(input, value, f => WithFinance(vary(value * f)))];
        Sensitivity[] all =
        [
            Scaled("capacity_factor", earnings.CapacityFactor, f => Strike(project, yield: f)),
            Scaled("capex", costs.Capex, f => WithCosts(costs with { Capex = costs.Capex * f })),
            Scaled("opex", costs.Opex, f => WithCosts(costs with { Opex = costs.Opex * f })),
            Scaled("devex", costs.Devex, f => WithCosts(costs with { Devex = costs.Devex * f })),
            Scaled("decex", costs.Decex, f => WithCosts(costs with { Decex = costs.Decex * f })),
            Scaled("tariff", tariff.PerKw(earnings.CapacityFactor), f =>
                WithCosts(costs with { Tariff = new(tariff.Shared * f, tariff.NotShared * f, tariff.Adjustment * f) })),
            Scaled("merchant_price", prices.Average(), f => WithFinance(finance with { MerchantPrices = [.. prices.Select(p => p * f)] })),
            Scaled("discount_rate", finance.DiscountRate, f => WithFinance(finance with { DiscountRate = finance.DiscountRate * f })),
            Scaled("tax_rate", finance.TaxRate, f => WithFinance(finance with { TaxRate = finance.TaxRate * f })),
            Scaled("lease_share", finance.LeaseShare, f => WithFinance(finance with { LeaseShare = finance.LeaseShare * f })),
            Scaled("tariff_growth", finance.TariffGrowth, f => WithFinance(finance with { TariffGrowth = finance.TariffGrowth * f })),
            Phase("development_years", finance.DevelopmentYears, 0, years => finance with { DevelopmentYears = years }),
            Phase("construction_years", finance.ConstructionYears, 0, years => finance with { ConstructionYears = years }),
            Phase("contract_years", finance.ContractYears, 1, years => finance with { ContractYears = years }),
            Phase("merchant_years", finance.MerchantYears, 0, years => finance with { MerchantYears = years }),
            .. IfUsed("inflation", finance.Inflation, value => finance with { Inflation = value }),
            .. IfUsed("gearing", finance.Gearing, value => finance with { Gearing = value }),
            .. IfUsed("debt_rate", finance.Gearing > 0 ? finance.DebtRate : 0, value => finance with { DebtRate = value }),
            .. IfUsed("degradation", finance.Degradation, value => finance with { Degradation = value }),
        ];
        return all.OrderByDescending(row => row.Swing);
    }

    /// <summary>By merchant year.</summary>
    private static double[] CapturePrices(Project project) => project.LaterEarnings is [] || project.Finance.MerchantYears == 0
        ? [project.Earnings.CapturePrice]
        : [.. new Accounting(project, Timeline.Of(project)).Sales(0, 1).Skip(project.Finance.FirstMerchantYear).SkipLast(1)
            .Select(year => year.Mwh > 0 ? year.Revenue / year.Mwh : 0)];
}
