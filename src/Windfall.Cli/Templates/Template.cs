using Windfall.Formats;

namespace Windfall.Cli.Templates;

/// <summary>An example study: the folder of its name under examples/, which is built into the tool.</summary>
/// <param name="Complete">Writes what is generated or shared, such as series, into the study's folder.</param>
internal sealed record Template(string Name, string Description, Action<string>? Complete = null)
{
    public const string StudyFileName = "study.toml";
    public const string AuctionFileName = "auction.toml";

    public static Template NorthSea { get; } =
        new("north-sea", "Four market designs, six countries, six hubs, a synthetic year", NorthSeaNetwork.WriteWithReservoir);

    public static Template Auction { get; } =
        new("auction", "UK Allocation Round 3: eight bidders, two delivery years") { Start = ("auction", AuctionFileName) };

    public static Template Investment { get; } =
        new("investment", "Which cables and electrolysers pay, under four market designs") { Start = ("invest", StudyFileName) };

    public static Template Assessment { get; } =
        new("assessment", "What two hybrid cables are worth to each country, and who should pay", NorthSeaNetwork.Write)
        {
            Start = ("assess", StudyFileName),
        };

    public static Template[] All { get; } =
    [
        new("minimal", "One farm, two shores and three hours, to check by hand"),
        new("triangle", "Flow-based coupling on three buses, to check by hand"),
        NorthSea,
        new("cfd-study", "One-sided, two-sided and financial CfDs on the North Sea grid", NorthSeaNetwork.Write),
        new("hybrid-asset", "Home market or offshore zone with CfD, FTR or ARR, on two grids", folder =>
        {
            SyntheticSeries.Write(Path.Combine(folder, "radial"));
            SyntheticSeries.Write(Path.Combine(folder, "meshed"));
        }),
        new("capped-cfd", "A capability CfD with a cap at a hybrid hub, after Denmark's tender", NorthSeaNetwork.Write),
        Auction,
        new("auction-pots", "After UK round 7: two pots, Scotland apart, debt and indexation") { Start = Auction.Start },
        new("design-to-strike", "From market design and contract to strike and public bill", NorthSeaNetwork.Write)
        {
            Start = Auction.Start,
        },
        Investment,
        Assessment,
        new("hub-storage", "A battery or an electrolyser at the hub: what it does to the price, and earns", NorthSeaNetwork.Write),
    ];

    /// <summary>The command that runs it, and the file to give that.</summary>
    public (string Command, string File) Start { get; init; } = ("run", StudyFileName);

    /// <summary>Copies a folder of examples/ out of the tool.</summary>
    public static void Extract(string example, string folder)
    {
        var assembly = typeof(Template).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            // A build on Windows names them with backslashes.
            if (resource.Split('/', '\\') is not [var first, _, ..] parts || first != example)
                continue;
            var path = Path.Combine([folder, .. parts[1..]]);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var from = assembly.GetManifestResourceStream(resource)!;
            using var to = new FileStream(path, FileMode.CreateNew);
            from.CopyTo(to);
        }
    }

    public void Write(string folder)
    {
        Extract(Name, folder);
        Complete?.Invoke(folder);
    }

    /// <summary>Writes it with the schemas by which an editor completes and checks its files.</summary>
    public void WriteForEditing(string folder)
    {
        Write(folder);
        foreach (var schema in FileSchema.All)
            schema.AttachTo(Path.Combine(folder, $"{schema.Kind}.toml"));
    }
}
