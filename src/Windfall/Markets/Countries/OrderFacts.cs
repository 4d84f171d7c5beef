using Windfall.Grid;

namespace Windfall.Markets.Countries;

/// <summary>What the accounts and redispatch need to know of a true order, beyond its bus and cost.</summary>
/// <param name="Carrier">As the results name it; null for shedding and dumping.</param>
internal readonly record struct OrderFacts(string? Carrier)
{
    private static readonly string[] WeatherWords = ["wind", "solar", "pv", "ror", "river"];
    private static readonly string[] FuelWords = ["nuclear", "coal", "lignite", "gas", "cgt", "oil", "bio", "waste", "chp"];

    /// <summary>The carrier by which redispatch prices it.</summary>
    public string PricedAs { get; init; } = Carrier ?? "";

    public double CapacityMw { get; init; }

    public double Co2TonnesPerMwh { get; init; }

    /// <summary>Whether what it does not produce is lost, and so counts as curtailed.</summary>
    public bool IsWeatherDriven { get; init; }

    /// <summary>Whether it trades no electricity at its bus, so that moving it is no redispatch and bears no surcharge.</summary>
    public bool IsOffGrid { get; init; }

    /// <summary>Whether what it supplies is unserved energy.</summary>
    public bool IsShedding { get; init; }

    public static OrderFacts[] Of(TrueOrders orders)
    {
        var (network, facts) = (orders.View, new OrderFacts[orders.Count]);
        for (var order = orders.FirstShedding; order < facts.Length; order++)
            facts[order] = new(null) { IsShedding = order < orders.FirstDumping };
        foreach (var (g, generator) in network.Generators.Index())
        {
            facts[g] = generator.IsShedding ? new(null) { IsShedding = true } : new(generator.Carrier)
            {
                PricedAs = generator.IsElectrolyser ? "" : generator.Carrier,
                CapacityMw = generator.CapacityMw,
                Co2TonnesPerMwh = generator.Co2TonnesPerMwh,
                IsWeatherDriven = FollowsWeather(generator, network.Buses[generator.Bus]),
            };
        }

        foreach (var (s, unit) in network.Storage.Index())
        {
            var charging = new OrderFacts(unit.Carrier is "" ? "storage" : unit.Carrier) { PricedAs = unit.Carrier };
            (facts[orders.Discharge(s)], facts[orders.Discharge(s) + 1]) = (charging with { CapacityMw = unit.CapacityMw }, charging);
        }

        return [.. facts.Select((one, order) => one with { IsOffGrid = !orders.IsElectric(order) })];
    }

    // A series alone does not tell: a plant that burns fuel may have one for its outages.
    private static bool FollowsWeather(Generator generator, Bus bus)
    {
        bool Names(string[] words) => Array.Exists(words, word => generator.Carrier.Contains(word, StringComparison.OrdinalIgnoreCase));
        return generator is { Co2TonnesPerMwh: 0, Conversion: null } && generator.MinPu.Min >= 0
            && (Names(WeatherWords) || ((bus.Offshore || generator.MaxPu.Varies) && !Names(FuelWords)));
    }
}
