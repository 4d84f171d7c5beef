using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Countries;
using Windfall.Markets.Later;
using Windfall.Markets.Operation;
using Windfall.Risk;

namespace Windfall.Studies;

/// <summary>A cleared study before any contract is settled. Under full offers, cases that differ only in contracts share it.</summary>
/// <param name="Prices">By zone, then by farm.</param>
/// <param name="Bidding">By snapshot; empty under full offers.</param>
/// <param name="StudyRounds">How often the whole study was bid on, for what hangs on other hours.</param>
/// <param name="Warnings">Whole sentences for the user, such as where and when load was shed.</param>
internal sealed record ClearedStudy(
    Accounts Accounts, Ledger Ledger, PriceRisk[] Prices, FlexibleUnit[] Flexible, BiddingOutcome[] Bidding, int StudyRounds,
    string[] Warnings)
{
    public required CountryTally Countries { get; init; }

    public required MarginTest Margins { get; init; }

    public required LaterTally Later { get; init; }

    /// <summary>The windows whose tie rules ran out of steps.</summary>
    public int TiesUnsettled { get; init; }

    /// <summary>By limit over the study.</summary>
    public LimitResult[] Limits { get; init; } = [];
}

/// <summary>What a limit over the study came to.</summary>
/// <param name="MeanPrice">Day-ahead, over the study's hours.</param>
internal sealed record LimitResult(Grid.StudyLimit Limit, double DayAheadUse, double FinalUse, double MeanPrice);

/// <summary>A farm, or a zone with its farms taken together.</summary>
internal sealed record SiteResult(string Name, string Zone, double CapacityMw, PriceRisk Prices, VolumeRisk Volumes, RevenueRisk? Revenue)
{
    /// <summary>Of a zone: all its buses are at sea. Of a farm: it is, and so is no generator on land that holds a contract.</summary>
    public bool IsOffshore { get; init; }

    /// <summary>Of a zone: the share of time in which it passes the <see cref="MarginTest"/>.</summary>
    public double OpenShare { get; init; }
}

/// <summary>The totals of a case. Its series went to the <see cref="IResultSink"/>.</summary>
internal sealed class CaseResult
{
    private readonly (Periods, Periods, Periods) periods;

    public CaseResult(ClearedStudy cleared, IReadOnlyList<Contract> contracts, IReadOnlyList<Ownership>? owners = null, int threads = 1)
    {
        (Cleared, periods) = (cleared, Periods.Of(cleared.Ledger.Snapshots));
        var (ledger, zones) = (cleared.Ledger, cleared.Ledger.Model.Zones);
        Settlement = new Settlement(contracts, ledger);
        Countries = new CountryResults(cleared.Countries, Settlement, owners ?? []);
        SiteResult Site(string name, int zone, int[] farms, PriceRisk prices) => new(
            name,
            zone < zones.Count ? zones.Names[zone] : "",
            farms.Sum(farm => ledger.Farms[farm].CapacityMw),
            prices,
            new VolumeRisk(ledger, farms),
            farms.Length == 0 ? null : new RevenueRisk(Settlement, farms, periods));

        var atSea = Enumerable.Range(0, ledger.Farms.Count(farm => farm.IsOffshore));
        var byZone = atSea.ToLookup(farm => ledger.Farms[farm].Zone);
        SiteResult OfZone(int z) => Site(zones.Names[z], z, [.. byZone[z]], cleared.Prices[z]) with
        {
            IsOffshore = zones.IsOffshore(z),
            OpenShare = 1 - (cleared.Margins.FailedHours[z] / cleared.Accounts.Hours),
        };
        SiteResult OfFarm(Farm farm, int f) =>
            Site(farm.Name, farm.Zone, [f], cleared.Prices[zones.Count + f]) with { IsOffshore = farm.IsOffshore };
        var sites = Parallelism.Map(
            [.. Enumerable.Range(-zones.Count, zones.Count + ledger.Farms.Length)], threads,
            f => f < 0 ? OfZone(zones.Count + f) : OfFarm(ledger.Farms[f], f));
        (Zones, Holders) = (sites[..zones.Count], sites[zones.Count..]);
        (Farms, Offshore) = (Array.FindAll(Holders, farm => farm.IsOffshore), new VolumeRisk(ledger, atSea));
    }

    public ClearedStudy Cleared { get; }

    public Accounts Accounts => Cleared.Accounts;

    public Settlement Settlement { get; }

    public CountryResults Countries { get; }

    public SiteResult[] Zones { get; }

    /// <summary>Those at sea.</summary>
    public SiteResult[] Farms { get; }

    /// <summary>The farms, then the generators on land that hold a contract.</summary>
    public SiteResult[] Holders { get; }

    /// <summary>All farms together.</summary>
    public VolumeRisk Offshore { get; }

    public RevenueRisk OffshoreRevenue => field ??= new(Settlement, Enumerable.Range(0, Farms.Length), periods);

    /// <summary>Over the zones' mean prices, each counting the same.</summary>
    public Moments ZoneMeans => Moments.Of(Zones.Select(zone => (1.0, zone.Prices.Price.Mean)));

    public double ProducerSurplus =>
        Accounts.ProducerSurplus + Settlement.Payments + Offshore.ImbalancePayments + Countries.RedispatchSurplus;

    /// <summary>The bill for redispatch: its cost, and what it pays above that.</summary>
    public double RedispatchPayments => Accounts.RedispatchCost + Countries.RedispatchSurplus;

    /// <summary>What redispatch pays the farms above their cost. What they buy back is apart, in their revenue.</summary>
    public double OffshoreRedispatchSurplus =>
        Offshore.BuyBack + Cleared.Ledger.Farms.Take(Farms.Length).Sum(farm => Cleared.Countries.Orders[farm.Order].RedispatchSurplus);

    public double OffshorePayments => Settlement.Accounts.Where(account => account.Farm.IsOffshore).Sum(account => account.Payments);

    /// <summary>All that the farms at sea earn, in the markets and from their contracts.</summary>
    public double OffshoreTotalRevenue => Offshore.RevenueWith(OffshorePayments);

    public double PublicSpending => Settlement.PaidBy(Payer.Public);

    /// <summary>By how much the payments that congestion rent should bear exceed it.</summary>
    public double RentShortfall => Math.Max(Settlement.RentPayments - Math.Max(Accounts.CongestionRent, 0), 0);

    public IEnumerable<string> Warnings => RentShortfall > Tolerances.PriceTick
        ? [.. Cleared.Warnings, .. ContractWarnings.Of(Settlement),
            FormattableString.Invariant($"Congestion rent falls {RentShortfall:N2} short of the contracts paid from it.")]
        : [.. Cleared.Warnings, .. ContractWarnings.Of(Settlement)];
}
