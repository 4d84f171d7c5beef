using Windfall.Tables;

namespace Windfall.Formats.Tests.Documents;

public sealed class LimitsTests : StudyTest
{
    [Fact]
    public void The_docs_state_every_limit() => Reference.AssertInDocs("tables.md", "limits",
    [
        Reference.Row("what", "at most"),
        "|---|---|",
        Reference.Row("A table's file, a workbook or a netCDF file", $"{Limits.FileBytes >> 20:N0} MB"),
        Reference.Row("A study or auction file", $"{Limits.StudyBytes >> 20} MB"),
        Reference.Row("Rows in a table", $"{Limits.Rows:N0}"),
        Reference.Row("Columns in a table", $"{Limits.Columns:N0}"),
        Reference.Row("Rows times the columns that are read", $"{Limits.Cells:N0}"),
        Reference.Row("A workbook unpacked", $"{Limits.UnpackedBytes >> 30} GB, and for a large part {Limits.PackingRatio} times the file"),
        Reference.Row("Nesting of TOML lists and tables, of a dotted key, and of a workbook's XML", $"{Limits.Nesting}"),
        Reference.Row("Cases, with the matrix", $"{Limits.Cases:N0}"),
    ]);

    [Fact]
    public void A_file_that_is_too_large_is_refused_unread()
    {
        using (var file = File.Create(PathOf("network/loads.csv")))
            file.SetLength(Limits.FileBytes + 1L);
        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertNames(Refusal(), "loads.csv", "limit of 1,024 MB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
        AssertNames(Refusal($"#{new string('x', Limits.StudyBytes)}"), "study.toml", "limit of 8 MB");
    }

    [Fact]
    public void Too_many_rows_columns_or_cells_are_refused()
    {
        Table("loads-p_set", $"snapshot{new string(',', Limits.Columns)}town");
        AssertNames(Refusal(), "limit of 100,000 columns");
        Table("loads-p_set", "snapshot,town" + string.Concat(Enumerable.Repeat("\n0,1", Limits.Rows + 1)));
        AssertNames(Refusal(), "limit of 10,000,000 rows");
        AssertNames(Assert.Throws<InputException>(() => Limits.CheckTable(new Place("a"), 1_000_000, 251)), "cells");
    }

    [Theory]
    [InlineData("ignore = ", "[", "", "]")]
    [InlineData("set = ", "{a = ", "1", "}")]
    [InlineData("set", ".a", " = 1", "")]
    public void Deep_nesting_is_refused(string start, string open, string middle, string close) => AssertNames(
        Refusal(start + string.Concat(Enumerable.Repeat(open, 50_000)) + middle + string.Concat(Enumerable.Repeat(close, 50_000))),
        "study.toml, line 2", "limit of 64");

    [Fact]
    public void Too_many_cases_are_refused()
    {
        var values = string.Join(", ", Enumerable.Range(1, 101));
        AssertNames(Refusal($"[matrix]|market.voll = [{values}]|market.co2_price = [{values}]"), "line 4", "limit of 10000 cases");
    }
}
