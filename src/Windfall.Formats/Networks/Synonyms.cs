using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>What people call a network's columns when they do not use PyPSA's names. They are suggested, never taken as read.</summary>
internal static partial class Synonyms
{
    // Whole headings, or with a star any that has the word. The first column that fits wins.
    private static readonly (string Column, string Names)[] Known =
    [
        ("p_max_pu", "*availability *avail available cf capacityfactor loadfactor profile maxpu pmaxpu derating verfügbarkeit"),
        ("p_min_pu", "pmin minload minimumload mustrun minpu mingeneration minoutput minstable bidirectional twoway bothways reversible"),
        ("s_max_pu", "smax maxloading loading derating"),
        ("fuel_price", "fuelcost fuelcosts brennstoffpreis"),
        ("co2_per_gj", "*co2 *emission *emissions"),
        ("variable_cost", "vom varom vomcost variablecosts varcost"),
        ("voll", "valueoflostload sheddingcost willingnesstopay wtp"),
        ("marginal_cost", "*price *cost *costs *bid *offer *srmc mc marginal opex *preis *kosten grenzkosten *prijs *pris *prix *coût"),
        ("max_hours", "hours duration *energy storagehours enom mwh capacitymwh sizemwh"),
        ("efficiency_store", "*efficiency eta roundtrip rte *wirkungsgrad"),
        ("efficiency", "*efficiency eff eta *loss *losses heatrate *wirkungsgrad rendement"),
        ("p_nom", "*capacity cap pmax *power *rating size mw *installed ntc limit snom *leistung *kapazität *vermogen *capaciteit"),
        ("s_nom", "*capacity cap pmax fmax smax *rating mw mva *limit ntc pnom ratea *kapazität *capaciteit"),
        ("p_set", "*demand *load *consumption *power p pd mw pnom value *last *verbrauch *vraag *forbrug"),
        ("offshore_zone", "obz offshorebiddingzone hubzone"),
        ("zone", "*zone *zones *area *region bz bzn market biddingzone pricezone pricearea gebotszone biedzone land countrycode"),
        ("offshore", "*offshore *sea hub ishub onshore"),
        ("v_nom", "*voltage kv basekv unom vn spannung"),
        ("x", "*reactance lon lng long *longitude"),
        ("y", "lat *latitude"),
        ("r", "*resistance"),
        ("num_parallel", "*circuits parallel"),
        ("carrier", "*technology tech fuel fueltype type source dc"),
        ("owner", "*owner company operator firm developer"),
        ("active", "status inservice enabled inuse online underconstruction"),
        ("ramp_limit_up", "ramp rampup ramprate ramplimit"),
        ("ramp_limit_down", "rampdown"),
        ("inflow", "*inflow *inflows"),
        ("state_of_charge_initial", "soc socinitial initialsoc soc0 initiallevel"),
        ("cyclic_state_of_charge", "*cyclic"),
    ];

    /// <summary>The column that an unknown heading most likely stands for; null if none comes near.</summary>
    public static ComponentColumn? Meant(Component component, string heading)
    {
        var plain = Unit().Replace(heading, "");
        var (folded, whole) = (Table.Fold(plain), Table.Fold(heading));
        var words = WordBreak().Split(plain).Select(word => $"*{word.ToLowerInvariant()}").ToArray();
        var nearest = Nearest.Of(folded, component.Columns.Reverse().Select(column => Table.Fold(column.Name)));
        if (nearest is not null && folded != "" && Nearest.IsSlip(folded, nearest))
            return component.Find(nearest);
        // These are costs and prices of something else.
        if (words.Intersect(["*capital", "*investment", "*fixed", "*start", "*startup", "*strike"]).Any())
            return null;
        return Known.Where(one => one.Names.Split(' ').Any(name => name == folded || name == whole || words.Contains(name)))
            .Select(one => component.Find(one.Column)).FirstOrDefault(column => column is not null);
    }

    [GeneratedRegex(@"\s*[\[(].*$|[ _]?(?:(?:eur|gbp)[ _/]?(?:per[ _])?mwh|[kmg]wh?|mva|kv|ohm)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"[\W_]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
