using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests.Later;

/// <summary>Makes a view of the wind known on paper. With a huge error that never changes, a farm is seen as still or full.</summary>
internal static class WrongWind
{
    private const double Huge = 1e6;

    /// <summary>An intraday market after a day-ahead market that expected the farm to be full, or still.</summary>
    public static StudyCase Expecting(this StudyCase study, bool full) => Seeded(
        study with { Forecast = study.Forecast with { WindError = Huge }, Later = study.Later with { HasIntraday = true } },
        model => model.DayAheadView,
        full);

    /// <summary>Traders on some links who expect the farm to be full, or still.</summary>
    public static StudyCase TradersExpecting(this StudyCase study, bool full, params string[] links) => Seeded(
        study with { Later = study.Later with { TraderError = Huge, ExplicitLinks = links } }, model => model.Later.TradersView, full);

    public static StudyCase Fixing(this StudyCase study, params string[] units) =>
        study with { Later = study.Later with { FixedUnits = units } };

    public static double Intraday(this Outcome outcome, string generator, int t = 0) =>
        outcome.Snapshots[t].Intraday!.DayAheadMw[Array.FindIndex(outcome.Network.Generators, g => g.Name == generator)];

    public static double IntradayPrice(this Outcome outcome, string bus, int t = 0) =>
        outcome.Snapshots[t].Intraday!.BusPrice[Array.FindIndex(outcome.Network.Buses, b => b.Name == bus)];

    private static StudyCase Seeded(StudyCase study, Func<MarketModel, Network> view, bool full) => Enumerable.Range(1, 50)
        .Select(seed => study with { Forecast = study.Forecast with { Autocorrelation = 1, Seed = seed } })
        .First(one => view(one.NewModel()).Generators.Single(g => g.Name == "farm").MaxPu[0] == (full ? 1 : 0));
}
