namespace Windfall.Markets.Later;

/// <summary>Carries the day-ahead offers over to another view of the wind, so that they differ by the error alone.</summary>
internal static class Offers
{
    /// <summary>
    /// A unit keeps its prices, and offers no more than it has. One that offered all it expected offers any more wind too; one that held
    /// some back does not. More wind goes at true cost in a further step if the book has one to spare, and else at the last price.
    /// </summary>
    /// <param name="to">Its true orders must hold the snapshot.</param>
    public static void Carry(BidBook from, BidBook to)
    {
        to.Open();
        var truth = from.Truth;
        for (var order = 0; order < truth.View.Generators.Length; order++)
        {
            // Where the first step is all there is at true cost, no other can hold anything.
            if (from.UpperMw[order] != truth.UpperMw[order] || from.Price[order] != truth.Price[order])
                Carry(from, to, order);
        }
    }

    private static void Carry(BidBook from, BidBook to, int order)
    {
        var (steps, own) = (from.PartsOf(order), to.PartsOf(order));
        var (roomMw, withheldMw, last) = (to.Truth.UpperMw[order], from.Truth.UpperMw[order], order);
        for (var k = 0; k < steps.Length; k++)
        {
            var mw = Math.Max(Math.Min(from.UpperMw[steps[k]], roomMw), to.LowerMw[own[k]]);
            (to.UpperMw[own[k]], to.Price[own[k]]) = (mw, from.Price[steps[k]]);
            (roomMw, withheldMw, last) = (roomMw - mw, withheldMw - from.UpperMw[steps[k]], mw > 0 ? own[k] : last);
        }

        if (withheldMw > Tolerances.Primal || roomMw <= 0)
            return;
        if (own.Length > steps.Length)
            to.Set(own[^1], 0, roomMw, to.Truth.Price[order]);
        else
            to.UpperMw[last] += roomMw;
    }
}
