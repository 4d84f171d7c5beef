using Windfall.Formats.Markets.Domains;
using Windfall.Tables;

namespace Windfall.Formats.Importers.Replay;

/// <param name="Column">The domain's name for it.</param>
internal sealed record RealZone(string Name, string Column, double[] Price, double[] PositionMw);

/// <param name="Columns">Those of its ends.</param>
/// <param name="Zones">Likewise.</param>
internal sealed record RealLink(string Name, string[] Columns, string[] Zones, double CapacityMw);

/// <summary>
/// Sorts a real domain's columns. One with a price is a zone. Two more whose positions cancel are a link's ends, and the rest are held at
/// their real positions.
/// </summary>
internal sealed class Region
{
    // Positions are published to 0.1 MW.
    private const double RoundingMw = 1;
    private const double AlegroMw = 1000;

    public Region(RealDays days, InputLog log)
    {
        foreach (var (column, place) in days.Domain.Columns)
        {
            var (price, position) = (Find(column, days.Prices.Names), Find(column, days.Positions.Names));
            if (position is null && price is not null)
                throw new InputException(new Place(days.Positions.Path), $"There is no column for zone {Wording.Quote(column)}. Add it.");
            PositionMw.Add(column, position is { } at ? days.Positions.Values(at, days.Clock) : new double[days.Clock.Slots.Length]);
            if (price is { } own)
                Zones.Add(new(days.Prices.Names[own], column, days.Prices.Values(own, days.Clock), PositionMw[column]));
            else
                (position is null ? Ignored : Fixed).Add(column);
            if (position is null)
                log.Warn(place, "This column has neither a price nor a net position, and is left out.");
        }

        if (Zones.Count < 2)
        {
            throw new InputException(
                new Place(days.Prices.Path),
                $"A replay needs the prices of two zones or more, headed as in the domain: {Wording.Some(days.Domain.Columns.Keys, 20)}.");
        }

        foreach (var (one, other) in Fixed.SelectMany((one, at) => Fixed.Skip(at + 1), (one, other) => (one, other)).ToArray())
            TryLink(one, other);
    }

    /// <summary>By column of the domain, in its order.</summary>
    public OrderedDictionary<string, double[]> PositionMw { get; } = [];

    public List<RealZone> Zones { get; } = [];

    public List<RealLink> Links { get; } = [];

    public List<string> Fixed { get; } = [];

    public List<string> Ignored { get; } = [];

    // JAO calls the zone of Germany and Luxembourg DE.
    private static int? Find(string column, string[] names) => ColumnMatch.Find(column, names)
        ?? (Table.Fold(column) is "de" or "delu" ? ColumnMatch.Find("DE_LU", names) ?? ColumnMatch.Find("DE", names) : null);

    /// <summary>JAO starts a hub's name with its zone's, as in SE3_FS, but for ALEGrO's ALBE and ALDE.</summary>
    private RealZone? ZoneOf(string hub) =>
        Find(hub is "ALBE" or "ALDE" ? hub[2..] : hub.Split('_')[0], [.. Zones.Select(zone => zone.Column)]) is { } at ? Zones[at] : null;

    private void TryLink(string one, string other)
    {
        var (largest, isAlegro) = (PositionMw[one].Max(Math.Abs), Table.Fold(one + other) is "albealde" or "aldealbe");
        if (!Fixed.Contains(one) || !Fixed.Contains(other) || (largest <= RoundingMw && !isAlegro)
            || PositionMw[one].Zip(PositionMw[other], (a, b) => Math.Abs(a + b)).Max() > RoundingMw
            || ZoneOf(one) is not { } from || ZoneOf(other) is not { } to)
            return;
        Links.Add(new(
            isAlegro ? "ALEGrO" : $"{one} - {other}", [one, other], [from.Name, to.Name], Math.Max(largest, isAlegro ? AlegroMw : 0)));
        Fixed.RemoveAll(column => column == one || column == other);
    }
}
