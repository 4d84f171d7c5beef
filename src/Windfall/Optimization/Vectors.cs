using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        if (a.Length >= 8 * width)
        {
            // Each sum waits for the one before it, so a long vector needs more of them under way.
            var (third, fourth) = (even, odd);
            for (; i + (4 * width) <= a.Length; i += 4 * width)
            {
                even += Vector.LoadUnsafe(in x, (nuint)i) * Vector.LoadUnsafe(in y, (nuint)i);
                odd += Vector.LoadUnsafe(in x, (nuint)(i + width)) * Vector.LoadUnsafe(in y, (nuint)(i + width));
                third += Vector.LoadUnsafe(in x, (nuint)(i + (2 * width))) * Vector.LoadUnsafe(in y, (nuint)(i + (2 * width)));
                fourth += Vector.LoadUnsafe(in x, (nuint)(i + (3 * width))) * Vector.LoadUnsafe(in y, (nuint)(i + (3 * width)));
            }

            (even, odd) = (even + third, odd + fourth);
        }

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    /// <summary>Fills the first entries of a sum of multiples of vectors, which are as long as the sum and lie in one array.</summary>
    public static void Combine(Span<double> sum, int count, ReadOnlySpan<double> vectors, ReadOnlySpan<(int Start, double Factor)> terms)
    {
        // The partial sums stay in registers.
        var (i, width) = (0, Vector<double>.Count);
        for (; i < count && i + (4 * width) <= sum.Length; i += 4 * width)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            foreach (var (start, factor) in terms)
            {
                ref readonly var x = ref MemoryMarshal.GetReference(vectors.Slice(start + i, 4 * width));
                var factors = new Vector<double>(factor);
                a += factors * Vector.LoadUnsafe(in x);
                b += factors * Vector.LoadUnsafe(in x, (nuint)width);
                c += factors * Vector.LoadUnsafe(in x, (nuint)(2 * width));
                d += factors * Vector.LoadUnsafe(in x, (nuint)(3 * width));
            }

            a.CopyTo(sum[i..]);
            b.CopyTo(sum[(i + width)..]);
            c.CopyTo(sum[(i + (2 * width))..]);
            d.CopyTo(sum[(i + (3 * width))..]);
        }

        for (; i < count; i++)
        {
            sum[i] = 0;
            foreach (var (start, factor) in terms)
                sum[i] += factor * vectors[start + i];
        }
    }

    /// <summary>The largest size of an entry; zero if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(ReadOnlySpan<double> values)
    {
        ref readonly var x = ref MemoryMarshal.GetReference(values);
        var (pair, i) = (Vector128<double>.Zero, 0);
        for (; i + 2 <= values.Length; i += 2)
            pair = Vector128.MaxNative(Vector128.Abs(Vector128.LoadUnsafe(in x, (nuint)i)), pair);
        var largest = double.MaxNative(pair[0], pair[1]);
        return i < values.Length ? double.MaxNative(Math.Abs(values[i]), largest) : largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var x in values)
            x *= factor;
    }
}
