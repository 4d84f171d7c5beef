using Windfall.Auctions;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary><c>[pot.NAME]</c> and <c>[group.NAME]</c>, which take projects by their <c>technology</c> and <c>region</c>.</summary>
internal static class PotSection
{
    private static readonly string[] Traits = ["technology", "region"];

    /// <summary>Null if the file has neither.</summary>
    public static Division? Read(Node settings, InputLog log)
    {
        var (rules, projects) = (settings["rules"], Named(settings["project"]));
        var (pots, groups) = (Named(settings["pot"]), Named(settings["group"]));
        if (pots.Length + groups.Length == 0)
            return null;
        if (pots.Length > 0 && (rules.Find("capacity_mw") ?? rules.Find("budget")) is { } shared)
            throw shared.Error("With pots, each has its own capacity_mw and budget. Move this key from [rules] into each [pot.NAME].");
        foreach (var (name, table) in pots.Concat(groups))
            CheckTraits(name, table, projects, log);

        Node[] terms = pots.Length == 0 ? [rules] : [.. pots.Select(pot => ((TableNode)rules).With((TableNode)pot.Value))];
        Pot[] read = [.. terms.Select((table, p) => pots.Length == 0
            ? new Pot("", RulesSection.Read(table, "rules"))
            : new Pot(pots[p].Key, RulesSection.Read(table, $"pot.{pots[p].Key}")))];
        List<Segment> segments = [];
        var segmentOf = Array.ConvertAll(projects, project =>
        {
            var (pot, own) = (PotOf(project, pots), Matching(groups, project.Value));
            var known = segments.FindIndex(segment => segment.Pot == pot && segment.Groups.SequenceEqual(own));
            if (known < 0)
                segments.Add(NewSegment(pot, read[pot], terms[pot], own, groups));
            return known < 0 ? segments.Count - 1 : known;
        });

        Segment[] sorted = [.. segments.OrderBy(segment => segment.Name, StringComparer.Ordinal)];
        return new(read, Array.ConvertAll(groups, Group), sorted, Array.ConvertAll(segmentOf, s => Array.IndexOf(sorted, segments[s])));
    }

    private static KeyValuePair<string, Node>[] Named(Node tables) => [.. ((TableNode)tables).Entries];

    private static IReadOnlyList<Node> Wanted(Node table, string trait) => table.Find(trait) switch
    {
        null => [],
        ListNode list => list.Items,
        var one => [one],
    };

    private static bool IsSame(Node wanted, Node? given) => string.Equals(wanted.Text, given?.Text, StringComparison.OrdinalIgnoreCase);

    private static int[] Matching(KeyValuePair<string, Node>[] tables, Node project) =>
    [
        .. Enumerable.Range(0, tables.Length).Where(at => Traits.All(trait =>
            Wanted(tables[at].Value, trait) is var wanted && (wanted.Count == 0 || wanted.Any(one => IsSame(one, project.Find(trait))))))
            .OrderBy(at => tables[at].Key, StringComparer.Ordinal),
    ];

    private static void CheckTraits(string name, Node table, KeyValuePair<string, Node>[] projects, InputLog log)
    {
        if (Traits.All(trait => Wanted(table, trait).Count == 0))
            throw table.Error($"{Wording.Quote(name)} does not say which projects it takes. Give it a technology or a region.");
        foreach (var trait in Traits)
        {
            var given = projects.Select(project => project.Value.Find(trait)).OfType<Node>().ToList();
            foreach (var idle in Wanted(table, trait).Where(wanted => !given.Exists(one => IsSame(wanted, one))))
            {
                var hint = Nearest.Hint(idle.Text, given.Select(one => one.Text).Distinct());
                log.Warn(idle.Place, $"No project has the {trait} {Wording.Quote(idle.Text)}.{hint}");
            }
        }
    }

    private static int PotOf(KeyValuePair<string, Node> project, KeyValuePair<string, Node>[] pots) => Matching(pots, project.Value) switch
    {
        [var one] => one,
        [] when pots.Length == 0 => 0,
        [] => throw project.Value.Error(
            $"Project {Wording.Quote(project.Key)} is in no pot. "
            + $"Give it the technology or region of {Wording.Some([.. pots.Select(p => p.Key)])}."),
        var some => throw project.Value.Error(
            $"Project {Wording.Quote(project.Key)} is in the pots {Wording.Some([.. some.Select(p => pots[p].Key)])}. "
            + "Narrow them, or make one a [group.NAME]."),
    };

    private static Group Group(KeyValuePair<string, Node> group)
    {
        Quota? Limit(string kind) => (group.Value.Find($"{kind}_mw"), group.Value.Find($"{kind}_budget")) switch
        {
            (null, null) => null,
            var (mw, budget) => new(mw?.Number ?? double.PositiveInfinity, budget?.Number ?? double.PositiveInfinity),
        };

        foreach (var unit in (string[])["mw", "budget"])
        {
            if (group.Value.Find($"minimum_{unit}") is { } least && least.Number > group.Value.Find($"maximum_{unit}")?.Number)
                throw least.Error($"The minimum of {Wording.Quote(group.Key)} is above its maximum. Lower it.");
        }

        return new(group.Key, Limit("minimum"), Limit("maximum"));
    }

    private static Segment NewSegment(int at, Pot pot, Node terms, int[] own, KeyValuePair<string, Node>[] groups)
    {
        var (tables, names) = (Array.ConvertAll(own, g => groups[g].Value), string.Join(" + ", own.Select(g => groups[g].Key)));
        var values = (TableNode)terms;
        foreach (var key in (string[])["reference_price", "load_factor"])
        {
            var given = tables.Select(table => table.Find(key)).OfType<Node>().DistinctBy(node => node.ToToml()).ToList();
            if (given.Count > 1)
                throw given[1].Error($"Some project is in the groups {names}, which differ in {key}. Give it in only one.");
            values = given is [var one] ? values.With(TableNode.Holding([key], one)) : values;
        }

        var budget = tables.Select(table => table.Find("minimum_budget") ?? table.Find("maximum_budget")).Prepend(terms.Find("budget"))
            .FirstOrDefault(node => node is not null);
        return new(
            names == "" ? (pot.Name == "" ? "All others" : pot.Name) : pot.Name == "" ? names : $"{pot.Name}: {names}",
            at,
            own,
            tables.Select(table => table.Find("ceiling")?.Number).Min() ?? pot.Rules.Ceiling,
            [.. pot.Rules.Years.Select((_, year) => budget is null ? null : RulesSection.Valuation(values, budget, year))]);
    }
}
