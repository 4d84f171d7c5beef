using System.Text.Json.Nodes;
using Windfall.Sweeps.Folders;

namespace Windfall.Sweeps;

/// <summary>What a file says of itself, for those who read its results. No result depends on it.</summary>
internal sealed record About(string? Title, string? Description, string? Currency)
{
    /// <summary>The summary's column for the written case that the matrix made a case from.</summary>
    public const string GroupColumn = "case_group";

    /// <summary>The summary's column for the case that a sensitivity or a draw varies. A base names itself.</summary>
    public const string BaseColumn = "base_case";

    /// <summary>The summary's column for the key in which a case differs from its base.</summary>
    public const string VariedColumn = "varied";

    public static About Nothing { get; } = new(null, null, null);

    /// <summary>The keys that differ by case, each the name of a column of the summary.</summary>
    public string[] Keys { get; init; } = [];

    public static About FromJson(JsonObject json) => new((string?)json["title"], (string?)json["description"], (string?)json["currency"])
    {
        Keys = [.. (json["varied_keys"]?.AsArray() ?? []).Select(key => key.Text())],
    };

    /// <summary>Adds what is given to a manifest or plan.</summary>
    public JsonObject AddTo(JsonObject json)
    {
        (string, JsonNode?)[] entries =
        [
            ("title", Title), ("description", Description), ("currency", Currency),
            ("varied_keys", Keys is [] ? null : new JsonArray([.. Keys.Select(key => (JsonNode)key)])),
        ];
        foreach (var (name, value) in entries.Where(entry => entry.Item2 is not null))
            json[name] = value;
        return json;
    }

    public JsonObject ToJson() => AddTo([]);
}
