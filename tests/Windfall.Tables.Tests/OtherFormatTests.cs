using System.IO.Compression;
using Windfall.Tables.NetCdf;
using Windfall.Tests;

namespace Windfall.Tables.Tests;

public sealed class OtherFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_frame_in_Parquet_has_its_index_first_and_its_times_in_UTC()
    {
        var table = TableFile.Read(Sample.PathOf("frame.parquet"), _ => [CellKind.Text, CellKind.NumberOrGap], new InputLog());
        Assert.Equal(["", "Wind Actual Aggregated"], table.Header);
        Assert.Equal(["2030-01-01 00:00:00+00:00", "2030-01-01 01:00:00+00:00", "2030-01-01 02:00:00+00:00"], table.Texts[0]!);
        Assert.Equal([0.25, double.NaN, 0.75], table.Numbers[1]!);
    }

    [Fact]
    public void Each_kind_of_Parquet_column_reads_as_its_text_would()
    {
        var path = Sample.PathOf("kinds.parquet");
        Assert.Equal(
            ["Køge", "7", "200", "12.25", "True", "2030-01-31", "18:15:00", "2030-01-31 18:15:00", "1.5", "", "(binary)"],
            Texts(path).Texts.Select(column => column![0]));
        Table Numbers(string name) =>
            TableFile.Read(path, header => [.. header.Select(other => other == name ? CellKind.Number : CellKind.Skip)], new InputLog());
        Assert.Equal(1.5, Numbers("digits").Numbers[8]![0]);
        Assert.Equal("name", Assert.Throws<InputException>(() => Numbers("name")).Place!.Column);
    }

    [Fact]
    public void A_download_that_is_cut_short_is_refused()
    {
        using var packed = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true)))
            text.Write(string.Concat(Enumerable.Range(0, 3000).Select(row => $"{row}\n")));
        foreach (var whole in (byte[][])[packed.ToArray(), File.ReadAllBytes(Sample.PathOf("frame.parquet"))])
        {
            foreach (var length in (int[])[30, whole.Length / 2, whole.Length - 9])
            {
                File.WriteAllBytes(scratch.PathOf("cut"), whole[..length]);
                Assert.Contains("damaged", Assert.Throws<InputException>(() => Texts(scratch.PathOf("cut"))).Message);
            }
        }
    }

    [Theory]
    [InlineData("name,tags,geometry\nL1,a;b;c,'LINESTRING (5.9 43.1, 6 43)'\nL2,d;e;f,'LINESTRING (1 2, 3 4, 5 6)'", "L1", "a;b;c")]
    [InlineData("'name';'tags'\r\n'L''1';'say \"a;b\"'\r\n", "L'1", "say \"a;b\"")]
    [InlineData("name,tags\n's-Hertogenbosch,a\n't Zandt,b\n", "'s-Hertogenbosch", "a")]
    [InlineData("name,tags\nL'Aquila,\"a,'b'\"\n", "L'Aquila", "a,'b'")]
    public void Single_quotes_enclose_cells_only_where_all_of_them_do(string text, string name, string tags)
    {
        var table = Texts(scratch.Write("lines.csv", text));
        Assert.Equal(("name", name, tags), (table.Header[0], table.Texts[0]![0], table.Texts[1]![0]));
    }

    [Theory]
    [InlineData("missing_value", "-999.9")]
    [InlineData("missing_value", "-1 -999.9")]
    [InlineData("_FillValue", "-999.9")]
    [InlineData("valid_min", "0")]
    [InlineData("valid_range", "0 100")]
    public void What_netCDF_marks_as_missing_is_no_number(string attribute, string value)
    {
        string? Attribute(string name) => name == attribute ? value : name == "scale_factor" ? "2" : null;
        var variable = new Variable("p", [3], Attribute, () => new double[] { 3, -999.9f, 9.96921e36f });
        Assert.Equal([6, double.NaN, double.NaN], (double[])variable.Values());
    }

    [Fact]
    public void Group_headings_above_a_table_of_numbers_are_a_title() =>
        Assert.Equal(["year", "price"], Texts(scratch.Write("prices.csv", "Details,Values\nyear,price\n0,50.5\n25,60\n")).Header);

    private static Table Texts(string path) => TableFile.Read(path, header => [.. header.Select(_ => CellKind.Text)], new InputLog());
}
