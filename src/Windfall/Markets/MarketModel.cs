using Windfall.Grid;
using Windfall.Markets.Countries;
using Windfall.Markets.Later;
using Windfall.Markets.Layouts;
using Windfall.Markets.Operation;
using Windfall.Markets.Published;
using Windfall.Markets.Windows;

namespace Windfall.Markets;

/// <summary>A network under one market design: all that is the same for every snapshot, and that workers share.</summary>
internal sealed class MarketModel
{
    /// <summary>Shedding and dumping leave only what is forced as a cause.</summary>
    public const string NoAnswerAdvice = "even with load shed and power dumped. Look for a link that must carry power (p_min_pu above 0), "
        + "a unit that must consume (p_max_pu below 0) or stay online, "
        + "a store that cannot keep to its bounds, or a phase shift that overloads a line.";

    public MarketModel(
        Network network, MarketSettings market, FlowBasedSettings flowBased, RedispatchSettings redispatch, Forecast forecast)
    {
        (Network, Market, FlowBased, Redispatch, Forecast) = (network, market, flowBased, redispatch, forecast);
        (Areas, Timetable) = (new Areas(network), new Timetable(network, market));
        var flow = NewPowerFlow();
        var outages = flowBased.SecuresOutages ? new Outages(network, flow) : null;
        Physical = IsPublished
            ? new PublishedLayout(network, new ZoneMap(network, market.Design), flowBased.LinkShare)
            : MarketLayout.Physical(network, Areas, flow, outages);
        DayAhead = IsNodal || IsPublished
            ? Physical
            : MarketLayout.Zonal(network, Areas, new ZoneMap(network, market.Design), market.Coupling, flowBased, flow, outages);
        if (market.WindFirst && !IsNodal)
            DayAhead.Borders.AddRange(WindFirst.Borders(DayAhead));
        UsesReferenceFlows = !IsNodal && flowBased.BaseCase == BaseCase.Nodal && DayAhead.Footprints.Count > 0 && network.Lines.Length > 0;
        NeedsBaseCase = UsesReferenceFlows || DayAhead.Borders.Exists(border => border.NeedsBaseCase);
        KeysVary = IsPublished || (!IsNodal && flowBased.ShiftKey == ShiftKey.Available && ShiftKeys.Vary(DayAhead));

        DayAheadView = forecast.View(network, "day-ahead");
        BaseCaseView = NeedsBaseCase ? Foreseen(forecast.View(network, "base case")) : network;
        Farms = [.. network.FindFarms().Select(generator => new Farm(DayAheadView, Zones, generator))];
        OpposedConverters = [.. Markets.OpposedConverters.In(network)];
        DumpBuses =
        [
            .. network.Generators.SelectMany(ForcedBuses).Concat(network.Storage.Where(s => s.LeastDischargePu.Max > 0).Select(s => s.Bus))
                .Concat(network.Loads.Where(l => l.DemandMw.Min < 0).Select(l => l.Bus)).Distinct().Order(),
        ];
    }

    /// <summary>With the true wind and load.</summary>
    public Network Network { get; }

    /// <summary>The network as forecast one day ahead; the very same object if forecasts are perfect.</summary>
    public Network DayAheadView { get; }

    /// <summary>The network as forecast two days ahead.</summary>
    public Network BaseCaseView { get; }

    public MarketSettings Market { get; }

    public FlowBasedSettings FlowBased { get; }

    public RedispatchSettings Redispatch { get; }

    public Forecast Forecast { get; }

    /// <summary>Explicit trading and the intraday market; neither, unless given.</summary>
    public LaterSettings LaterSettings { get; init; } = new();

    public LaterMarkets Later => field ??= new(this, LaterSettings);

    public Areas Areas { get; }

    /// <summary>It matters only where the network couples snapshots.</summary>
    public Timetable Timetable { get; }

