namespace Windfall;

/// <summary>Every numerical tolerance, from the finest to the coarsest.</summary>
internal static class Tolerances
{
    /// <summary>A matrix entry below this is rounding noise in a true zero.</summary>
    public const double Coefficient = 1e-11;

    /// <summary>What is left of a row after elimination must exceed this for the row to count as independent.</summary>
    public const double Rank = 1e-10;

    /// <summary>A value this close to its bound is put on it.</summary>
    public const double Snap = 1e-9;

    /// <summary>The LP solver's primal and dual feasibility.</summary>
    public const double Solver = 1e-8;

    /// <summary>A reduced cost or dual below this, in money per MWh, is a tie.</summary>
    public const double Dual = 1e-7;

    /// <summary>Flows that sum to less than this share of their sizes cancel out.</summary>
    public const double Split = 1e-7;

    /// <summary>A volume or flow within this many MW of its limit is at it.</summary>
    public const double Primal = 1e-6;

    /// <summary>A schedule that overloads nothing by more than this many MW is not redispatched.</summary>
    public const double CarryMw = 1e-4;

    /// <summary>Profits per hour that differ by less are equal choices.</summary>
    public const double Profit = 1e-4;

    /// <summary>How far along the strike a tabulated payment may lie from the contract's own.</summary>
    public const double CurveStrike = 1e-3;

    /// <summary>The step of a bid price, and the difference within which the risk metrics call two prices equal.</summary>
    public const double PriceTick = 0.01;

    /// <summary>The step of an offered volume.</summary>
    public const double VolumeTickMw = 0.1;

    /// <summary>Two sums of money that were found by different solves are equal within this.</summary>
    public static double OfCost(double amount) => Primal + (Coefficient * Math.Abs(amount));

    /// <summary>Two inputs are equal within this, which a file in single precision may set between them.</summary>
    public static double OfInput(double amount) => Primal * Math.Max(1, Math.Abs(amount));

    /// <summary>Two states of a store or a plant are the same within this.</summary>
    public static double OfState(double amount) => (Primal / 10) + (Coefficient / 100 * Math.Abs(amount));

    /// <summary>A gap to the bound on welfare that is below this comes from rounding the plan, and is zero.</summary>
    public static double OfWelfare(double welfare) => 0.05 + (Coefficient * Math.Abs(welfare));
}
