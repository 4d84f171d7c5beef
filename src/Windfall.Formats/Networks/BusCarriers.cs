using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Tells the electric buses from those of other carriers.</summary>
internal static partial class BusCarriers
{
    /// <summary>The names of the buses that are not electric.</summary>
    /// <param name="scope">With no edit that a pattern made, as patterns pass such buses by.</param>
    public static HashSet<string> Others(RowScope scope)
    {
        IEnumerable<ComponentRow> Active(Component component) => ComponentRow.All(component, scope).Where(row => row.Flag("active"));
        var others = Active(Components.Buses).Where(bus =>
            bus.Text("carrier") is not "" and var carrier && !Electric().IsMatch(carrier) && bus.Text("zone") == ""
                && !bus.Flag("electric"))
            .ToDictionary(bus => bus.Name);
        if (others.Count == 0)
            return [];
        string BusOf(ComponentRow row, string column) => scope.Data.Tables[Components.Buses.Table].Spelling(row.Text(column));
        var ends = Active(Components.Lines).Concat(Active(Components.Transformers))
            .SelectMany(row => new[] { BusOf(row, "bus0"), BusOf(row, "bus1") });
        var farms = Active(Components.Generators)
            .Where(row => others.GetValueOrDefault(BusOf(row, "bus"))?.Flag("offshore") == true)
            .Where(row => row.Number("sign") > 0 && row.Series("p_min_pu").Min >= 0).Select(row => BusOf(row, "bus"));
        return [.. others.Keys.Except(ends).Except(farms)];
    }

    public static void WarnOfUnknown(List<ComponentRow> others, InputLog log)
    {
        foreach (var buses in others.GroupBy(bus => bus.Text("carrier")).Where(carrier => !Known().IsMatch(carrier.Key)))
        {
            log.Warn(
                buses.First().PlaceOf("carrier"),
                $"The carrier {Wording.Quote(buses.Key)} is not known, so {ComponentRow.Some([.. buses])} will be in no bidding zone, "
                + "with a balance and a price apart. If it is electricity, list those buses in buses.electric.");
        }
    }

    [GeneratedRegex(
        "(?<![a-z])(ac|dc|hvac|hvdc|electricity|power|offshore|hub)(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Electric();

    // The words in the carriers of PyPSA-Eur and PyPSA-Earth.
    [GeneratedRegex(
        "(?<![a-z])(h2|hydrogen|battery|batteries|li|ev|storage|store|gas|biogas|methane|lng|heat|heating|cooling|water|steam|co2|oil|"
        + "naphtha|kerosene|diesel|coal|lignite|uranium|nuclear|biomass|bioliquids|waste|hvc|methanol|ammonia|nh3|emissions|"
        + "low voltage|steel|cement|hydro|phs|reservoir|iron-air|caes|vanadium|lair|pair)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Known();
}
