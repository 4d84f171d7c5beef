using Windfall.Formats.Markets.Domains;
using Windfall.Markets;
using Windfall.Tables;
using Windfall.Tables.Output;

namespace Windfall.Formats.Importers.Replay;

/// <summary>
/// Makes a study that replays real days. Order books are not public, so each zone gets a stepped curve through its real net position and
/// price.
/// </summary>
internal sealed class ReplayImport
{
    public const double UsualSlope = 10, UsualStepMw = 200;

    // Steps on each side of the real point: even ones, and beyond them some that each double the last.
    private const int EvenSteps = 10, WideSteps = 4;
    private const string Real = "real";

    private const string Caveat = "Loads, costs and the split between consumers and producers are only those of the curves. "
        + "Read prices, positions, rents and changes in welfare.";

    private readonly InputLog log = new();
    private readonly ReplayOptions options;
    private readonly RealDays days;
    private readonly Region region;
    private readonly MarketSettings market;

    // The middle of each, as its distance from the real position.
    private readonly (int Number, double Mw, double MiddleMw)[] steps;

    public ReplayImport(string source, ReplayOptions options)
    {
        (this.options, days) = (options, new RealDays(source, options, log));
        region = new Region(days, log);
        foreach (var (zone, _) in options.Slopes.Where(slope => slope.Zone is not null && !ZoneNames.Contains(slope.Zone)))
            throw new InputException(new Place($"--slope {zone}"), $"There is no such zone. The zones are {Wording.Some(ZoneNames, 20)}.");
        var (width, usual) = (options.StepMw ?? UsualStepMw, new MarketSettings());
        static double Width(int k) => Math.Pow(2, Math.Max(Math.Abs(k) - EvenSteps, 0));
        double Middle(int k) => Math.Sign(k) * width * (0.5 + Enumerable.Range(1, Math.Abs(k)).Sum(Width) - (Width(k) / 2));
        const int Side = EvenSteps + WideSteps;
        steps = [.. Enumerable.Range(-Side, (2 * Side) + 1).Select(k => (k, width * Width(k), Middle(k)))];
        market = usual with
        {
            ValueOfLostLoad = Math.Max(usual.ValueOfLostLoad, region.Zones.Max(zone => zone.Price.Max()) + 1),
            PriceFloor = Math.Min(usual.PriceFloor, region.Zones.Min(zone => zone.Price.Min()) - 1),
        };
    }

    private string[] ZoneNames => [.. region.Zones.Select(zone => zone.Name)];

    private double ReachMw => steps.Sum(step => step.Mw) / 2;

    public Import Convert()
    {
        var (zones, snapshots) = (region.Zones, days.Clock.Snapshots);
        var labels = Array.ConvertAll(snapshots, snapshot => snapshot.Label);
        var orders = zones.SelectMany(
            _ => steps, (zone, step) => (Name: FormattableString.Invariant($"{zone.Name} {step.Number:+0;-0}"), zone, step));
        TableDraft[] tables =
        [
            new("snapshots", ["snapshot", "objective"], snapshots.Select(snapshot => (Cell[])[snapshot.Label, snapshot.Hours])),
            new("buses", ["name", "zone"], zones.Select(zone => (Cell[])[zone.Name, zone.Name])),
            new("links", ["name", "bus0", "bus1", "p_nom", "p_min_pu"],
                region.Links.Select(link => (Cell[])[link.Name, link.Zones[0], link.Zones[1], link.CapacityMw, -1])),
            new("generators", ["name", "bus", "p_nom", "carrier"], orders.Select(o => (Cell[])[o.Name, o.zone.Name, o.step.Mw, "step"])),
            TableDraft.Series("generators-marginal_cost", labels, [.. orders.Select(o => (o.Name, Bids(o.zone, o.step.MiddleMw)))]),
            new("loads", ["name", "bus"], zones.Select(zone => (Cell[])[zone.Name, zone.Name])),
            TableDraft.Series("loads-p_set", labels,
                [.. zones.Select(z => (z.Name, Array.ConvertAll(z.PositionMw, mw => Math.Round(ReachMw - mw, 6))))]),
            TableDraft.Series($"{Real}/prices", labels, [.. zones.Select(zone => (zone.Name, zone.Price))]),
            TableDraft.Series($"{Real}/net-positions", labels, [.. zones.Select(zone => (zone.Name, zone.PositionMw))]),
            TableDraft.Series($"{Real}/fixed", labels, [.. region.Fixed.Select(column => (column, region.PositionMw[column]))]),
        ];
        string[] notes = [.. Notes()];
        return new(tables, string.Join('\n', Study()), notes, log.Warnings)
        {
            Copies = [.. days.DomainPaths.Select(path => (path, $"domain/{CopyName(path)}"))],
        };
    }

    // The study reads the folder, and there only what is named like a table.
    private static string CopyName(string path) =>
        DomainSection.IsTable(path) ? Path.GetFileName(path) : "domain.csv";

    private static string Quoted(string text) => new Documents.ValueNode(new Place(""), text, text).ToToml();

