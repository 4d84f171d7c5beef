using System.Text.Json.Nodes;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Sweeps;

internal enum Fate
{
    /// <summary>It failed on its input, and would again.</summary>
    Refused,

    Failed,
    Missing,

    /// <summary>Its results are those of other settings, input files, format or version.</summary>
    Mismatched,
}

/// <summary>A case that a run did not finish, and why.</summary>
internal sealed record Unfinished(string Name, Fate Fate, string Problem)
{
    /// <summary>Where the input is at fault, if in one place. <see cref="Problem"/> starts with it.</summary>
    public Place? Place { get; init; }

    public bool HasFailed => Fate is Fate.Refused or Fate.Failed;

    /// <summary>The word for it in summary.csv.</summary>
    public string Status => HasFailed ? "failed" : Fate == Fate.Missing ? "missing" : "mismatched";

    public static Unfinished Of(string name, Exception error) => error switch
    {
        InputException input => new(name, Fate.Refused, Wording.OneLine(error.Message)) { Place = input.Place },
        IOException or UnauthorizedAccessException => new(name, Fate.Failed, $"{Wording.OneLine(error.Message).TrimEnd('.')}."),
        OutOfMemoryException => new(name, Fate.Failed, "Out of memory."),
        _ => new(name, Fate.Failed, $"{Wording.OneLine(error.Message)} ({error.GetType().Name}). This is a fault in Windfall."),
    };

    /// <summary>Reads a failure; null if there is no such file.</summary>
    public static Unfinished? Read(string path) => !File.Exists(path) ? null : StateFile.Read(
        path,
        json => new Unfinished(json["name"].Text(), (bool)json["bad_input"]! ? Fate.Refused : Fate.Failed, json["problem"].Text())
        {
            Place = json["file"] is { } file ? new Place(file.Text(), (int?)json["row"] ?? 0, (string?)json["column"]) : null,
        });

    public JsonObject ToJson()
    {
        JsonObject json = new() { ["name"] = Name, ["status"] = Status, ["bad_input"] = Fate == Fate.Refused, ["problem"] = Problem };
        if (Place is not null)
            (json["file"], json["row"], json["column"]) = (Place.File, Place.Line > 0 ? Place.Line : null, Place.Column);
        return json;
    }
}
