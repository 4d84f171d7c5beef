using System.Globalization;
using System.Text;
using Windfall.Tests;

namespace Windfall.Tables.Tests;

public sealed class CsvFileTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly InputLog log = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("name,x\nA,0.435", 2)]
    [InlineData("name;x\r\nA;0,435\r\n", 2)]
    [InlineData("name\tx\rA\t0,435\r", 2)]
    [InlineData("\"name\",\"x\"\n\"A\",\"0,435\"\n", 2)]
    [InlineData(" name , x ,,\n A , 4.35E-1 ,,\n,,,\n", 2)]
    [InlineData("sep=;\nname;x\nA;,435\n", 3)]
    [InlineData("Plants, 2030;\n\n;\nname;x\n\n# none here\nA;0,435\n", 7)]
    public void Ordinary_layouts_read_alike(string text, int line)
    {
        var table = Read(text);
        Assert.Equal(["name", "x"], table.Header);
        Assert.Equal(("A", 0.435, line), (Assert.Single(table.Texts[0]!), table.Numbers[1]![0], table.Lines[0]));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Any_usual_encoding_is_read_and_a_guessed_one_is_told(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var table = Read([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("name,x\nKøge €,1\n")]);
        Assert.Equal(("name", "Køge €"), (table.Header[0], table.Texts[0]![0]));
        Assert.Equal((codePage != 65001, codePage == 1252), (log.Guesses.Length > 0, log.Warnings.Length > 0));
    }

    [Fact]
    public void A_stray_byte_in_utf8_names_its_line() =>
        Assert.Equal(3, Assert.Throws<InputException>(() => Read([.. "name,x\nKøge,1\nM"u8, 0xFC, .. "n,2\n"u8])).Place!.Line);

    [Fact]
    public void Quoted_cells_hold_separators_quotes_and_line_breaks()
    {
        var table = Read("name,x\n\"a,\"\"b\"\"\nc\",1\nd,2\n");
        Assert.Equal(["a,\"b\"\nc", "d"], table.Texts[0]!);
        Assert.Equal([2, 4], table.Lines);
    }

    [Theory]
    [InlineData("1,234", "0,5", 1.234)]
    [InlineData("1,234", "0.5", 1234)]
    [InlineData("1.234", "0,5", 1234)]
    [InlineData("1.234", "0.5", 1.234)]
    [InlineData("-1,234", "1,234,567", -1234)]
    [InlineData("1.234,5", "1", 1234.5)]
    [InlineData("1,234.5", "1", 1234.5)]
    [InlineData("1 234,5", "1", 1234.5)]
    [InlineData("1234,567", "1", 1234.567)]
    [InlineData("−2", "1", -2)]
    public void A_files_other_numbers_settle_what_a_mark_means(string cell, string other, double value)
    {
        Assert.Equal(value, Read($"name;x\nA;{cell}\nB;{other}").Numbers[1]![0]);
        Assert.Equal(value, Read($"name;x\nB;{other}\nA;{cell}").Numbers[1]![1]);
    }

    [Theory]
    [InlineData("name;x\nA;1\nB;1,234", 3, "x", "ambiguous")]
    [InlineData("name;x\nA;1.234", 2, "x", "ambiguous")]
    [InlineData("name,x\nA,\"1,234\"", 2, "x", "ambiguous")]
    [InlineData("name;x\nA;0,5\nB;1,234\nC;0.5", 3, "x", "ambiguous")]
    [InlineData("name,x\nA,0,435", 2, "#3", "3 cells")]
    [InlineData("name,x,y\nA,1", 2, "y", "ends after 2")]
    [InlineData("name,x\n,kW\nA,1", 2, "x", "holds units")]
    [InlineData("name,x\nA,12 MW", 2, "x", "not a number")]
    [InlineData("name,x\nA,1.2.3", 2, "x", "not a number")]
    [InlineData("name,x\nA,1 2", 2, "x", "not a number")]
    [InlineData("name,x\nA,1e999", 2, "x", "not a number")]
    [InlineData("name,x\nA,45%", 2, "x", "percent")]
    [InlineData("name,x,note\nA,1,5\" pipe\nB,2,6\" pipe\n", 2, "note", "quote")]
    [InlineData("name,x,note\nA,1,\"open\nB,2,\n", 2, "note", "quote")]
    public void What_could_be_misread_is_refused(string text, int row, string column, string problem)
    {
        var error = Assert.Throws<InputException>(() => Read(text));
        Assert.Equal((row, column), (error.Place!.Line, error.Place.Column));
        Assert.Contains(problem, error.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void Numbers_are_read_to_the_last_bit()
    {
        var random = new Random(1);
        var cells = Enumerable.Range(0, 5000)
            .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 12)))
            .Select(value => value.ToString($"G{random.Next(1, 18)}", CultureInfo.InvariantCulture))
            .ToArray();
        var expected = cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Assert.Equal(expected, Read("name,x\n" + string.Concat(cells.Select(cell => $"A,{cell}\n"))).Numbers[1]!);
        Assert.Equal(expected, Read("name;x\n" + string.Concat(cells.Select(cell => $"A;{cell.Replace('.', ',')}\n"))).Numbers[1]!);
    }

    [Fact]
    public void Reading_makes_no_string_for_a_number()
    {
        var row = string.Concat(Enumerable.Repeat(",123.45", 200));
        var bytes = Encoding.UTF8.GetBytes($"{row}\n" + string.Concat(Enumerable.Repeat($"0{row}\n", 2000)));
        var path = scratch.PathOf("big.csv");
        File.WriteAllBytes(path, bytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        TableFile.Read(path, header => [CellKind.Text, .. header[1..].Select(_ => CellKind.Number)], log);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.3 * (bytes.Length + 200 * 2000 * sizeof(double)));
    }

    private Table Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private Table Read(byte[] bytes)
    {
        File.WriteAllBytes(scratch.PathOf("table.csv"), bytes);
        return TableFile.Read(scratch.PathOf("table.csv"), header => [.. header.Select(KindOf)], log);
    }

    private static CellKind KindOf(string heading) =>
        heading switch { "name" => CellKind.Text, "x" => CellKind.Number, _ => CellKind.Skip };
}
