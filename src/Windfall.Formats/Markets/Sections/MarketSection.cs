using Windfall.Formats.Documents;
using Windfall.Markets;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[market]</c>.</summary>
internal static class MarketSection
{
    private static readonly MarketSettings Usual = new();

    private static readonly ChoiceType Designs = new(
        ("nodal", Design.Nodal),
        ("offshore-nodal", Design.OffshoreNodal),
        ("offshore-zone", Design.OffshoreZone),
        ("home-market", Design.HomeMarket));

    private static readonly ChoiceType Couplings = new(
        ("ahc", Coupling.Ahc), ("shc", Coupling.Shc), ("ntc", Coupling.Ntc), ("published", Coupling.Published));

    private static readonly TableType Keys = new(
        new("design", Designs, Usual.Design, "How buses map to bidding zones."),
        new("coupling", Couplings, Usual.Coupling,
            "Advanced or standard hybrid coupling, net transfer capacities, or [a published domain](published.md)."),
        new("voll", NumberType.Positive, Usual.ValueOfLostLoad, "The value of lost load, where a load has none of its own.")
        {
            Unit = "per MWh",
        },
        new("price_floor", NumberType.Any, Usual.PriceFloor, "The price at which power that must run is dumped.") { Unit = "per MWh" },
        new("co2_price", NumberType.NotNegative, 0, "Enters the marginal costs that are worked out from fuel.") { Unit = "per tonne" },
        new("home_links", ChoiceType.Of("shared", "wind-first"), "shared", "Who gets a hub's cables first in a home market."),
        IntradaySection.ExplicitLinks,
        new("window", NumberType.WholeFrom(1), null,
            "Snapshots [cleared together](time.md#windows) where storage or ramps couple them. If left out, 24 and at least a day."),
        new("lookahead", NumberType.WholeFrom(0), null,
            "Further snapshots that a window sees. If left out, as many again, or what the slowest ramp takes up to a week."),
        new("guide", KeyType.Flag, Usual.AllowsGuide,
            "Whether [a first pass](time.md#the-guide) tells windows what stored energy is worth."));

    public static Key Key { get; } = new("market", Keys, null, "The market design.");

    public static MarketSettings Read(Node study)
    {
        var market = study[Key.Name];
        var (voll, floor) = (market["voll"], market["price_floor"]);
        if (floor.Number >= voll.Number)
            throw (floor.IsDefault ? voll : floor).Error($"market.price_floor ({floor.Text}) must be below market.voll ({voll.Text}).");
        return new MarketSettings
        {
            Design = market["design"].Choice<Design>(),
            Coupling = market["coupling"].Choice<Coupling>(),
            ValueOfLostLoad = voll.Number,
            PriceFloor = floor.Number,
            WindFirst = market["home_links"].Text == "wind-first",
            Window = market.Find("window")?.WholeNumber,
            Lookahead = market.Find("lookahead")?.WholeNumber,
            AllowsGuide = market["guide"].Flag,
        };
    }
}
