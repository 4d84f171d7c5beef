using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>What one contract paid one farm over the study.</summary>
/// <param name="Number">The contract's place in the case, from 1.</param>
/// <param name="Contract">With its strike found.</param>
/// <param name="Clawback">What the farm paid, as a positive amount.</param>
internal sealed record ContractAccount(int Number, Contract Contract, Farm Farm, double TopUp, double Clawback)
{
    public double Payments => TopUp - Clawback;

    /// <summary>What the farm paid per MW and hour for a right that it bought.</summary>
    public double? RightPrice { get; init; }

    /// <summary>What the caps kept from being paid out, less what they kept from being taken back.</summary>
    public double BeyondCaps { get; init; }

    /// <summary>The label of the first snapshot in which a cap cut a payment.</summary>
    public string? CappedFrom { get; init; }
}

/// <summary>A case's contracts, settled on a cleared study.</summary>
internal sealed class Settlement
{
    private readonly Portfolio portfolio;

    public Settlement(IReadOnlyList<Contract> contracts, Ledger ledger)
    {
        Ledger = ledger;
        portfolio = new Portfolio(contracts, ledger);
        PaymentPerHour = Array.ConvertAll(ledger.Farms, _ => new double[ledger.Snapshots.Length]);
        List<ContractAccount> accounts = [];
        for (var farm = 0; farm < ledger.Farms.Length; farm++)
        {
            foreach (var (contract, payment) in portfolio.Of(farm))
                accounts.Add(Settle(contract, farm, payment));
        }

        Accounts = [.. accounts.OrderBy(account => account.Number)];
    }

    public Ledger Ledger { get; }

    /// <summary>By farm and snapshot, the net payment of all the farm's contracts.</summary>
    public double[][] PaymentPerHour { get; }

    public ContractAccount[] Accounts { get; }

    public double Payments => Accounts.Sum(account => account.Payments);

    /// <summary>The part of the payments that congestion rent bears.</summary>
    public double RentPayments => PaidBy(Payer.Rent);

    public double PaidBy(Payer payer) => Accounts.Where(account => account.Contract.Payer == payer).Sum(account => account.Payments);

    /// <summary>By snapshot, the revenue assumed by the first of a farm's contracts that has a reference; null if none has.</summary>
    public Func<int, double>? AssumedRevenue(int farm) =>
        portfolio.Of(farm).Select(terms => portfolio.Contracts[terms.Contract].Assumed(Ledger, farm))
            .FirstOrDefault(one => one is not null);

    private ContractAccount Settle(int index, int farm, Formula payment)
    {
        var contract = portfolio.Contracts[index];
        var due = contract.Caps is null ? null : contract.Terms(Ledger, farm);
        var (topUp, clawback, beyond, cappedFrom) = (0.0, 0.0, 0.0, (string?)null);
        for (var t = 0; t < Ledger.Snapshots.Length; t++)
        {
            var position = new Position(t, farm, Ledger[t]);
            var (hours, amount) = (Ledger.Snapshots[t].Hours, payment(position));
            PaymentPerHour[farm][t] += amount;
            topUp += hours * Math.Max(amount, 0);
            clawback += hours * Math.Max(-amount, 0);
            if (due is not null && hours * (due(position) - amount) is var cut && Math.Abs(cut) > Tolerances.Profit)
                (beyond, cappedFrom) = (beyond + cut, cappedFrom ?? Ledger.Snapshots[t].Label);
        }

        return new ContractAccount(index + 1, contract, Ledger.Farms[farm], topUp, clawback)
        {
            RightPrice = contract is Ftr { Price: not 0, VolumeMw: > 0 } right ? right.Fee(Ledger, farm) / right.VolumeMw : null,
            BeyondCaps = beyond,
            CappedFrom = cappedFrom,
        };
    }
}
