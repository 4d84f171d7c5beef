using Windfall.Markets;
using Windfall.Markets.Later;
using Windfall.Studies;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>The results of the intraday market and of explicit trading.</summary>
internal static class LaterTables
{
    /// <summary>Ends the name of each intraday table that has a day-ahead twin.</summary>
    public const string Suffix = "_intraday";

    public const string AdverseFlows = "links-adverse_flow";

    public static Column<CaseResult>[] Summary { get; } =
    [
        new("intraday_cost", Money, "The change in true cost from the day-ahead schedule to [the intraday one](intraday.md).",
            r => r.Accounts.IntradayCost),
        new("intraday_rent", Money, "The part of `congestion_rent` that intraday trades earn.", r => r.Accounts.IntradayRent),
        new("intraday_mwh", "MWh", "Electricity sold in the intraday market.", r => r.Accounts.IntradayMwh),
        new("offshore_intraday_mwh", "MWh", "What the farms sell and buy back there.", r => r.Offshore.IntradayMwh),
        new("offshore_intraday_revenue", Money, "Their sales less their purchases.", r => r.Offshore.IntradayRevenue),
        new("adverse_flow_hours", "h", "Time in which [an explicit link](explicit-trading.md) runs from the dearer to the cheaper zone.",
            r => r.Cleared.Later.AdverseHours),
        new("adverse_flow_mwh", "MWh", "What such links carry then.", r => r.Cleared.Later.Links.Sum(link => link.AdverseMwh)),
        new("adverse_flow_loss", Money, "That energy times the difference in price.",
            r => r.Cleared.Later.Links.Sum(link => link.AdverseLoss)),
    ];

    public static Column<(SiteResult Zone, IntradaySums Sums, double Hours)>[] Zones { get; } =
    [
        new("name", "", "The bidding zone.", z => z.Zone.Name),
        new("offshore", "", "1 if all its buses are at sea, else 0.", z => z.Zone.IsOffshore ? 1 : 0),
        new("day_ahead_price", Price, "The mean over time of its day-ahead price.", z => z.Zone.Prices.Price.Mean),
        new("intraday_price", Price, "That of its intraday price.", z => Cell.Ratio(z.Sums.PriceHours, z.Hours)),
        new("price_gap", Price, "The mean distance between the two, in either direction.", z => Cell.Ratio(z.Sums.GapHours, z.Hours)),
        new("price_gap_hours", "h", "Time in which they differ.", z => z.Sums.MovedHours),
        new("sold_mwh", "MWh", "What its units and loads sell in the intraday market.", z => z.Sums.SoldMwh),
        new("bought_mwh", "MWh", "What they buy there.", z => z.Sums.BoughtMwh),
    ];

    public static Column<(InterconnectorResult Row, NominationSums Sums, MarketModel Model)>[] Links { get; } =
    [
        new("name", "", "An explicit link that joins two zones.", k => k.Row.Element.Name),
        new("zone0", "", "The zone of its first end.", k => k.Model.Zones.Names[k.Model.Zones.Of(k.Row.Element.Bus0)]),
        new("zone1", "", "That of the other.", k => k.Model.Zones.Names[k.Model.Zones.Of(k.Row.Element.Bus1)]),
        new("flow_mwh", "MWh", "Its day-ahead flow, in either direction.", k => k.Sums.FlowMwh),
        new("adverse_flow_hours", "h", "Time in which it runs from the dearer to the cheaper zone.", k => k.Sums.AdverseHours),
        new("adverse_flow_mwh", "MWh", "What it carries then.", k => k.Sums.AdverseMwh),
        new("adverse_flow_loss", Money, "That energy times the difference in price.", k => k.Sums.AdverseLoss),
        new("congestion_income", Money, "What its flows earn in all, net of that loss.", k => k.Row.CongestionIncome),
        new("cut_mwh", "MWh", "Nominated, and then cut because a zone could not deliver or take it.", k => k.Sums.CutMwh),
    ];

    /// <param name="dayAhead">The day-ahead market's series, some of which the intraday market has too.</param>
    public static SeriesTable[] Series(SeriesTable[] dayAhead)
    {
        SeriesTable Twin(string name, string meaning)
        {
            var table = Array.Find(dayAhead, one => one.Name == name)!;
            return new(name.Replace("_day_ahead", "", StringComparison.Ordinal) + Suffix, table.Unit, meaning, model =>
                model.Later.HasIntraday && table.Columns(model) is { } own ? new(own.Names, result => own.Values(result.Intraday!)) : null);
        }

        return
        [
            new("farms-imbalance", "MW", "What each farm would deliver unordered, less what it sold. Only with forecast error.",
                m => m.Forecast.IsPerfect ? null : Imbalances(m)),
            Twin("buses-marginal_price", "The intraday price at each bus. This and the next nine need [that market](intraday.md)."),
            Twin("zones-price", "The intraday price of each zone."),
            Twin("zones-net_position", "Supply less demand of each zone after the intraday market."),
            Twin("generators-p", "Output after it. What this differs by from `generators-p` is traded there."),
            Twin("links-p0_day_ahead", "The flow on each link after it; 0 on a cable inside a zone."),
            Twin("storage_units-p", "Discharge less charge after it."),
            Twin("storage_units-state_of_charge", "Stored energy after it."),
            Twin("stores-p", "What each store gives after it."),
            Twin("stores-e", "What it holds after it."),
            Twin("converters-p", "What each converter injects after it."),
            new(AdverseFlows, "MW", "What each explicit link carries day-ahead from the dearer to the cheaper zone; else 0.", Adverse),
        ];
    }

    public static void Write(string folder, ITableFormat format, CaseResult result)
    {
        var (model, tally) = (result.Cleared.Ledger.Model, result.Cleared.Later);
        if (tally.Zones.Length > 0)
            format.Write(folder, "intraday", Zones, result.Zones.Zip(tally.Zones, (zone, sums) => (zone, sums, result.Accounts.Hours)));
        if (tally.Links.Length == 0)
            return;
        var sums = model.Later.ExplicitLinks.Zip(tally.Links).ToDictionary();
        format.Write(folder, "explicit-links", Links, result.Countries.Interconnectors
            .Where(row => row.Element.IsLink && sums.ContainsKey(row.Element.Index)).Select(row => (row, sums[row.Element.Index], model)));
    }

    // The farms at sea come first.
    private static SeriesColumns Imbalances(MarketModel model)
    {
        string[] names = [.. model.Farms.Where(farm => farm.IsOffshore).Select(farm => farm.Name)];
        return new(names, result => result.FarmImbalanceMw[..names.Length]);
    }

    private static SeriesColumns? Adverse(MarketModel model) => model.Later.ExplicitLinks is [_, ..] links
        ? new([.. links.Select(k => model.Network.Links[k].Name)],
            r => Array.ConvertAll(links, k => LaterTally.AdverseMw(model.Network, k, r)))
        : null;
}
