using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>A case's contracts with their strikes found and their terms fixed from one clearing of the study. Workers share it.</summary>
internal sealed class Portfolio
{
    private readonly (int Contract, Formula Payment)[][] terms;

    // By contract and farm, the shares of the snapshots that the farm takes to be suspended.
    private readonly Dictionary<(int Contract, int Farm), double[]> suspended = [];

    /// <param name="findStrikes">False keeps the strikes as given, for a history that holds nothing yet.</param>
    /// <param name="forBids">Whether the terms are as a bidder sees them, and not as they are settled.</param>
    /// <param name="last">That which the farms bid on in the round before.</param>
    public Portfolio(
        IReadOnlyList<Contract> contracts, Ledger history, bool findStrikes = true, bool forBids = false, Portfolio? last = null)
    {
        Contracts = [.. contracts];
        for (var c = 0; c < Contracts.Length && findStrikes; c++)
        {
            if (Contracts[c] is StruckContract { Rule: { } rule } open)
                Contracts[c] = open with { Strike = rule.Find(open, [.. Contracts[..c], .. Contracts[(c + 1)..].Where(IsFixed)], history) };
        }

        var byFarm = Contracts.Index()
            .SelectMany(c => forBids ? ForBids(c.Index, history, last) : Settled(c.Item, history), (c, own) => (c.Index, Own: own))
            .ToLookup(entry => entry.Own.Farm, entry => (entry.Index, entry.Own.Payment));
        terms = [.. history.Farms.Select((_, farm) => byFarm[farm].ToArray())];
        KinksMw = Array.ConvertAll(
            terms, own => own.Select(t => Contracts[t.Contract].KinkMw).Where(double.IsFinite).Distinct().Order().ToArray());
    }

    public Contract[] Contracts { get; }

    /// <summary>By farm, the rising volumes at which what it earns per MWh changes.</summary>
    public double[][] KinksMw { get; }

    /// <summary>A farm's contracts, by position, each with its payment.</summary>
    public IReadOnlyList<(int Contract, Formula Payment)> Of(int farm) => terms[farm];

    /// <summary>Market revenue and all payments, less the marginal cost, per hour.</summary>
    public double Profit(int farm, in Position position, double marginalCost)
    {
        var profit = position.ClearedMw * (position.Price - marginalCost);
        foreach (var (_, payment) in terms[farm])
            profit += payment(position);
        return profit;
    }

    /// <summary>What each MWh cleared between two volumes earns, with prices and every reference held.</summary>
    public double Margin(int farm, in Position position, double marginalCost, double fromMw, double toMw)
    {
        var margin = position.Price - marginalCost;
        foreach (var (_, payment) in terms[farm])
            margin += (payment(position with { ClearedMw = toMw }) - payment(position with { ClearedMw = fromMw })) / (toMw - fromMw);
        return margin;
    }

    /// <summary>The greatest difference between the strikes here and in another round's portfolio.</summary>
    public double StrikeMove(Portfolio other) => Contracts.Zip(other.Contracts)
        .Select(pair => pair is (StruckContract a, StruckContract b) ? Math.Abs(a.Strike - b.Strike) : 0).DefaultIfEmpty().Max();

    /// <summary>Whether a farm has given up more of a run of negative prices here than in the round before.</summary>
    public bool GivesUpMore(Portfolio last) => suspended.Any(own =>
        Contracts[own.Key.Contract].Suspension!.WholeRun && !own.Value.SequenceEqual(last.suspended[own.Key]));

    /// <summary>All that a contract pays over the study, net.</summary>
    public static double Total(Contract contract, Ledger ledger) =>
        Settled(contract, ledger).Sum(own => ledger.Total(Over(ledger, own.Farm, own.Payment)));

    public static double Mean(Ledger ledger, int farm, Formula formula) => ledger.Mean(Over(ledger, farm, formula));

    /// <summary>A formula's value in each snapshot, as the market cleared.</summary>
    public static Func<int, double> Over(Ledger ledger, int farm, Formula formula) => t => formula(new Position(t, farm, ledger[t]));

    private static IEnumerable<(int Farm, Formula Payment)> Settled(Contract contract, Ledger ledger)
    {
        int[] farms = [.. contract.Covered(ledger.Model)];
        var due = Array.ConvertAll(farms, farm => contract.Terms(ledger, farm));
        return farms.Zip(contract.Caps?.Limit(ledger, farms, due) ?? due);
    }

    private static bool IsFixed(Contract contract) => contract is not StruckContract { Rule: not null };

    private IEnumerable<(int Farm, Formula Payment)> ForBids(int index, Ledger history, Portfolio? last)
    {
        var contract = Contracts[index];
        int[] farms = [.. contract.Covered(history.Model)];
        var bids = Array.ConvertAll(farms, farm => contract.BidTerms(history, farm, contract.Suspension is { } rule
            ? suspended[(index, farm)] = rule.SharesForBids(history, farm, last?.suspended[(index, farm)])
            : null));
        Formula[] Due() => Array.ConvertAll(farms, farm => contract.Terms(history, farm));
        return farms.Zip(contract.Caps?.Limit(history, farms, Due(), bids) ?? bids);
    }
}
