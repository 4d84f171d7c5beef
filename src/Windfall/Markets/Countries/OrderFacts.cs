using Windfall.Grid;

namespace Windfall.Markets.Countries;

/// <summary>What the accounts and redispatch need to know of a true order, beyond its bus and cost.</summary>
/// <param name="Country">In the <see cref="CountryMap"/>.</param>
/// <param name="Carrier">As the results name it; null for shedding and dumping.</param>
internal sealed record OrderFacts(int Country, string? Carrier)
{
    private static readonly string[] WeatherWords = ["wind", "solar", "pv", "ror", "river"];
    private static readonly string[] FuelWords = ["nuclear", "coal", "lignite", "gas", "cgt", "oil", "bio", "waste", "chp"];

    /// <summary>The carrier by which redispatch prices it.</summary>
    public string PricedAs { get; init; } = Carrier ?? "";

    /// <summary>Of electricity.</summary>
    public double CapacityMw { get; init; }

    public Series Co2TonnesPerMwh { get; init; } = 0;

    /// <summary>Whether what it does not produce is lost, and so counts as curtailed.</summary>
    public bool IsWeatherDriven { get; init; }

    /// <summary>Whether it trades no electricity at its bus, so that moving it is no redispatch and bears no markup.</summary>
    public bool IsOffGrid { get; init; }

    /// <summary>Whether it is a side order that holds a part of the cost of a plant on the grid, such as that of starting.</summary>
    public bool IsPlantCost { get; init; }

    /// <summary>Whether what it supplies is unserved energy.</summary>
    public bool IsShedding { get; init; }

    /// <summary>Whether it is a load's own order to shed, and so on the consumers' side of the accounts.</summary>
    public bool IsLoad { get; init; }

    public static OrderFacts[] Of(TrueOrders orders, CountryMap countries)
    {
        var (network, facts) = (orders.View, new OrderFacts[orders.Count]);
        foreach (var (g, generator) in network.Generators.Index())
            facts[g] = Of(generator, network.Buses[generator.Bus], countries);
        foreach (var (s, unit) in network.Storage.Index())
        {
            var carrier = unit.Carrier is "" ? "storage" : unit.Carrier;
            var charging = new OrderFacts(countries.Of(unit.Bus), carrier) { PricedAs = unit.Carrier };
            facts[orders.Discharge(s) + 1] = charging;
            facts[orders.Discharge(s)] = charging with
            {
                CapacityMw = unit.IsStore ? 0 : unit.CapacityMw,
                Co2TonnesPerMwh = HoldsCo2(unit) ? unit.Co2TonnesPerMwh : 0,
            };
        }

        for (var order = orders.FirstSide; order < orders.FirstShedding; order++)
        {
            var owner = orders.OwnerOf(order);
            facts[order] = new(facts[owner].Country, facts[owner].Carrier)
            {
                PricedAs = facts[owner].PricedAs,
                IsPlantCost = owner < network.Generators.Length && orders.IsElectric(owner),
            };
        }

        for (var order = orders.FirstShedding; order < facts.Length; order++)
        {
            var isLoad = orders.IsShedding(order);
            facts[order] = new(countries.Of(orders.Bus[order]), null) { IsShedding = isLoad, IsLoad = isLoad };
        }

        static OrderFacts OffGrid(OrderFacts one) => one with { IsOffGrid = true, CapacityMw = 0, IsWeatherDriven = false };
        return [.. facts.Select((one, order) => orders.IsElectric(order) ? one : OffGrid(one))];
    }

    /// <summary>Whether filling it is emitting, as with an atmosphere.</summary>
    public static bool HoldsCo2(StorageUnit unit) => unit is { IsStore: true, IsCyclic: false, Co2TonnesPerMwh: < 0 };

    /// <summary>The electricity that one MW of an order injects, at all its buses.</summary>
    public static double PowerPerMw(OrderBook book, int order, Bus[] buses)
    {
        var mw = book.IsSide[order] || !buses[book.Bus[order]].IsElectric ? 0.0 : 1;
        foreach (var (bus, perMw) in book.Ports[order])
            mw += buses[bus].IsElectric ? perMw : 0;
        return mw;
    }

    private static OrderFacts Of(Generator generator, Bus bus, CountryMap countries)
    {
        // A boiler on a gas bus for all Europe belongs where its heat goes.
        var country = generator.Ports.Select(port => port.Bus).Prepend(generator.Bus).Select(countries.Of)
            .FirstOrDefault(one => countries.Names[one] != CountryMap.None, countries.Of(generator.Bus));
        return generator.IsShedding ? new(country, null) { IsShedding = true } : new(country, generator.Carrier)
        {
            PricedAs = generator.IsElectrolyser ? "" : generator.Carrier,
            CapacityMw = generator.CapacityMw,
            Co2TonnesPerMwh = generator.Co2TonnesPerMwh,
            IsWeatherDriven = FollowsWeather(generator, bus),
        };
    }

    // A series alone does not tell: a plant that burns fuel may have one for its outages.
    private static bool FollowsWeather(Generator generator, Bus bus)
    {
        bool Names(string[] words) => Array.Exists(words, word => generator.Carrier.Contains(word, StringComparison.OrdinalIgnoreCase));
        return generator is { Co2TonnesPerMwh.IsZero: true, Conversion: null, MinPu.Min: >= 0 }
            && (Names(WeatherWords) || ((bus.Offshore || generator.MaxPu.Varies) && !Names(FuelWords)));
    }
}
