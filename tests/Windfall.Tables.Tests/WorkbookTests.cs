using System.IO.Compression;
using System.Text;
using Windfall.Tests;

namespace Windfall.Tables.Tests;

public sealed class WorkbookTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly InputLog log = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Names_and_numbers_are_what_the_sheet_shows()
    {
        var table = Read("kinds");
        Assert.Equal(["1", "001", "007", "1.5", "TRUE"], table.Texts[0]!);
        Assert.Equal([0.1, 0.5, 1.234, double.NaN, 0.45], table.Numbers[1]!);
        Assert.Contains("line 7: 'Total' is taken for a total", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Times_are_read_to_the_second_in_the_date_system_of_1904() =>
        Assert.Equal(["2030-01-31 18:00:00", "2030-02-01", "06:15:00"], Read("times").Texts[0]!);

    [Fact]
    public void A_table_may_have_a_title_a_margin_merged_cells_and_a_note()
    {
        var table = Read("REPORT");
        Assert.Equal(["name", "zone", "x"], table.Header);
        Assert.Equal([4, 5], table.Lines);
        Assert.Equal(["NL", "NL"], table.Texts[1]!);
    }

    [Theory]
    [InlineData("error", "row 2, column 'x': The cell shows the error '#DIV/0!'")]
    [InlineData("formula", "row 2, column 'x': The cell's formula was never worked out")]
    [InlineData("date", "row 2, column 'x': The cell holds the date '2030-05-01'")]
    [InlineData("stray", "line 2: The row has a value in a column with no heading")]
    [InlineData("other", "These do: 'kinds', 'times'")]
    [InlineData(null, "ambiguous")]
    public void What_could_be_misread_is_refused(string? sheet, string problem) =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => Read(sheet)).Message);

    [Fact]
    public void A_sheet_of_notes_is_passed_over_whatever_the_file_is_called()
    {
        File.Copy(Sample.PathOf("loads-p_set.xlsx"), scratch.PathOf("demand.csv"));
        Assert.Equal("2030-01-01 00:15:00", Read(null, scratch.PathOf("demand.csv")).Texts[0]![1]);
        Assert.EndsWith("The sheet 'Loads p_set' is read, and not 'Read me'.", Assert.Single(log.Guesses));
    }

    [Fact]
    public void A_workbook_that_unpacks_beyond_reason_is_refused()
    {
        var path = WithSheet(new string(' ', 40 << 20));
        Assert.Contains("200 times its size", Assert.Throws<InputException>(() => Read("kinds", path)).Message);
    }

    [Theory]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", 1, "DTD")]
    [InlineData("<a>", 100, "limit of 64")]
    public void Entities_and_deep_nesting_are_refused(string markup, int times, string problem) => Assert.Contains(
        problem, Assert.Throws<InputException>(() => Read("kinds", WithSheet(string.Concat(Enumerable.Repeat(markup, times))))).Message);

    [Fact]
    public void A_damaged_sheet_is_read_or_refused()
    {
        const string Sheet = """
            <w><row r="1"><c r="A1" t="str"><v>name</v></c><c r="B1" t="inlineStr"><is><r><t>x</t></r></is></c></row>
            <row r="2"><c r="A2" s="1"><v>7</v></c><c r="B2" s="0"><f>1+1</f><v>2.5</v></c></row><mergeCell ref="B2:B3"/></w>
            """;
        var (random, path) = (new Random(1), "");
        Assert.Equal(2.5, Read("kinds", WithSheet(Sheet)).Numbers[1]![0]);
        Mutants.Try(
            400,
            _ =>
            {
                var text = Mutants.Of(Sheet, random, "Z", "-1", "1e999", "99999999999", "");
                path = WithSheet(text);
                return text;
            },
            () => Read("kinds", path));
    }

    [Fact]
    public void A_cell_merged_across_columns_counts_for_each_but_a_merged_title_is_no_header()
    {
        static string Row(int row, params string[] cells) =>
            $"<row r='{row}'>{string.Concat(cells.Select(cell => $"<c t='str'><v>{cell}</v></c>"))}</row>";
        var rows = Row(1, "Plants") + Row(2, "name", "y", "x") + Row(3, "a", "5") + Row(4, "b") + Row(5, "c", "6");
        var table = Read("kinds", WithSheet($"<w>{rows}<mergeCell ref='A1:C1'/><mergeCell ref='B3:C4'/></w>"));
        Assert.Equal(["5", "5", "6"], table.Texts[1]!);
        Assert.Equal([5, 5, double.NaN], table.Numbers[2]!);
        Assert.Contains("merged over several columns", Assert.Single(log.Warnings));
    }

    private string WithSheet(string xml)
    {
        const string Part = "xl/worksheets/sheet2.xml";
        var path = scratch.PathOf("changed.xlsx");
        File.Copy(Sample.PathOf("cells.xlsx"), path, overwrite: true);
        using var zip = ZipFile.Open(path, ZipArchiveMode.Update);
        zip.GetEntry(Part)!.Delete();
        using var part = zip.CreateEntry(Part).Open();
        part.Write(Encoding.UTF8.GetBytes(xml));
        return path;
    }

    private Table Read(string? sheet, string? path = null) => TableFile.Read(
        path ?? Sample.PathOf("cells.xlsx"),
        header => [.. header.Select(name => name == "x" ? CellKind.Number : CellKind.Text)],
        log,
        sheet);
}
