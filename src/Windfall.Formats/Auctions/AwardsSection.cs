using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary><c>[awards]</c>: makes a <c>[project.NAME]</c> of each winner of a real round, from a published table.</summary>
internal sealed class AwardsSection(string filePath, InputLog log)
{
    private static readonly Heading Round = new("auction", "allocation_round", "round");
    private static readonly Heading Name = new("project_name", "name", "project");
    private static readonly Heading Technology = new("technology_type", "technology");
    private static readonly Heading Region = new("region");
    private static readonly Heading Capacity = new("capacity_mw") { Bounds = Bounds.Positive };
    private static readonly Heading Strike = new("strike_price_gbp_per_mwh", "strike_price", "strike") { Bounds = Bounds.Any };
    private static readonly Heading Year = new("delivery_year");
    private static readonly Heading[] Headings = [Round, Name, Technology, Region, Capacity, Strike, Year];

    private readonly Dictionary<string, Table> tables = [];

    public static TableType Keys { get; } = new(
        new("file", KeyType.Text, null, "The path of a [table of awards](#tables), whose winners become projects.") { Required = true },
        new("round", KeyType.Text, null, "The round to take, if the table has several."),
        new("capacity_factor", ByTechnology(NumberType.Share), null, "Of every winner, or by technology."),
        new("devex_per_mw", ByTechnology(NumberType.NotNegative), null, "Likewise.") { Unit = "million" },
        new("opex_per_mw", ByTechnology(NumberType.NotNegative), null, "Likewise.") { Unit = "million a year" },
        new("decex_per_mw", ByTechnology(NumberType.NotNegative), null, "Likewise.") { Unit = "million" });

    /// <summary>The settings with the winners among the projects. What the file says of one goes before the table.</summary>
    public TableNode Apply(TableNode settings)
    {
        if (settings.Find("awards") is not { } awards)
            return settings;
        var path = awards["file"].ExistingFile(filePath);
        if (!tables.TryGetValue(path, out var table))
            tables[path] = table = Read(path);
        if (settings["finance"]["inflation"] is { Number: not 0 } inflation && settings["finance"].Find("price_base") is null)
            throw inflation.Error("With inflation, the awards need finance.price_base: the year in whose money their strikes are. Add it.");

        var (written, projects) = ((TableNode)settings["project"], new TableNode(awards.Place));
        foreach (var row in RowsOf(table, awards))
        {
            var name = Cell(table, Name, row)!;
            if (projects.Find(name.Text) is not null)
                throw name.Error($"{Wording.Quote(name.Text)} wins twice in this round. Give each award a name of its own.");
            var own = written.Find(name.Text) as TableNode ?? new TableNode(name.Place);
            var given = new TableNode(own.Place, new(own.Entries.Where(entry => !entry.Value.IsDefault)));
            var listed = AuctionKeys.Project.Resolve(
                Project(table, row, settings, given), new(AuctionKeys.All, true, $"project.{name.Text}"));
            projects.Entries[name.Text] = ((TableNode)listed).With(given);
        }

        foreach (var (name, rival) in written.Entries)
            projects.Entries.TryAdd(name, rival);
        return settings.Without("project").With(TableNode.Holding(["project"], projects));
    }

    private static EitherType ByTechnology(NumberType number) => new(number, new MapType(number));

    private static ValueNode Number(Place place, double value) => new(place, value, Wording.Number(value));

    /// <summary>Null if the table lacks the column, or the cell is empty and may be.</summary>
    private static ValueNode? Cell(Table table, Heading heading, int row)
    {
        if (Array.FindIndex(table.Header, heading.Matches) is not (>= 0 and var column))
            return null;
        var (place, text, number) = (table.PlaceOf(row, column), table.Texts[column]?[row], table.Numbers[column]?[row]);
        if (text is "" || number is double.NaN)
            return heading == Technology || heading == Region ? null : throw new InputException(place, "The value is missing. Fill it in.");
        if (number is not { } value)
            return new(place, text!, text!);
        return heading.Bounds!.Contains(value) ? Number(place, value)
            : throw new InputException(place, heading.Bounds.Complaint(heading.Name, value));
    }

    private static IEnumerable<int> RowsOf(Table table, Node awards)
    {
        var rows = Enumerable.Range(0, table.Count).ToLookup(row => Cell(table, Round, row)?.Text ?? "", StringComparer.OrdinalIgnoreCase);
        string[] rounds = [.. rows.Select(round => round.Key)];
        return awards.Find("round") switch
        {
            null when rows.Count == 1 => rows.First(),
            null => throw awards.Error($"{table.File} has the rounds {Wording.Some(rounds, 12)}. Choose one with awards.round."),
            var round when rounds is [""] => throw round.Error($"{table.File} has no column 'auction'. Add it, or remove awards.round."),
            var round when !rows.Contains(round.Text) =>
                throw round.Error($"{table.File} has no round {Wording.Quote(round.Text)}. It has {Wording.Some(rounds, 12)}."),
            var round => rows[round.Text],
        };
    }

