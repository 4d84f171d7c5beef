using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Operation;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[flow_based]</c>.</summary>
internal static class FlowBasedSection
{
    private static readonly FlowBasedSettings Usual = new();
    private static readonly ChoiceType Formulations = new(("core", Formulation.Core), ("kenis-2023", Formulation.Kenis2023));
    private static readonly ChoiceType BaseCases = new(("nodal", BaseCase.Nodal), ("none", BaseCase.None));

    private static readonly ChoiceType ShiftKeys = new(
        ("capacity", ShiftKey.Capacity), ("dispatchable", ShiftKey.Dispatchable), ("flat", ShiftKey.Flat),
        ("available", ShiftKey.Available));

    private static readonly TableType Keys = new(
        new("formulation", Formulations, Usual.Formulation, "Windfall's equations, or those that Kenis et al. (2023) print."),
        new("slack_buses", new ListType(KeyType.Text), null, "One bus in each area that has lines. Only `kenis-2023` needs them."),
        new("base_case", BaseCases, Usual.BaseCase, "Where the reference flows come from."),
        new("gsk", ShiftKeys, Usual.ShiftKey, "How a change in a zone's net position spreads over its buses."),
        new("min_ram", ByNameKey.Type(NumberType.Share, "zone"), Usual.MinimumMargin.Default,
            "The share of a line's rating that the market always gets. A line takes the lesser of its ends' values."),
        new("frm", NumberType.Share, Usual.ReliabilityMargin, "The share of a line's rating that is held back."),
        new("cne_threshold", NumberType.Share, Usual.CneThreshold, "The least spread of PTDFs at which a line inside a zone is monitored."),
        new("link_share", NumberType.Share, Usual.LinkShare, "The share of a link between zones that the day-ahead market gets."),
        new("ntc_share", NumberType.Share, Usual.NtcShare, "Under `ntc`, the share of the lines between two zones that they may trade."),
        new("contingencies", ChoiceType.Of("none", "n-1"), "none", "The outages that the grid must withstand."),
        new("write_domain", KeyType.Flag, Usual.WritesDomain, "Whether the results hold [the whole domain](domain.md#the-whole-domain)."));

    public static Key Key { get; } = new("flow_based", Keys, null, "How the day-ahead market sees the grid.");

    public static FlowBasedSettings Read(Node study, WrittenNames names)
    {
        var section = study[Key.Name];
        var settings = new FlowBasedSettings
        {
            Formulation = section["formulation"].Choice<Formulation>(),
            SlackBuses = SlackBuses(section, names.Network),
            BaseCase = section["base_case"].Choice<BaseCase>(),
            ShiftKey = section["gsk"].Choice<ShiftKey>(),
            MinimumMargin = ByNameKey.Read(section["min_ram"], "flow_based.min_ram", Usual.MinimumMargin.Default, "zone", names.Zones),
            ReliabilityMargin = section["frm"].Number,
            CneThreshold = section["cne_threshold"].Number,
            LinkShare = section["link_share"].Number,
            NtcShare = section["ntc_share"].Number,
            SecuresOutages = section["contingencies"].Text == "n-1",
            WritesDomain = section["write_domain"].Flag,
        };
        return settings.WritesDomain && DomainColumns.Obstacle(names.Network, MarketSection.Read(study), settings) is { } obstacle
            ? throw section["write_domain"].Error($"The domain cannot be written: {obstacle}. Set flow_based.write_domain to false.")
            : settings;
    }

    private static int[] SlackBuses(Node section, Network network)
    {
        var (given, formulation) = (section["slack_buses"], section["formulation"]);
        var areNeeded = formulation.Choice<Formulation>() == Formulation.Kenis2023;
        if (given.Items.Count == 0 && !areNeeded)
            return [];

        var areas = new Areas(network);
        OrderedDictionary<int, int> slackOfArea = [];
        foreach (var name in given.Items)
        {
            var bus = network.FindBus(name);
            if (areNeeded && !areas.HasLine(bus))
                throw name.Error($"Bus {Wording.Quote(name.Text)} has no line, so it needs no slack. Remove it from slack_buses.");
            if (!slackOfArea.TryAdd(areas.Of(bus), bus))
            {
                var other = network.Buses[slackOfArea[areas.Of(bus)]].Name;
                throw name.Error($"Buses {Wording.Some([other, name.Text])} are in the same area. Keep one in flow_based.slack_buses.");
            }
        }

        var lacking = Enumerable.Range(0, areas.Count).Where(area => areas.BusesOf(area).Count > 1 && !slackOfArea.ContainsKey(area));
        string[] examples = [.. lacking.Select(area => network.Buses[areas.BusesOf(area)[0]].Name)];
        if (areNeeded && examples.Length > 0)
        {
            throw (given.IsDefault ? formulation : given).Error(
                "The kenis-2023 formulation needs flow_based.slack_buses to name one bus in each area that has lines. "
                + $"Add one for {(examples.Length == 1 ? "the area of bus" : "each of the areas of buses")} {Wording.Some(examples)}.");
        }

        return [.. slackOfArea.Values];
    }
}
