using Windfall.Auctions;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary><c>[rules]</c>, and the bids that a project makes under them.</summary>
internal static class RulesSection
{
    private const int MostBids = 4;
    private const int MostBidsPerYear = 2;

    /// <param name="rules"><c>[rules]</c>, or that with a pot's keys laid over it.</param>
    /// <param name="table">Its name in a message.</param>
    public static Rules Read(Node rules, string table)
    {
        var names = rules["delivery_years"].Items;
        if (names.Count == 0)
            throw rules["delivery_years"].Error("rules.delivery_years is empty. Name at least one year.");
        if (names.GroupBy(name => name.Text).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw twice.Last().Error($"The delivery year {Wording.Quote(twice.Key)} is listed twice. Remove one.");

        var ceiling = rules.Find("ceiling") ?? throw rules.Error($"The key '{table}.ceiling' is missing. Add it: the highest bid allowed.");
        var years = names.Select((name, y) => new DeliveryYear(
            name.Text,
            ByYear(rules, "capacity_mw", y) ?? double.PositiveInfinity,
            ByYear(rules, "budget", y) is { } budget && Valuation(rules, rules["budget"], y) is var value
                ? new Budget(budget, value.ReferencePrice, value.LoadFactor)
                : null));
        return new([.. years], ceiling.Number)
        {
            Closing = rules["closing"].Choice<Closing>(),
            Pricing = rules["pricing"].Choice<Pricing>(),
            Cumulative = rules["cumulative"].Flag,
        };
    }

    /// <param name="budget">The key that needs it.</param>
    public static Valuation Valuation(Node rules, Node budget, int year)
    {
        double Needed(string key) =>
            ByYear(rules, key, year) ?? throw budget.Error($"A budget needs rules.{key}, to value the bids with. Add it.");
        return new(Needed("reference_price"), Needed("load_factor"));
    }

    public static void WarnOfIdleValues(Node settings, InputLog log)
    {
        Node[] tables =
            [settings["rules"], .. ((TableNode)settings["pot"]).Entries.Values, .. ((TableNode)settings["group"]).Entries.Values];
        Node? Any(params string[] keys) => tables.SelectMany(table => keys.Select(table.Find)).FirstOrDefault(node => node is not null);
        if (Any("budget", "minimum_budget", "maximum_budget") is null && Any("reference_price", "load_factor") is { } idle)
            log.Warn(idle.Place, "rules.reference_price and rules.load_factor have no effect without rules.budget.");
    }

    public static Bid[] Bids(Node project, double capacityMw, Rules rules)
    {
        double? Mw(Node? given) => given?.Number > capacityMw
            ? throw given.Error($"A bid of {given.Text} MW is more than the project's {Wording.Number(capacityMw)} MW. Lower it.")
            : given?.Number;

        var (usualMw, listed) = (Mw(project.Find("bid_mw")) ?? capacityMw, project["bids"].Items);
        if (listed.Count == 0)
            return [.. rules.Years.Select((_, year) => new Bid(year, usualMw))];
        if (listed.Count > MostBids)
            throw listed[MostBids].Error($"A project may make {MostBids} flexible bids, but this one makes {listed.Count}. Remove some.");

        var names = Array.ConvertAll(rules.Years, year => year.Name);
        List<Bid> bids = [];
        foreach (var bid in listed)
        {
            var name = bid["year"].Text;
            var year = Array.IndexOf(names, name);
            if (year < 0)
                throw bid["year"].Error($"{Wording.Quote(name)} is not among rules.delivery_years.{Nearest.Hint(name, names)}");
            if (bids.Count(earlier => earlier.Year == year) == MostBidsPerYear)
                throw bid.Error(
                    $"A project may make {MostBidsPerYear} bids for a year, and this is one more for {Wording.Quote(name)}. Remove it.");
            bids.Add(new Bid(year, Mw(bid.Find("mw")) ?? usualMw, bid["markup"].Number));
        }

        return [.. bids];
    }

    private static double? ByYear(Node rules, string key, int year) => rules.Find(key) switch
    {
        ListNode list when rules["delivery_years"].Items.Count is var count && list.Items.Count != count => throw list.Error(
            $"{key} lists {list.Items.Count}, but delivery_years lists {count}. Give one for each, or a single number."),
        ListNode list => list.Items[year].Number,
        var one => one?.Number,
    };
}
