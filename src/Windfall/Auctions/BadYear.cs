using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Windfall.Auctions;

internal enum RiskMeasure { Percentile, Cvar }

/// <summary>How wind and prices vary from year to year, and which of those years a bidder calls bad.</summary>
/// <param name="Share">The share of years that are worse than the percentile, or over which the CVaR is the mean.</param>
/// <param name="Wind">The standard deviation of a year's output at all farms, over its mean.</param>
/// <param name="Price">That of the level of all prices.</param>
internal sealed record YearlyRisk(RiskMeasure Measure, double Share = 0.1, double Wind = 0, double Price = 0, double Correlation = 0)
{
    private const int PriceCount = 20;
    private const int WindCount = 100;

    /// <summary>Equally likely factors on all prices.</summary>
    public double[] PriceLevels => Array.ConvertAll(PriceScores, score => Math.Max(1 + (Price * score), 0));

    private double[] PriceScores => Price > 0 ? Slices(PriceCount) : [0];

    /// <summary>By price level, equally likely factors on all output.</summary>
    public double[][] WindLevels()
    {
        var (scores, tied) = (Wind > 0 ? Slices(WindCount) : [0], Price > 0 ? Correlation : 0);
        return Array.ConvertAll(PriceScores, price =>
            Array.ConvertAll(scores, own => Math.Max(1 + (Wind * ((tied * price) + (Math.Sqrt(1 - (tied * tied)) * own))), 0)));
    }

    /// <summary>Of equally likely values, which it reorders. Each stands at the middle of its share of the probability.</summary>
    public double Of(double[] values)
    {
        if (Measure == RiskMeasure.Percentile)
            return ArrayStatistics.QuantileCustomInplace(values, Share, QuantileDefinition.Hazen);
        var count = Share * values.Length;
        var (edge, below) = (ArrayStatistics.OrderStatisticInplace(values, (int)Math.Ceiling(count)), 0.0);
        foreach (var value in values)
            below += Math.Min(value - edge, 0);
        return edge + (below / count);
    }

    /// <summary>The means of equally likely slices of the standard normal distribution.</summary>
    private static double[] Slices(int count)
    {
        double Density(int edge) => edge == 0 || edge == count ? 0 : Normal.PDF(0, 1, Normal.InvCDF(0, 1, (double)edge / count));
        return [.. Enumerable.Range(0, count).Select(slice => count * (Density(slice) - Density(slice + 1)))];
    }
}

/// <summary>A weather year at one price level, with the wind that it had and with none at any farm. Other winds lie on that line.</summary>
/// <param name="Level">A position among the price levels.</param>
internal sealed record TrialYear(int Level, Earnings Windy, Earnings Calm);

/// <summary>Revenue less marginal cost in a bad year, per MW.</summary>
/// <param name="Margin">By strike. Which years are bad depends on it.</param>
/// <param name="MerchantMargin">Without any contract.</param>
internal sealed record BadYear(PaymentCurve Margin, double MerchantMargin)
{
    // A farm's own yield moves the bad year along the line through its values at 1 and at this.
    private const double PoorYield = 0.9;

    // A percentile is neither convex nor concave in the strike, so the curve is held at these.
    private static readonly double[] Knots = [-1000, -100, .. Enumerable.Range(0, 11).Select(step => 20.0 * step), 300, 500, 1000];

    /// <summary>Under a two-sided contract at one market price.</summary>
    public static BadYear Flat(Earnings earnings, YearlyRisk risk) => Among(
        [.. risk.PriceLevels.Select((factor, level) =>
            new TrialYear(level, Earnings.Flat(earnings.CapacityFactor, factor * earnings.CapturePrice), Earnings.Flat(0, 0)))],
        risk);

    public static BadYear Among(IReadOnlyList<TrialYear> trials, YearlyRisk risk)
    {
        var winds = risk.WindLevels();
        var values = new double[trials.Count * winds[0].Length];
        double Bad(Func<Earnings, double> margin)
        {
            var at = 0;
            foreach (var trial in trials)
            {
                var (windy, calm) = (margin(trial.Windy), margin(trial.Calm));
                foreach (var wind in winds[trial.Level])
                    values[at++] = calm + (wind * (windy - calm));
            }

            return risk.Of(values);
        }

        Amount At(double strike)
        {
            var (usual, poor) = (Bad(year => year.Margin(strike, 1)), Bad(year => year.Margin(strike, PoorYield)));
            var slope = (usual - poor) / (1 - PoorYield);
            return new(usual - slope, slope);
        }

        var (least, most) = (trials[0].Windy.Contract.Least, trials[0].Windy.Contract.Most);
        double[] knots = [least, .. Knots.Where(knot => knot > least && knot < most), most];
        return new(PaymentCurve.Through(At, [.. knots.Distinct()], Tolerances.PriceTick), Bad(year => year.MerchantMargin(1)));
    }
}
