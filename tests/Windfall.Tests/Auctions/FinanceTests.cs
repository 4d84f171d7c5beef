using Windfall.Auctions;
using Windfall.Contracts;

namespace Windfall.Tests.Auctions;

/// <summary>The farm is built in year 0, and makes a million MWh in years 1 and 2. So a price is its revenue in millions.</summary>
public sealed class FinanceTests
{
    private static readonly Finance Bare = CashFlowTests.Bare;

    // 105 borrowed at 10% takes 60.5 a year.
    private static readonly Finance Geared = Bare with { Gearing = 0.5, DebtRate = 0.1 };

    // Indexed: 1.1 s / 1.1 + 1.21 s / 1.21 = 210. Fixed: s / 1.1 + s / 1.21 = 210. Half: the mean of both sums.
    [Theory]
    [InlineData(1, 105)]
    [InlineData(0, 121)]
    [InlineData(0.5, 210 / (1 + (105 / 121.0)))]
    public void A_strike_that_follows_inflation_can_be_lower(double indexation, double strike) =>
        Near.Equal(strike, Needed(Farm(210, Bare with { DiscountRate = 0.1, Inflation = 0.1, Indexation = indexation })));

    [Fact]
    public void Costs_rise_from_the_price_base_while_a_fixed_strike_does_not()
    {
        var project = Farm(100, Bare with { Inflation = 0.1, Indexation = 0, FirstYear = 2025, PriceBase = 2024 });
        project = project with { Costs = project.Costs with { Opex = 10 } };
        Near.Equal([-110, 80 - 12.1, 80 - 13.31, 0], Years(project, 80).Select(year => year.Net / 1e6));

        // In base prices the public pays 80 / 1.21 and 80 / 1.331, less a market price of 40.
        Near.Equal((((80 / 1.21) + (80 / 1.331)) / 2) - 40, new CashFlow(project).MeanYear(80, 1).Public / 1e3);
    }

    // The owners put in 105 and want 100%: (s - 60.5) (1/2 + 1/4) = 105.
    [Fact]
    public void The_owners_get_what_the_annuity_leaves()
    {
        var project = Farm(210, Geared with { DiscountRate = 1 });
        Near.Equal(200.5, Needed(project));
        Near.Equal([-105, 140, 140, 0], Years(project, 200.5).Select(year => year.Net / 1e6));
        var (atBid, atLess) = (new CashFlow(project).At(200.5)!, new CashFlow(project).At(121)!);
        Near.Equal([1, 200.5 / 60.5, 0.1, 2],
            [atBid.EquityReturn!.Value, atBid.LeastCover!.Value, atLess.EquityReturn!.Value, atLess.LeastCover!.Value]);
    }

    // 50 is drawn in each of two years, and 50 * 1.21 + 50 * 1.1 is repaid in the next.
    [Fact]
    public void Interest_during_construction_is_added_to_the_loan() => Near.Equal(
        [0, 0, 115.5, 0, 0],
        Years(Farm(200, Geared with { ConstructionYears = 2, DebtYears = 1 }), 0).Select(year => year.DebtService / 1e6));

    // At a strike of 150, profit is 150 - 105 a year, less interest of 10.5 and 5.5.
    [Fact]
    public void Depreciation_and_interest_are_set_against_tax()
    {
        Near.Equal([0, 0, 18, 0], Years(Farm(210, Bare with { TaxRate = 0.2 }), 150).Select(year => year.Tax / 1e6));
        var finance = Geared with { TaxRate = 0.2, DepreciationYears = 2 };
        Near.Equal([0, 6.9, 7.9, 0], Years(Farm(210, finance), 150).Select(year => year.Tax / 1e6));
    }

    [Fact]
    public void Output_falls_from_the_second_running_year() => Near.Equal(100, Needed(Farm(190, Bare with { Degradation = 0.1 })));

    // Capture prices of 40 in 2031 and 80 in 2035 give 40, 40, 50, 60, 70, 80, 80 from 2030 on.
    [Fact]
    public void Markets_are_interpolated_between_their_years_and_held_beyond()
    {
        var project = Farm(100, Bare with { FirstYear = 2029, ContractYears = 3, MerchantYears = 4 }) with
        {
            MarketYears = [2031, 2035],
            LaterEarnings = [Earnings.Flat(1 / 8.76, 80)],
        };
        Near.Equal([0, 90, 90, 90, 60, 70, 80, 80, 0], Years(project, 90).Select(year => year.Revenue / 1e6));
        Near.Equal((50 + 50 + 40) / 3.0, new CashFlow(project).MeanYear(90, 1).Public / 1e3);
    }

    // The worst half of normal years lies 0.797885 deviations below the mean, the worst tenth 1.754983, and its edge 1.2816.
    [Theory]
    [InlineData(true, 0.5, 0.797885, 1e-4)]
    [InlineData(true, 0.1, 1.754983, 1e-4)]
    [InlineData(false, 0.1, 1.2816, 0.02)]
    public void A_bad_year_must_cover_the_debt(bool isCvar, double share, double deviations, double within)
    {
        var risk = new YearlyRisk(isCvar ? RiskMeasure.Cvar : RiskMeasure.Percentile, share, Wind: 0.1, Price: 0.3);
        var project = Wary(Farm(210, Geared), risk, cover: 2);
        Assert.Equal(121 / (1 - (0.1 * deviations)), Needed(project), within);
        Near.Equal(113, new CashFlow(project).BreakEven(project.Central));
        Near.Equal(113, Needed(project with { CoverNeeded = 1 }), "it never bids at a loss");
    }

