using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

/// <summary>References point one way: between projects, and between the folders of the core and of Formats.</summary>
public sealed class ArchitectureTests
{
    /// <summary>Lowest first. Each may use only those before it.</summary>
    private static readonly string[] Projects =
        ["Windfall", "Windfall.Tables", "Windfall.Sweeps", "Windfall.Formats", "Windfall.Reports", "Windfall.Cli"];

    /// <summary>The folders of the core, likewise. All may use the few types at its root, which use none of them.</summary>
    private static readonly string[] Layers =
    [
        "", "Optimization", "Grid", "Wind", "Markets", "Explanations", "Contracts", "Risk", "Bidding", "Studies", "Auctions", "Investment",
        "Assessment",
    ];

    /// <summary>
    /// The folders of Formats, likewise; the public facade, at its root and in Library, may use them all. A subfolder belongs to its
    /// folder, but for the three that hold what a market study says of another kind of study.
    /// </summary>
    private static readonly string[] FormatLayers =
    [
        "Documents", "Networks", "Series", "Auctions.Financing", "Investment.Candidates", "Assessment.Projects", "Markets", "Investment",
        "Assessment", "Auctions", "Importers", "",
    ];

    private static readonly string Source = Path.Combine(Repository.Root, "src");

    [Fact]
    public void A_project_refers_only_to_those_below_it()
    {
        var files = Directory.GetDirectories(Source).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).ToArray();
        Assert.Equal(Projects.Order(), files.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(files, file => Assert.All(
            XDocument.Load(file).Descendants("ProjectReference").Select(reference => (string)reference.Attribute("Include")!),
            used => Assert.Contains(
                Path.GetFileNameWithoutExtension(used), Projects.TakeWhile(name => name != Path.GetFileNameWithoutExtension(file)))));
    }

    // The next test finds a layer by its namespace, so a file must not borrow another folder's.
    [Fact]
    public void A_namespace_is_its_folder() => Assert.All(
        Projects.SelectMany(Files).Where(file => file.Path != "Windfall.Cli/Program.cs"),
        file => Assert.Contains($"namespace {file.Path[..file.Path.LastIndexOf('/')].Replace('/', '.')};", file.Code));

    [Fact]
    public void A_layer_of_the_core_uses_only_those_below_it()
    {
        // In code, "Markets.Zone" needs no using, since every layer is inside the namespace Windfall.
        var mention = new Regex($@"(?:\bWindfall\.|(?<![\w.]))({string.Join('|', Layers[1..])})(?:(?<=Windfall\.\w+)\b|\.(\w+))");
        var types = typeof(InputException).Assembly.GetTypes().Select(type => $"{type.FullName?.Split('`')[0]}.").ToArray();
        bool IsType(Match use) =>
            !use.Groups[2].Success || Array.Exists(types, type => type.StartsWith($"Windfall.{use.Value}.", StringComparison.Ordinal));

        Assert.All(Files("Windfall"), file =>
        {
            var layer = file.Path.Split('/') is [_, var folder, _, ..] ? folder : "";
            Assert.True(Layers.Contains(layer), $"Give {layer} its place among the layers.");
            var above = Layers.SkipWhile(name => name != layer).Skip(1).ToArray();
            var wrong = mention.Matches(file.Code).Where(use => above.Contains(use.Groups[1].Value) && IsType(use)).ToArray();
            Assert.True(wrong is [], $"{file.Path} uses {wrong.FirstOrDefault()}, which is above it.");
        });
    }

    [Fact]
    public void A_folder_of_Formats_uses_only_those_below_it()
    {
        // A type needs no using inside its namespace or below, so each name counts, and not only the usings.
        const string Root = "Windfall.Formats";
        static int Rank(string space) => Array.IndexOf(FormatLayers, FormatLayers
            .Where(layer => layer == ""
                ? space is Root or $"{Root}.Library"
                : $"{space}.".StartsWith($"{Root}.{layer}.", StringComparison.Ordinal))
            .MaxBy(layer => layer.Length));
        var types = typeof(Formats.Study).Assembly.GetTypes()
            .Where(type => !type.IsNested && type.Namespace?.StartsWith(Root, StringComparison.Ordinal) == true).ToArray();

        Assert.All(Files(Root), file =>
        {
            var space = file.Path[..file.Path.LastIndexOf('/')].Replace('/', '.');
            Assert.True(Rank(space) >= 0, $"Give {space} its place among the layers.");
            var words = Regex.Matches(file.Code, @"\b[A-Z]\w*(\.[A-Z]\w*)*").Select(word => $".{word.Value}.").ToArray();
            var wrong = types.Where(type => Rank(type.Namespace!) > Rank(space)).FirstOrDefault(type =>
            {
                var (name, own) = (type.Name.Split('`')[0], type.Namespace!);
                var isInScope = $"{space}.".StartsWith($"{own}.", StringComparison.Ordinal) || file.Code.Contains($"using {own};");

                // The facade's Study is also the name of many a property.
                return words.Any(word => word.Contains($".{own.Split('.')[^1]}.{name}.")
                    || (isInScope && name != nameof(Formats.Study) && word.StartsWith($".{name}.", StringComparison.Ordinal)));
            });
            Assert.True(wrong is null, $"{file.Path} uses {wrong}, which is above it.");
        });
    }

    [Theory]
    [InlineData("Windfall.Tables")]
    [InlineData("Windfall.Sweeps")]
    public void A_general_library_knows_nothing_of_power(string project)
    {
        string[] general = ["InputException", "Place", "Tolerances", "RunOptions", "Crew", "Parallelism", "SolverException"];
        var core = typeof(InputException).Assembly;
        var used = TypesUsedBy(project).Select(name => core.GetType(name)).OfType<Type>().Select(type => type.Name).ToArray();
        Assert.Contains("InputException", used);
        Assert.Empty(used.Except(general));
    }

    [Fact]
    public void Only_the_tool_prints() =>
        Assert.Equal(["Windfall.Cli"], Projects.Where(name => TypesUsedBy(name).Contains("System.Console")));

    [Fact]
    public void The_core_touches_no_file_but_its_solver()
    {
        var outside = TypesUsedBy("Windfall").Where(type => Regex.IsMatch(type, @"^System\.(IO|Net|Diagnostics\.Process)\b")).ToArray();
        var name = $@"(System\.[\w.]+\.)?({string.Join('|', outside.Select(type => type.Split('.')[^1]))})";
        var use = new Regex($@"(?<![\w.]){name}\s*\.|\bnew {name}\b");
        var users = Files("Windfall").Where(file => use.IsMatch(file.Code)).Select(file => file.Path);
        Assert.Equal(["Windfall/Optimization/HighsLibrary.cs"], users);
    }

    /// <summary>A project's C# files without their comments, by their paths from src.</summary>
    private static IEnumerable<(string Path, string Code)> Files(string project) =>
        Directory.GetFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories).Select(file => (
            Path.GetRelativePath(Source, file).Replace('\\', '/'),
            Regex.Replace(File.ReadAllText(file), @"^\s*//.*", "", RegexOptions.Multiline)));

    private static string[] TypesUsedBy(string project)
    {
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{project}.dll")));
        var metadata = assembly.GetMetadataReader();
        return
        [
            .. metadata.TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"),
        ];
    }
}
