namespace Windfall.Grid;

/// <summary>The most that a bidding zone may export and import, net, in a zonal day-ahead market. Either may be infinite.</summary>
internal sealed record PositionLimit(string Zone, Series ExportMw, Series ImportMw);
