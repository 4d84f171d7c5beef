using Windfall.Grid;
using Windfall.Markets.Layouts;

namespace Windfall.Markets.Later;

/// <summary>What <see cref="LaterSettings"/> come to on one network under one design. Workers share it.</summary>
internal sealed class LaterMarkets
{
    private readonly MarketModel model;
    private readonly LaterSettings settings;

    public LaterMarkets(MarketModel model, LaterSettings settings)
    {
        (this.model, this.settings) = (model, settings);
        var links = model.Network.Links;
        bool IsExplicit(Link link) => settings.ExplicitLinks.Contains(link.Name) && model.Zones.Of(link.Bus0) != model.Zones.Of(link.Bus1);
        if (settings.ExplicitLinks.Length > 0)
        {
            ExplicitLinks = [.. Enumerable.Range(0, links.Length).Where(k => IsExplicit(links[k]))];
            var transfers = model.DayAhead.Transfers;
            ExplicitTransfers = [.. Enumerable.Range(0, transfers.Count).Where(k => transfers[k] is LinkTransfer t && IsExplicit(t.Link))];
        }

        if (!ClearsIntraday || settings.FixedUnits.Length == 0)
            return;
        var (orders, names) = (new TrueOrders(model, model.Network), settings.FixedUnits.ToHashSet());
        var generators = model.Network.Generators;
        bool IsFixed(int order) => names.Contains(
            order < generators.Length ? generators[order].Conversion?.Link ?? generators[order].Name : orders.Describe(order).Name);
        FixedOrders = [.. Enumerable.Range(0, orders.FirstSide).Where(IsFixed)];
    }

    public LaterSettings Settings => settings;

    /// <summary>Those that join two zones, by position in the network. The market does not see a link inside a zone.</summary>
    public int[] ExplicitLinks { get; } = [];

    /// <summary>The same as transfers of the day-ahead market.</summary>
    public int[] ExplicitTransfers { get; } = [];

    /// <summary>The true orders that the intraday market does not move.</summary>
    public int[] FixedOrders { get; } = [];

    public bool HasIntraday => settings.HasIntraday;

    /// <summary>Whether it has anything to trade. Without forecast error its outcome is the day-ahead market's.</summary>
    public bool ClearsIntraday => settings.HasIntraday && !model.Forecast.IsPerfect;

    /// <summary>Whether nominations can be wrong. Traders with no error nominate what coupling would schedule.</summary>
    public bool Nominates => settings.TraderError > 0 && ExplicitLinks.Length > 0;

    /// <summary>Whether the last market clears on the true wind and load, so that redispatch has no error left to balance.</summary>
    public bool EndsOnTruth => settings.HasIntraday || model.Forecast.IsPerfect;

    /// <summary>Whether the intraday market must leave something where it is that redispatch could move.</summary>
    public bool IsIntradayHeld => ClearsIntraday && FixedOrders.Length + ExplicitLinks.Length > 0;

    /// <summary>Whether the last market's schedule is the final one, because it was cleared on the physical grid and the truth.</summary>
    public bool IsFinal => model.DayAhead == model.Physical && EndsOnTruth && !(IsIntradayHeld && model.Redispatch.Enabled);

    /// <summary>The day-ahead market's view with the traders' own error on top.</summary>
    public Network TradersView =>
        field ??= (model.Forecast with { WindError = settings.TraderError, LoadError = 0 }).View(model.DayAheadView, "traders");
}
