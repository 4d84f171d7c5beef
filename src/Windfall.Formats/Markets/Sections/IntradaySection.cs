using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Markets.Later;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[intraday]</c>, and the keys of explicit trading that stand in other tables.</summary>
internal static class IntradaySection
{
    private static readonly TableType Keys = new(
        new("enabled", KeyType.Flag, false, "Whether [the market clears again](intraday.md) on the true wind and load."),
        new("fixed", new ListType(KeyType.Text), null,
            "Generators, converters and storage that stay at their day-ahead volume, by name or [selector](what-if.md#selectors)."));

    public static Key Key { get; } = new("intraday", Keys, null, "The intraday market.");

    /// <summary>Of <c>[market]</c>.</summary>
    public static Key ExplicitLinks { get; } = new("explicit_links", new ListType(KeyType.Text), null,
        "Links whose flows are [nominated](explicit-trading.md) before prices are known, by name or [selector](what-if.md#selectors).");

    public static LaterSettings Read(Node study, WrittenNames names)
    {
        var (units, links) = (study[Key.Name]["fixed"].Items, study["market"][ExplicitLinks.Name].Items);
        return new LaterSettings
        {
            HasIntraday = study[Key.Name]["enabled"].Flag,
            FixedUnits = units.Count == 0 ? [] : ReadUnits(units, names),
            ExplicitLinks = links.Count == 0 ? [] : ReadLinks(links, names),
            TraderError = study[ForecastSection.Key.Name]["trader_error"].Number,
        };
    }

    private static string[] ReadUnits(IReadOnlyList<Node> items, WrittenNames names)
    {
        var network = names.Network;
        foreach (var item in items.Where(item => Array.Exists(network.Links, link => link.Name == item.Text)
            && !network.Generators.Any(unit => unit.Name == item.Text) && !network.Storage.Any(unit => unit.Name == item.Text)))
        {
            throw item.Error($"intraday.fixed names {Wording.Quote(item.Text)}, which is a cable. "
                + "To keep its day-ahead flow, list it in market.explicit_links.");
        }

        Component[] tables = [Components.Generators, Components.StorageUnits, Components.Stores, Components.Links];
        return Known(items, "intraday.fixed", "unit",
        [
            .. network.Generators.Select(unit => unit.Conversion?.Link ?? unit.Name), .. network.Storage.Select(unit => unit.Name),
            .. tables.SelectMany(component => names.Data.Tables[component.Table].Names),
        ]);
    }

    private static string[] ReadLinks(IReadOnlyList<Node> items, WrittenNames names)
    {
        foreach (var item in items.Where(item => !names.Network.Links.Any(link => link.Name == item.Text)))
        {
            var (name, isConverter) = (Wording.Quote(item.Text), names.Network.Generators.Any(unit => unit.Conversion?.Link == item.Text));
            if (isConverter || (names.Lines.Contains(item.Text) && !names.Links.Contains(item.Text)))
            {
                throw item.Error($"market.explicit_links names {name}, which is a {(isConverter ? "converter" : "line")}. "
                    + "Only the flow on a link between two electric buses can be nominated.");
            }
        }

        return Known(items, "market.explicit_links", "link", [.. names.Links]);
    }

    private static string[] Known(IReadOnlyList<Node> items, string path, string noun, string[] known)
    {
        var lookup = known.ToHashSet();
        foreach (var item in items.Where(item => !lookup.Contains(item.Text)))
            throw ByNameKey.Unknown(item, path, noun, item.Text, [.. known.Distinct()]);
        return [.. items.Select(item => item.Text).Distinct().Order(StringComparer.Ordinal)];
    }
}
