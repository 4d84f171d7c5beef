using Windfall.Markets.Layouts;

namespace Windfall.Markets.Later;

/// <summary>
/// Those who nominate flows on the explicit links. They clear the day-ahead market itself, with its offers and limits, on their own view of
/// the wind. So the market needs no second model, and then starts from their solution.
/// </summary>
/// <param name="further">The further steps of the market's bids.</param>
internal sealed class Traders(MarketModel model, int[] further)
{
    private readonly LaterMarkets later = model.Later;
    private readonly BidBook view = new(model, new TrueOrders(model, model.Later.TradersView), further);

    // By period: the market's own offers while others stand in for them, and the nominations by link.
    private readonly List<(double[] LowerMw, double[] UpperMw, double[] Price, double[] LinkMw)> periods = [];

    /// <summary>Null if nominations cannot be wrong.</summary>
    public static Traders? For(MarketModel model, int[] further) => model.Later.Nominates ? new(model, further) : null;

    /// <summary>Holds a period's explicit links at the flows of a cleared one, which may be itself.</summary>
    public static void HoldLinks(MarketModel model, MarketPeriod cleared, Clearing clearing, MarketPeriod period)
    {
        // No zone sheds load to honour an export, and no difference in price short of that cuts one.
        var penalty = model.Market.ValueOfLostLoad / 2;
        foreach (var k in model.Later.ExplicitTransfers)
        {
            var range = period.Layout.Transfers[k].Range(cleared.Snapshot);
            clearing.Holds.Add(period, period.FirstTransfer + k, cleared.TransferMw[k], range, penalty);
        }
    }

    /// <summary>Leaves the market with its own offers and the links held, to be cleared again.</summary>
    /// <param name="first">The snapshot of its first period.</param>
    /// <param name="clear">Clears it as far as volumes and flows.</param>
    public void Nominate(Clearing market, int first, Action clear)
    {
        Suppose(market, clear, (t, bids) =>
        {
            view.Truth.Load(first + t);
            Offers.Carry(bids, view);
            Copy(view.LowerMw, view.UpperMw, view.Price, bids);
        });
        foreach (var (t, period) in market.Periods.Index())
        {
            period.ReadLinks(periods[t].LinkMw);
            HoldLinks(model, period, market, period);
        }
    }

    /// <summary>Does something while all is offered at true cost, and then puts the offers back.</summary>
    public void AtFullOffers(Clearing market, Action act) => Suppose(market, act, (_, bids) => bids.Open());

    public void Read(int period, SnapshotResult result)
    {
        foreach (var k in later.ExplicitLinks)
            result.NominatedMw[k] = periods[period].LinkMw[k];
    }

    /// <summary>
    /// Lists held links as nominations in the place of limits. Their shadow price is the difference in price that coupling would act on.
    /// </summary>
    public static void ReadLimits(LaterMarkets later, MarketPeriod period, double[] reducedCost, List<BindingLimit> limits)
    {
        limits.RemoveAll(limit => limit.Kind == LimitKind.Link && later.ExplicitLinks.Contains(limit.Index));
        foreach (var k in later.ExplicitTransfers)
        {
            // Of a link's two directions, the one in use counts, or else the first.
            var (link, mw) = ((LinkTransfer)period.Layout.Transfers[k], period.TransferMw[k]);
            var saving = -reducedCost[period.FirstTransfer + k] / period.Weight;
            var isIdle = link.Direction < 0 ? mw == 0 : link.Direction > 0 && period.TransferMw[k + 1] != 0;
            if (isIdle || Math.Abs(saving) <= Tolerances.Primal || link.Link.CapacityMw == 0)
                continue;
            var direction = Math.Sign(saving);
            limits.Add(new(LimitKind.Nomination, link.Link.Name, null, direction, (direction * mw) + 0.0, Math.Abs(saving))
            {
                Index = link.Index,
            });
        }
    }

    private static void Copy(double[] lowerMw, double[] upperMw, double[] price, OrderBook to)
    {
        lowerMw.CopyTo(to.LowerMw, 0);
        upperMw.CopyTo(to.UpperMw, 0);
        price.CopyTo(to.Price, 0);
    }

    private void Suppose(Clearing market, Action act, Action<int, BidBook> change)
    {
        while (periods.Count < market.Periods.Length)
            periods.Add((new double[view.Count], new double[view.Count], new double[view.Count], new double[model.Network.Links.Length]));
        foreach (var (t, period) in market.Periods.Index())
        {
            period.Orders.LowerMw.CopyTo(periods[t].LowerMw, 0);
            period.Orders.UpperMw.CopyTo(periods[t].UpperMw, 0);
            period.Orders.Price.CopyTo(periods[t].Price, 0);
            change(t, (BidBook)period.Orders);
        }

        act();
        foreach (var (t, period) in market.Periods.Index())
            Copy(periods[t].LowerMw, periods[t].UpperMw, periods[t].Price, period.Orders);
    }
}
