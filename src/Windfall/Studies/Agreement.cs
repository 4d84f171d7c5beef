namespace Windfall.Studies;

/// <summary>How a simulated series agrees with an observed one, over the snapshots with an observation. With none, all is NaN.</summary>
/// <param name="observed">NaN in a gap.</param>
/// <param name="hours">By snapshot, its weight.</param>
internal sealed class Agreement(double[] simulated, double[] observed, double[] hours)
{
    private readonly int[] scored = [.. Enumerable.Range(0, hours.Length).Where(t => !double.IsNaN(observed[t]) && hours[t] > 0)];

    public double[] Simulated => simulated;

    public double[] Observed => observed;

    /// <summary>The snapshots that count.</summary>
    public IReadOnlyList<int> Snapshots => scored;

    public double Hours => Sum(_ => 1);

    public double Mean => MeanOf(t => simulated[t]);

    public double ObservedMean => MeanOf(t => observed[t]);

    public double Deviation => Math.Sqrt(Covariance(simulated, simulated));

    public double ObservedDeviation => Math.Sqrt(Covariance(observed, observed));

    public double MeanAbsoluteError => MeanOf(t => Math.Abs(simulated[t] - observed[t]));

    /// <summary>That of a constant at the observed mean, which any model should beat.</summary>
    public double ConstantError => DistanceFrom(ObservedMean);

    public double RootMeanSquareError => Math.Sqrt(MeanOf(t => Math.Pow(simulated[t] - observed[t], 2)));

    /// <summary>NaN if either series is flat.</summary>
    public double Correlation => Math.Min(Deviation, ObservedDeviation) > Tolerances.Primal
        ? Covariance(simulated, observed) / (Deviation * ObservedDeviation)
        : double.NaN;

    /// <summary>Of a rate per hour.</summary>
    public double Sum(Func<int, double> value) => scored.Sum(t => hours[t] * value(t));

    public double MeanOf(Func<int, double> value) => Sum(value) / Hours;

    private double DistanceFrom(double level) => MeanOf(t => Math.Abs(level - observed[t]));

    private double Covariance(double[] one, double[] other)
    {
        var (a, b) = (MeanOf(t => one[t]), MeanOf(t => other[t]));
        return MeanOf(t => (one[t] - a) * (other[t] - b));
    }
}
