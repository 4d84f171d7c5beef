using System.Globalization;
using Windfall.Contracts;
using Windfall.Grid;

namespace Windfall.Reports.Data;

/// <summary>Each farm's money and energy by snapshot, day or month: sums over every snapshot, so they add up to farms.csv.</summary>
internal static class FarmPeriods
{
    public const string Name = "farm-periods";

    // About as many bars as a chart can tell apart.
    private const int MostPeriods = 100;

    public static Part Of(Settlement settlement)
    {
        var (ledger, spread) = (settlement.Ledger, settlement.Ledger.Model.Forecast.ImbalanceSpread);
        var (unit, periods) = Divide(ledger.Snapshots);
        (string Name, Func<int, int, double> Rate)[] measures =
        [
            ("market", (t, f) => ledger[t, f].ClearedMw * ledger[t, f].Price),
            ("topUp", (t, f) => Math.Max(settlement.PaymentPerHour[f][t], 0)),
            ("clawback", (t, f) => Math.Max(-settlement.PaymentPerHour[f][t], 0)),
            ("imbalance", (t, f) => ledger[t, f].ImbalancePayment(spread)),
            ("intraday", (t, f) => ledger[t, f].IntradayRevenue),
            ("buyBack", ledger.BuyBack),
            ("available", (t, f) => ledger[t, f].AvailableMw),
            ("offered", (t, f) => ledger[t, f].OfferedMw),
            ("cleared", (t, f) => ledger[t, f].ClearedMw),
        ];
        double Sum(Period period, int farm, Func<int, int, double> rate)
        {
            var sum = 0.0;
            for (var t = period.First; t < period.End; t++)
                sum += ledger.Snapshots[t].Hours * rate(t, farm);
            return Math.Round(sum, 1);
        }

        return Part.OfJson(Name, json =>
        {
            json.WriteStartObject();
            json.WriteString("unit", unit);
            json.Array("labels", periods, period => json.Value(period.Label));
            json.Array("hours", periods, period =>
                json.Value(ledger.Snapshots.Take(period.First..period.End).Sum(one => one.Hours)));
            json.Array("farms", ledger.Farms.Index(), farm =>
            {
                json.WriteStartObject();
                json.WriteString("name", farm.Item.Name);
                foreach (var (name, rate) in measures)
                    json.Array(name, periods, period => json.Value(Sum(period, farm.Index, rate)));
                json.WriteEndObject();
            });
            json.WriteEndObject();
        });
    }

    /// <summary>The finest division of time that has few enough periods.</summary>
    internal static (string Unit, Period[] Periods) Divide(Snapshot[] snapshots)
    {
        Period[] Runs<TKey>(Func<int, TKey> key, Func<int, string> label)
        {
            bool Starts(int t) => t == 0 || !EqualityComparer<TKey>.Default.Equals(key(t), key(t - 1));
            int[] firsts = [.. Enumerable.Range(0, snapshots.Length).Where(Starts), snapshots.Length];
            return [.. firsts.Zip(firsts.Skip(1), (first, end) => new Period(label(first), first, end))];
        }

        string Dated(int t, string format) => (snapshots[t].WeatherYear is { } year ? $"year {year + 1}: " : "")
            + snapshots[t].Start!.Value.ToString(format, CultureInfo.InvariantCulture);

        if (snapshots.Length <= MostPeriods)
            return ("snapshot", Runs(t => t, t => snapshots[t].Label));
        if (Array.TrueForAll(snapshots, snapshot => snapshot.Start is not null))
        {
            if (Runs(t => snapshots[t].Start!.Value.Date, t => Dated(t, "yyyy-MM-dd")) is { Length: > 1 and <= MostPeriods } days)
                return ("day", days);
            if (Runs(t => (snapshots[t].WeatherYear, snapshots[t].Start!.Value.Year, snapshots[t].Start!.Value.Month),
                    t => Dated(t, "yyyy-MM")) is { Length: > 1 and <= MostPeriods } months)
            {
                return ("month", months);
            }
        }

        if (Runs(t => snapshots[t].WeatherYear, t => $"year {snapshots[t].WeatherYear + 1}") is { Length: > 1 and <= MostPeriods } years)
            return ("weather year", years);
        var length = (snapshots.Length + MostPeriods - 1) / MostPeriods;
        return ($"{length} snapshots", Runs(t => t / length, t => snapshots[t].Label));
    }

    internal sealed record Period(string Label, int First, int End);
}
