using Windfall.Formats.Networks;
using Windfall.Sweeps.Folders;

namespace Windfall.Formats.Markets.Results;

/// <summary>Finds the tables that a stored case's network folder has gained since its run.</summary>
internal static class AddedTables
{
    private static readonly string[] Others = ["snapshots", "carriers", "stores", "global_constraints"];

    public static string[] Of(StoredCase stored) =>
    [
        .. stored.Inputs().Select(input => input.Path).Where(path => TableOf(path) == "buses").Select(Path.GetDirectoryName).Distinct()
            .SelectMany(folder => stored.FilesAddedTo(folder!))
            .Where(path => Others.Concat(Components.All.Select(component => component.Table)).Contains(TableOf(path).Split('-')[0])),
    ];

    private static string TableOf(string path) => Path.GetFileName(path).Split('.')[0].ToLowerInvariant();
}
