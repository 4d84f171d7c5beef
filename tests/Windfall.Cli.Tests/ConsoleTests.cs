using Windfall.Cli.Display;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

public sealed class ConsoleTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [UnixFact]
    public void A_closed_standard_error_changes_neither_results_nor_exit_codes()
    {
        int Run(string study) =>
            Child.Run(["/bin/sh", "-c", "exec \"$@\" 2>&-", "sh", .. Child.Windfall, "run", study, "--out", tool.Results]).Code;
        Assert.Equal((0, 2), (Run(tool.Study), Run("absent.toml")));
        Assert.Equal(3, tool.Figure("home-market", "hours"));
    }

    [UnixFact]
    public void Redirected_output_is_utf_8_under_any_locale()
    {
        var outcome = Child.Run([.. Child.Windfall, "new", "minimal", tool.Files.PathOf("Øresund–Łeba")], ("LC_ALL", "de_DE.ISO-8859-1"));
        Assert.Contains("Øresund–Łeba", outcome.Out);
    }

    [Theory]
    [InlineData(@"C:\runs\a-1", true, @"C:\runs\a-1")]
    [InlineData(@"C:\Anne's runs\a", true, "\"C:\\Anne's runs\\a\"")]
    [InlineData(@"my runs\", true, "\"my runs\\.\"")]
    [InlineData("Anne's $runs", false, @"'Anne'\''s $runs'")]
    [InlineData("-x", false, "./-x")]
    public void A_printed_path_is_quoted_for_the_system(string path, bool onWindows, string word) =>
        Assert.Equal(word, Shell.Word(path, onWindows));
}
