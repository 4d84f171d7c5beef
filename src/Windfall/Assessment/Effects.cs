namespace Windfall.Assessment;

/// <summary>What an assessment counts in one country: the totals of a grid, or the change that a project makes to them.</summary>
internal readonly record struct Effects
{
    public double Welfare { get; init; }

    public double ConsumerSurplus { get; init; }

    public double ProducerSurplus { get; init; }

    public double CongestionIncome { get; init; }

    public double RedispatchPayments { get; init; }

    public double ContractPayments { get; init; }

    public double ImbalancePayments { get; init; }

    public double Co2Tonnes { get; init; }

    public double CurtailedMwh { get; init; }

    public double UnservedMwh { get; init; }

    public static Effects operator -(in Effects a, in Effects b) => a.Plus(b, -1);

    public static Effects Sum(IEnumerable<Effects> all) => all.Aggregate(default(Effects), (sum, one) => sum.Plus(one, 1));

    public Effects Times(double factor) => default(Effects).Plus(this, factor);

    private Effects Plus(in Effects other, double factor) => new()
    {
        Welfare = Welfare + (factor * other.Welfare),
        ConsumerSurplus = ConsumerSurplus + (factor * other.ConsumerSurplus),
        ProducerSurplus = ProducerSurplus + (factor * other.ProducerSurplus),
        CongestionIncome = CongestionIncome + (factor * other.CongestionIncome),
        RedispatchPayments = RedispatchPayments + (factor * other.RedispatchPayments),
        ContractPayments = ContractPayments + (factor * other.ContractPayments),
        ImbalancePayments = ImbalancePayments + (factor * other.ImbalancePayments),
        Co2Tonnes = Co2Tonnes + (factor * other.Co2Tonnes),
        CurtailedMwh = CurtailedMwh + (factor * other.CurtailedMwh),
        UnservedMwh = UnservedMwh + (factor * other.UnservedMwh),
    };
}
