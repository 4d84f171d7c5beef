using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>How wrong the base case's and the day-ahead market's views of wind and load are.</summary>
internal sealed record Forecast
{
    /// <summary>The standard deviation, as a share of capacity.</summary>
    public double WindError { get; init; }

    /// <summary>The standard deviation, as a share of load.</summary>
    public double LoadError { get; init; }

    /// <summary>Of the errors, from one snapshot to the next.</summary>
    public double Autocorrelation { get; init; } = 0.9;

    /// <summary>What each MWh of a farm's imbalance costs it beyond the price.</summary>
    public double ImbalanceSpread { get; init; }

    public int Seed { get; init; } = 1;

    public bool IsPerfect => WindError == 0 && LoadError == 0;

    /// <summary>The network as one stage sees it. Each stage and each bus has errors of its own, which the units at a bus share.</summary>
    public Network View(Network network, string stage)
    {
        if (IsPerfect)
            return network;
        var (draws, farms) = (new Draws(Seed).For(stage), network.FindFarms().ToHashSet());
        double[] Errors(string what, int bus, double deviation) =>
            Array.ConvertAll(
                Autoregressive(draws.For(what).For(network.Buses[bus].Name), network.Snapshots.Length), error => deviation * error);

        Generator Wind(Generator unit, int index)
        {
            var isWind = unit.Conversion is null && unit.Carrier.Contains("wind", StringComparison.OrdinalIgnoreCase);
            if (WindError == 0 || !(farms.Contains(index) || isWind))
                return unit;
            double Possible(double pu, int t) =>
                Math.Max(Math.Min(pu, Math.Max(unit.MaxPu[t], 1)), Math.Min(Math.Max(unit.MinPu[t], 0), unit.MaxPu[t]));
            var errors = Errors("wind", unit.Bus, WindError);
            return unit with { MaxPu = errors.Select((error, t) => Possible(unit.MaxPu[t] + error, t)).ToArray() };
        }

        Load Demand(Load load) => LoadError == 0 || !network.Buses[load.Bus].IsElectric
            ? load
            : load with
            {
                DemandMw = Errors("load", load.Bus, LoadError).Select((error, t) => load.DemandMw[t] * Math.Max(1 + error, 0)).ToArray(),
            };
        return network with { Generators = [.. network.Generators.Select(Wind)], Loads = [.. network.Loads.Select(Demand)] };
    }

    /// <summary>A first-order autoregressive series whose every value has a standard deviation of one.</summary>
    private double[] Autoregressive(Draws draws, int count)
    {
        var (series, fresh) = (new double[count], Math.Sqrt(1 - (Autocorrelation * Autocorrelation)));
        for (var t = 0; t < count; t++)
            series[t] = t == 0 ? draws.Normal(t) : (Autocorrelation * series[t - 1]) + (fresh * draws.Normal(t));
        return series;
    }
}