    private static string ListOf(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quoted))}]";

    private double SlopeOf(string zone) =>
        options.Slopes.Where(slope => slope.Zone == zone).Concat(options.Slopes.Where(slope => slope.Zone is null))
            .Select(slope => slope.PerGw).FirstOrDefault(UsualSlope);

    // A bid at the floor or at the value of lost load would tie with dumping or shedding.
    private double[] Bids(RealZone zone, double middleMw) => Array.ConvertAll(zone.Price, price => Math.Round(
        Math.Clamp(price + (SlopeOf(zone.Name) * middleMw / 1000), market.PriceFloor + 0.5, market.ValueOfLostLoad - 0.5), 6));

    private List<string> Study()
    {
        List<string> lines =
            [$"description = {Quoted($"Real days, replayed on synthetic curves. {Caveat}")}", "", "[market]", "coupling = \"published\""];
        void AddIf(bool condition, string line) => lines.AddRange(condition ? [line] : []);
        AddIf(market.ValueOfLostLoad != new MarketSettings().ValueOfLostLoad, $"voll = {Wording.Number(market.ValueOfLostLoad)}");
        AddIf(market.PriceFloor != new MarketSettings().PriceFloor, $"price_floor = {Wording.Number(market.PriceFloor)}");
        lines.AddRange(["", "[domain]", "file = \"domain\""]);
        AddIf(!days.DomainHasClock && days.Zone is not null, $"time_zone = {Quoted(days.Zone?.Id ?? "")}");
        AddIf(options.Fills, "fill = \"previous\"");
        AddIf(region.Ignored is not [], $"ignore = {ListOf(region.Ignored)}");
        lines.AddRange(region.Zones.Where(zone => zone.Name != zone.Column)
            .Select(zone => $"zones.{Quoted(zone.Column)} = {Quoted(zone.Name)}"));
        lines.AddRange(region.Links.Select(link => $"links.{Quoted(link.Name)} = {ListOf(link.Columns)}"));
        lines.AddRange(region.Fixed.Select(column => $"fixed.{Quoted(column)} = {{ file = \"{Real}/fixed.csv\" }}"));
        lines.AddRange(["", "[[observed]]", $"file = \"{Real}/prices.csv\""]);
        lines.AddRange(["", "[[observed]]", $"file = \"{Real}/net-positions.csv\"", "quantity = \"net-position\""]);
        return lines;
    }

    private IEnumerable<string> Notes()
    {
        var slopes = region.Zones.GroupBy(zone => SlopeOf(zone.Name), zone => zone.Name).OrderBy(alike => alike.Count()).ToArray();
        yield return "Each zone has a synthetic curve through its real net position and price, "
            + $"in steps from {Wording.Number(steps.Min(step => step.Mw))} MW that reach {Wording.Number(ReachMw)} MW to either side.";
        yield return "For each GW more that a zone exports, its price rises by "
            + string.Concat(slopes[..^1].Select(slope => $"{Wording.Number(slope.Key)} in {string.Join(", ", slope)}, "))
            + $"{Wording.Number(slopes[^1].Key)}{(slopes.Length > 1 ? " elsewhere" : "")}. That is an assumption: try others with --slope.";
        yield return Caveat;
        foreach (var link in region.Links)
            yield return $"{Wording.Some(link.Columns)} are the ends of the link {Wording.Quote(link.Name)}, "
                + $"of {Wording.Number(link.CapacityMw)} MW.";
        if (region.Fixed is not [])
            yield return $"With no price, these are held at their real positions: {Wording.Some(region.Fixed, 20)}.";
        if (!days.Clock.HasOffsets)
            yield return "No file shows its clock. To add weather or series that have one, import with --time-zone.";
        CheckRealPoints();
    }

    /// <summary>Real positions that do not sum to zero, or lie outside the domain, mostly mean the wrong file or clock.</summary>
    private void CheckRealPoints()
    {
        // Real positions pass the published margins by some 20 MW as a rule.
        const double UsualMw = 50;
        var (columns, count, place) = (region.PositionMw.Values.ToArray(), days.Rows.Length, new Place(days.Positions.Path));
        void Warn(Func<int, double> excessMw, string what, string advice)
        {
            double[] excess = [.. Enumerable.Range(0, count).Select(excessMw)];
            if (Array.FindIndex(excess, mw => mw > UsualMw) is >= 0 and var first)
            {
                log.Warn(place, $"In {excess.Count(mw => mw > UsualMw)} of {count} snapshots, "
                    + $"first {Wording.Quote(days.Clock.Snapshots[first].Label)}, "
                    + $"the positions {what} by up to {Wording.Number(Math.Round(excess.Max()))} MW. {advice}");
            }
        }

        double Over(int t, int row) => Enumerable.Range(0, days.Rows[t].Width).Sum(c => days.Rows[t].PtdfsOf(row)[c] * columns[c][t])
            - days.Rows[t].MarginMw[row];
        Warn(t => Math.Abs(columns.Sum(column => column[t])), "miss a sum of zero",
            "They must be those within the region, as JAO gives them, and not whole net exports.");
        Warn(t => Enumerable.Range(0, days.Rows[t].Count).Max(row => Over(t, row)), "pass a margin of the domain",
            "The real market may, to honour long-term rights, and the replay will not. If it is most hours, check the clocks.");
    }
}
