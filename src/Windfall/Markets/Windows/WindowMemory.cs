namespace Windfall.Markets.Windows;

/// <summary>Estimates what a window takes in memory, so that one that cannot fit is refused before it is built.</summary>
internal static class WindowMemory
{
    // Measured on windows of 1,000 to 8,760 snapshots, with the solver's share and the tie rules'.
    private const double BytesPerColumn = 1700;
    private const double BytesPerLine = 100;
    private const double BytesPerEntry = 20;

    private static double AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Those of the nodal market.</summary>
    public static int ColumnsPerSnapshot(MarketModel model) =>
        MarketPeriod.ColumnCount(model.Physical, new TrueOrders(model, model.Network)) + (2 * model.Network.Storage.Length);

    /// <summary>How many workers' windows fit side by side.</summary>
    public static int MostWorkers(MarketModel model) =>
        (int)Math.Min(AvailableBytes / 2 / (BytesPerSnapshot(model) * model.Timetable.Longest), int.MaxValue);

    /// <param name="availableBytes">Null for this machine's.</param>
    public static void Check(MarketModel model, double? availableBytes = null)
    {
        var (each, available, longest) = (BytesPerSnapshot(model), availableBytes ?? AvailableBytes, model.Timetable.Longest);
        if (each * longest <= available)
            return;
        throw new InputException(FormattableString.Invariant(
            $"A window of {longest:N0} snapshots would take about {each * longest / 1e9:N1} GB, and there are {available / 1e9:N1}. ")
            + $"Lower market.window, so that with market.lookahead it is at most {(long)(available / each)}. "
            + "The guide carries reservoirs from one short window to the next.");
    }

    private static double BytesPerSnapshot(MarketModel model)
    {
        var network = model.Network;
        var columns = ColumnsPerSnapshot(model) + network.Generators.Sum(g => g.Commitment is not null ? 5 : g.HasRampLimit ? 1 : 0);

        // A line that binds has a row over all the period's columns. Few do: about the root of their number.
        var oneStage =
            (columns * (BytesPerColumn + (BytesPerEntry * Math.Sqrt(network.Lines.Length)))) + (BytesPerLine * network.Lines.Length);
        var redispatches = model.Redispatch.Enabled && !model.Later.IsFinal;
        return oneStage * (1 + (model.NeedsBaseCase ? 0.4 : 0) + (redispatches ? 0.6 : 0) + (model.Later.ClearsIntraday ? 1 : 0));
    }
}