    /// <summary>The farms at sea, then the generators on land that hold a contract; all as forecast one day ahead.</summary>
    public Farm[] Farms { get; private init; }

    public Holdings Holdings
    {
        get;
        init => (field, Farms) = (value, [.. Farms, .. value.Ashore.Select(generator => new Farm(DayAheadView, Zones, generator))]);
    } = Holdings.None;

    /// <summary>The day-ahead market with no line limits and full links.</summary>
    public MarketLayout Open => field ??= new OpenLayout(this);

    /// <summary>Where power may have to be dumped.</summary>
    public int[] DumpBuses { get; }

    public (int Plus, int Minus)[] OpposedConverters { get; }

    /// <summary>A price per MWh that is paid only where nothing else is feasible, not even shedding or dumping.</summary>
    public double FirmPrice =>
        10 * Network.Loads.Select(load => load.ValueOfLostLoad ?? 0).Append(Market.ValueOfLostLoad).Append(-Market.PriceFloor).Max();

    /// <summary>What the base case and redispatch see.</summary>
    public MarketLayout Physical { get; }

    public MarketLayout DayAhead { get; }

    public ZoneMap Zones => DayAhead.Zones;

    public CountryMap Countries => field ??= new(Network);

    public Borders Borders => field ??= new(DayAhead);

    /// <summary>By true order.</summary>
    public OrderFacts[] OrderFacts => field ??= Windfall.Markets.Countries.OrderFacts.Of(new TrueOrders(this, Network), Countries);

    public MovePrices MovePrices => field ??= new(Redispatch, OrderFacts);

    public bool IsNodal => Market.Design == Design.Nodal;

    /// <summary>Whether the domain comes from a file. No grid lies behind it, so the day-ahead layout is the physical one too.</summary>
    public bool IsPublished => Network.Published is not null;

    /// <summary>Whether the PTDFs differ by snapshot. They are then those of <see cref="Domain.Sensitivities"/>.</summary>
    public bool KeysVary { get; }

    /// <summary>Whether the case asks for its flow-based domain, and has one.</summary>
    public bool WritesDomain => FlowBased.WritesDomain && !IsNodal && Market.Coupling is Coupling.Ahc or Coupling.Shc;

    public bool UsesReferenceFlows { get; }

    public bool NeedsBaseCase { get; }

    /// <summary>Whether the day-ahead market, at full offers, is what the zonal designs take for their base case.</summary>
    public bool IsOwnBaseCase => IsNodal && !IsPublished && Forecast.IsPerfect && Array.TrueForAll(Network.Generators, g => g.IsInBaseCase);

    public PowerFlow NewPowerFlow() => new(Network, Areas, FlowBased.SlackBuses);

    public InputException NoAnswer(int snapshot, string stage) => new(
        $"{(Network.CouplesSnapshots ? "The window from snapshot" : "Snapshot")} '{Network.Snapshots[snapshot].Label}' "
        + $"has no feasible {stage}, {NoAnswerAdvice}"
        + (DayAhead as PublishedLayout)?.ForcedTrade(snapshot, Network.CouplesSnapshots ? Timetable.WindowOf(snapshot).Seen : 1));

    /// <summary>The buses at which a unit may have to inject. A committed unit can stop, unless it must run.</summary>
    private static IEnumerable<int> ForcedBuses(Generator unit) => unit.Commitment is { } terms
        ? terms.MustRunPu.IsZero ? [] : [unit.Bus]
        : unit.Ports.Where(_ => unit.MinPu.Max > 0 || unit.MaxPu.Min < 0).Select(port => port.Bus)
            .Concat(unit.MinPu.Max > 0 || unit.HasRampLimit ? [unit.Bus] : []);

    private static Network Foreseen(Network network) => Array.TrueForAll(network.Generators, g => g.IsInBaseCase)
        ? network
        : network with { Generators = Array.ConvertAll(network.Generators, g => g.IsInBaseCase ? g : g with { CapacityMw = 0 }) };
}
