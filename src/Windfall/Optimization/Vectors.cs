using System.Numerics;
using System.Runtime.InteropServices;

namespace Windfall.Optimization;

/// <summary>For the short vectors of the inner loops, on which <c>TensorPrimitives</c> spends most of its time choosing a path.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, a.Length);
        ref readonly var x = ref MemoryMarshal.GetReference(a);
        ref readonly var y = ref MemoryMarshal.GetReference(b);
        var (even, odd, i, width) = (Vector<double>.Zero, Vector<double>.Zero, 0, Vector<double>.Count);
        for (; i + (2 * width) <= a.Length; i += 2 * width)
        {
            even += Vector.LoadUnsafe(in x, (nuint)i) * Vector.LoadUnsafe(in y, (nuint)i);
            odd += Vector.LoadUnsafe(in x, (nuint)(i + width)) * Vector.LoadUnsafe(in y, (nuint)(i + width));
        }

        var sum = Vector.Sum(even + odd);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Adds a multiple of one vector to another.</summary>
    public static void Add(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Length, target.Length);
        ref var x = ref MemoryMarshal.GetReference(target);
        ref readonly var y = ref MemoryMarshal.GetReference(source);
        var (scales, i) = (new Vector<double>(scale), 0);
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (Vector.LoadUnsafe(in x, (nuint)i) + (scales * Vector.LoadUnsafe(in y, (nuint)i))).StoreUnsafe(ref x, (nuint)i);
        for (; i < target.Length; i++)
            target[i] += scale * source[i];
    }
}
