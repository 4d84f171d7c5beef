using Windfall.Contracts;
using Windfall.Markets;

namespace Windfall.Auctions;

/// <summary>A farm of a cleared study, the contract that it bids for, and its others.</summary>
internal sealed record Holding(int Farm, StruckContract Auctioned, Contract[] Others);

/// <summary>Finds bad years by settling the contracts anew on each weather year of a study, with other prices and other wind.</summary>
internal static class MarketBadYears
{
    public const double FullYear = 0.95;

    /// <summary>The snapshots of each whole weather year; all as one, unless there are several.</summary>
    public static int[][] WeatherYears(Grid.Snapshot[] snapshots)
    {
        int[] all = [.. Enumerable.Range(0, snapshots.Length)];
        var years = all.GroupBy(t => snapshots[t].WeatherYear ?? snapshots[t].Start?.Year)
            .Where(year => snapshots[year.First()].WeatherYear is not null
                || year.Sum(t => snapshots[t].Hours) >= FullYear * Earnings.HoursPerYear)
            .Select(year => year.ToArray()).ToArray();
        return years.Length > 1 ? years : [all];
    }

    /// <returns>By holding.</returns>
    public static BadYear[] Of(Ledger ledger, YearlyRisk risk, Holding[] holdings, CancellationToken cancellation)
    {
        var (years, agreed) = (WeatherYears(ledger.Snapshots), Array.ConvertAll(holdings, own => new MarketEarnings(ledger, own.Farm)));
        var trials = Array.ConvertAll(holdings, _ => new List<TrialYear>());
        foreach (var (level, factor) in risk.PriceLevels.Index())
        {
            var (windy, calm) = (ledger.Scaled(factor, 1), risk.Wind > 0 ? ledger.Scaled(factor, 0) : null);
            foreach (var (h, (farm, auctioned, others)) in holdings.Index())
            {
                foreach (var year in years)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Earnings In(Ledger one) => new MarketEarnings(one, farm, year) { Agreed = agreed[h] }.Under(auctioned, others);
                    var usual = In(windy);
                    trials[h].Add(new(level, usual, calm is null ? usual : In(calm)));
                }
            }
        }

        return Array.ConvertAll(trials, own => BadYear.Among(own, risk));
    }
}
