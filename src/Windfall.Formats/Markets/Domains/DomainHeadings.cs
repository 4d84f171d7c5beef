using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>Which column of a domain's file holds what. One that the file lacks is −1.</summary>
internal sealed class DomainHeadings
{
    // Each list is folded, and its first match wins.
    private static readonly string[] Times = ["datetimeutc", "datetime", "snapshot", "timestamp", "time", "mtu", "date"];

    private static readonly string[] Names = ["cnename", "cnecname", "name", "element", "cnec", "cne", "cneeic", "eic", "cnecid", "id"];
    private static readonly string[] Outages = ["contname", "contingency", "contingencyname", "outage"];
    private static readonly string[] Margins = ["ram", "margin", "rammw", "marginmw", "remainingavailablemargin"];
    private static readonly string[] Presolveds = ["presolved", "nonredundant"];

    // What else a table may say of a row, where no prefix marks the PTDFs.
    private static readonly string[] Others =
    [
        "direction", "tso", "cnestatus", "elementtype", "hubfrom", "hubto", "substationfrom", "substationto", "fmaxtype", "conttso", "imax",
        "u", "fmax", "frm", "f0", "fref", "frefinit", "fnrao", "fcore", "fall", "fuaf", "amr", "ltamargin", "cva", "iva", "minramfactor",
    ];

    public DomainHeadings(string[] header, string path)
    {
        var folded = Array.ConvertAll(header, Table.Fold);
        int Find(params string[] names) => names.Select(name => Array.IndexOf(folded, name)).FirstOrDefault(at => at >= 0, -1);
        Time = TimeIn(header);
        (Name, Eic, Outage, Margin) = (Find(Names), Find("cneeic", "eic"), Find(Outages), Find(Margins));
        (Direction, Presolved) = (Find("direction"), Find(Presolveds));
        InputException Lacks(string what, string examples) => new(
            new Place(path), $"There is no column for the {what}, headed {examples}. The file has {Wording.Some(header, 8)}.");
        if (Time < 0 || Name < 0 || Margin < 0)
        {
            throw Time < 0 ? Lacks("time", "'DateTimeUtc' or 'DateTime'")
                : Margin < 0 ? Lacks("margin", "'Ram' or 'margin'")
                : Lacks("row's name", "'CneName', 'eic' or 'name'");
        }

        static bool IsMarked(string heading) =>
            heading.StartsWith("ptdf", StringComparison.OrdinalIgnoreCase) && heading is [_, _, _, _, '_' or ' ' or '-' or '.', _, ..];
        bool IsOther(int at) => at == Time || folded[at] is "" or "unnamed0"
            || Array.Exists([Times, Names, Outages, Margins, Presolveds, Others], words => words.Contains(folded[at]));
        var marked = Array.Exists(header, IsMarked);
        Ptdfs = [.. header.Index().Where(one => marked ? IsMarked(one.Item) : !IsOther(one.Index))
            .Select(one => (one.Index, marked ? one.Item[5..].Trim() : one.Item))];
        if (Ptdfs is [])
            throw Lacks("PTDFs of any zone", "like 'Ptdf_AT' or 'AT'");
        var twice = Ptdfs.GroupBy(column => column.Name, column => header[column.At]).FirstOrDefault(alike => alike.Count() > 1)?.First()
            ?? (Array.LastIndexOf(folded, folded[Margin]) > Margin ? header[Margin] : null);
        if (twice is not null)
            throw new InputException(new Place(path, 0, twice), "The file has this column twice. Remove one.");
        Kinds = [.. header.Select((_, at) =>
            at == Margin || Array.Exists(Ptdfs, column => column.At == at) ? CellKind.NumberOrGap
            : at == Time || at == Name || at == Eic || at == Outage || at == Direction || at == Presolved ? CellKind.Text
            : CellKind.Skip)];
    }

    public int Time { get; }

    public int Name { get; }

    /// <summary>It stands in for a name that is empty.</summary>
    public int Eic { get; }

    public int Outage { get; }

    public int Direction { get; }

    public int Presolved { get; }

    public int Margin { get; }

    /// <summary>Each with its heading less any prefix.</summary>
    public (int At, string Name)[] Ptdfs { get; }

    public CellKind[] Kinds { get; }

    /// <summary>A heading may go on to name its clock, and pandas leaves its index with none.</summary>
    public static int TimeIn(string[] header)
    {
        var folded = Array.ConvertAll(header, Table.Fold);
        return Times.Select(time => Array.IndexOf(folded, time))
            .Concat(Times.Select(time => Array.FindIndex(folded, word => word.StartsWith(time, StringComparison.Ordinal))))
            .Append(Array.FindIndex(folded, word => word is "" or "unnamed0")).FirstOrDefault(at => at >= 0, -1);
    }
}
