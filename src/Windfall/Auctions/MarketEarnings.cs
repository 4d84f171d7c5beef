using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Auctions;

/// <summary>One farm's year per MW, from its contracts' own payment functions at the prices and volumes that cleared.</summary>
/// <param name="snapshots">Those that stand for the year.</param>
internal sealed class MarketEarnings(Ledger ledger, int farm, int[] snapshots)
{
    // Tabulating halves a piece once more after this test, which leaves a price tick.
    private const double TrialTolerance = 4 * Tolerances.PriceTick;
    private readonly Farm site = ledger.Farms[farm];
    private readonly double perMwYear = ledger.Farms[farm].CapacityMw > 0
        ? Earnings.HoursPerYear / snapshots.Sum(t => ledger.Snapshots[t].Hours) / ledger.Farms[farm].CapacityMw
        : 0;

    public MarketEarnings(Ledger ledger, int farm)
        : this(ledger, farm, [.. Enumerable.Range(0, ledger.Snapshots.Length)])
    {
    }

    /// <summary>If this is one of many possible years, the study on which the contracts were agreed.</summary>
    public MarketEarnings? Agreed { get; init; }

    /// <summary>The strikes that a contract can have. One that never takes money back is bid at zero at least.</summary>
    public static (double Least, double Most) Range(StruckContract contract) => contract switch
    {
        OneSided or FixedPremium => (0, PaymentCurve.Reach),
        CapAndFloor collar => (Math.Min(0, collar.Cap), collar.Cap),
        _ => (-PaymentCurve.Reach, PaymentCurve.Reach),
    };

    /// <summary>The contract's own level for a bid of 1 per MWh. A fixed payment is bid per MWh available.</summary>
    public double LevelPerBid(StruckContract contract) => Agreed?.LevelPerBid(contract)
        ?? (contract is Financial ? Yearly((in p) => p.AvailableMw) / Earnings.HoursPerYear : 1);

    /// <summary>Per MW and year, caps aside.</summary>
    public double Payment(Contract contract) => Yearly(contract.Terms(ledger, farm));

    /// <summary>Earnings with these contracts at their strikes, and none auctioned.</summary>
    public Earnings Under(IEnumerable<Contract> contracts)
    {
        var own = contracts.Where(contract => contract.Covered(ledger.Model).Contains(farm)).ToList();
        double mwh = 0, revenue = 0, cost = 0, boughtBack = 0, spread = ledger.Model.Forecast.ImbalanceSpread;
        foreach (var t in snapshots)
        {
            ref readonly var hour = ref ledger[t, farm];
            var (hours, cleared) = (ledger.Snapshots[t].Hours, hour.ClearedMw);
            (mwh, boughtBack) = (mwh + (hours * cleared), boughtBack + (hours * ledger.BuyBack(t, farm)));
            revenue += hours * ((cleared * hour.Price) + hour.IntradayRevenue + hour.ImbalancePayment(spread));
            cost += hours * (cleared * site.Generator.MarginalCost[t]);
        }

        // A fee was set on the study, and is the same in a good year and a bad one.
        Amount From(Payer payer) => own.Where(contract => contract.Payer == payer).Aggregate(default(Amount), (sum, contract) =>
            sum + Split(contract.Terms(ledger, farm)) + new Amount(Agreed is null ? 0 : Fee(contract) - Agreed.Fee(contract), 0));
        return Earnings.Flat(0, 0) with
        {
            CapacityFactor = perMwYear * mwh / Earnings.HoursPerYear,
            CapturePrice = mwh > Tolerances.Primal ? revenue / mwh : 0,
            MarginalCost = mwh > Tolerances.Primal ? cost / mwh : 0,
            FromRent = From(Payer.Rent),
            FromOthers = From(Payer.Public),
            Private = From(Payer.Private) + new Amount(0, -perMwYear * boughtBack),
            Caps = [.. own.Where(IsCapped).Select(contract => Capped(
                contract, PaymentCurve.Level(Split(contract.Terms(ledger, farm))), PaymentCurve.Level(Split(TopUp(contract)))))],
        };
    }

    /// <summary>Earnings with one contract's strike left open for the auction.</summary>
    public Earnings Under(StruckContract auctioned, IEnumerable<Contract> others)
    {
        var ((least, most), level, rest) = (Range(auctioned), LevelPerBid(auctioned), Under(others));
        PaymentCurve Curve(Func<Contract, Formula> payment)
        {
            Formula At(double bid) => payment(auctioned with { Strike = bid * level });
            var paysIdle = Idle(At(least)) != 0 || Idle(At(most)) != 0;
            return PaymentCurve.Through(
                bid => paysIdle ? Split(At(bid)) : new(0, Yearly(At(bid))), [least, most],
                Agreed is null ? Tolerances.CurveStrike : TrialTolerance);
        }

        var net = Curve(contract => contract.Terms(ledger, farm));
        return rest with
        {
            Contract = net,
            Payer = auctioned.Payer,
            LevelPerBid = level,
            Caps = IsCapped(auctioned) ? [Capped(auctioned, net, Curve(TopUp)), .. rest.Caps] : rest.Caps,
        };
    }

    // Caps run down along the expected years only.
    private bool IsCapped(Contract contract) => Agreed is null && contract.Caps is not null;

    // A contract's farms share its caps by capacity.
    private CappedContract Capped(Contract contract, PaymentCurve net, PaymentCurve topUp)
    {
        var (caps, mw) = (contract.Caps!, Math.Max(contract.Covered(ledger.Model).Sum(f => ledger.Farms[f].CapacityMw), Tolerances.Primal));
        return new(contract.Payer, net, topUp, caps with { Payment = caps.Payment / mw, Clawback = caps.Clawback / mw });
    }

    private Formula TopUp(Contract contract)
    {
        var terms = contract.Terms(ledger, farm);
        return (in p) => Math.Max(terms(p), 0);
    }

    private double Fee(Contract contract) =>
        site.CapacityMw > 0 ? contract.Share * contract.Fee(ledger, farm) * Earnings.HoursPerYear / site.CapacityMw : 0;

    // What the farm would be paid with no output of its own does not move with its yield; the rest does.
    private Amount Split(Formula terms) => Idle(terms) is var idle ? new(idle, Yearly(terms) - idle) : default;

    private double Idle(Formula terms) => Yearly((in p) => terms(p.Idle));

    private double Yearly(Formula terms)
    {
        var total = 0.0;
        foreach (var t in snapshots)
            total += ledger.Snapshots[t].Hours * terms(new Position(t, farm, ledger[t]));
        return perMwYear * total;
    }
}
