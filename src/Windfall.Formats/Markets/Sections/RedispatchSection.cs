using Windfall.Formats.Documents;
using Windfall.Markets;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[redispatch]</c>.</summary>
internal static class RedispatchSection
{
    private static readonly RedispatchSettings Usual = new();
    private static readonly KeyType ByCarrier = ByNameKey.Type(NumberType.NotNegative, "carrier");

    // A premium may be several times the cost. One beyond that is a percentage.
    private static readonly KeyType ShareByCarrier = ByNameKey.Type(new NumberType(new(0, 5) { IsShare = true }), "carrier");

    private static readonly TableType Keys = new(
        new("enabled", KeyType.Flag, Usual.Enabled, "Whether a schedule that the grid cannot carry is mended."),
        new("markup", ByCarrier, 0, "A penalty on volume moved. It steers redispatch and is no part of its cost.") { Unit = "per MWh" },
        new("cross_border_markup", NumberType.NotNegative, 0,
            "A penalty on what [crosses a border](redispatch.md#national-redispatch) between countries. It too only steers.")
        {
            Unit = "per MWh",
        },
        new("up_premium", ShareByCarrier, 0,
            "The share of its cost that a unit [is paid on top](redispatch.md#prices) when it is turned up."),
        new("down_discount", ShareByCarrier, 0, "The share of its saved cost that a unit keeps when it is turned down."),
        new("down_compensation", ByCarrier, 0, "Paid for what is turned down, as for lost support.") { Unit = "per MWh" });

    public static Key Key { get; } = new("redispatch", Keys, null, "What follows the day-ahead market.");

    public static RedispatchSettings Read(Node study, WrittenNames names)
    {
        var section = study[Key.Name];
        ByName Read(string key) => ByNameKey.Read(section[key], $"{Key.Name}.{key}", 0, "carrier", names.Carriers);
        return new()
        {
            Enabled = section["enabled"].Flag,
            Markup = Read("markup"),
            CrossBorderMarkup = section["cross_border_markup"].Number,
            UpPremium = Read("up_premium"),
            DownDiscount = Read("down_discount"),
            DownCompensation = Read("down_compensation"),
        };
    }
}
