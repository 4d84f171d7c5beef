using Windfall.Formats.Importers.Leuven;
using Windfall.Formats.Importers.Matpower;
using Windfall.Formats.Importers.Replay;
using Windfall.Formats.Markets;
using Windfall.Formats.Networks;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Formats.Importers;

/// <summary>Another format, converted to a network's tables and a study that runs them.</summary>
/// <param name="Study">The study's TOML, after the line that names the network.</param>
/// <param name="Notes">Sentences on what the conversion did.</param>
internal sealed record Import(TableDraft[] Tables, string Study, string[] Notes, string[] Warnings)
{
    public const string StudyFileName = "study.toml";

    /// <summary>Files that the study reads as they are, each with its path in the study's folder.</summary>
    public (string From, string To)[] Copies { get; init; } = [];

    /// <param name="options">Null if the user gave none.</param>
    public static Import Read(string source, MatpowerOptions? options, ReplayOptions? replay = null)
    {
        var (place, extension) = (new Place(source), Path.GetExtension(source).ToLowerInvariant());
        var isGrid = Directory.Exists(source) ? LeuvenFolder.IsOne(source) : extension == ".m";
        if (isGrid && replay is { IsGiven: true })
            throw new InputException(place, "This is a grid, and the options that replay real days do not apply to it. Leave them out.");
        var isNetwork = File.Exists(Path.Combine(source, "buses.csv"));
        if (!isGrid && Path.Exists(source) && (replay is { IsGiven: true } || (RealDays.AreIn(source) && !isNetwork)))
            return options is null ? new ReplayImport(source, replay ?? new()).Convert() : throw OnlyMatpower(place);
        if (Directory.Exists(source) && LeuvenFolder.IsOne(source))
            return options is null ? new LeuvenImport(source).Convert() : throw OnlyMatpower(place);
        if (extension == ".m" && !Directory.Exists(source))
            return new MatpowerImport(source, options ?? new()).Convert();
        throw new InputException(place, extension switch
        {
            _ when !Path.Exists(source) => "There is no such file or folder. Check the path.",
            _ when extension == ".nc" || isNetwork =>
                "A PyPSA network needs no import. Name it in a study file, as network = \"PATH\".",
            ".mat" => "This is MATLAB's binary format. Save the case as text, with savecase('case.m', mpc), and import that.",
            _ => "This is neither a MATPOWER case (a .m file) nor a folder with node_info.csv. Name one of those. "
                + "To replay real days on a published domain, add --prices and --net-positions.",
        });
    }

    /// <summary>Refuses a folder whose own tables would mix with the imported ones.</summary>
    public static void CheckTarget(string folder)
    {
        string[] files = Directory.Exists(folder) ? [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal)] : [];
        static bool IsTable(string file) => Path.GetFileNameWithoutExtension(file).ToLowerInvariant().Split('-')[0] is var name
            && !file.EndsWith(".m", StringComparison.OrdinalIgnoreCase)
            && (name == "snapshots" || Array.Exists(Components.All, component => component.Table == name));
        if (Array.Find(files, IsTable) is { } clash)
            throw new InputException(new Place(clash), "this exists, and Windfall does not overwrite a network. Choose another folder.");
    }

    /// <summary>Writes into an empty folder, and reads the result back, so that no import leaves a study that cannot load.</summary>
    public LoadedStudy Write(string folder, string source, CancellationToken cancellation = default)
    {
        foreach (var table in Tables)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Write(folder);
        }

        foreach (var (from, to) in Copies)
        {
            cancellation.ThrowIfCancellationRequested();
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, to))!);

            // Unlike File.Copy, this does not pass on a source's being read-only.
            using FileStream read = File.OpenRead(from), written = new(Path.Combine(folder, to), FileMode.CreateNew);
            read.CopyTo(written);
        }

        var study = Path.Combine(folder, StudyFileName);
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(source)));
        var comments = string.Concat(Notes.Prepend($"Imported from {name}.").Select(note => $"# {Wording.OneLine(note)}\n"));
        File.WriteAllText(study, $"{comments}network = \".\"\n{Study}\n");
        try
        {
            return Interruptible.Run(() => StudyFile.Load(study, []), cancellation);
        }
        catch (InputException error)
        {
            throw new InputException(new Place(source), $"It does not make a valid network. {error.Problem}");
        }
    }

    private static InputException OnlyMatpower(Place source) =>
        new(source, "--susceptance and --steps apply only to MATPOWER files. Leave them out.");
}
