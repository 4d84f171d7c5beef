using Windfall.Auctions;

namespace Windfall.Tests.Auctions;

public sealed class CashFlowTests
{
    // A year to build, two under contract, and nothing else.
    internal static readonly Finance Bare = new()
    {
        DiscountRate = 0,
        DevelopmentYears = 0,
        ConstructionYears = 1,
        ContractYears = 2,
        MerchantYears = 0,
        LeaseShare = 0,
        TaxRate = 0,
        TariffGrowth = 0,
    };

    [Fact]
    public void Every_phase_and_charge_falls_in_its_year()
    {
        var finance =
            Bare with { DevelopmentYears = 2, MerchantYears = 2, MerchantPrices = [30, 20], LeaseShare = 0.1, TariffGrowth = 0.5 };
        var project = Farm(new Costs(Devex: 10, Capex: 100, Opex: 2, Decex: 7, new Tariff(8760 / 1e3, 5, -2)), finance);
        var years = new CashFlow(project).Years(60, project.Central);

        // The grid charge is 8.76 / 8.76 + 5 - 2 = 4 per kW, or 4 million, and then 6, 9 and 13.5.
        Near.Equal([0, 0, 0, 60, 60, 30, 20, 0], years.Select(year => year.Revenue / 1e6));
        Near.Equal(
            [-5, -5, -100, 60 - 6 - 2 - 4, 60 - 6 - 2 - 6, 30 - 3 - 2 - 9, 20 - 2 - 2 - 13.5, -7], years.Select(year => year.Net / 1e6));
    }

    [Fact]
    public void The_strike_repays_the_discounted_outlay() =>
        Near.Equal(121, BreakEven(Farm(new Costs(Capex: 210), Bare with { DiscountRate = 0.1 })), "121 / 1.1 + 121 / 1.21 = 210");

    [Fact]
    public void Losses_are_carried_forward_and_no_tax_comes_back()
    {
        var finance = Bare with { TaxRate = 0.25, MerchantYears = 3, MerchantPrices = [-30, 20, 50] };
        var project = Farm(new Costs(Capex: 100, Decex: 80), finance);

        // Cumulative cash is -100, -20, 60, 30, 50, 100 and 20, so it passes its peak by 60 and by 40.
        Near.Equal([0, 0, 15, 0, 0, 10, 0], new CashFlow(project).Years(80, project.Central).Select(year => year.Tax / 1e6));
    }

    // At 100% a year: -100 + (s - (s - 100) / 4) / 2 + (s - s / 4) / 4 = 0.
    [Fact]
    public void Tax_on_profit_lifts_the_strike() =>
        Near.Equal(1400 / 9.0, BreakEven(Farm(new Costs(Capex: 100), Bare with { DiscountRate = 1, TaxRate = 0.25 })));

    [Fact]
    public void Tax_on_revenue_is_due_from_the_first_year() => Near.Equal(
        50 / 0.7, BreakEven(Farm(new Costs(Capex: 100), Bare with { TaxRate = 0.2, LeaseShare = 0.1, TaxBase = TaxBase.Revenue })));

    [Fact]
    public void A_rich_merchant_tail_gives_a_negative_strike() =>
        Near.Equal(-10, BreakEven(Farm(new Costs(Capex: 100), Bare with { MerchantYears = 1, MerchantPrices = [120] })));

    [Fact]
    public void Without_output_or_with_all_revenue_taken_no_strike_is_enough()
    {
        Assert.Equal(double.PositiveInfinity, BreakEven(Farm(new Costs(Capex: 100), Bare) with { Earnings = Earnings.Flat(0, 50) }));
        Assert.Equal(double.PositiveInfinity, BreakEven(Farm(new Costs(Capex: 100), Bare with { LeaseShare = 1 })));
    }

    [Fact]
    public void The_npv_changes_sign_at_the_break_even_strike_of_any_project()
    {
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            double Upto(double most) => most * random.NextDouble();
            var project = Farm(new Costs(Upto(50), Upto(900), Upto(30), Upto(300), new Tariff(Upto(20), Upto(9), -Upto(5))), new Finance
            {
                DiscountRate = Upto(0.2),
                DevelopmentYears = random.Next(9),
                ConstructionYears = random.Next(4),
                ContractYears = random.Next(1, 20),
                MerchantYears = random.Next(20),
                MerchantPrices = [Upto(150), Upto(50)],
                TaxRate = Upto(0.8),
                TaxBase = (TaxBase)random.Next(2),
            });
            double Npv(double strike) => new CashFlow(project).Years(strike, project.Central).Sum(year => year.Net * year.Discount);
            Assert.True(Npv(BreakEven(project) - 1e-5) < 0 && Npv(BreakEven(project) + 1e-5) > 0, $"project {i}");
        }
    }

    [Fact]
    public void Sensitivities_move_one_input_each_and_come_largest_first()
    {
        var rows = Sensitivity.Of(Farm(new Costs(Capex: 100, Opex: 10), Bare), 0.2).ToList();
        double[] Strikes(string input) => [.. rows.Where(row => row.Input == input).SelectMany(row => (double[])[row.AtLow, row.AtHigh])];
        Near.Equal([50, 70], Strikes("capex"));
        Near.Equal([58, 62], Strikes("opex"));
        Near.Equal([75, 50], Strikes("capacity_factor"));
        Near.Equal([110, 10 + (100 / 3.0)], Strikes("contract_years"));
        Assert.Equal("contract_years", rows[0].Input);
    }

    private static double BreakEven(Project project) => new CashFlow(project).BreakEven(project.Central);

    /// <summary>It makes a million MWh a year, so a price is its revenue in millions.</summary>
    private static Project Farm(Costs costs, Finance finance) =>
        new("farm", 1000, costs, finance) { Earnings = Earnings.Flat(1 / 8.76, 40) };
}
