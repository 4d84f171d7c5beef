using System.IO.Compression;
using Windfall.Cli.Tests;
using Windfall.Reports.Data;

namespace Windfall.Reports.Tests;

public sealed class ReportFileTests : IDisposable
{
    private readonly Tool tool = new();

    private string Report => Path.Combine(tool.Results, HtmlReport.Name);

    public void Dispose() => tool.Dispose();

    [Fact]
    public void A_run_without_a_report_leaves_no_earlier_one_behind()
    {
        Assert.Contains("start with report.html", tool.Run().Error);
        Assert.Equal(0, tool.Run("--no-report").Code);
        Assert.Empty(Directory.GetFiles(tool.Results, "report*", SearchOption.AllDirectories));
        Assert.Equal(0, tool.Run().Code);
        Assert.True(File.Exists(Report));
    }

    [Fact]
    public void A_report_that_the_user_changed_is_neither_replaced_nor_removed()
    {
        tool.Run();
        File.WriteAllText(Report, "mine");
        Assert.Equal(2, tool.Run().Code);
        Assert.Equal(0, tool.Run("--no-report").Code);
        Assert.Equal("mine", File.ReadAllText(Report));
    }

    [Fact]
    public void The_page_is_the_same_for_any_number_of_threads()
    {
        string Page(string threads)
        {
            Tool.Invoke("run", "--set", "snapshots.count=100", "--case", "offshore-zone", "--threads", threads, "--out", tool.Results);
            return File.ReadAllText(Report);
        }

        Assert.Equal(Page("1"), Page("3"));
    }

    [Fact]
    public void A_damaged_file_gives_no_wrong_part()
    {
        var path = tool.Files.PathOf("parts");
        PartFile.Write(path, [Part.Of("a", "one"u8), Part.Of("b", "two"u8, level: 3)]);
        Assert.Equal([Part.Deflate("two"u8)], PartFile.Read(path)[1].Read());
        var written = PartFile.Read(path).Select(part => Convert.ToHexString(part.Read()!.Single())).ToHashSet();
        var whole = File.ReadAllBytes(path);
        for (var at = 0; at < whole.Length; at++)
        {
            File.WriteAllBytes(path, whole[..at]);
            Assert.Empty(PartFile.Read(path));
            File.WriteAllBytes(path, [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]]);
            var read = PartFile.Read(path).Select(part => part.Read()?.Single()).OfType<byte[]>().Select(Convert.ToHexString);
            Assert.Subset(written, read.ToHashSet());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300_000)]
    public void What_is_packed_row_by_row_inflates_to_the_same(int length)
    {
        var random = new Random(1);
        byte[] content = [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(40))];
        using var packer = new Packer();
        foreach (var row in content.Chunk(777))
            packer.Write(row);
        var path = tool.Files.PathOf("parts");
        PartFile.Write(path, [Part.OfDeflated("a", packer.Finish(), 0)]);
        using var inflated = new MemoryStream();
        using (var packed = new ZLibStream(new MemoryStream(PartFile.Read(path)[0].Read()!.Single()), CompressionMode.Decompress))
            packed.CopyTo(inflated);
        Assert.Equal(content, inflated.ToArray());
    }

    [Fact]
    public void A_sample_favours_no_hour_of_the_day_and_leaves_no_long_gap()
    {
        int[] kept = [.. Enumerable.Range(0, 8760).Where(snapshot => Layer.LevelOf(snapshot) >= 3)];
        Assert.All(Enumerable.Range(0, 24), hour => Assert.InRange(kept.Count(snapshot => snapshot % 24 == hour), 40, 51));
        Assert.InRange(kept.Zip(kept.Skip(1), (a, b) => b - a).Max(), 8, 13);
    }
}
