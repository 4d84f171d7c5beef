using System.Text.RegularExpressions;
using Windfall.Tests;

namespace Windfall.Cli.Tests.Manual;

/// <summary>The tests that change the current folder, which the whole process shares.</summary>
[CollectionDefinition(nameof(InOwnFolder), DisableParallelization = true)]
public sealed class InOwnFolder;

/// <summary>Follows a page from top to bottom in an empty folder, as a user would. CONTRIBUTING.md lists the marks.</summary>
internal sealed class Reader : IDisposable
{
    private const string FromClone = "dotnet run --project src/Windfall.Cli --";
    private const string StudiesInClone = "validation/";
    private static readonly string[] OtherPrograms = ["dotnet", "npm", "python3", ".ci/run"];

    private readonly string before = Environment.CurrentDirectory;
    private readonly Scratch folder = new();
    private string printed = "";

    public Reader() => Environment.CurrentDirectory = folder.Root;

    public void Follow(Page page)
    {
        foreach (var block in page.Blocks.Where(block => !block.Marks.Contains("skip")))
        {
            Assert.All(block.Marks, mark => Assert.Contains(mark.Key, (string[])["save", "after", "with"]));
            foreach (var command in block.Marks["after"])
                Type(command, "");
            foreach (var path in block.Marks["save"])
                folder.Write(path, (File.Exists(path) ? File.ReadAllText(path) : "") + block.Text);
            if (block.Language == "sh")
                printed = string.Concat(Lines(block).Select(line => Type(line, string.Join(' ', block.Marks["with"]))));
            else if (block.Language == "output")
                Assert.Contains(Trimmed(block.Text), Trimmed(printed));
        }
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        folder.Dispose();
    }

    private static string[] Lines(Block block) => block.Text.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n');

    private static string Trimmed(string text) => Regex.Replace(text, " +$", "", RegexOptions.Multiline);

    /// <summary>Splits a line as a shell does, for quotes and comments.</summary>
    private static string[] Words(string line) =>
    [
        .. Regex.Matches(line, """(?:"[^"]*"|'[^']*'|[^\s"'])+""").Select(word => word.Value).TakeWhile(word => word[0] != '#')
            .Select(word => Regex.Replace(word, "\"([^\"]*)\"|'([^']*)'", "$1$2")),
    ];

    /// <param name="more">Options for a command that computes, to make it quick.</param>
    private static string Type(string line, string more)
    {
        if (Words(line.Replace(FromClone, "windfall", StringComparison.Ordinal)) is not [var program, .. var arguments]
            || OtherPrograms.Contains(program))
        {
            return "";
        }

        Assert.True(program == "windfall", $"This cannot be run, so its block needs <!-- test: skip, REASON -->: {line}");
        if (arguments is ["run" or "auction" or "invest" or "assess", ..])
            arguments = [.. arguments, .. Words(more)];
        var outcome = Tool.Invoke(Array.ConvertAll(
            arguments, word => word.StartsWith(StudiesInClone, StringComparison.Ordinal) ? Path.Combine(Repository.Root, word) : word));
        Assert.True(outcome.Code == 0, $"{line}\n{outcome.Error}");
        return outcome.Out;
    }
}