    // With 60.5 to pay twice over, 121 carries 210. Owners who want no return could pay 121 / (0.5 + 121 / 210) * 2.
    [Fact]
    public void The_implied_capex_is_the_most_that_a_strike_carries()
    {
        Near.Equal(242 / (0.5 + (121 / 210.0)), new CashFlow(Farm(0, Geared)).ImpliedCapex(121)!.Value);
        Near.Equal(210, new CashFlow(Wary(Farm(0, Geared), new(RiskMeasure.Cvar), cover: 2)).ImpliedCapex(121)!.Value);
        Assert.Null(new CashFlow(Farm(0, Bare) with { Costs = new(Opex: 122) }).ImpliedCapex(121));
    }

    [Fact]
    public void The_npv_is_zero_at_the_break_even_strike_under_debt_and_indexation()
    {
        var random = new Random(2);
        for (var i = 0; i < 300; i++)
        {
            double Upto(double most) => most * random.NextDouble();
            var contractYears = random.Next(1, 25);
            var finance = new Finance
            {
                DiscountRate = Upto(0.15),
                DevelopmentYears = random.Next(5),
                ConstructionYears = random.Next(4),
                ContractYears = contractYears,
                MerchantYears = random.Next(15),
                TaxRate = Upto(0.4),
                TaxBase = (TaxBase)random.Next(2),
                FirstYear = 2026,
                PriceBase = random.Next(2012, 2030),
                Inflation = Upto(0.06) - 0.01,
                Indexation = Upto(1),
                Gearing = Upto(0.9),
                DebtRate = Upto(0.1),
                DebtYears = random.Next(1, contractYears + 1),
                DepreciationYears = random.Next(contractYears),
                Degradation = Upto(0.02),
            };
            var project = Farm(0, finance) with { Costs = new(Upto(50), 300 + Upto(900), Upto(30), Upto(100), new(Upto(20), Upto(9))) };
            var (cash, scenario) =
                (new CashFlow(project), new Scenario(project.Costs.Capex * (0.8 + Upto(0.4)), Upto(30), 0.8 + Upto(0.4)));
            var strike = cash.BreakEven(scenario);
            double Npv(double at) => cash.Years(at, scenario).Sum(year => year.Net / Math.Pow(1 + finance.DiscountRate, year.Year));
            Assert.True(Npv(strike - 1e-6) < 0 && Npv(strike + 1e-6) > 0, $"project {i}");

            // The lenders get their rate and no more.
            Near.Equal(
                0, cash.Years(strike, scenario).Sum(y => (y.Borrowed - y.DebtService) / 1e6 / Math.Pow(1 + finance.DebtRate, y.Year)));
            if (i % 10 != 0)
                continue;
            var wary = new CashFlow(project = Wary(project, new(RiskMeasure.Cvar, Wind: Upto(0.2)), cover: 1 + Upto(1)));
            var (needed, least) = (wary.Needed(project.Central), wary.BreakEven(project.Central));
            var cover = wary.At(needed)!.LeastBadCover!.Value;
            Assert.True(needed == least ? cover >= project.CoverNeeded : Math.Abs(cover - project.CoverNeeded) < 1e-6, $"project {i}");
            Assert.Equal(project.Costs.Capex, wary.ImpliedCapex(needed)!.Value, 1e-3);
        }
    }

    // At a strike of 100 the contract owes 60 a year. With 210 to repay, the market's 80 and the cap's 100 are not enough.
    [Fact]
    public void A_cap_runs_down_over_the_years()
    {
        static Project Capped(double capex) => WithCap(Farm(capex, Bare with { DiscountRate = 0.1 }), 100);
        Near.Equal([0, 100, 80, 0], Years(Capped(0), 100).Select(year => year.Revenue / 1e6));
        Near.Equal(100, Needed(Capped((100 / 1.1) + (80 / 1.21))));
        Assert.Equal((2, double.PositiveInfinity), (new CashFlow(Capped(0)).CapYear(100), Needed(Capped(210))));
    }

    // A strike of 121 covers the debt twice, and takes 81 a year from the public. The market's 40 alone does not cover it.
    [Fact]
    public void No_strike_helps_a_loan_that_outlasts_the_cap_or_the_contract()
    {
        static double Bid(Project project) => Needed(Wary(project, new(RiskMeasure.Cvar), cover: 2));
        Near.Equal(121, Bid(WithCap(Farm(210, Geared), 163)));
        Assert.Equal(double.PositiveInfinity, Bid(WithCap(Farm(210, Geared), 160)));
        Assert.Equal(double.PositiveInfinity, Bid(Farm(210, Geared with { ContractYears = 1, MerchantYears = 1, DebtYears = 2 })));
    }

    private static Project WithCap(Project project, double millions)
    {
        var curve = project.Earnings.Contract;
        CappedContract capped = new(Payer.Public, curve, curve, new(millions * 1e3, double.PositiveInfinity));
        return project with { Earnings = project.Earnings with { Caps = [capped] } };
    }

    private static Project Wary(Project project, YearlyRisk risk, double cover) => project with
    {
        Risk = risk,
        CoverNeeded = cover,
        Earnings = project.Earnings with { BadYear = BadYear.Flat(project.Earnings, risk) },
    };

    private static double Needed(Project project) => new CashFlow(project).Needed(project.Central);

    private static List<CashYear> Years(Project project, double strike) => new CashFlow(project).Years(strike, project.Central);

    private static Project Farm(double capex, Finance finance) =>
        new("farm", 1000, new Costs(Capex: capex), finance) { Earnings = Earnings.Flat(1 / 8.76, 40) };
}
