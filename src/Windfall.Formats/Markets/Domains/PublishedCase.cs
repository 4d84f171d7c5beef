using Windfall.Formats.Documents;
using Windfall.Formats.Markets.Sections;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Published;
using Windfall.Studies;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>What a case on a published domain cannot have, since no grid lies behind that.</summary>
internal static class PublishedCase
{
    // Each with the value at which it does nothing.
    private static readonly (string Table, string Key, string Idle)[] OfTheGrid =
    [
        ("flow_based", "contingencies", "none"), ("flow_based", "formulation", "core"), ("flow_based", "base_case", "none"),
        ("flow_based", "gsk", ""), ("flow_based", "min_ram", "0"), ("flow_based", "frm", "0"), ("flow_based", "cne_threshold", "0"),
        ("redispatch", "enabled", "false"), ("redispatch", "markup", "0"), ("redispatch", "cross_border_markup", "0"),
        ("redispatch", "up_premium", "0"), ("redispatch", "down_discount", "0"), ("redispatch", "down_compensation", "0"),
    ];

    /// <summary>The case with none of the settings that shape our own domain, and no redispatch.</summary>
    public static StudyCase Fit(StudyCase study) => study.Network.Published is null ? study : study with
    {
        FlowBased = new() { LinkShare = study.FlowBased.LinkShare },
        Redispatch = new() { Enabled = false },
    };

    /// <param name="grid">With its lines, if it has any.</param>
    public static void Check(Node study, Network grid, InputLog log)
    {
        var market = study[MarketSection.Key.Name];
        if (market["design"].Choice<Design>() == Design.Nodal)
            throw market["design"].Error("A published domain limits zones, and has no grid to set nodal prices on. Choose a zonal design.");
        if (market["home_links"].Text == "wind-first" && market["design"].Choice<Design>() == Design.HomeMarket)
            throw market["home_links"].Error("Wind first needs a base case on the grid, and a published domain has none. Use \"shared\".");
        if (!ForecastSection.Read(study).IsPerfect && !study[IntradaySection.Key.Name]["enabled"].Flag)
        {
            throw study[ForecastSection.Key.Name].Error(
                "A published domain has no grid for redispatch to balance forecast errors on. Set them to 0, or intraday.enabled to true.");
        }

        var set = OfTheGrid.Select(key => (Name: $"{key.Table}.{key.Key}", Node: study[key.Table][key.Key], key.Idle))
            .Where(key => !key.Node.IsDefault && key.Node.ToToml().Trim('"') != key.Idle).ToArray();
        if (set is [])
            return;

        // Where the network has lines, the keys are there for the cases that use those.
        var sentence = $"{string.Join(", ", set.Select(key => key.Name))} cannot apply to a published domain: its rows already hold the "
            + "margins and outages, and there is no grid to redispatch.";
        if (grid.Lines is [])
            throw set[0].Node.Error($"{sentence} Remove {(set.Length == 1 ? "it" : "them")}.");
        log.Warn(set[0].Node.Place, sentence);
    }

    /// <param name="grid">With its lines, if it has any.</param>
    /// <param name="key">Where the study names the domain.</param>
    public static void Check(PublishedLayout layout, Network grid, Place key, InputLog log)
    {
        var (network, zones) = (layout.Network, layout.Zones);
        if (EmptyDomain.Find(layout) is var (t, conflict, shortMw))
        {
            var rows = layout.Published.Rows[t];
            var names = Array.ConvertAll(conflict, row => rows.Limits[row].Element);
            throw new InputException(
                rows.Place,
                $"The domain of snapshot {Wording.Quote(network.Snapshots[t].Label)} has no feasible point: no positions that sum to zero "
                + $"keep {(names.Length == 1 ? "the row" : "all of the rows")} {Wording.Some(names)}, which "
                + $"would need {Wording.Number(Math.Round(shortMw, 6))} MW more margin. "
                + "Check the margins, and any column that is left out.");
        }

        if (grid.Lines.Length > 0)
            log.Guess(key, "The published domain takes the place of the network's lines.");
        var linked = network.Links.Where(layout.Sees).SelectMany(link => new[] { link.Bus0, link.Bus1 }).Select(zones.Of).ToHashSet();
        var wired = grid.Lines.Where(line => zones.Of(line.Bus0) != zones.Of(line.Bus1))
            .SelectMany(line => new[] { line.Bus0, line.Bus1 }).Select(zones.Of).ToHashSet();
        string[] cutOff =
        [
            .. Enumerable.Range(0, network.Buses.Length).Where(bus => zones.HasZone(bus) && layout.Published.ColumnOfBus[bus] < 0)
                .Select(zones.Of).Distinct().Where(zone => wired.Contains(zone) || !linked.Contains(zone))
                .Select(zone => zones.Names[zone]),
        ];
        if (cutOff is not [])
            log.Warn(key, $"The domain has no column for {Wording.Some(cutOff)}, which can then trade only over links.");
        if (network.Links.Where(link => !layout.Sees(link) && link.CapacityMw > 0).Select(link => link.Name).ToArray() is [_, ..] unseen)
        {
            log.Warn(key, $"The market does not see a link inside a zone, and there is no redispatch, so {Wording.Some(unseen)} "
                + $"{(unseen.Length == 1 ? "limits" : "limit")} nothing.");
        }
    }
}
