using Windfall.Cli.Templates;
using Windfall.Formats.Auctions;
using Windfall.Formats.Documents;
using Windfall.Formats.Markets;
using Windfall.Sweeps;

namespace Windfall.Cli.Commands;

/// <summary>The kinds of file that the commands read, from the user's path or from a template.</summary>
internal static class Sources
{
    public static Source<LoadedStudy> Study => StudyFile.Source;

    public static Source<LoadedStudy> Investment { get; } = Study with { Command = "invest" };

    public static Source<LoadedStudy> Assessment { get; } = Study with { Command = "assess" };

    public static Source<LoadedAuction> Auction { get; } = new("auction", Template.AuctionFileName, AuctionFile.Load);

    /// <summary>A folder with both kinds of file stands for its auction, which reads the study too.</summary>
    public static bool IsAuction(string path) => File.Exists(Path.Combine(path, Auction.FileName)) || StudyFile.IsAuction(path);

    /// <summary>A source that stops waiting for its readers once it is cancelled.</summary>
    public static Source<T> Until<T>(this Source<T> source, CancellationToken cancellation)
        where T : LoadedFile =>
        source with { Load = (path, overrides) => Interruptible.Run(() => source.Load(path, overrides), cancellation) };

    /// <summary>Reads the very files that <c>windfall new</c> writes, so that the two cannot differ.</summary>
    public static (T File, Provenance Provenance) FromTemplate<T>(this Source<T> source, Template template, string[] overrides)
        where T : LoadedFile
    {
        var name = $"built-in:{template.Name}";
        var folder = Directory.CreateTempSubdirectory("windfall-");
        string Rename(string text) => text.Replace(folder.FullName, name, StringComparison.Ordinal);
        try
        {
            template.Write(folder.FullName);
            var (file, provenance) = source.FromFile(folder.FullName, overrides);
            return (file with { Warnings = [.. file.Warnings.Select(Rename)] }, provenance with { Study = name });
        }
        catch (InputException error)
        {
            throw new InputException(error.Place is { } place ? place with { File = Rename(place.File) } : null, Rename(error.Problem));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
