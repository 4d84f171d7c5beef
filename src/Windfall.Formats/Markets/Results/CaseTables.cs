using Windfall.Bidding;
using Windfall.Risk;
using Windfall.Studies;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>Writes the tables of a market case that need the whole study: farms, zones, contracts and bidding.</summary>
internal static class CaseTables
{
    public static Column<(string Snapshot, BiddingOutcome Outcome)>[] Bidding { get; } =
    [
        new("snapshot", "", "The snapshot's label.", b => b.Snapshot),
        new("rounds", "", "The rounds of bidding in it.", b => b.Outcome.Rounds),
        new("settled", "", "1 if bidding settled; 0 if the results are only those of the last round.", b => b.Outcome.Settled ? 1 : 0),
        new("gain_left", $"{Money}/h", "The most that one strategic player could still gain; where not proven, a bound or empty.",
            b => b.Outcome.GainLeft),
        new("proven", "", "0 if an owner's offers are only the best found; otherwise 1.", b => b.Outcome.IsProven ? 1 : 0),
    ];

    public static Column<FlexibleUnit>[] Flexible { get; } =
    [
        new("name", "", "The storage unit or store, or the electrolyser, converter or generator that can consume.", u => u.Name),
        new("kind", "", "`storage` or `demand`.", u => u.IsStorage ? "storage" : "demand"),
        new("capacity_mw", "MW", "Its power; 0 for a store, whose charger has a row of its own.", u => u.CapacityMw),
        new("bought_mwh", "MWh", "What it bought in the markets.", u => u.BoughtMwh),
        new("sold_mwh", "MWh", "What it sold.", u => u.SoldMwh),
        new("operating_profit", Money, "Sales less purchases and costs; for an electrolyser, willingness to pay less the price.",
            u => u.Profit),
        new("profit_per_mw", $"{Money}/MW", "That per MW: the most that it may cost, for the span of the study, to pay.",
            u => Cell.Ratio(u.Profit, u.CapacityMw)),
    ];

    public static Column<LimitResult>[] Limits { get; } =
    [
        new("name", "", "The global constraint, or `NAME energy` for a generator's `e_sum_min` and `e_sum_max`.", l => l.Limit.Name),
        new("least", "", "Its lower bound for the study's hours, if it has one.", l => Finite(l.Limit.Least)),
        new("most", "", "Its upper bound.", l => Finite(l.Limit.Most)),
        new("day_ahead", "", "What the day-ahead schedule comes to.", l => l.DayAheadUse),
        new("final", "", "What that after redispatch comes to.", l => l.FinalUse),
        new("price", $"{Money}/unit", "The mean of what one more unit would save; negative where the lower bound binds.", l => l.MeanPrice),
    ];

    public static void Write(string folder, ITableFormat format, CaseResult result)
    {
        var snapshots = result.Cleared.Ledger.Snapshots;
        (format as IResultRecorder)?.Record(folder, result);
        format.Write(folder, "farms", SiteColumns.Farms, result.Holders);
        format.Write(folder, "zones", SiteColumns.Zones, result.Zones);
        CountryTables.Write(folder, format, result.Countries, result.Cleared.Ledger.Model);
        LaterTables.Write(folder, format, result);
        if (result.Cleared.Ledger.Model is { Physical.Outages: { } outages, Network.Lines: var lines })
            format.Write(folder, "skipped-outages", [new Column<int>("line", "", "", line => lines[line].Name)], outages.Skipped);
        if (result.Cleared.Flexible.Length > 0)
            format.Write(folder, "flexibility", Flexible, result.Cleared.Flexible);
        if (result.Cleared.Limits.Length > 0)
            format.Write(folder, "limits", Limits, result.Cleared.Limits);
        if (result.Cleared.Bidding.Length > 0)
            format.Write(folder, "bidding", Bidding, result.Cleared.Bidding.Select((outcome, t) => (snapshots[t].Label, outcome)));
        if (result.Settlement.Accounts.Length == 0)
            return;
        format.Write(folder, "contracts", SiteColumns.Contracts, result.Settlement.Accounts);
        WriteByFarm(folder, format, "farms-payment", result, (t, f) => result.Settlement.PaymentPerHour[f][t]);
        if (result.Offshore.KnowsKeptOut)
            WriteByFarm(folder, format, "farms-kept-out", result, (t, f) => result.Cleared.Ledger[t, f].KeptOutMw);
    }

    private static void WriteByFarm(string folder, ITableFormat format, string name, CaseResult result, Func<int, int, double> value)
    {
        var snapshots = result.Cleared.Ledger.Snapshots;
        Column<int>[] columns =
        [
            new("snapshot", "", "", t => snapshots[t].Label),
            .. result.Holders.Select((farm, f) => new Column<int>(farm.Name, "", "", t => value(t, f))),
        ];
        format.Write(folder, name, columns, Enumerable.Range(0, snapshots.Length));
    }

    private static double Finite(double bound) => double.IsFinite(bound) ? bound : double.NaN;
}
