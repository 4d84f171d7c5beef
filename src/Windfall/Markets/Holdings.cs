using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>What contracts need of the market as it would clear with no line limits and full links.</summary>
internal enum OpenNeed { None, Volumes, Prices }

/// <summary>What a case's contracts ask of its clearing. Under full offers, cases that ask the same share one.</summary>
/// <param name="Ashore">The positions of the generators that hold a contract and are no farms, rising.</param>
/// <param name="UnpaidShare">By generator, the share of what redispatch turns down that it buys back; empty if none does.</param>
internal sealed record Holdings(int[] Ashore, double[] UnpaidShare, OpenNeed Open)
{
    public static Holdings None { get; } = new([], [], OpenNeed.None);

    public static bool CanHold(Generator unit) => unit is { Conversion: null, IsShedding: false, MinPu.Min: >= 0 };

    public bool IsLike(Holdings other) =>
        Open == other.Open && Ashore.SequenceEqual(other.Ashore) && UnpaidShare.SequenceEqual(other.UnpaidShare);

    public double Unpaid(int order) => order < UnpaidShare.Length ? UnpaidShare[order] : 0;

    /// <summary>What a move in redispatch earns a unit above its cost, once it has bought its unpaid share back.</summary>
    /// <param name="surplus">The same, were it compensated in full.</param>
    /// <param name="margin">Its day-ahead price less its cost.</param>
    public double AfterBuyBack(int order, double moveMw, double surplus, double margin) =>
        moveMw < 0 && Unpaid(order) is > 0 and var share ? ((1 - share) * surplus) + (share * margin * moveMw) : surplus;
}
