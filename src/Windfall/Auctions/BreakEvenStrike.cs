using MathNet.Numerics.RootFinding;
using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Auctions;

/// <summary>The strike at which the NPVs of a contract's farms add up to zero, with the study as each of their running years.</summary>
/// <param name="Farms">The costs of every farm that the contract covers, under the farms' names.</param>
internal sealed record BreakEvenStrike(Project[] Farms) : StrikeRule
{
    public override double Find(StruckContract contract, IReadOnlyList<Contract> others, Ledger ledger)
    {
        var values = contract.Covered(ledger.Model).Select(farm => Value(contract, others, ledger, farm)).ToList();
        double Npv(double strike) => values.Sum(value => value(strike)) / CashFlow.Million;

        var (least, most) = MarketEarnings.Range(contract);
        if (Npv(least) >= 0)
            return Math.Max(least, 0);
        return Npv(most) >= 0 && Brent.TryFindRoot(Npv, least, most, Tolerances.Snap, 200, out var root)
            ? root
            : throw new InputException(
                contract.Place, "No strike lets this contract's farms break even. Check that they sell anything, or give a number.");
    }

    /// <summary>A farm's NPV by strike.</summary>
    private Func<double, double> Value(StruckContract contract, IReadOnlyList<Contract> others, Ledger ledger, int farm)
    {
        var market = new MarketEarnings(ledger, farm);
        var project = Farms.Single(costs => costs.Name == ledger.Farms[farm].Name) with { Earnings = market.Under(others) };
        if (contract.Caps is null && LevelCashFlow.Serves(project))
        {
            var level = new LevelCashFlow(project, Timeline.Of(project));
            return strike => level.Npv(market.Payment(contract with { Strike = strike }), project.Central);
        }

        var earnings = market.Under(contract, others);
        var cash = new CashFlow(project with { Earnings = earnings });
        return strike => cash.Npv(earnings.LevelPerBid > 0 ? strike / earnings.LevelPerBid : 0, project.Central);
    }
}
