namespace Windfall.Assessment;

/// <summary>What a change of the grid is worth to one country, or to all.</summary>
/// <param name="Change">In a year.</param>
/// <param name="Co2Benefit">In a year: the CO2 saved, at what the societal price exceeds the market's.</param>
/// <param name="PresentCost">Capex, and the present value of opex.</param>
internal sealed record Worth(Effects Change, double Co2Benefit, double Annuity, double PresentCost)
{
    public double YearlyBenefit => Change.Welfare + Co2Benefit;

    public double PresentBenefit => Annuity * YearlyBenefit;

    public double Npv => PresentBenefit - PresentCost;

    public static Worth Of(Effects change, double presentCost, AssessmentSettings settings) =>
        new(change, -settings.ExtraCo2Price * change.Co2Tonnes, settings.Annuity, presentCost);
}

/// <param name="Transfer">The present value that it receives in cost sharing; negative if it pays.</param>
internal sealed record CountryWorth(string Country, double CostShare, Worth Worth, double Transfer);

/// <summary>One project by one method.</summary>
/// <param name="UncoveredLoss">The net losses that cost sharing leaves.</param>
internal sealed record Appraisal(GridProject Project, AssessmentMethod Method, Worth Total, CountryWorth[] Countries, double UncoveredLoss)
{
    /// <summary>Who pays whom. Each payer's sum is split among the losers by what they receive.</summary>
    public IEnumerable<(string From, string To, double Amount)> Payments
    {
        get
        {
            var moved = Countries.Sum(country => Math.Max(country.Transfer, 0));
            return from payer in Countries
                   where payer.Transfer < 0
                   from loser in Countries
                   where loser.Transfer > 0
                   select (payer.Country, loser.Country, -payer.Transfer * loser.Transfer / moved);
        }
    }
}
