namespace Windfall.Markets.Later;

/// <summary>The trading around the day-ahead market: nominations on explicit links before it, and the intraday market after it.</summary>
/// <remarks>Units and links go by name, since an assessment or a plan clears the same settings on networks that lack some.</remarks>
internal sealed record LaterSettings
{
    public bool HasIntraday { get; init; }

    /// <summary>The generators, converters and storage units that stay at their day-ahead volume in the intraday market.</summary>
    public string[] FixedUnits { get; init; } = [];

    /// <summary>The links whose flows are nominated before prices are known.</summary>
    public string[] ExplicitLinks { get; init; } = [];

    /// <summary>The standard deviation of the traders' view of wind around the day-ahead market's, as a share of capacity.</summary>
    public double TraderError { get; init; }

    public bool Equals(LaterSettings? other) => other is not null && (HasIntraday, TraderError) == (other.HasIntraday, other.TraderError)
        && FixedUnits.SequenceEqual(other.FixedUnits) && ExplicitLinks.SequenceEqual(other.ExplicitLinks);

    public override int GetHashCode() => HashCode.Combine(HasIntraday, TraderError, FixedUnits.Length, ExplicitLinks.Length);
}
