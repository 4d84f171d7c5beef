using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

public sealed class NoticesTests
{
    private static readonly string Notices = File.ReadAllText(Path.Combine(Repository.Root, "THIRD-PARTY-NOTICES.txt"));

    private static readonly Dictionary<string, string> Licences = Regex.Matches(Notices, @"^- (\S+) \((\S+)\)\.", RegexOptions.Multiline)
        .ToDictionary(entry => entry.Groups[1].Value, entry => entry.Groups[2].Value);

    // The tool holds every library's dependencies too.
    [Fact]
    public void Every_package_in_the_tool_is_named_with_the_licence_that_it_declares()
    {
        var restored = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "artifacts/obj/Windfall.Cli/project.assets.json")))!;
        var shipped = restored["targets"]!.AsObject().Single().Value!.AsObject()
            .Where(library => (string?)library.Value!["type"] == "package" && library.Value["runtime"] is not null)
            .Select(library => library.Key).ToArray();
        Assert.NotEmpty(shipped);
        Assert.All(shipped, package =>
        {
            var name = package.Split('/')[0];
            Assert.True(Licences.ContainsKey(name), $"Add {name} to THIRD-PARTY-NOTICES.txt.");

            // The LGPL asks for the source of the very version that is linked.
            if (Licences[name].StartsWith("LGPL", StringComparison.Ordinal))
                Assert.Contains($"This is version {package.Split('/')[1]},", Notices);
            var nuspec = restored["packageFolders"]!.AsObject()
                .Select(folder => Path.Combine(folder.Key, $"{package}/{name}.nuspec".ToLowerInvariant())).First(File.Exists);
            var declared = XDocument.Load(nuspec).Descendants()
                .Where(element => element.Name.LocalName == "license" && (string?)element.Attribute("type") == "expression");
            Assert.All(declared, licence => Assert.Equal(licence.Value, Licences[name]));
        });
    }

    [Fact]
    public void Every_licence_that_is_named_has_its_terms() =>
        Assert.All(Licences.Values, licence => Assert.Contains($"\n{licence}\n===", Notices));

    [Fact]
    public void The_solver_and_every_work_in_the_report_are_named()
    {
        Assert.Contains("HiGHS", Licences.Keys);
        var vendored = File.ReadAllText(Path.Combine(Repository.Root, "src/Windfall.Reports/vendor/LICENSES.txt"));
        var works = Regex.Matches(vendored, "^==== ([^/]+)/", RegexOptions.Multiline).Select(heading => heading.Groups[1].Value).ToArray();
        Assert.NotEmpty(works);
        Assert.All(works, work => Assert.Matches($@"(?i)\b{Regex.Escape(work)}\b", Notices));
    }
}
