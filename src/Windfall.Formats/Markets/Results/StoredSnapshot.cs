using System.Globalization;
using Windfall.Explanations;
using Windfall.Markets;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Results;

/// <summary>One snapshot of a stored market case, read back to explain its prices.</summary>
internal sealed class StoredSnapshot
{
    private const string Prices = "buses-marginal_price";
    private readonly StoredCase stored;
    private readonly int position;

    /// <param name="snapshot">Its label, the same time in another spelling, or its number from 0.</param>
    public StoredSnapshot(StoredCase stored, string snapshot)
    {
        if (stored.Command == "auction")
            throw new InputException(
                new Place(stored.Folder), "these are an auction's results. Only the prices of a market can be explained.");
        this.stored = stored;
        string[] labels = [.. stored.Rows(Prices).Skip(1).Select(row => row[0])];
        position = Find(labels, snapshot);
        Label = labels[position];
    }

    public string Label { get; }

    public bool HasIntraday => stored.Tables().Contains(Prices + LaterTables.Suffix);

    /// <param name="place">A zone, or a bus, which stands for its zone.</param>
    /// <param name="intraday">Whether to explain the intraday price, and not the day-ahead one.</param>
    public PriceExplanation Explain(string place, bool intraday = false)
    {
        if (intraday && !HasIntraday)
        {
            throw new InputException(
                new Place("--intraday"), $"case {Wording.Quote(stored.Name)} has no intraday market. Run it with intraday.enabled = true.");
        }

        var suffix = intraday ? LaterTables.Suffix : "";
        var map = PriceMapFile.Read(stored.Folder);
        var zone = (Array.Find(map.Nodes, node => node.Zone == place) ?? Array.Find(map.Nodes, node => node.Buses.Contains(place)))?.Zone;
        if (zone is null)
        {
            string[] zones = [.. map.Nodes.Select(node => node.Zone).Distinct()];
            throw new InputException(
                new Place($"--zone {place}"),
                $"case {Wording.Quote(stored.Name)} has no such zone or bus.{Nearest.Hint(place, zones)} "
                + $"Its zones are {Wording.Some(zones, 12)}.");
        }

        try
        {
            var price = stored.Rows(Prices + suffix).First().Zip(stored.Rows(Prices + suffix).ElementAt(position + 1))
                .Skip(1).ToDictionary();
            var limits = Rows("constraints" + suffix, cell => new BindingLimit(
                Enum.Parse<LimitKind>(cell("kind"), ignoreCase: true),
                cell("element"),
                cell("outage") is "" ? null : cell("outage"),
                (int)Number(cell("direction")),
                Number(cell("margin")),
                Number(cell("shadow_price"))));

            // Results of the first release lack the column.
            var hasValues = stored.Rows("marginal-orders").First().Contains("energy_value");
            var parts = ReadParts(BidParts.Name + suffix);
            var orders = Rows("marginal-orders" + suffix, cell => new MarginalOrder(
                Enum.Parse<OrderKind>(cell("kind"), ignoreCase: true),
                cell("order"),
                cell("bus"),
                Number(cell("price")),
                Number(cell("accepted_mw")),
                Number(cell("min_mw")),
                Number(cell("max_mw")))
            {
                EnergyValue = hasValues && cell("energy_value") is not "" and var value ? Number(value) : null,
                Parts = [.. parts[(cell("order"), cell("bus"))]],
            });
            var domain = MarketDomainFiles.At(map, stored, position, intraday ? limits : null);
            return new PriceExplainer(domain, bus => Number(price[bus]), limits, orders).Explain(zone);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or KeyNotFoundException or IndexOutOfRangeException
            or InvalidOperationException)
        {
            throw new InputException(
                new Place(stored.Folder), "its files no longer fit together, so one was edited or cut. Run the case again.");
        }
    }

    private static int Find(string[] labels, string wanted)
    {
        var time = Timestamp.Parse(wanted, dayFirst: true);
        int[] Where(Func<string, bool> fits) => [.. Enumerable.Range(0, labels.Length).Where(t => fits(labels[t]))];
        var found = Where(label => label == wanted);
        if (found is [] && time is { } at)
            found = Where(label => Timestamp.Parse(label, dayFirst: true) is { } own
                && (at.Offset is null ? own.Clock == at.Clock : own.Instant == at.Instant));
        if (found is [] && int.TryParse(wanted.TrimStart('#'), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number < labels.Length)
            found = [number];
        return found is [var one] ? one : throw new InputException(new Place($"--snapshot {wanted}"), found is []
            ? $"there is no such snapshot. Give a label from {Wording.Quote(labels.FirstOrDefault())} "
                + $"to {Wording.Quote(labels.LastOrDefault())}, "
                + $"or a number from 0 to {labels.Length - 1}."
            : $"the clock showed this time twice. Give the snapshot's number: {string.Join(" or ", found)}.");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>By order and bus. Most cases have no such table.</summary>
    private ILookup<(string, string), BidPart> ReadParts(string table)
    {
        static BidPart Part(Func<string, string> cell) =>
            new(Enum.Parse<BidPartKind>(cell("kind"), ignoreCase: true), cell("name"), Number(cell("per_mwh")), Number(cell("price")));
        var rows = stored.Tables().Contains(table) ? Rows(table, cell => (cell("order"), cell("bus"), Part(cell))) : [];
        return rows.ToLookup(row => (row.Item1, row.Item2), row => row.Item3);
    }

    private List<T> Rows<T>(string table, Func<Func<string, string>, T> read)
    {
        var header = stored.Rows(table).First();
        var at = Array.IndexOf(header, "position");
        return
        [
            .. stored.Rows(table).Skip(1).SkipWhile(row => Number(row[at]) < position).TakeWhile(row => Number(row[at]) == position)
                .Select(row => read(column => row[Array.IndexOf(header, column)])),
        ];
    }
}
