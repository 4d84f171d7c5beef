using Windfall.Markets;
using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Formats.Markets.Results;

/// <summary>A report that needs more of a market than its tables.</summary>
internal interface IMarketReport : IReport
{
    IMarketRecorder Record(MarketModel model);
}

/// <summary>Sees a market's snapshots as they are written.</summary>
internal interface IMarketRecorder : IResultSink
{
    /// <summary>Called after the last snapshot.</summary>
    void Write(string folder, int threads = 1);
}

/// <summary>A table format that also wants a case's totals, for a report.</summary>
internal interface IResultRecorder
{
    void Record(string folder, CaseResult result);
}
