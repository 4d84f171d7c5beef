using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tables;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>A market case's tables by country, by carrier and by interconnector.</summary>
internal static class CountryTables
{
    public static Column<CountryResult>[] Countries { get; } =
    [
        new("country", "", "The country.", c => c.Name),
        new("consumer_surplus", Money, "The value of its load served in the markets less what that pays.", c => c.ConsumerSurplus),
        new("producer_surplus", Money, "As in the summary. A link's cost falls half on each end.", c => c.ProducerSurplus),
        new("congestion_income", Money, "Its share of the congestion rent.", c => c.CongestionIncome),
        new("redispatch_payments", Money, "Its share of the bill for redispatch.", c => c.RedispatchPayments),
        new("contract_payments", Money, "What contracts pay the farms at its buses, net.", c => c.ContractPayments),
        new("imbalance_payments", Money, "What those farms get for surpluses less what they pay for shortfalls.", c => c.ImbalancePayments),
        new("welfare", Money, "The first three less the next three.", c => c.Welfare),
        new("co2_tonnes", "t", "Emitted by its output after redispatch.", c => c.Co2Tonnes),
        new("load_mwh", "MWh", "Its load of any carrier, served or not.", c => c.LoadMwh),
        new("electric_load_mwh", "MWh", "The part of that which is electricity.", c => c.ElectricLoadMwh),
        new("net_export_mwh", "MWh", "Electricity made less used, after redispatch. It sums to `losses_mwh`.", c => c.NetExportMwh),
        new("consumer_payments", Money, "What its load pays, day-ahead and intraday.", c => c.ConsumerPayments),
        new("load_price", Price, "What it pays per MWh of electricity; empty if it buys none.", c => Cell.Ratio(c.BoughtCost, c.BoughtMwh)),
        new("unserved_mwh", "MWh", "Load shed, after redispatch.", c => c.UnservedMwh),
        new("curtailed_mwh", "MWh", "Wind, sun and river flow left unused, after redispatch.", c => c.CurtailedMwh),
        new("redispatch_up_mwh", "MWh", "Energy moved upwards.", c => c.RedispatchUpMwh),
        new("redispatch_down_mwh", "MWh", "Energy moved downwards.", c => c.RedispatchDownMwh),
        new("intraday_consumer_payments", Money, "The intraday market's part of `consumer_payments`.", c => c.IntradayPayments),
        new("intraday_producer_surplus", Money, "That of `producer_surplus`.", c => c.IntradaySurplus),
        new("intraday_congestion_income", Money, "That of `congestion_income`.", c => c.IntradayIncome),
        new("public_spending", Money, "The part of its contract payments that the public pays.", c => c.PaidBy[(int)Payer.Public]),
        new("rent_payments", Money, "The part that congestion rent pays.", c => c.PaidBy[(int)Payer.Rent]),
        new("private_payments", Money, "The part that private buyers pay.", c => c.PaidBy[(int)Payer.Private]),
    ];

    public static Column<CarrierResult>[] Carriers { get; } =
    [
        new("country", "", "The country.", c => c.Country),
        new("carrier", "", "The units' `carrier`. Without one it is empty, `storage` or `electrolyser`.", c => c.Carrier),
        new("capacity_mw", "MW", "Their capacity.", c => c.CapacityMw),
        new("output_mwh", "MWh", "What they produce or discharge, after redispatch.", c => c.Sum(o => o.OutputMwh)),
        new("consumption_mwh", "MWh", "What they consume or charge, after redispatch.", c => c.Sum(o => o.IntakeMwh)),
        new("curtailed_mwh", "MWh", "What those that follow the weather leave unused.", c => c.CurtailedMwh),
        new("day_ahead_mwh", "MWh", "What they sell day-ahead less what they buy.", c => c.Sum(o => o.DayAheadMwh)),
        new("revenue", Money, "What they earn by that.", c => c.Sum(o => o.Revenue)),
        new("day_ahead_cost", Money, "The true cost of that volume, with a converter's fuel.", c => c.Sum(o => o.Cost)),
        new("redispatch_up_mwh", "MWh", "Energy moved upwards.", c => c.Sum(o => o.UpMwh)),
        new("redispatch_down_mwh", "MWh", "Energy moved downwards.", c => c.Sum(o => o.DownMwh)),
        new("redispatch_surplus", Money, "What redispatch pays them above cost.", c => c.Sum(o => o.RedispatchSurplus)),
        new("co2_tonnes", "t", "Emitted by their output after redispatch.", c => c.Co2Tonnes),
        new("intraday_mwh", "MWh", "What they sell in the intraday market less what they buy.", c => c.Sum(o => o.IntradayMwh)),
        new("intraday_surplus", Money, "What they earn by that, less the change in their cost.",
            c => c.Sum(o => o.IntradayRevenue - o.IntradayCost)),
    ];

    public static Column<(InterconnectorResult Row, MarketModel Model)>[] Interconnectors { get; } =
    [
        new("name", "", "A line or link between two zones.", i => i.Row.Element.Name),
        new("kind", "", "`line` or `link`.", i => i.Row.Element.IsLink ? "link" : "line"),
        new("zone0", "", "The zone of its first end.", i => i.Model.Zones.Names[i.Model.Zones.Of(i.Row.Element.Bus0)]),
        new("zone1", "", "That of the other.", i => i.Model.Zones.Names[i.Model.Zones.Of(i.Row.Element.Bus1)]),
        new("country0", "", "The country of its first end.", i => i.Model.Network.Buses[i.Row.Element.Bus0].Country),
        new("country1", "", "That of the other.", i => i.Model.Network.Buses[i.Row.Element.Bus1].Country),
        new("rating_mw", "MW", "Its mean rating; empty if it has no limit.", i => MeanRating(i.Row, i.Model.Network)),
        new("congestion_income", Money, "Its share of the congestion rent.", i => i.Row.CongestionIncome),
        new("owners", "", "The countries that get it, as in `DE 0.8; DK 0.2`.", i => string.Join("; ", i.Row.Shares
            .GroupBy(owner => owner.Country, owner => owner.Share).OrderBy(owner => owner.Key, StringComparer.Ordinal)
            .Select(owner => $"{owner.Key} {Wording.Number(Math.Round(owner.Sum(), 4))}"))),
        new("intraday_congestion_income", Money, "The intraday market's part of its income.", i => i.Row.IntradayIncome),
    ];

    public static void Write(string folder, ITableFormat format, CountryResults results, MarketModel model)
    {
        format.Write(folder, "countries", Countries, results.Rows);
        format.Write(folder, "carriers", Carriers, results.Carriers);
        format.Write(folder, "interconnectors", Interconnectors, results.Interconnectors.Select(row => (row, model)));
    }

    private static Cell MeanRating(InterconnectorResult row, Network network)
    {
        var (sum, hours) = (0.0, 0.0);
        for (var t = 0; t < network.Snapshots.Length; t++)
            (sum, hours) = (sum + (network.Snapshots[t].Hours * row.Element.RatingMw(network, t)), hours + network.Snapshots[t].Hours);
        return double.IsFinite(sum) ? Cell.Ratio(sum, hours) : Cell.Empty;
    }
}
