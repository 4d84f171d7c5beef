using Windfall.Formats.Documents;

namespace Windfall.Formats.Markets.Sections;

/// <summary>The keys by which an asset that a study adds says what it costs. They change no dispatch.</summary>
internal static class YearlyCost
{
    public static Key PerMw { get; } =
        new("cost_per_mw_year", NumberType.NotNegative, null, "Its annuity and upkeep, for [`added_cost`](what-if.md#what-it-costs).")
        {
            Unit = "per MW and year",
        };

    public static Key Fixed { get; } =
        new("cost_per_year", NumberType.NotNegative, null, "The same, or a further part, whatever its size.") { Unit = "per year" };

    public static double Of(Node asset, double capacityMw) =>
        (asset.Find(Fixed.Name)?.Number ?? 0) + (asset.Find(PerMw.Name)?.Number * capacityMw ?? 0);
}
