namespace Windfall.Formats.Series.Wind;

/// <summary>What a case does to generators' availability, and so must do to the wind that takes its place.</summary>
/// <param name="Factors">By generator, where it is scaled.</param>
/// <param name="Lenders">By added generator, the one whose availability it borrows.</param>
internal sealed record WindChanges(Dictionary<string, double> Factors, Dictionary<string, string> Lenders)
{
    /// <summary>The generators whose availability is set, with where.</summary>
    public Dictionary<string, Place> Set { get; init; } = [];
}
