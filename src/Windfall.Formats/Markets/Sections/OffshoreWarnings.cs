using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary>Tells a study that seems to have its offshore wind on land, or more than its wind at sea, what to do.</summary>
internal static partial class OffshoreWarnings
{
    private const string Carrier = "offwind";
    private const string Example = $"[offshore] with generators = [\"carrier={Carrier}*\"]";

    /// <param name="fuelled">The generators whose rows give them a fuel.</param>
    public static void Check(Network network, IEnumerable<string> fuelled, Node study, InputLog log)
    {
        var section = study.Find(OffshoreSection.Key.Name);
        var place = (section ?? study["network"]).Place;
        string[] ashore =
            [.. network.Generators.Where(g => g.Carrier.StartsWith(Carrier, StringComparison.Ordinal)).Select(g => g.Name)];

        // A section that names generators has its own word on why it moved none.
        if (ashore.Length > 0 && network.FindFarms() is [] && section?["generators"].Items is null or [])
            log.Warn(place, $"There is no farm, as the offshore wind stands on buses on land: {Wording.Some(ashore, 2)}. Add {Example}.");

        var atSea = Array.FindAll(network.Generators, g => network.IsFarm(g) && g.CapacityMw > 0);
        var named = atSea is [] ? [] : fuelled.ToHashSet();
        string[] burning = [.. atSea.Where(g => named.Contains(g.Name) || Fuel().IsMatch(g.Carrier)).Select(g => g.Name)];
        if (burning.Length > 0)
        {
            log.Warn(place, $"Plants that burn fuel stand on offshore buses, and so count as farms: {Wording.Some(burning, 2)}. "
                + $"To put only the wind at sea, leave its bus on land and use {Example}.");
        }
    }

    /// <summary>A zone is a copper plate, so one that joins the hubs of several zones is an interconnector that nobody has built.</summary>
    public static void CheckZones(Network network, Node study, InputLog log)
    {
        if (study.Find(OffshoreSection.Key.Name) is not { } section
            || !section["zones"].IsDefault
            || study["market"]["design"].Choice<Design>() != Design.OffshoreZone)
        {
            return;
        }

        var shared = network.Buses.Where(bus => bus.OffshoreZone == BusList.OnlyOffshoreZone);
        if (shared.Select(bus => bus.Zone).Distinct().Order(StringComparer.Ordinal).ToArray() is [_, _, ..] homes)
        {
            log.Warn(section.Place, $"The buses at sea of {Wording.Some(homes)} form one offshore zone, through which the market can trade "
                + "where no cable runs. Set offshore.zones to \"per-home-zone\" to part them, or to \"one\" to keep this.");
        }
    }

    // PyPSA-Eur's carriers, and the words in others' such as "Hard Coal" and "natural_gas".
    [GeneratedRegex("(?<![a-z])([co]cgt|gas|coal|lignite|peat|oil|diesel|nuclear|uranium|biomass|biogas|waste|chp)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Fuel();
}
