using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>A wind farm under one market design.</summary>
internal sealed class Farm
{
    public Farm(Network network, ZoneMap zones, int order)
    {
        (Order, Generator) = (order, network.Generators[order]);
        Zone = zones.Of(Generator.Bus);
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

    /// <summary>Its bidding zone.</summary>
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

    /// <summary>The part of that which the cables to shore could have carried at their full ratings.</summary>
    public double CarriableMw { get; set; }

    public readonly double CurtailedMw => OfferedMw - ClearedMw;

    /// <summary>Per hour: a surplus gets the price less the spread, and a shortfall pays the price plus it.</summary>
    public readonly double ImbalancePayment(double spread) => (ImbalanceMw * Price) - (spread * Math.Abs(ImbalanceMw));
}
