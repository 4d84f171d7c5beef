using Windfall.Formats.Documents;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[forecast]</c>.</summary>
internal static class ForecastSection
{
    private static readonly Forecast Usual = new();

    private static readonly TableType Keys = new(
        new("wind_error", NumberType.Share, Usual.WindError, "The standard deviation, as a share of capacity."),
        new("load_error", NumberType.Share, Usual.LoadError, "The standard deviation, as a share of load."),
        new("trader_error", NumberType.Share, 0, "That of the wind as traders on [explicit links](explicit-trading.md) see it, on top."),
        new("autocorrelation", new NumberType(new Bounds(0, 1)), Usual.Autocorrelation, "Of the errors, from one snapshot to the next."),
        new("imbalance_spread", NumberType.NotNegative, Usual.ImbalanceSpread, "What an imbalance costs beyond the price.")
        {
            Unit = "per MWh",
        },
        new("seed", NumberType.WholeFrom(0), Usual.Seed, "The random seed."));

    public static Key Key { get; } =
        new("forecast", Keys, null, "Errors in the base case's and the day-ahead market's view of wind and load.");

    public static Forecast Read(Node study)
    {
        var section = study[Key.Name];
        return new Forecast
        {
            WindError = section["wind_error"].Number,
            LoadError = section["load_error"].Number,
            Autocorrelation = section["autocorrelation"].Number,
            ImbalanceSpread = section["imbalance_spread"].Number,
            Seed = section["seed"].WholeNumber,
        };
    }
}
