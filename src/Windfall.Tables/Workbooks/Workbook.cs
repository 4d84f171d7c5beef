using System.Xml;

namespace Windfall.Tables.Workbooks;

/// <summary>
/// An xlsx file. It is read here because ExcelDataReader 3.6 gives errors and formulas that were never worked out as empty cells, which
/// would take their defaults unseen.
/// </summary>
internal sealed class Workbook
{
    private readonly string path;
    private readonly Package package;
    private readonly List<(string Name, string Part, bool IsHidden)> sheets = [];
    private readonly CellCodes codes;

    public Workbook(string path, byte[] bytes)
    {
        (this.path, package) = (path, new Package(path, bytes));
        var main = package.LinksOf("").Find(link => link.Kind == "officeDocument").Part;
        if (main?.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase) != true)
            throw new InputException(new Place(path), "This is an archive, but no xlsx workbook. Unpack it, or save it as xlsx or CSV.");
        var links = package.LinksOf(main);
        var (startsIn1904, isUncalculated) = package.Read(main, xml => ReadSheets(xml, links));
        codes = new CellCodes(
            package.Read(links.Find(link => link.Kind == "sharedStrings").Part, ReadStrings) ?? [],
            package.Read(links.Find(link => link.Kind == "styles").Part, CellStyle.ReadAll) ?? [],
            startsIn1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30),
            isUncalculated);
    }

    /// <summary>The sheets that hold anything, hidden ones too.</summary>
    public string[] Sheets => field ??= [.. sheets.Select(sheet => sheet.Name).Where(name => Rows(name, rows => rows.Next()))];

    /// <summary>The sheet asked for, else the one named like the file, else the only one that is not notes or hidden.</summary>
    public string Choose(string? wanted, InputLog log)
    {
        var file = new Place(path);
        if (Sheets is [])
            throw new InputException(file, "The workbook is empty. Export it again, or remove it.");
        if (wanted is not null)
        {
            return Array.Find(Sheets, name => name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(file, $"No sheet {Wording.Quote(wanted)} holds data. These do: {Wording.Some(Sheets, 12)}.");
        }

        var visible = Array.FindAll(Sheets, name => !sheets.Exists(sheet => sheet.Name == name && sheet.IsHidden));
        var alike = Array.FindAll(visible, name => Table.Fold(name) == Table.Fold(Path.GetFileNameWithoutExtension(path)));
        if ((visible is [_] ? visible : alike is [_] ? alike : Array.FindAll(visible, name => Rows(name, IsTable))) is not [var chosen])
        {
            throw new InputException(
                file,
                $"The workbook is ambiguous: the table could be on any of {Wording.Some(Sheets, 12)}. Name its sheet like the file."
                + log.Settings.Advice(path, $"sheet = \"{Wording.OneLine(Sheets[0])}\""));
        }

        string[] others = [.. Sheets.Where(name => name != chosen)];
        log.Guess(file, $"The sheet {Wording.Quote(chosen)} is read{(others is [] ? "" : $", and not {Wording.Some(others)}")}.");
        return chosen;
    }

    /// <param name="file">What messages call the table.</param>
    public Table Read(string sheet, string file, TableRequest request, InputLog log) =>
        NumberReader.ReadUntilSettled(new Place(file), pointIsUsual: true, request, log, numbers =>
        {
            var (table, merges) = Rows(sheet, rows => (new SheetTable(file, rows, null, log).Read(request, numbers), rows.Merged));
            return merges.Exists(merge => merge.Top > table.HeaderLine)
                ? Rows(sheet, rows => new SheetTable(file, rows, new MergedCells(merges), log).Read(request, numbers))!
                : table;
        });

    // Notes are lines of text.
    private static bool IsTable(SheetRows rows)
    {
        for (var seen = 0; seen < CsvLayout.LinesToLookAt && rows.Next(); seen++)
        {
            if (rows.Cells.FindAll(cell => cell.Kind != SheetValue.Empty) is not [{ Kind: SheetValue.Text }])
                return true;
        }

        return false;
    }

    private T? Rows<T>(string sheet, Func<SheetRows, T> read) =>
        package.Read(sheets.Find(one => one.Name == sheet).Part, xml => read(new SheetRows(xml, codes)));

    private (bool StartsIn1904, bool IsUncalculated) ReadSheets(XmlReader xml, List<(string? Id, string Kind, string Part)> links)
    {
        var (startsIn1904, isUncalculated) = (false, false);
        while (Package.Next(xml))
        {
            startsIn1904 |= xml.GetAttribute("date1904") is "1" or "true";
            isUncalculated |= xml.GetAttribute("fullCalcOnLoad") is "1" or "true";
            if (xml.LocalName != "sheet" || xml.GetAttribute("name") is not { } name)
                continue;
            var isHidden = xml.GetAttribute("state") is not (null or "visible");
            while (xml.MoveToNextAttribute())
            {
                if (xml.LocalName == "id" && links.Find(link => link.Id == xml.Value) is { Kind: "worksheet" } link)
                    sheets.Add((name, link.Part, isHidden));
            }
        }

        return (startsIn1904, isUncalculated);
    }

    private static List<string> ReadStrings(XmlReader xml)
    {
        List<string> strings = [];
        while (Package.Next(xml))
        {
            if (xml.LocalName == "si")
                strings.Add(SheetRows.RichText(xml));
        }

        return strings;
    }
}

/// <summary>What a workbook's cells refer to.</summary>
/// <param name="DayZero">The date that the number 0 stands for.</param>
/// <param name="IsUncalculated">Whether a program wrote it that leaves formulas for the spreadsheet to work out.</param>
internal sealed record CellCodes(List<string> Strings, List<CellStyle> Styles, DateTime DayZero, bool IsUncalculated);
