using Windfall.Contracts;

namespace Windfall.Auctions;

/// <summary>Money per MW and year, of which one part moves with the farm's own output and one does not.</summary>
internal readonly record struct Amount(double Fixed, double WithYield)
{
    public static Amount operator +(Amount a, Amount b) => new(a.Fixed + b.Fixed, a.WithYield + b.WithYield);

    public double At(double yield) => Fixed + (WithYield * yield);
}

/// <summary>What a contract pays at each strike, as straight lines between rising strikes. It never falls.</summary>
internal sealed class PaymentCurve(double[] strikes, Amount[] payments)
{
    /// <summary>No strike is sought beyond this, either way.</summary>
    public const double Reach = 1e5;

    public double Least => strikes[0];

    public double Most => strikes[^1];

    /// <summary>A payment that no strike changes.</summary>
    public static PaymentCurve Level(Amount payment) => new([0], [payment]);

    /// <summary>
    /// Tabulates a payment that is convex or concave in the strike, as every contract's is. A piece is halved until its middle is within
    /// <see cref="Tolerances.CurveStrike"/> of the line, measured along the strike.
    /// </summary>
    public static PaymentCurve Through(Func<double, Amount> payment, double least, double most) =>
        Through(payment, [least, most], Tolerances.CurveStrike);

    /// <summary>Likewise for a payment that need be convex or concave only between rising knots.</summary>
    public static PaymentCurve Through(Func<double, Amount> payment, double[] knots, double tolerance)
    {
        List<(double Strike, Amount Payment)> points = [(knots[0], payment(knots[0]))];
        void Extend(double strike, Amount end)
        {
            var (from, start) = points[^1];
            var (width, rise) = (strike - from, end.At(1) - start.At(1));
            if (width > tolerance && rise > Tolerances.Profit)
            {
                var middle = payment(from + (width / 2));
                if (Math.Abs(middle.At(1) - start.At(1) - (rise / 2)) > tolerance * rise / width)
                {
                    Extend(from + (width / 2), middle);
                    Extend(strike, end);
                    return;
                }

                points.Add((from + (width / 2), middle));
            }

            points.Add((strike, end));
        }

        foreach (var knot in knots.Skip(1))
            Extend(knot, payment(knot));
        return new([.. points.Select(point => point.Strike)], [.. points.Select(point => point.Payment)]);
    }

    /// <summary>Per MW and year. Beyond its ends the curve is level.</summary>
    public double At(double strike, double yield)
    {
        var found = strikes.AsSpan().BinarySearch(strike);
        var upper = found >= 0 ? found : ~found;
        if (upper == 0 || upper == strikes.Length)
            return payments[upper == 0 ? 0 : upper - 1].At(yield);
        var (low, high) = (payments[upper - 1].At(yield), payments[upper].At(yield));
        return low + ((high - low) * (strike - strikes[upper - 1]) / (strikes[upper] - strikes[upper - 1]));
    }

    /// <summary>The lowest strike that pays at least this; infinite if none does, and 0 if the strike changes nothing.</summary>
    public double StrikeFor(double needed, double yield)
    {
        var (lower, upper) = (0, strikes.Length - 1);
        var (low, high) = (payments[lower].At(yield), payments[upper].At(yield));
        if (!(needed <= high))
            return double.PositiveInfinity;
        if (needed <= low)
            return low == high || double.IsNegativeInfinity(needed) ? 0 : strikes[0];
        while (upper - lower > 1)
        {
            var middle = (lower + upper) / 2;
            var paid = payments[middle].At(yield);
            if (paid < needed)
                (lower, low) = (middle, paid);
            else
                (upper, high) = (middle, paid);
        }

        return strikes[lower] + ((strikes[upper] - strikes[lower]) * (needed - low) / (high - low));
    }
}

/// <summary>A contract whose payments are limited over its life. All is per MW, and the curves are a year's without the limits.</summary>
/// <param name="TopUp">What it pays in the hours in which it pays.</param>
internal sealed record CappedContract(Payer Payer, PaymentCurve Net, PaymentCurve TopUp, Caps Caps);

/// <summary>What one MW of a project sells and is paid in a year, in base prices.</summary>
/// <param name="CapturePrice">Revenue day-ahead, intraday and from imbalance, over the day-ahead volume.</param>
/// <param name="Contract">The payments of the contract that is auctioned.</param>
internal sealed record Earnings(double CapacityFactor, double CapturePrice, PaymentCurve Contract)
{
    public const double HoursPerYear = 8760;

    public double MarginalCost { get; init; }

    /// <summary>From transmission rights, in the contract years.</summary>
    public Amount FromRent { get; init; }

    /// <summary>From the public under any further contract, in the contract years.</summary>
    public Amount FromOthers { get; init; }

    /// <summary>From a private buyer under any further contract, less the unpaid curtailment bought back, in the contract years.</summary>
    public Amount Private { get; init; }

    /// <summary>Who bears the auctioned contract.</summary>
    public Payer Payer { get; init; }

    /// <summary>The auctioned contract's own level for a bid of 1 per MWh.</summary>
    public double LevelPerBid { get; init; } = 1;

    /// <summary>Those of its contracts that have a cap. Their payments stand in the amounts above as if they had none.</summary>
    public CappedContract[] Caps { get; init; } = [];

    /// <summary>Null if the project does not look at one.</summary>
    public BadYear? BadYear { get; init; }

    public double Mwh => CapacityFactor * HoursPerYear;

    /// <summary>A two-sided contract at one market price: every MWh earns the strike.</summary>
    public static Earnings Flat(double capacityFactor, double price) => new(
        capacityFactor,
        price,
        PaymentCurve.Through(strike => new(0, capacityFactor * HoursPerYear * (strike - price)), -PaymentCurve.Reach, PaymentCurve.Reach));

    /// <summary>A contract year's revenue but for the auctioned contract.</summary>
    public double Unsupported(double yield) =>
        (Mwh * yield * CapturePrice) + FromRent.At(yield) + FromOthers.At(yield) + Private.At(yield);

    /// <summary>A contract year's revenue less the marginal cost.</summary>
    public double Margin(double strike, double yield) => Unsupported(yield) + Contract.At(strike, yield) - (Mwh * yield * MarginalCost);

    /// <summary>The same without any contract.</summary>
    public double MerchantMargin(double yield) => Mwh * yield * (CapturePrice - MarginalCost);
}
