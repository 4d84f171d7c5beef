using System.Numerics;

namespace Windfall.Reports.Data;

/// <summary>
/// A row of whole numbers per snapshot, kept in levels so that a page can thin it without reading it.
/// The levels from <c>k</c> up hold one snapshot in 2^k, spread evenly over time.
/// </summary>
internal sealed class Layer
{
    public const string Prices = "prices";
    public const string Flows = "flows";
    public const string Margins = "margins";
    public const string Stored = "stored";
    public const string Tracks = "tracks";

    // However many cases share a page, each that has detail keeps about this many snapshots.
    private const int FewestSnapshots = 24;

    private readonly string name;
    private readonly int lowest;
    private readonly int highest;
    private readonly SortedDictionary<int, Packer> levels = [];

    /// <param name="width">About how many numbers a row has.</param>
    /// <param name="capacity">How many numbers are worth storing, given that a page has room for no more.</param>
    public Layer(string name, int snapshots, int width, int capacity)
    {
        this.name = name;
        while (snapshots >> (highest + 1) >= FewestSnapshots)
            highest++;
        while (lowest < highest && (long)(snapshots >> lowest) * width > capacity)
            lowest++;
    }

    // Multiples of the golden ratio fall evenly, and in step with no day or week.
    public static int LevelOf(int snapshot) => BitOperations.LeadingZeroCount(unchecked((uint)snapshot * 2654435769u));

    public bool Keeps(int snapshot) => LevelOf(snapshot) >= lowest;

    /// <summary>Takes a block's rows. Blocks come one at a time, in order.</summary>
    public void Append(RowBuffer rows) => rows.Drain((snapshot, bytes) =>
    {
        var level = LevelOf(snapshot) >= highest ? Part.Core : LevelOf(snapshot);
        if (!levels.TryGetValue(level, out var packer))
            levels[level] = packer = new Packer();
        packer.Write(bytes);
    });

    /// <summary>Ends the layer.</summary>
    public Part[] Finish() => [.. levels.Select(level => Part.OfDeflated(name, level.Value.Finish(), level.Key))];
}
