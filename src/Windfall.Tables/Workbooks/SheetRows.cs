using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Windfall.Tables.Workbooks;

internal enum SheetValue { Empty, Number, Text, Date, Error, Uncalculated }

/// <param name="Shown">Null for a number that shows as itself.</param>
internal readonly record struct SheetCell(SheetValue Kind, string? Shown = null, double Number = double.NaN)
{
    public string Text => Shown ?? (Kind == SheetValue.Number ? Number.ToString(CultureInfo.InvariantCulture) : "");
}

/// <summary>Goes through the rows of a sheet that hold anything.</summary>
internal sealed partial class SheetRows(XmlReader xml, CellCodes codes)
{
    private const int MostColumns = 16_384;

    /// <summary>Counted from 1, as the spreadsheet shows it.</summary>
    public int Number { get; private set; }

    /// <summary>Up to the row's last value.</summary>
    public List<SheetCell> Cells { get; } = [];

    /// <summary>They are known once all rows are read.</summary>
    public List<Merge> Merged { get; } = [];

    public bool Next()
    {
        Cells.Clear();
        while (Cells.Count == 0 && Package.Next(xml))
        {
            if (xml.LocalName == "row")
                ReadRow();
            else if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var from, var to])
                Merged.Add(new(ColumnOf(from), ColumnOf(to), RowOf(from), RowOf(to)));
        }

        return Cells.Count > 0;
    }

    /// <summary>The runs of a text joined, without the guides to its pronunciation.</summary>
    public static string RichText(XmlReader xml)
    {
        var (text, depth, part) = (new StringBuilder(), xml.Depth, "");
        while (Package.Next(xml, depth))
        {
            part = xml.Depth == depth + 1 ? xml.LocalName : part;
            if (xml.LocalName == "t" && part != "rPh")
                text.Append(Package.Text(xml));
        }

        return Escape().Replace(text.ToString(), code => $"{(char)Convert.ToInt32(code.Groups[1].Value, 16)}").Trim();
    }

    private void ReadRow()
    {
        Number = xml.GetAttribute("r") is { } number ? RowOf(number) : Number + 1;
        var (depth, column) = (xml.Depth, -1);
        while (Package.Next(xml, depth))
        {
            if (xml.LocalName != "c")
                continue;
            column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
            if (column < Cells.Count || column >= MostColumns)
                throw new FormatException($"The cells of row {Number} are out of order.");
            if (ReadCell() is not { Kind: not SheetValue.Empty } cell)
                continue;
            while (Cells.Count < column)
                Cells.Add(default);
            Cells.Add(cell);
        }
    }

    private SheetCell ReadCell()
    {
        var (type, style, depth) = (xml.GetAttribute("t"), xml.GetAttribute("s"), xml.Depth);
        var (value, isFormula) = ("", false);
        while (Package.Next(xml, depth))
        {
            isFormula |= xml.LocalName == "f";
            value = xml.LocalName switch { "v" => Package.Text(xml), "is" => RichText(xml), _ => value };
        }

        return (type, value) switch
        {
            (null or "n", "" or "0") when isFormula && (value == "" || codes.IsUncalculated) => new(SheetValue.Uncalculated),
            (_, "") => default,
            (null or "n", _) => NumberCell(double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture), style),
            ("s", _) => TextCell(codes.Strings.ElementAtOrDefault(Whole(value)) ?? throw new FormatException("A text is missing.")),
            ("b", _) => TextCell(value is "1" or "true" ? "TRUE" : "FALSE"),
            ("e", _) => new(SheetValue.Error, value),
            ("d", _) => new(SheetValue.Date, value),
            _ => TextCell(value.Trim()),
        };
    }

    private static SheetCell TextCell(string text) => text == "" ? default : new(SheetValue.Text, text);

    private SheetCell NumberCell(double number, string? style) => codes.Styles.ElementAtOrDefault(style is null ? 0 : Whole(style)) switch
    {
        var time when time.HasDate || time.HasTime => new(SheetValue.Date, time.ToTime(number, codes.DayZero)),
        { Digits: > 1 and var digits } when double.IsInteger(number) =>
            new(SheetValue.Number, number.ToString(new string('0', digits), CultureInfo.InvariantCulture), number),
        _ => new(SheetValue.Number, null, number),
    };

    private static int Whole(ReadOnlySpan<char> text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    private static int RowOf(string address) => Whole(address.AsSpan(Math.Max(0, address.AsSpan().IndexOfAnyInRange('0', '9'))));

    private static int ColumnOf(string address)
    {
        var column = 0;
        for (var i = 0; i < address.Length && char.IsAsciiLetterUpper(address[i]); i++)
            column = checked(column * 26 + address[i] - 'A' + 1);
        return column - 1;
    }

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();
}
