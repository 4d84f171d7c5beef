using Windfall.Formats.Documents;
using Windfall.Markets.Countries;
using Windfall.Studies;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[congestion_income]</c>.</summary>
internal static class CongestionIncomeSection
{
    // Thirds may be written to four places.
    private const double Rounding = 2e-4;

    private static readonly TableType Keys = new(new Key("owners", new MapType(new MapType(NumberType.Share)), null,
        "By line or link, [the countries that get its income](countries.md#congestion-income), as in `{ DK = 0.2, DE = 0.8 }`."));

    public static Key Key { get; } = new("congestion_income", Keys, null, "Who gets the congestion rent.");

    public static Ownership[] Read(Node study, WrittenNames names)
    {
        var elements = ((TableNode)study[Key.Name]["owners"]).Entries;
        if (elements.Count == 0)
            return [];
        var (countries, lines, links) = (new CountryMap(names.Network), names.Lines.ToHashSet(), names.Links.ToHashSet());
        Dictionary<(string Name, bool IsLink), Ownership[]> owners = [];
        foreach (var (written, node) in elements)
        {
            var (path, shares) = ($"congestion_income.owners.\"{Wording.OneLine(written)}\"", ((TableNode)node).Entries);
            var (name, isLink) = Find(written, node, lines, links);
            foreach (var (country, share) in shares.Where(share => countries.Find(share.Key) < 0))
                throw ByNameKey.Unknown(share, path, "country", country, countries.Names);
            var sum = shares.Values.Sum(share => share.Number);
            if (Math.Abs(sum - 1) > Rounding)
            {
                throw node.Error($"The shares of {path} sum to {Wording.Number(Math.Round(sum, 6))}. Make them sum to 1. "
                    + "A case adds to the study's owners, so give one that it drops a share of 0.");
            }

            var own = shares.Select(share => new Ownership(name, isLink, share.Key, share.Value.Number / sum));
            if (!owners.TryAdd((name, isLink), [.. own]))
                throw node.Error($"congestion_income.owners names {Wording.Quote(name)} twice. Keep one.");
        }

        return [.. owners.Values.SelectMany(shares => shares)];
    }

    // PyPSA numbers lines and links alike.
    private static (string Name, bool IsLink) Find(string written, Node node, HashSet<string> lines, HashSet<string> links) =>
        (lines.Contains(written), links.Contains(written), written.Split(' ', 2)) switch
        {
            (true, true, _) => throw node.Error($"Both a line and a link are named {Wording.Quote(written)}. "
                + $"In congestion_income.owners, write \"line {Wording.OneLine(written)}\" or \"link {Wording.OneLine(written)}\"."),
            (true, _, _) => (written, false),
            (_, true, _) => (written, true),
            (_, _, ["line", var name]) when lines.Contains(name) => (name, false),
            (_, _, ["link", var name]) when links.Contains(name) => (name, true),
            _ => throw ByNameKey.Unknown(node, "congestion_income.owners", "line or link", written, [.. links, .. lines]),
        };
}
