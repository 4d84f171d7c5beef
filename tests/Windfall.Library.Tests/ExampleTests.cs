using System.Text.RegularExpressions;
using LibraryExample;
using Windfall.Formats;
using Windfall.Tests;

namespace Windfall.Library.Tests;

public sealed class ExampleTests : LibraryTest
{
    private static readonly string Examples = Path.Combine(Repository.Root, "examples");

    [Fact]
    public void The_program_prints_what_its_contract_pays()
    {
        // In its own zone the farm pays 150 x 5, and gets 900 x 20 and 1,000 x 40. At home it pays 2,250 x 5.
        using StringWriter output = new(), log = new();
        Assert.Equal(0, Example.Run([], Files.PathOf("out"), output, log, CancellationToken.None));
        Assert.Contains("farm: market 25,500, contract 57,250", output.ToString());
        Assert.Contains("farm: market 112,500, contract -11,250", output.ToString());
        Assert.Contains("100% ", log.ToString());
        Assert.True(File.Exists(Files.PathOf("out/report.html")));
        Assert.Equal(2, Example.Run([Minimal, "market.voll=high"], Files.PathOf("out"), output, log, CancellationToken.None));
    }

    [Fact]
    public void The_manuals_snippets_are_those_of_the_program()
    {
        static string Flat(string code) => Regex.Replace(code, @"\s+", " ").Trim();
        var program = Flat(string.Concat(Directory.GetFiles(Path.Combine(Examples, "library"), "*.cs").Select(File.ReadAllText)));
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md"));
        var snippets = Regex.Matches(page, "```csharp(.*?)```", RegexOptions.Singleline);
        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(Flat(snippet.Groups[1].Value), program));
    }

    [Fact]
    public void The_programs_packages_are_of_this_version()
    {
        var project = File.ReadAllText(Path.Combine(Examples, "library", "LibraryExample.csproj"));
        var versions = Regex.Matches(project, "Version=\"(.*?)\"").Select(match => match.Groups[1].Value).Distinct();
        Assert.Equal([typeof(Study).Assembly.GetName().Version!.ToString(3)], versions);
    }
}
