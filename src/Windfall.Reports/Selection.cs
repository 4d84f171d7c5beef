using Windfall.Formats.Markets.Results;
using Windfall.Reports.Data;
using Windfall.Sweeps;

namespace Windfall.Reports;

/// <summary>Chooses the parts of each case that a page has room for: first tables, then grids, then ever more snapshots.</summary>
internal sealed class Selection
{
    // What the page's index spends on naming a part.
    private const int EntryBytes = 12;

    // Each layer may take this share of the room that is left when its turn comes.
    private static readonly (string Layer, double Share)[] Layers =
        [(Layer.Stored, 0.15), (Layer.Tracks, 0.15), (Layer.Prices, 0.75), (Layer.Flows, 0.65), (Layer.Margins, 1)];

    // These are long, and must not crowd out a case's grid. Each may take a tenth of the room that is left.
    private static readonly string[] Extras =
        [ScoreTables.PricesName, ScoreTables.ErrorsName, "carriers", FarmPeriods.Name, MeritOrder.Name];

    private readonly HashSet<string> held = [];
    private long used;

    public Selection(IReadOnlyList<ListedCase> cases, long roomBytes)
    {
        Parts = [.. cases.Select(_ => new List<Part>())];
        var markets = new List<Part[]>();
        var extras = new List<Part[]>();
        for (var c = 0; c < cases.Count; c++)
        {
            var settings = Part.OfJson("settings", json => cases[c].Settings.WriteTo(json));
            var tables = PartFile.Read(Path.Combine(cases[c].Folder, PartFile.Tables)).ToLookup(IsExtra);
            if (!TryAdd([(c, [settings, .. tables[false]])], roomBytes / (c == 0 ? 2 : 4)))
                break;
            extras.Add([.. tables[true]]);
        }

        for (var c = 0; c < cases.Count && Parts[c].Count > 0; c++)
        {
            var market = MarketParts(cases[c].Folder);
            if (!TryAdd([(c, Array.FindAll(market, IsCore))], c == 0 ? roomBytes : roomBytes / 2))
                break;
            markets.Add(market);
        }

        foreach (var name in Extras)
        {
            var limit = used + ((roomBytes - used) / 10);
            for (var c = 0; c < markets.Count; c++)
                TryAdd([(c, [.. extras[c].Concat(markets[c]).Where(part => part.Name == name)])], limit);
        }

        foreach (var (layer, share) in Layers)
        {
            var limit = used + (long)(share * (roomBytes - used));
            for (var level = Part.Core - 1; level >= 0; level--)
            {
                if (!TryAdd([.. markets.Select((all, c) => (c, Array.FindAll(all, p => p.Name == layer && p.Level == level)))], limit))
                    break;
            }
        }
    }

    /// <summary>By case.</summary>
    public List<Part>[] Parts { get; }

    private static bool IsExtra(Part part) => Extras.Contains(part.Name);

    private static bool IsCore(Part part) => part.Level == Part.Core && !IsExtra(part);

    private static Part[] MarketParts(string folder)
    {
        var (parts, map) = (PartFile.Read(Path.Combine(folder, PartFile.Market)), Path.Combine(folder, PriceMapFile.Name));
        return parts.Length > 0 && File.Exists(map) ? [.. parts, Part.Of("price-map", File.ReadAllBytes(map))] : parts;
    }

    private bool TryAdd((int Case, Part[] Parts)[] offers, long limit)
    {
        Part[] all = [.. offers.SelectMany(offer => offer.Parts)];
        var cost = all.DistinctBy(part => part.Hash).Where(part => !held.Contains(part.Hash)).Sum(part => (long)part.Length)
            + (all.Length * EntryBytes);
        if (used + cost > limit)
            return false;
        used += cost;
        held.UnionWith(all.Select(part => part.Hash));
        foreach (var (c, parts) in offers)
            Parts[c].AddRange(parts);
        return true;
    }
}
