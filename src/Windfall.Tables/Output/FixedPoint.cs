using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Windfall.Tables.Output;

/// <summary>Prints numbers to six decimals without trailing zeros. It is fast, and the rounding hides the solver's noise.</summary>
internal static class FixedPoint
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int MaxLength = 24;

    // From here on, six decimals would be more digits than a double holds.
    private const double Large = 1e9;

    // Eight times the character 0.
    private const ulong Zeros = 0x3030_3030_3030_3030;

    /// <summary>The number that <see cref="Write"/> prints, so that every format holds the same; NaN for none.</summary>
    public static double Round(double value) => Math.Abs(value) switch
    {
        < Large and var size => Math.Floor(size * 1e6 + 0.5) / 1e6 * Math.Sign(value) + 0.0,
        < double.PositiveInfinity => double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        _ => double.NaN,
    };

    /// <summary>Returns the number of bytes written: none for a value that is not finite. Zero has no sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(double value, Span<byte> to)
    {
        var size = Math.Abs(value);
        if (!(size < 1e7))
            return WriteLarge(value, to);

        // No branch hangs on the digits, as the processor could not foresee it.
        to = to[..MaxLength];
        var millionths = (ulong)double.ConvertToIntegerNative<long>(size * 1e6 + 0.5);
        var (whole, fraction) = Math.DivRem(millionths, 1_000_000);
        to[0] = (byte)'-';
        var end = (int)((BitConverter.DoubleToUInt64Bits(value) & (0 - millionths)) >> 63);
        var digits = Digits((uint)whole);
        var zeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >>> 3;
        BinaryPrimitives.WriteUInt64LittleEndian(to[end..], (digits >> (8 * zeros)) | Zeros);
        end += 8 - zeros;
        return end + WriteDecimals((uint)fraction, to[end..]);
    }

    /// <summary>The same with up to 12 decimals, for a value below a million.</summary>
    public static int WritePrecise(double value, int decimals, Span<byte> to)
    {
        if (!(Math.Abs(value) < 1e6))
            return Write(value, to);
        var unit = (long)Math.Pow(10, decimals);
        var (whole, fraction) = Math.DivRem((long)Math.Round(Math.Abs(value) * unit), unit);
        var sign = value < 0 && whole + fraction > 0 ? 1 : 0;
        to[0] = (byte)'-';
        whole.TryFormat(to[sign..], out var point, provider: CultureInfo.InvariantCulture);
        if (fraction == 0)
            return sign + point;

        // The leading 1 keeps the zeros after it, and gives way to the point.
        (unit + fraction).TryFormat(to[(sign + point)..], out var rest, provider: CultureInfo.InvariantCulture);
        to[sign + point] = (byte)'.';
        return to[..(sign + point + rest)].TrimEnd((byte)'0').Length;
    }

    /// <summary>Eight digits, one to a byte with the first lowest. Each step splits all groups at once, by 100 and by 10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(uint number)
    {
        var fours = (number / 10_000) | ((ulong)(number % 10_000) << 32);
        var hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
        var twos = hundreds | ((fours - (100 * hundreds)) << 16);
        var tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8);
    }

    /// <summary>Writes the point and six digits, and returns how many of those bytes count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteDecimals(uint millionths, Span<byte> to)
    {
        // Of its two leading zeros one is dropped, and the other gives way to the point.
        var decimals = Digits(millionths) >> 8;
        BinaryPrimitives.WriteUInt64LittleEndian(to, (decimals | Zeros) - ('0' - '.'));
        return (BitOperations.Log2(decimals << 1) + 7) >>> 3;
    }

    private static int WriteLarge(double value, Span<byte> to)
    {
        if (!(Math.Abs(value) < Large))
            return double.IsFinite(value) && value.TryFormat(to, out var length, "G15", CultureInfo.InvariantCulture) ? length : 0;
        var (whole, fraction) = Math.DivRem((long)(Math.Abs(value) * 1e6 + 0.5), 1_000_000);
        (Math.Sign(value) * whole).TryFormat(to, out var point, provider: CultureInfo.InvariantCulture);
        return point + WriteDecimals((uint)fraction, to[point..]);
    }
}
