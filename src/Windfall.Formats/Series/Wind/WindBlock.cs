using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <summary>Works out the availability that one <c>[[wind]]</c> block gives its farms.</summary>
/// <param name="network">With the selected snapshots, not yet repeated.</param>
/// <param name="first">How many of the network's snapshots come before those.</param>
/// <param name="zone">The key that names the clock of the snapshots' labels, if the study has it.</param>
internal sealed class WindBlock(Node block, Network network, WeatherYears years, int first, Node? zone, InputLog log)
{
    private const double SyntheticHeightM = 100;
    private const int HoursPerYear = 8760;

    private readonly Draws draws = new(block["seed"].WholeNumber);

    /// <returns>By farm, its availability over all weather years; and a line that sums the block up.</returns>
    public (double[][] Availability, string Summary) Read(Generator[] farms, WindFiles files)
    {
        var turbine = TurbineChoice.Read(block, files, log);
        var weather = WindKeys.IsSynthetic(block) ? Synthetic(farms) : Measured(files.Weather(block, turbine.HubHeightM));
        var toHub = WindProfile.Ratio(turbine.HubHeightM, weather.HeightM, block["roughness_m"].Number);
        var yield = new FarmYield(turbine.Curve, toHub, ((ValueNode)block["losses"]).Value as double?, block["shift"].WholeNumber);

        var count = years.Snapshots.Length;
        var availability = Array.ConvertAll(farms, _ => new double[count * years.Count]);
        var meanSpeed = 0.0;
        for (var year = 0; year < years.Count; year++)
        {
            var speeds = weather.Speeds(year);
            for (var farm = 0; farm < farms.Length; farm++)
            {
                var own = speeds[speeds.Length == 1 ? 0 : farm];
                var losses = draws.For("losses").For(farms[farm].Name).For(year);
                yield.Availability(own, losses, first).CopyTo(availability[farm], year * count);
                meanSpeed += Mean(own) * toHub / (farms.Length * years.Count);
            }
        }

        var summary = $"{Wording.Some([.. farms.Select(farm => farm.Name)], 3)}: {weather.Name}; {turbine.Name} at "
            + $"{Wording.Number(turbine.HubHeightM)} m; mean {meanSpeed:0.0} m/s at the hub, "
            + $"availability {availability.Average(Mean) * 100:0.0}%";
        var facing = weather.Orientation is { } degrees ? $"; best orientation {Math.Round(degrees) % 360} degrees" : "";
        return (availability, summary + facing);
    }

    private double Mean(double[] values) =>
        values.Select((value, t) => value * years.Snapshots[t % years.Snapshots.Length].Hours).Sum()
        / (years.Snapshots.Sum(snapshot => snapshot.Hours) * (values.Length / years.Snapshots.Length));

    private Weather Measured(WeatherFile file)
    {
        var positions = new WeatherMatch(file, block, years, first, zone, log).Find();
        var speeds = Array.ConvertAll(positions, file.Speeds);
        var orientation = file.BestOrientation([.. positions.SelectMany(year => year)]);
        return new(Path.GetFileName(file.Path), file.HeightM, year => [speeds[year]], orientation);
    }

    private Weather Synthetic(Generator[] farms)
    {
        var place = block["weather"].Place;
        log.Warn(place, $"The wind is synthetic, drawn from random seed {block["seed"].Text}. It is no measurement and no forecast.");
        var buses = Array.ConvertAll(farms, farm => network.Buses[farm.Bus]);
        string[] unplaced = [.. buses.Where(bus => bus.Longitude is null).Select(bus => bus.Name).Distinct().Order(StringComparer.Ordinal)];
        if (unplaced.Length > 0 && network.FindFarms().Select(farm => network.Generators[farm].Bus).Distinct().Count() > 1)
            log.Warn(place, $"Farms at buses with no x and y in degrees all get the same synthetic wind: {Wording.Some(unplaced)}.");

        var sites = Array.ConvertAll(buses, bus => new Site(bus.Longitude ?? 0, bus.Latitude ?? 0));
        var (climate, times, seed) = (WindKeys.Climate(block), Times(), block["seed"].WholeNumber);
        var height = block.Find("height_m")?.Number ?? SyntheticHeightM;
        return new("synthetic wind", height, year => climate.Speeds(sites, times, WindClimate.DrawsOf(seed, year)), null);
    }

    private YearHour[] Times()
    {
        var snapshots = years.Snapshots;
        if (snapshots[0].Start is not null)
            return Array.ConvertAll(snapshots, snapshot => YearHour.Of(snapshot.Start!.Value));
        log.Guess(block["weather"].Place, "The snapshots have no timestamps, so their seasons are counted from 1 January.");
        var (times, hour) = (new YearHour[snapshots.Length], first * snapshots[0].Hours);
        for (var t = 0; t < times.Length; hour += snapshots[t++].Hours)
            times[t] = new((long)(hour / HoursPerYear), hour % HoursPerYear);
        return times;
    }

    /// <param name="Speeds">For a weather year: a series for each farm, or one for all.</param>
    private sealed record Weather(string Name, double HeightM, Func<int, double[][]> Speeds, double? Orientation);
}
