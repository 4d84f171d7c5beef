using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series.Wind;

/// <summary>Warns of wind and solar plants that nothing gives an availability, and that so run at full power all the time.</summary>
internal static partial class MissingWind
{
    public static void Check(Network network, Node study, InputLog log)
    {
        if (network.Snapshots.Length < 2)
            return;
        var edits = ((TableNode)study["set"]).Leaves().Select(leaf => string.Join('.', leaf.Path)).ToHashSet();
        string[] names = [.. network.Generators
            .Where(unit => unit is { Conversion: null, IsShedding: false, CapacityMw: > 0, MaxPu: { Varies: false, Max: 1 }, MinPu.Min: >= 0 })
            .Where(unit => Weather().IsMatch(unit.Carrier) || (network.Buses[unit.Bus].Offshore && !Fuel().IsMatch(unit.Carrier)))
            .Select(unit => unit.Name).Where(name => !edits.Contains($"generators.{name}.p_max_pu")).Order(StringComparer.Ordinal)];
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
