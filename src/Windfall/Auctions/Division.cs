namespace Windfall.Auctions;

/// <summary>A part of an auction with its own capacity, budget and rules. Its projects compete only with each other.</summary>
internal sealed record Pot(string Name, Rules Rules);

/// <summary>An amount of awards over all delivery years together.</summary>
/// <param name="Millions">As the budget values them.</param>
internal readonly record struct Quota(double Mw = double.PositiveInfinity, double Millions = double.PositiveInfinity);

/// <summary>The projects of some technologies or regions, which clear at a price of their own.</summary>
/// <param name="Minimum">What is awarded to them before any other bid is looked at.</param>
internal sealed record Group(string Name, Quota? Minimum = null, Quota? Maximum = null);

/// <summary>The projects that share a pot and the same groups, and so a ceiling and a clearing price.</summary>
/// <param name="Values">By delivery year, how a budget values their awards; null where none does.</param>
internal sealed record Segment(string Name, int Pot, int[] Groups, double Ceiling, Valuation?[] Values);

/// <summary>How an auction is divided.</summary>
/// <param name="SegmentOf">By project.</param>
internal sealed record Division(Pot[] Pots, Group[] Groups, Segment[] Segments, int[] SegmentOf)
{
    /// <summary>One pot for all.</summary>
    public static Division None(Rules rules, int projects) => new(
        [new("", rules)],
        [],
        [new("", 0, [], rules.Ceiling, Array.ConvertAll(rules.Years, year => year.Budget?.Value))],
        new int[projects]);
}
