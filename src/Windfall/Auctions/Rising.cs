namespace Windfall.Auctions;

/// <summary>
/// Finds where a rising function is zero, from a guess. Runs differ little, so secant steps from the central root need some four values,
/// where a method that starts from a bracket needs three times as many.
/// </summary>
internal static class Rising
{
    private const int MaxSteps = 200;
    private const int SecantSteps = 12;

    /// <returns><paramref name="least"/> if it is not below zero there, and infinity if it still is at <paramref name="most"/>.</returns>
    /// <param name="step">The size of the first step.</param>
    public static double Root(Func<double, double> function, double guess, double step, double least, double most)
    {
        var (below, above) = (double.NegativeInfinity, double.PositiveInfinity);
        var (x, lastX, lastValue) = (Math.Clamp(guess, least, most), double.NaN, double.NaN);
        for (var count = 0; count < MaxSteps; count++)
        {
            var value = function(x);
            (below, above) = value >= 0 ? (below, x) : (x, above);
            if (above == least || below == most)
                return above;

            var close = Tolerances.Coefficient * Math.Max(Math.Abs(x), 100);
            var next = x - (value * (x - lastX) / (value - lastValue));
            if (Math.Abs(next - x) <= close && count < SecantSteps)
                return Math.Clamp(next, least, most);
            if (above - below <= close)
                return above;
            if (!(next > below && next < above) || count >= SecantSteps)
            {
                next = double.IsFinite(above - below) ? (below + above) / 2 : x + (value >= 0 ? -step : step);
                step *= 8;
            }

            (lastX, lastValue, x) = (x, value, Math.Clamp(next, least, most));
        }

        return above;
    }
}
