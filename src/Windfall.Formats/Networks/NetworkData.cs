using Windfall.Grid;

namespace Windfall.Formats.Networks;

/// <summary>A network's tables with their series matched to its snapshots, before any case has changed them.</summary>
/// <param name="Series">By the name of the series' table, and then by the component's name.</param>
/// <param name="Version">That of the PyPSA that exported it; null if it does not say.</param>
internal sealed record NetworkData(
    Snapshot[] Snapshots,
    Dictionary<string, ComponentTable> Tables,
    Dictionary<string, Dictionary<string, SeriesColumn>> Series,
    Ignored Ignored,
    Version? Version)
{
    /// <summary>The tables and series that are not modelled. They are refused together with what the rows hold.</summary>
    public Refusal[] Refusals { get; init; } = [];

    public bool IsFromBefore(int major, int minor) => Version is not null && Version < new Version(major, minor);
}

/// <summary>What a case changes in a network.</summary>
/// <param name="First">The first snapshot to keep.</param>
/// <param name="Co2Price">Per tonne.</param>
internal sealed record NetworkOptions(int First, int Count, CellEdit[] Edits, double Co2Price)
{
    public Range Run => First..(First + Count);
}

/// <summary>A value that a study puts in place of a cell, and of the cell's series.</summary>
/// <param name="Number">The value, if it was written as a number.</param>
internal sealed record CellEdit(string Table, string Name, string Column, string Text, double? Number, Place Place)
{
    /// <summary>Whether its number multiplies the cell and its series, and does not take their place.</summary>
    public bool IsFactor { get; init; }

    /// <summary>What the study wrote for the row, if not its name.</summary>
    public string? Selector { get; init; }

    /// <summary>Whether a rule for many rows made it, so that it may well be idle in one.</summary>
    public bool IsFromRule { get; init; }

    /// <summary>Whether it did not name its row, and so passes by a bus of another carrier.</summary>
    public bool IsFromPattern { get; init; }
}
