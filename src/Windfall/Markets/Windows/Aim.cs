namespace Windfall.Markets.Windows;

/// <summary>
/// What a store's state at a window's horizon is worth: a target with its value, and steps above and below it. Each MWh above earns the
/// step's price, and each MWh below pays it.
/// </summary>
internal sealed record Aim(double TargetMwh, double Value, AimStep[] Above, AimStep[] Below)
{
    public const int MostSteps = 6;

    /// <summary>Whether a surplus that earns nothing is to be avoided all the same.</summary>
    public bool ShunsSurplus { get; init; }

    /// <summary>Whether a shortfall may have to be made up with lost load, as in a seasonal store or a cycle about to close.</summary>
    public bool FearsShortfall { get; init; }

    /// <summary>Whether its one step counts from wherever the window starts, both ways.</summary>
    public bool IsFlat { get; private init; }

    /// <summary>Every MWh left is worth the same.</summary>
    public static Aim Flat(double price) => new(0, price, [new(double.PositiveInfinity, price)], []) { IsFlat = true };

    /// <summary>For redispatch, where making up a MWh takes one move down and one up.</summary>
    /// <param name="detour">What those come to per MWh, beyond true costs.</param>
    public Aim Under(double detour) =>
        FearsShortfall
            ? this with { Below = [.. Below.Select((step, k) => k == 0 ? step : step with { Price = step.Price + detour })] }
            : this;
}

internal readonly record struct AimStep(double Mwh, double Price);
