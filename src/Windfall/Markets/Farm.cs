using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>A wind farm, or another generator that holds a contract, under one market design.</summary>
internal sealed class Farm
{
    public Farm(Network network, ZoneMap zones, int order)
    {
        (Order, Generator) = (order, network.Generators[order]);
        Zone = zones.Of(Generator.Bus);
        IsOffshore = network.IsFarm(Generator);
        IsInOffshoreZone = zones.IsOffshore(Zone);
        var home = network.Buses[Generator.Bus].Zone;
        HomeBuses = [.. Enumerable.Range(0, network.Buses.Length)
            .Where(bus => network.Buses[bus] is { Offshore: false, IsElectric: true } b && b.Zone == home)];
        IsAtHome = HomeBuses.All(bus => zones.Of(bus) == Zone);
    }

    /// <summary>Its position among the generators, and so among the orders.</summary>
    public int Order { get; }

    public Generator Generator { get; }

    public string Name => Generator.Name;

    public double CapacityMw => Generator.CapacityMw;

    /// <summary>False for a generator on land. That counts in no offshore figure, and settles no imbalance.</summary>
    public bool IsOffshore { get; }

    /// <summary>Those that are averaged with it in a reference: null for the farms at sea, and on land its carrier.</summary>
    public string? Fleet => IsOffshore ? null : Generator.Carrier;

    /// <summary>Its bidding zone; at a bus of another carrier, that bus's own market.</summary>
    public int Zone { get; }

    /// <summary>Whether that zone is wholly at sea.</summary>
    public bool IsInOffshoreZone { get; }

    /// <summary>The onshore buses of its home zone, whose mean price is its home price.</summary>
    public int[] HomeBuses { get; }

    /// <summary>Whether its home price is its own price.</summary>
    public bool IsAtHome { get; }

    public double AvailableMw(int snapshot) => Generator.CapacityMw * Generator.MaxPu[snapshot];

    /// <summary>What it must offer; zero for most farms.</summary>
    public double LeastMw(int snapshot) => Generator.CapacityMw * Generator.MinPu[snapshot];
}

/// <summary>What one snapshot came to for one farm.</summary>
internal record struct FarmHour
{
    /// <summary>As forecast one day ahead.</summary>
    public double AvailableMw { get; set; }

    public double OfferedMw { get; set; }

    public double ClearedMw { get; set; }

    /// <summary>After redispatch.</summary>
    public double DeliveredMw { get; set; }

    /// <summary>What it would deliver unordered, less what it sold. It differs from zero only by forecast error.</summary>
    public double ImbalanceMw { get; set; }

    public double Price { get; set; }

    public double HomePrice { get; set; }

    /// <summary>The part of its curtailment that the domain left no room for.</summary>
    public double CapacityCalculationMw { get; set; }

    /// <summary>What redispatch took from it.</summary>
    public double TurnedDownMw { get; set; }

    /// <summary>How much more it would have sold with no line limits and full links: the access guarantee's g.</summary>
    public double KeptOutMw { get; set; }

    /// <summary>By how much its price would then have been higher. Zero unless a farm in its zone was kept out.</summary>
    public double PriceLoss { get; set; }

    /// <summary>What it sells in the intraday market; negative if it buys back.</summary>
    public double IntradayMw { get; set; }

    public double IntradayPrice { get; set; }

    /// <summary>Per hour.</summary>
    public readonly double IntradayRevenue => IntradayMw * IntradayPrice;

    /// <summary>What it would deliver if redispatch ordered nothing.</summary>
    public readonly double UnorderedMw => ClearedMw + IntradayMw + ImbalanceMw;

    public readonly double CurtailedMw => OfferedMw - ClearedMw;

    /// <summary>Per hour: a surplus gets the price less the spread, and a shortfall pays the price plus it.</summary>
    public readonly double ImbalancePayment(double spread) => (ImbalanceMw * Price) - (spread * Math.Abs(ImbalanceMw));

    public readonly FarmHour Scaled(double prices, double volumes) => new()
    {
        Price = prices * Price,
        HomePrice = prices * HomePrice,
        PriceLoss = prices * PriceLoss,
        IntradayPrice = prices * IntradayPrice,
        AvailableMw = volumes * AvailableMw,
        OfferedMw = volumes * OfferedMw,
        ClearedMw = volumes * ClearedMw,
        DeliveredMw = volumes * DeliveredMw,
        ImbalanceMw = volumes * ImbalanceMw,
        IntradayMw = volumes * IntradayMw,
        TurnedDownMw = volumes * TurnedDownMw,
        KeptOutMw = volumes * KeptOutMw,
        CapacityCalculationMw = volumes * CapacityCalculationMw,
    };
}
