using Windfall.Contracts;

namespace Windfall.Bidding;

internal enum BehaviourKind { Full, PriceTaker, OpportunityCost, Strategic }

internal sealed record BiddingSettings
{
    public BehaviourKind Behaviour { get; init; } = BehaviourKind.Full;

    /// <summary>What a price taker does when one more MWh earns it nothing.</summary>
    public bool WithholdsWhenIndifferent { get; init; }

    /// <summary>Prices that move by less from one round to the next have settled.</summary>
    public double Tolerance { get; init; } = 0.1;

    public int MaxRounds { get; init; } = 50;

    /// <summary>Whether bidding must know a contract. A strike that is still to be found is found along with the bids.</summary>
    public bool BearsOnBids(Contract contract) => Behaviour != BehaviourKind.Full
        && (Behaviour == BehaviourKind.Strategic || contract.MovesMargin || contract is StruckContract { Rule: not null });
}

/// <summary>How bidding ended in one snapshot.</summary>
/// <param name="GainLeft">The most that one strategic player could still gain per hour by changing its offer.</param>
/// <param name="IsProven">False if an owner's best offers are only the best found. The gain left is then a bound, or NaN for none.</param>
internal readonly record struct BiddingOutcome(int Rounds, bool Settled, double GainLeft = 0, bool IsProven = true)
{
    /// <summary>That of full offers.</summary>
    public static BiddingOutcome None => new(0, Settled: true);
}
