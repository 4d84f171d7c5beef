using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>The output per MW of the reference against which a contract settles in place of the farm's own.</summary>
internal abstract record ReferenceOutput
{
    public abstract Formula For(MarketModel model, int farm);

    public virtual void Check(MarketModel model, Place? place)
    {
    }

    /// <summary>Summed output over summed capacity.</summary>
    protected static Formula PerMw(MarketModel model, Func<Farm, bool> counts, bool available)
    {
        int[] farms = [.. Enumerable.Range(0, model.Farms.Length).Where(f => counts(model.Farms[f]))];
        var capacity = farms.Sum(f => model.Farms[f].CapacityMw);
        return (in p) =>
        {
            var output = 0.0;
            foreach (var f in farms)
                output += available ? p.Farms[f].AvailableMw : p.Farms[f].ClearedMw;
            return capacity > 0 ? output / capacity : 0;
        };
    }
}

/// <summary>All of the farm's fleet in its bidding zone, as cleared or as available.</summary>
internal sealed record ZoneAverage(bool Available) : ReferenceOutput
{
    public override Formula For(MarketModel model, int farm) =>
        PerMw(model, other => other.Zone == model.Farms[farm].Zone && other.Fleet == model.Farms[farm].Fleet, Available);
}

/// <summary>The cleared output of one farm.</summary>
internal sealed record ReferenceFarm(string Name) : ReferenceOutput
{
    public override Formula For(MarketModel model, int farm) => PerMw(model, other => other.Name == Name, available: false);

    public override void Check(MarketModel model, Place? place)
    {
        if (!model.Farms.Any(farm => farm.Name == Name))
            throw new InputException(place, $"There is no farm named '{Name}' to serve as the reference.");
    }
}

/// <summary>A series given beforehand, which no bid can move.</summary>
internal sealed record GivenProfile(Series PerMwOutput) : ReferenceOutput
{
    public override Formula For(MarketModel model, int farm) => (in p) => PerMwOutput[p.Snapshot];
}

/// <summary>The zone's availability times 1 plus a normal error, kept within 0 and 1: a synthetic reference plant.</summary>
/// <param name="Noise">The error's standard deviation.</param>
internal sealed record NoisyProfile(double Noise, int Seed) : ReferenceOutput
{
    public override Formula For(MarketModel model, int farm)
    {
        var zone = new ZoneAverage(Available: true).For(model, farm);
        var draws = new Draws(Seed).For("reference profile");
        double[] factor = [.. model.Network.Snapshots.Select(snapshot => 1 + (Noise * draws.For(snapshot.Label).Normal(0)))];
        return (in p) => Math.Clamp(zone(p) * factor[p.Snapshot], 0, 1);
    }
}
