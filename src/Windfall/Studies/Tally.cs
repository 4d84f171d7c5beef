using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Countries;
using Windfall.Markets.Later;
using Windfall.Markets.Operation;
using Windfall.Risk;

namespace Windfall.Studies;

/// <summary>All that is summed over a block of snapshots, or over the blocks so far.</summary>
internal sealed class Tally(MarketModel model, Site[] sites)
{
    private readonly Network network = model.Network;

    private readonly (double Use, double FinalUse, double PriceHours)[] limits =
        new (double, double, double)[model.Network.Limits.Length];

    public Accounts Accounts { get; private set; }

    public PriceRisk[] Prices { get; } = Array.ConvertAll(sites, site => new PriceRisk(site));

    public FlexibleUnit[] Flexible { get; } = FlexibleUnit.In(model.Network);

    public ImbalanceWarnings Imbalances { get; } = new();

    public CouplingWarnings Couplings { get; } = new(model.Network);

    public CountryTally Countries { get; } = new(model);

    public MarginTest Margins { get; } = new(model);

    public LaterTally Later { get; } = new(model, model.Later);

    public LimitResult[] Limits =>
        [.. network.Limits.Select((limit, l) =>
            new LimitResult(limit, limits[l].Use, limits[l].FinalUse, limits[l].PriceHours / Accounts.Hours))];

    public void Add(Accounts accounts, Worker worker, ReadOnlySpan<FarmHour> farms)
    {
        var result = worker.Result;
        Accounts += accounts;
        Countries.Add(worker.Delivery, result, accounts);
        Margins.Add(result);
        Later.Add(result);
        Imbalances.Add(result);
        Couplings.Add(result);
        for (var l = 0; l < limits.Length; l++)
            limits[l] = (result.LimitUse[l], result.FinalLimitUse[l], limits[l].PriceHours + (accounts.Hours * result.LimitPrice[l]));
        foreach (var unit in Flexible)
            unit.Add(network.Snapshots[result.Snapshot].Hours, result);
        foreach (var site in Prices)
            site.Add(network, result, farms, worker.FullPrice);
    }

    public void Append(Tally later)
    {
        Accounts += later.Accounts;
        Countries.Append(later.Countries);
        Margins.Append(later.Margins);
        Later.Append(later.Later);
        Imbalances.Append(later.Imbalances);
        Couplings.Append(later.Couplings);
        for (var l = 0; l < limits.Length; l++)
            limits[l] = later.limits[l] with { PriceHours = limits[l].PriceHours + later.limits[l].PriceHours };
        for (var unit = 0; unit < Flexible.Length; unit++)
            Flexible[unit].Append(later.Flexible[unit]);
        for (var site = 0; site < Prices.Length; site++)
            Prices[site].Append(later.Prices[site]);
    }
}
