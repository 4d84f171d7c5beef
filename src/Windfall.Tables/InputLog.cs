namespace Windfall.Tables;

/// <summary>Gathers what was read, guessed and warned of, each once. Safe across threads, and sorted so that they leave no trace.</summary>
internal sealed class InputLog
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, InputFile> inputs = [];
    private readonly HashSet<string> guesses = [];
    private readonly HashSet<string> warnings = [];
    private readonly HashSet<(string Path, string Warning)> unlessRead = [];

    /// <summary>What the study states about its tables, so that they need no guess. It is set before any is read.</summary>
    public ReadSettings Settings { get; set; } = ReadSettings.None;

    public InputFile[] Inputs => [.. inputs.Values.OrderBy(input => input.Path, StringComparer.Ordinal)];

    public string[] Guesses => [.. guesses.Order(StringComparer.Ordinal)];

    public string[] Warnings =>
    [
        .. warnings.Union(unlessRead.Where(one => !inputs.ContainsKey(one.Path)).Select(one => one.Warning)).Order(StringComparer.Ordinal),
    ];

    public void Add(InputFile input)
    {
        lock (gate)
            inputs[input.Path] = input;
    }

    public void Guess(Place place, string sentence)
    {
        lock (gate)
            guesses.Add($"{place}: {sentence}");
    }

    /// <summary>Takes back the warnings about a place.</summary>
    public void Withdraw(Place place)
    {
        lock (gate)
            warnings.RemoveWhere(warning => warning.StartsWith($"{place}: ", StringComparison.Ordinal));
    }

    /// <summary>Warns of a file, unless something else in the study reads it.</summary>
    public void WarnUnlessRead(Place place, string sentence)
    {
        lock (gate)
            unlessRead.Add((Path.GetFullPath(place.File), $"{place}: {sentence}"));
    }

    public void Warn(Place place, string sentence)
    {
        lock (gate)
            warnings.Add($"{place}: {sentence}");
    }
}

/// <param name="Path">A full path.</param>
/// <param name="Sha256">Of the bytes that were read, in lower-case hex.</param>
internal sealed record InputFile(string Path, string Sha256);
