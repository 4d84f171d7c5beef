using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Windfall.Wind;

/// <param name="Hour">Since 1 January, 00:00.</param>
internal readonly record struct YearHour(long Year, double Hour)
{
    public static YearHour Of(DateTime time) => new(time.Year, (time - new DateTime(time.Year, 1, 1)).TotalHours);
}

/// <summary>Makes synthetic wind speeds. The defaults are close to the North Sea's at 100 m.</summary>
internal sealed record WindClimate
{
    public const int DefaultSeed = 1;

    /// <summary>In m/s, over many years.</summary>
    public double MeanSpeed { get; init; } = 10;

    /// <summary>Of the speeds at one time of year.</summary>
    public double WeibullShape { get; init; } = 2.4;

    /// <summary>The share by which mid-January is above the mean, and mid-July below it.</summary>
    public double Seasonality { get; init; } = 0.2;

    public WeatherField Field { get; init; } = new(PersistenceHours: 24, ReachKm: 600);

    /// <summary>The one stream behind a seed's wind, so that the templates and <c>[[wind]]</c> draw the same weather.</summary>
    public static Draws DrawsOf(int seed, int weatherYear) => new Draws(seed).For("wind").For(weatherYear);

    /// <summary>By site and time, in m/s. Each calendar year is drawn on its own, whatever else is asked for.</summary>
    public double[][] Speeds(Site[] sites, YearHour[] times, Draws draws)
    {
        var speeds = Array.ConvertAll(sites, _ => new double[times.Length]);
        var meanScale = MeanSpeed / SpecialFunctions.Gamma(1 + 1 / WeibullShape);
        foreach (var year in Enumerable.Range(0, times.Length).GroupBy(t => times[t].Year))
        {
            var field = Field.Draw(sites, (int)year.Max(t => times[t].Hour) + 2, draws.For(year.Key));
            foreach (var t in year)
            {
                var (hour, part) = ((int)times[t].Hour, times[t].Hour % 1);
                var scale = meanScale * (1 + Seasonality * WeatherField.Winter(times[t].Hour));
                for (var site = 0; site < sites.Length; site++)
                {
                    var exceeded = Normal.CDF(0, 1, -double.Lerp(field[site][hour], field[site][hour + 1], part));
                    speeds[site][t] = scale * Math.Pow(-Math.Log(exceeded), 1 / WeibullShape);
                }
            }
        }

        return speeds;
    }
}
