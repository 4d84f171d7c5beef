namespace Windfall.Formats.Importers.Replay;

/// <summary>How real days become a study. Each is null, or empty, where the user says nothing.</summary>
internal sealed record ReplayOptions
{
    /// <summary>The file, if it does not lie beside the domain.</summary>
    public string? Prices { get; init; }

    /// <inheritdoc cref="Prices"/>
    public string? NetPositions { get; init; }

    /// <summary>By how much a zone's price rises when it exports one GW more. A null zone stands for all others.</summary>
    public (string? Zone, double PerGw)[] Slopes { get; init; } = [];

    public double? StepMw { get; init; }

    /// <summary>The clock of the files that show none.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether a time that the domain lacks takes the rows before it.</summary>
    public bool Fills { get; init; }

    public bool IsGiven => Fills || (Prices ?? NetPositions ?? TimeZone) is not null || Slopes is not [] || StepMw is not null;
}
