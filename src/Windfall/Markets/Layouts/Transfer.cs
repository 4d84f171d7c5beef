using Windfall.Grid;

namespace Windfall.Markets.Layouts;

/// <summary>Power that the market moves from one node to another. This plain kind is a zone's copper plate: free and unlimited.</summary>
internal record Transfer(int From, int To)
{
    public virtual (double Lower, double Upper) Range(int snapshot) => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Per MWh of signed flow.</summary>
    public virtual double Cost(int snapshot) => 0;

    /// <summary>What arrives per MW of signed flow.</summary>
    public virtual double Gain => 1;

    /// <summary>What tie rule 2 divides the square of its flow by; 0 leaves it out.</summary>
    public virtual double Spread => 0;

    /// <summary>The limit that the transfer stands for, if it is one.</summary>
    public virtual (LimitKind Kind, string Name)? Limit => null;
}

/// <param name="Share">The share of the link's range that the market gets; infinite for no limit at all.</param>
/// <param name="Direction">+1 or −1 if the transfer is only that direction of the link; 0 for both.</param>
internal sealed record LinkTransfer(int From, int To, int Index, Link Link, double Share, int Direction) : Transfer(From, To)
{
    public override (LimitKind Kind, string Name)? Limit => double.IsFinite(Share) ? (LimitKind.Link, Link.Name) : null;

    public override double Spread => Link.CapacityMw;

    public override double Gain => Direction < 0 ? 1 / Link.Efficiency : Link.Efficiency;

    public override (double Lower, double Upper) Range(int snapshot) => double.IsFinite(Share)
        ? Within(Share * Link.CapacityMw * Link.MinPu[snapshot], Share * Link.CapacityMw * Link.MaxPu[snapshot])
        : Within(double.NegativeInfinity, double.PositiveInfinity);

    public override double Cost(int snapshot) => (Direction < 0 ? -1 : 1) * Link.MarginalCost[snapshot];

    /// <summary>This transfer's part of a range of the whole link.</summary>
    public (double Lower, double Upper) Within(double lower, double upper) => Direction switch
    {
        > 0 => (Math.Max(lower, 0), Math.Max(upper, 0)),
        < 0 => (Math.Min(lower, 0), Math.Min(upper, 0)),
        _ => (lower, upper),
    };
}

/// <summary>
/// A phase shifter that is steered, in MW of susceptance times shift. It acts like that much injected at the line's first bus and taken at
/// its second, less that much on the line itself.
/// </summary>
internal sealed record ShiftTransfer(int Node, int Index, Line Line) : Transfer(Node, Node)
{
    public override double Spread { get; } =
        Math.Abs(Line.Susceptance) * (Line.ShiftRange!.Value.Most.Max - Line.ShiftRange.Value.Least.Min);

    public override (double Lower, double Upper) Range(int snapshot)
    {
        var (least, most) = Line.ShiftRange!.Value;
        var (one, other) = (Line.Susceptance * least[snapshot], Line.Susceptance * most[snapshot]);
        return (Math.Min(one, other), Math.Max(one, other));
    }
}

/// <summary>Trade between two zones up to a share of the summed ratings of the lines between them.</summary>
internal sealed record NtcTransfer(int From, int To, string Name, Line[] Lines, double Share) : Transfer(From, To)
{
    public override (LimitKind Kind, string Name)? Limit => (LimitKind.Border, Name);

    public override (double Lower, double Upper) Range(int snapshot)
    {
        var capacity = 0.0;
        for (var l = 0; l < Lines.Length && Share > 0; l++)
            capacity += Share * Lines[l].RatingMw[snapshot];
        return (-capacity, capacity);
    }
}
