using System.Collections.Concurrent;
using Windfall.Markets.Guides;
using Windfall.Markets.Windows;

namespace Windfall.Markets;

/// <summary>
/// Keeps what the nodal market came to once it is cleared, for the runs that need it again: the base cases, and the guide. Workers write
/// different snapshots at once.
/// </summary>
internal sealed class BaseCases(int snapshotCount)
{
    private readonly BaseSnapshot?[] stored = new BaseSnapshot?[snapshotCount];

    /// <summary>Null if not yet known, or not needed.</summary>
    public Guide? Guide { get; set; }

    /// <summary>Where snapshots are coupled: by stretch, those of all its windows.</summary>
    public ConcurrentDictionary<int, BaseWindow[]> Stretches { get; } = [];

    /// <summary>Null if not yet known.</summary>
    public ref BaseSnapshot? this[int snapshot] => ref stored[snapshot];
}

/// <param name="Mw">As <see cref="CapacityCalculation.ReadBaseCase"/> gives it.</param>
internal sealed record BaseSnapshot(double[] Mw, NodalOptimum? Optimum)
{
    /// <summary>Of a nodal market whose volumes and flows are settled.</summary>
    public static BaseSnapshot Read(Clearing cleared, bool withOptimum)
    {
        var mw = new double[CapacityCalculation.BaseCaseLength(cleared.Period.Layout.Network)];
        CapacityCalculation.ReadBaseCase(cleared.Period, mw);
        return new(mw, withOptimum ? NodalOptimum.Of(cleared) : null);
    }
}
