using Windfall.Auctions;
using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Formats.Markets.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Formats.Auctions;

/// <summary>What a project takes from its farm in a cleared market.</summary>
/// <param name="Contract">The one that is auctioned, at the strike that the market was cleared with; null if the case has none.</param>
/// <param name="Label">The farm's contracts in a few words.</param>
internal sealed record MarketFarm(MarketLink Link, Earnings Earnings, StruckContract? Contract, string Label)
{
    public required Accounts Accounts { get; init; }

    /// <summary>The bill for redispatch over the study, less what farms buy back.</summary>
    public required double RedispatchPayments { get; init; }

    public required Holding Holding { get; init; }

    public required string[] Warnings { get; init; }

    public string Design => Link.Case.Settings["market"]!["design"]!.ToString();

    public bool BidsHangOnStrike => Contract is not null && Link.Case.Case.Bidding.Behaviour != BehaviourKind.Full;

    /// <summary>By link, for links into one case, and as yet without bad years.</summary>
    public static MarketFarm[] Settle(MarketLink[] links, Contract[] contracts, ClearedStudy cleared, CancellationToken cancellation)
    {
        var (ledger, settled) = (cleared.Ledger, new Portfolio(contracts, cleared.Ledger).Contracts);
        var farms = new MarketFarm[links.Length];
        foreach (var (at, link) in links.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var (farm, others) = (Array.FindIndex(ledger.Farms, one => one.Order == link.Order), settled.Where(link.IsUnder).ToList());
            var position = link.Auctioned(others);
            var written = position < 0 ? null : (StruckContract)others[position];
            if (written is not null)
                others.RemoveAt(position);
            var auctioned = written ?? new TwoSided();
            var label = string.Join(" + ", others.Prepend(auctioned).Select(Describe));
            farms[at] = new(link, new MarketEarnings(ledger, farm).Under(auctioned, others), written, label)
            {
                Accounts = cleared.Accounts,
                RedispatchPayments = cleared.Accounts.RedispatchCost + cleared.Countries.Orders.Sum(order => order.RedispatchSurplus),
                Holding = new(farm, auctioned, [.. others]),
                Warnings = cleared.Warnings,
            };
        }

        return farms;
    }

    /// <summary>For farms of one clearing, in any order. They share the work on each possible year.</summary>
    public static List<MarketFarm> WithBadYears(IEnumerable<MarketFarm> farms, Ledger ledger, CancellationToken cancellation) =>
    [
        .. farms.GroupBy(farm => farm.Link.Risk).SelectMany(alike => alike.Key is not { } risk ? alike : alike.Zip(
            MarketBadYears.Of(ledger, risk, [.. alike.Select(farm => farm.Holding)], cancellation),
            (farm, bad) => farm with { Earnings = farm.Earnings with { BadYear = bad } })),
    ];

    public double PerYear(double overStudy) => overStudy * Earnings.HoursPerYear / Accounts.Hours;

    private static string Describe(Contract contract)
    {
        var reference = (contract as ProductionContract)?.Reference ?? new();
        string?[] marks =
        [
            reference.AtHome ? "home" : null,
            reference.Period == ReferencePeriod.Hour ? null : $"{reference.Period}ly".ToLowerInvariant(),
            contract.Suspension is null ? null : "suspended",
            contract.SettlesOnDelivery ? "metered" : null,
            contract.LeavesCurtailmentUnpaid ? "unpaid" : null,
            contract.Caps is null ? null : "capped",
            contract.Share == 1 ? null : FormattableString.Invariant($"{100 * contract.Share:0.#}%"),
        ];
        return ContractTypes.WordFor(contract) + (string.Join(", ", marks.OfType<string>()) is [_, ..] text ? $" ({text})" : "");
    }
}
