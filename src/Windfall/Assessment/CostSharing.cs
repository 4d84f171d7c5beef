namespace Windfall.Assessment;

/// <summary>Countries with a net loss are made whole by those whose net gain is above a threshold.</summary>
internal static class CostSharing
{
    /// <summary>
    /// What each country receives, or pays if negative. Payers give in proportion to what they gain above the threshold, and at most
    /// that. If it falls short, every loser gets the same share of its loss.
    /// </summary>
    /// <param name="threshold">A share of the sum of all net gains.</param>
    /// <returns>The transfers, which sum to zero, and the loss that they leave.</returns>
    public static (double[] Transfers, double Uncovered) Of(double[] net, double threshold)
    {
        var kept = threshold * net.Sum(value => Math.Max(value, 0));
        var (spare, loss) = (net.Sum(value => Math.Max(value - kept, 0)), net.Sum(value => Math.Max(-value, 0)));
        var moved = Math.Min(spare, loss);
        double Transfer(double value) => value < 0 ? moved * -value / loss : value > kept ? -moved * (value - kept) / spare : 0;
        return (Array.ConvertAll(net, Transfer), loss - moved);
    }
}