    private static TableNode Project(Table table, int row, Node settings, TableNode given)
    {
        var (capacity, year, technology) = (Cell(table, Capacity, row)!, Cell(table, Year, row)!, Cell(table, Technology, row));

        // Britain's years run from April, so 2028 is also 2028/29.
        static int? Calendar(Node name) =>
            name.Text.Length >= 4 && name.Text is not [_, _, _, _, >= '0' and <= '9', ..] && name.Text[..4].All(char.IsAsciiDigit)
                ? int.Parse(name.Text.AsSpan(0, 4), provider: null)
                : null;
        var calendar = Calendar(year) ?? throw year.Error($"{Wording.Quote(year.Text)} is no year. Write it as 2030, or 2030/31.");
        var delivery = settings["rules"]["delivery_years"].Items.FirstOrDefault(name => Calendar(name) == calendar)
            ?? throw year.Error($"The delivery year {year.Text} is not among rules.delivery_years. Add it there.");

        Node? Own(string key) => given.Find(key) ?? given.Find("finance")?.Find(key);
        int Years(string key) => (Own(key) ?? settings["finance"][key]).WholeNumber;
        Node? Assumed(string key, string source, double times) =>
            given.Find(key) is not null ? null : settings["awards"].Find(source) switch
            {
                TableNode by => by.Entries.FirstOrDefault(one => one.Key.Equals(technology?.Text, StringComparison.OrdinalIgnoreCase)).Value
                    ?? throw by.Error($"awards.{source} has no value for the technology {Wording.Quote(technology?.Text ?? "")}. Add one."),
                var one => one,
            } is { } value ? Number(value.Place, times * value.Number) : null;

        var mw = given.Find("capacity_mw")?.Number ?? capacity.Number;
        (string Key, Node? Value)[] entries =
        [
            ("capacity_mw", capacity), ("technology", technology), ("region", Cell(table, Region, row)),
            ("awarded_strike", Cell(table, Strike, row)),
            ("bids", new ListNode(year.Place, [new TableNode(year.Place, new() { ["year"] = delivery })])),
            ("bid_mw", capacity),
            ("first_year", Own("first_year") is not null ? null
                : Number(year.Place, calendar - Years("development_years") - Years("construction_years"))),
            ("capacity_factor", Assumed("capacity_factor", "capacity_factor", 1)), ("devex", Assumed("devex", "devex_per_mw", mw)),
            ("opex", Assumed("opex", "opex_per_mw", mw)), ("decex", Assumed("decex", "decex_per_mw", mw)),
        ];
        return new(
            Cell(table, Name, row)!.Place, new(entries.Where(e => e.Value is not null).Select(e => KeyValuePair.Create(e.Key, e.Value!))));
    }

    private Table Read(string path)
    {
        var table = TableFile.Read(path, header =>
        {
            if (Array.Find(Headings, heading => header.Count(heading.Matches) > 1) is { } twice)
                throw new InputException(new Place(path), $"More than one column gives {twice.Name}. Remove all but one.");
            if (Array.Find([Name, Capacity, Strike, Year], heading => !header.Any(heading.Matches)) is { } lacking)
                throw new InputException(
                    new Place(path), $"The headings are {Wording.Some(header, 8)}, but the table needs '{lacking.Name}'.");
            return Array.ConvertAll(header, name => Array.Find(Headings, heading => heading.Matches(name)) switch
            {
                null => CellKind.Skip,
                { Bounds: null } => CellKind.Text,
                _ => CellKind.NumberOrGap,
            });
        }, log);
        if (table.Header.Where(name => name != "" && !Headings.Any(heading => heading.Matches(name))).ToArray() is [_, ..] unread)
            log.Guess(new Place(path), $"These columns are not read: {Wording.Some(unread)}.");
        return table.Count > 0 ? table : throw new InputException(new Place(path), "The table has a header but no rows. Add some.");
    }

    private sealed record Heading(string Name, params string[] Aliases)
    {
        /// <summary>Null for text.</summary>
        public Bounds? Bounds { get; init; }

        public bool Matches(string heading) => Aliases.Append(Name).Any(name => Table.Fold(name) == Table.Fold(heading));
    }
}
