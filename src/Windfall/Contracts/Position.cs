using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>An amount per hour, such as a payment to the farm, that follows from a farm's position.</summary>
internal delegate double Formula(in Position position);

/// <summary>
/// One farm in one snapshot. Its own volume and prices can be varied while all else is held, which is how bidding finds what one more MWh
/// would earn.
/// </summary>
internal readonly ref struct Position(int snapshot, int farm, ReadOnlySpan<FarmHour> farms)
{
    private readonly bool isVaried;

    public int Snapshot { get; } = snapshot;

    /// <summary>False once its volume has been varied.</summary>
    public bool IsAsCleared => !isVaried;

    /// <summary>Every farm as the market cleared.</summary>
    public ReadOnlySpan<FarmHour> Farms { get; } = farms;

    public double ClearedMw { get; init => (field, isVaried) = (value, true); } = farms[farm].ClearedMw;

    public double Price { get; init; } = farms[farm].Price;

    /// <summary>The mean price of the onshore buses in the farm's home zone.</summary>
    public double HomePrice { get; init; } = farms[farm].HomePrice;

    public double AvailableMw { get; init; } = farms[farm].AvailableMw;

    /// <summary>The same with no output of its own.</summary>
    public Position Idle => this with { ClearedMw = 0, AvailableMw = 0 };
}
