using System.Numerics;

namespace Windfall.Assessment;

/// <summary>Some of an assessment's projects, by position.</summary>
internal readonly record struct ProjectSet(ulong Bits)
{
    public static ProjectSet None => default;

    public int Count => BitOperations.PopCount(Bits);

    /// <param name="count">From 1 to 64.</param>
    public static ProjectSet First(int count) => new(ulong.MaxValue >> (64 - count));

    public bool Has(int project) => ((Bits >> project) & 1) == 1;

    public ProjectSet With(int project) => new(Bits | (1UL << project));

    public ProjectSet Without(int project) => new(Bits & ~(1UL << project));
}
