using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series.Wind;

/// <summary>Warns of wind and solar plants that nothing gives an availability, and that so run at full power all the time.</summary>
internal static partial class MissingWind
{
    public static void Check(Network network, Node study, WindChanges changes, InputLog log)
    {
        string[] overrun = [.. network.Generators
            .Where(unit => changes.Factors.GetValueOrDefault(unit.Name) > 1 && unit.MaxPu.Max > 1).Select(unit => unit.Name)];
        if (overrun is not [])
        {
            log.Warn(study["scale"].Place, $"Scaled, p_max_pu passes 1, so these make more than their capacity: {Wording.Some(overrun)}. "
                + "Scale p_nom for more capacity, or change the weather with [[wind]].");
        }

        if (network.Snapshots.Length < 2)
            return;
        string[] names = [.. network.Generators
            .Where(unit => unit is { Conversion: null, IsShedding: false, CapacityMw: > 0, MaxPu.Varies: false, MinPu.Min: >= 0 })
            .Where(unit => unit.MaxPu.Max == changes.Factors.GetValueOrDefault(unit.Name, 1))
            .Where(unit => Weather().IsMatch(unit.Carrier) || (network.Buses[unit.Bus].Offshore && !Fuel().IsMatch(unit.Carrier)))
            .Select(unit => unit.Name).Where(name => !changes.Set.ContainsKey(name)).Order(StringComparer.Ordinal)];
        if (names is not [])
        {
            log.Warn(study["network"].Place, $"With no series, these run at 100% in every snapshot: {Wording.Some(names)}. "
                + "Give each a column in generators-p_max_pu.csv, a [[series]] or a [[wind]]; or set its p_max_pu in the study.");
        }
    }

    [GeneratedRegex("wind|solar|(?<![a-z])pv(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Weather();

    // PyPSA-Eur's "load" sheds load.
    [GeneratedRegex("gas|cgt|oil|diesel|coal|load|shed", RegexOptions.IgnoreCase)]
    private static partial Regex Fuel();
}
