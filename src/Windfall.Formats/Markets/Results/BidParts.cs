using Windfall.Markets;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>The table of what the marginal bids of converters and of plants under a limit are made of.</summary>
internal static class BidParts
{
    public const string Name = "bid-parts";

    private static readonly string[] Kinds = Array.ConvertAll(Enum.GetNames<BidPartKind>(), name => name.ToLowerInvariant());

    public static Column<(OrderRow Of, BidPart Part)>[] Columns { get; } =
    [
        new("snapshot", "", "The snapshot's label.", row => row.Of.Snapshot),
        new("order", "", "The marginal order.", row => row.Of.Order.Name),
        new("bus", "", "The bus whose price its parts add up to.", row => row.Of.Order.Bus),
        new("kind", "", "`cost` for its own, `bus`, `limit`, or `time` for what ramps and commitment add.",
            row => Kinds[(int)row.Part.Kind]),
        new("name", "", "The other bus, or the limit.", row => row.Part.Name),
        new("per_mwh", "", "How much of that it takes for each MWh that it supplies; negative if it gives.", row => row.Part.PerMwh),
        new("price", $"{Money}/unit", "The price of that.", row => row.Part.Price),
        new("position", "", "The snapshot's number, from 0.", row => row.Of.Position),
    ];
}
