using Windfall.Wind;

namespace Windfall.Cli.Templates;

/// <summary>Plausible hourly series from 1 January, in UTC, with one array per site. They are fitted to no measurements.</summary>
internal static class SyntheticYear
{
    /// <summary>
    /// Availability, 0 to 1: large turbines at sea, and smaller ones in less wind on land. The weather is the one that a new farm gets
    /// from <c>weather = "synthetic"</c> in that year.
    /// </summary>
    public static double[][] Wind((Site Site, bool Offshore)[] farms, int year, int hours)
    {
        // A share of the default climate's speed, which is that at sea.
        static FarmYield Yield(string name, double speed) => new(Turbine.BuiltIn.Single(t => t.Name == name).Curve, speed, Losses: 0.05);
        var (sea, land) = (Yield("V164", 1), Yield("V112", 0.63));
        YearHour[] times = [.. Enumerable.Range(0, hours).Select(hour => new YearHour(year, hour))];
        var speeds = new WindClimate().Speeds([.. farms.Select(farm => farm.Site)], times, WindClimate.DrawsOf(WindClimate.DefaultSeed, 0));
        return [.. farms.Zip(speeds, (farm, own) => (farm.Offshore ? sea : land).Availability(own))];
    }

    /// <summary>Availability, 0 to 1: the sine of the sun's height, dimmed by cloud.</summary>
    public static double[][] Sun(Site[] sites, int hours, int seed)
    {
        var cloud = new WeatherField(PersistenceHours: 30, ReachKm: 600).Draw(sites, hours, new Draws(seed));
        var latitudes = Array.ConvertAll(sites, site => Math.SinCos(double.DegreesToRadians(site.Latitude)));
        var declinations = Fill(1, hours, (_, hour) => double.DegreesToRadians(-23.44) * Math.Cos(Math.Tau * (hour + 240) / 8760))[0];
        return Fill(sites.Length, hours, (site, hour) =>
        {
            var (sin, cos) = Math.SinCos(declinations[hour]);
            var hourAngle = Math.Tau * (hour % 24 + 0.5 + sites[site].Longitude / 15 - 12) / 24;
            var height = latitudes[site].Sin * sin + latitudes[site].Cos * cos * Math.Cos(hourAngle);
            return Math.Max(height, 0) * Math.Clamp(0.58 - 0.18 * cloud[site][hour], 0.15, 0.9);
        });
    }

    /// <summary>MW around each mean: higher in winter, by day, on working days and in cold spells.</summary>
    public static double[][] Load((Site Site, double MeanMw)[] loads, DayOfWeek firstDay, int hours, int seed)
    {
        var cold = new WeatherField(PersistenceHours: 100, ReachKm: 600).Draw([.. loads.Select(load => load.Site)], hours, new Draws(seed));
        var winter = Fill(1, hours, (_, hour) => WeatherField.Winter(hour))[0];
        double[] byHour =
        [
            0.82, 0.79, 0.78, 0.79, 0.84, 0.95, 1.05, 1.10, 1.11, 1.11, 1.11, 1.10,
            1.08, 1.07, 1.06, 1.08, 1.13, 1.16, 1.13, 1.07, 1.02, 0.96, 0.91, 0.86,
        ];
        return Fill(loads.Length, hours, (load, hour) =>
        {
            var weekend = (DayOfWeek)(((int)firstDay + hour / 24) % 7) is DayOfWeek.Saturday or DayOfWeek.Sunday;
            return loads[load].MeanMw * byHour[hour % 24] * (weekend ? 0.9 : 1.04) * (1 + 0.11 * winter[hour] + 0.02 * cold[load][hour]);
        });
    }

    /// <summary>MW around each mean: least in the winter, a flood as the snow melts in June, and rain in the autumn.</summary>
    public static double[][] Inflow((Site Site, double MeanMw)[] reservoirs, int hours, int seed)
    {
        static double Bump(int hour, int day, int days) => Math.Exp(-Math.Pow(((hour % 8760 / 24.0) - day) / days, 2));
        var rain =
            new WeatherField(PersistenceHours: 200, ReachKm: 600).Draw([.. reservoirs.Select(one => one.Site)], hours, new Draws(seed));
        var shapes = Fill(reservoirs.Length, hours, (one, hour) =>
            (0.62 + (1.6 * Bump(hour, 160, 35)) + (0.45 * Bump(hour, 275, 50))) * Math.Max(1 + (0.1 * rain[one][hour]), 0.2));
        var means = Array.ConvertAll(shapes, shape => shape.Average());
        return Fill(reservoirs.Length, hours, (one, hour) => reservoirs[one].MeanMw * shapes[one][hour] / means[one]);
    }

    private static double[][] Fill(int count, int hours, Func<int, int, double> value)
    {
        var series = new double[count][];
        for (var i = 0; i < count; i++)
        {
            series[i] = new double[hours];
            for (var hour = 0; hour < hours; hour++)
                series[i][hour] = value(i, hour);
        }

        return series;
    }
}
