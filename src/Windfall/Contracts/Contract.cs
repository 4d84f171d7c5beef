using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>Who bears a contract: the public, grid users out of congestion rent, or a private buyer.</summary>
internal enum Payer { Public, Rent, Private }

/// <summary>A contract is one payment function. Settlement, bidding and an auction's cash flow all derive from it.</summary>
internal abstract record Contract
{
    /// <summary>The names of the farms and other generators that it covers; null for all farms at sea.</summary>
    public string[]? Farms { get; init; }

    /// <summary>Null if payments go on at negative prices.</summary>
    public Suspension? Suspension { get; init; }

    /// <summary>The part of each farm that it covers.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Whether it pays on metered output, and not on the day-ahead volume.</summary>
    public bool SettlesOnDelivery { get; init; }

    /// <summary>Whether its farms buy back, at their day-ahead price, its share of what redispatch turns down.</summary>
    public bool LeavesCurtailmentUnpaid { get; init; }

    /// <summary>Null if there is no limit on what it pays or takes back in all.</summary>
    public Caps? Caps { get; init; }

    /// <summary>Where it was written.</summary>
    public Place? Place { get; init; }

    public virtual Payer Payer => Payer.Public;

    public bool IsPaidFromRent => Payer == Payer.Rent;

    /// <summary>The cleared volume at which the payment per MWh changes; infinite if at none.</summary>
    public virtual double KinkMw => double.PositiveInfinity;

    public virtual bool NeedsHomePrice => false;

    public virtual OpenNeed OpenNeed => OpenNeed.None;

    /// <summary>Whether what a farm gains by a bid depends on other snapshots, so that the study must be cleared in rounds.</summary>
    public virtual bool HangsOnOtherHours => Suspension?.AfterHours > 0 || Caps is not null;

    /// <summary>False if it leaves alone the bids of a farm that takes prices as given.</summary>
    public virtual bool MovesMargin => true;

    /// <summary>The payment per hour to one farm, negative where the farm pays.</summary>
    /// <param name="history">The study as last cleared, for what hangs on other hours.</param>
    public abstract Formula Payment(Ledger history, int farm);

    /// <summary>
    /// The market revenue that the contract takes the farm to earn. The farm bears the difference from its own as basis risk.
    /// </summary>
    public virtual Formula? AssumedRevenue(Ledger history, int farm) => null;

    /// <summary>What the farm pays for the contract per hour, whatever it gets out of it.</summary>
    public virtual double Fee(Ledger history, int farm) => 0;

    /// <summary>Throws an <see cref="InputException"/> if the contract cannot apply to a case.</summary>
    public virtual void Check(MarketModel model)
    {
        var covered = Covered(model).Select(farm => model.Farms[farm]).ToList();
        if (Farms?.Except(covered.Select(farm => farm.Name)).FirstOrDefault() is { } unknown)
            throw new InputException(Place, $"There is no farm named '{unknown}', nor such a generator that only produces.");
        if (covered.Count == 0)
            throw new InputException(Place, "The contract covers no farm. A farm is a generator on a bus whose 'offshore' column is true.");
        if (NeedsHomePrice && covered.Find(farm => farm.HomeBuses.Length == 0) is { } homeless)
        {
            throw new InputException(
                Place,
                $"Farm '{homeless.Name}' has no home price, as no onshore bus shares its bus's 'zone'. Give that bus its home zone.");
        }
    }

    /// <summary>Positions among the model's farms.</summary>
    public IEnumerable<int> Covered(MarketModel model)
    {
        var named = Farms?.ToHashSet();
        return Enumerable.Range(0, model.Farms.Length).Where(f => named?.Contains(model.Farms[f].Name) ?? model.Farms[f].IsOffshore);
    }

    /// <summary>The payment in a finished study, with every term applied but the <see cref="Caps"/>, which join farms and years.</summary>
    public Formula Terms(Ledger ledger, int farm)
    {
        var seen = Seen(ledger);
        return AsSettled(Net(seen, farm, Suspension?.Shares(seen, farm)), ledger, farm);
    }

    /// <summary>The same as a bidder sees it, who takes what clears to be delivered.</summary>
    /// <param name="suspended">From <see cref="Suspension.SharesForBids"/>; null without a suspension.</param>
    public Formula BidTerms(Ledger history, int farm, double[]? suspended)
    {
        // A history on which nothing hangs may hold nothing yet.
        var seen = HangsOnOtherHours ? Seen(history) : history;
        return Net(seen, farm, suspended);
    }

    /// <summary>By snapshot, the market revenue that the contract takes the whole farm to earn; null if it has no reference.</summary>
    public Func<int, double>? Assumed(Ledger ledger, int farm)
    {
        if (AssumedRevenue(Seen(ledger), farm) is not { } formula)
            return null;

        // What the farm sold and did not deliver, or the reverse, is no matter of the reference.
        var seen = Seen(ledger);
        var covered = Portfolio.Over(seen, farm, formula);
        static double Market(in FarmHour hour) => hour.ClearedMw * hour.Price;
        return Share == 1 && !SettlesOnDelivery ? covered : t => Market(ledger[t, farm]) + (Share * (covered(t) - Market(seen[t, farm])));
    }

    /// <summary>A finished study as the contract sees it.</summary>
    private Ledger Seen(Ledger ledger) => SettlesOnDelivery ? ledger.Metered : ledger;

    private Formula Net(Ledger seen, int farm, double[]? suspended)
    {
        var payment = Payment(seen, farm);
        var (paid, fee, share) = (suspended is null ? payment : Suspension.Apply(payment, suspended), Fee(seen, farm), Share);
        return fee == 0 && share == 1 ? paid : (in p) => share * (paid(p) - fee);
    }

    private Formula AsSettled(Formula formula, Ledger ledger, int farm)
    {
        var seen = Seen(ledger);
        return seen == ledger ? formula : (in p) => formula(p.IsAsCleared ? new Position(p.Snapshot, farm, seen[p.Snapshot]) : p);
    }
}
