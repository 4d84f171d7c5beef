namespace Windfall.Grid;

/// <summary>What a row of a published domain stands for. Several rows of one time may share it.</summary>
/// <param name="Direction">+1 limits the flow from the element's first end, −1 the flow towards it.</param>
internal sealed record DomainLimit(string Element, string? Outage, int Direction);

/// <summary>The rows that are published for one time. Each says that Σ PTDF · position ≤ margin.</summary>
/// <param name="Place">That of its first row.</param>
/// <param name="Ptdfs">Row by row, for the first <paramref name="Width"/> columns. The others' are zero.</param>
internal sealed record DomainRows(Place Place, DomainLimit[] Limits, double[] MarginMw, double[] Ptdfs, int Width)
{
    public int Count => Limits.Length;

    public ReadOnlySpan<double> PtdfsOf(int row) => Ptdfs.AsSpan(row * Width, Width);
}

/// <summary>A flow-based domain that was read from a file, and takes the place of a network's lines.</summary>
/// <param name="Rows">By snapshot.</param>
/// <param name="ColumnOfBus">That of its zone; −1 outside the region.</param>
/// <param name="ColumnsOfLink">By name, those of its two ends, if it has any; −1 for an end that has none.</param>
internal sealed record PublishedDomain(
    int ColumnCount, DomainRows[] Rows, int[] ColumnOfBus, Dictionary<string, (int Bus0, int Bus1)> ColumnsOfLink)
{
    public (int Bus0, int Bus1) ColumnsOf(Link link) => ColumnsOfLink.GetValueOrDefault(link.Name, (-1, -1));

    /// <summary>The same domain for another list of snapshots, each given by its position in this one.</summary>
    public PublishedDomain At(IEnumerable<int> snapshots) => this with { Rows = [.. snapshots.Select(t => Rows[t])] };
}
