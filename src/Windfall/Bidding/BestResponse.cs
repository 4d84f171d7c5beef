using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>
/// One player's best offers against the others'. Profit is linear between price steps, so along a line of offers only the ends of the
/// steps need trying. A lone farm has one line. An owner also tries its farms in each zone together, and then all of them: pro rata, and
/// withholding first what earns least. That gives <see cref="JointOffers"/> a good start.
/// </summary>
internal sealed class BestResponse
{
    private const double Tick = Tolerances.VolumeTickMw;
    private readonly DayAheadMarket market;
    private readonly Portfolio portfolio;
    private readonly int[] owned;
    private readonly int[][] groups;
    private readonly OfferLine line;
    private readonly List<double> steps = [];
    private readonly Player player;
    private readonly JointOffers joint;
    private readonly FarmHour[] nudged;

    public BestResponse(DayAheadMarket market, Portfolio portfolio, int[] owned)
    {
        (this.market, this.portfolio, this.owned) = (market, portfolio, owned);
        var byZone = owned.GroupBy(farm => market.Model.Farms[farm].Zone).Select(zone => zone.ToArray()).ToList();
        groups = [.. byZone.Where(zone => zone.Length > 1), .. byZone.Count > 1 ? [owned] : Array.Empty<int[]>()];
        line = new OfferLine(market);
        (player, nudged) = (new Player(market, portfolio, owned), new FarmHour[line.StartMw.Length]);
        joint = new JointOffers(market, portfolio, player);
    }

    /// <summary>By how much other offers might beat those of the last search: zero if they are proven, at worst infinity.</summary>
    public double Doubt { get; private set; }

    /// <summary>Returns how much more per hour the best offers earn than the present ones.</summary>
    public double Search(double[] offers)
    {
        if (owned.All(farm => player.Available(farm) - player.Least(farm) <= Tolerances.Primal))
        {
            (player.HasImproved, Doubt) = (false, 0);
            return 0;
        }

        player.Begin(offers);
        var present = player.BestProfit;
        var meritOrders = Array.ConvertAll(groups, MeritOrder);

        foreach (var (group, meritOrder) in groups.Zip(meritOrders))
        {
            WalkTogether(offers, group);
            foreach (var piece in meritOrder)
            {
                // The walk before left the line's start with the group at nothing, or with the pieces so far.
                Array.Clear(line.RiseMw);
                line.RiseMw[piece.Farm] = piece.Mw;
                Walk();
                line.StartMw[piece.Farm] = piece.ToMw;
            }
        }

        foreach (var farm in owned)
            WalkTogether(offers, [farm]);
        Doubt = joint.Search();

        // The open market's price has steps of its own, and only its last is tried.
        if (market.Model.Holdings.Open == OpenNeed.Prices && player.HasContracts)
            Doubt = double.PositiveInfinity;
        return Math.Max(player.BestProfit - present, 0);
    }

    /// <summary>Takes up the result of the last search. False if that was to stay.</summary>
    public bool MoveTo(double[] offers)
    {
        if (player.HasImproved)
            player.Best.CopyTo(offers, 0);
        return player.HasImproved;
    }

    /// <summary>A group's pieces, those that earn most first; none if all earn alike, when pro rata is as good.</summary>
    private List<Piece> MeritOrder(int[] group)
    {
        List<Piece> left = [], order = [];
        foreach (var farm in group)
            Piece.Cut(market, portfolio, farm, left);
        double Margin(Piece piece) => Math.Round(piece.Margin(market, portfolio) / Tolerances.Primal);
        if (left.TrueForAll(piece => piece.Number == 0 && Margin(piece) == Margin(left[0])))
            return order;
        while (left.Count > 0)
        {
            // A farm cannot offer a piece without those below it.
            order.Add(left.DistinctBy(piece => piece.Farm).OrderByDescending(Margin).ThenBy(piece => piece.Number).First());
            left.Remove(order[^1]);
        }

        return order;
    }

    /// <summary>Tries the line on which some farms go from nothing to everything, pro rata.</summary>
    private void WalkTogether(double[] offers, ReadOnlySpan<int> rising)
    {
        offers.CopyTo(line.StartMw, 0);
        Array.Clear(line.RiseMw);
        foreach (var farm in rising)
            (line.StartMw[farm], line.RiseMw[farm]) = (player.Least(farm), player.Available(farm) - player.Least(farm));
        Walk();
    }

    private void Walk()
    {
        var length = line.LengthMw;
        if (length <= Tolerances.Primal)
            return;

        Try(length);
        var (top, fallsAtTop) = (line.TangentAt(length), Falls());
        if (market.Model.Holdings.Open == OpenNeed.Prices)
            TryOpenStep(length);
        line.Offer(0);
        steps.Clear();
        line.FindSteps(line.TangentAt(0), top, steps);

        // From the top down: one tick short of each step, and the lower end of a stretch only where selling less may pay.
        var falls = fallsAtTop;
        for (var i = steps.Count - 1; i >= 0; i--)
        {
            if (falls && steps[i] < length - Tolerances.Primal)
            {
                Try(Math.Min(steps[i] + Tick, length));
                Try(steps[i]);
            }

            Try(Math.Max(steps[i] - Tick, 0));
            falls = Falls();
        }

        if (falls)
            Try(0);
        foreach (var farm in owned)
        {
            foreach (var above in portfolio.KinksMw[farm].Select(kink => kink - line.StartMw[farm]))
            {
                if (above > 0 && above < line.RiseMw[farm])
                    Try(above / line.RiseMw[farm] * length);
            }
        }
    }

    /// <summary>A guarantee of revenue pays the open market's price, which has a step where that market curtails the farms.</summary>
    private void TryOpenStep(double lengthMw)
    {
        var unsoldMw = 0.0;
        for (var farm = 0; farm < nudged.Length; farm++)
            unsoldMw += line.RiseMw[farm] > 0 ? market.Farms[farm].CurtailedMw - market.Farms[farm].KeptOutMw : 0;
        if (unsoldMw > Tolerances.Primal && unsoldMw + Tick < lengthMw)
            Try(lengthMw - unsoldMw - Tick);
    }

    private void Try(double mw)
    {
        line.Offer(mw);
        player.Try();
    }

    /// <summary>Whether a smaller offer might earn more at the present prices, the references responding.</summary>
    private bool Falls()
    {
        var present = player.Profit(market.Farms);
        for (var farm = 0; farm < nudged.Length; farm++)
        {
            if (line.RiseMw[farm] <= 0)
                continue;

            // A kink may hide a loss further down, and a curtailed farm leaves room to the others that this cannot see.
            if (portfolio.KinksMw[farm].Length > 0 || (market.Farms[farm].CurtailedMw > Tolerances.Primal && owned.Length > 1))
                return true;
            market.Farms.CopyTo(nudged);
            nudged[farm].ClearedMw -= 1;
            if (player.Profit(nudged) > present + Tolerances.Primal)
                return true;
        }

        return false;
    }
}
