using System.Globalization;
using System.Runtime.CompilerServices;

namespace Windfall.Tables.Output;

/// <summary>Prints numbers to six decimals without trailing zeros. It is fast, and the rounding hides the solver's noise.</summary>
internal static class FixedPoint
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int MaxLength = 24;

    // From here on, six decimals would be more digits than a double holds.
    private const double Large = 1e9;

    /// <summary>The number that <see cref="Write"/> prints, so that every format holds the same; NaN for none.</summary>
    public static double Round(double value) => Math.Abs(value) switch
    {
        < Large and var size => Math.Floor(size * 1e6 + 0.5) / 1e6 * Math.Sign(value) + 0.0,
        < double.PositiveInfinity => double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        _ => double.NaN,
    };

    /// <summary>Returns the number of bytes written: none for a value that is not finite. Zero has no sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> to)
    {
        var size = Math.Abs(value);
        if (!(size < Large))
            return WriteLarge(value, to);
        var millionths = (ulong)double.ConvertToIntegerNative<long>(size * 1e6 + 0.5);
        if (millionths == 0)
        {
            to[0] = (byte)'0';
            return 1;
        }

        to[0] = (byte)'-';
        var whole = (uint)(millionths / 1_000_000);
        var fraction = (uint)(millionths - whole * 1_000_000UL);
        var end = value < 0 ? 2 : 1;
        for (var power = 10UL; power <= whole; power *= 10)
            end++;
        var at = end;
        do
        {
            (whole, var digit) = Math.DivRem(whole, 10u);
            to[--at] = (byte)('0' + digit);
        }
        while (whole != 0);

        if (fraction == 0)
            return end;
        var decimals = to.Slice(end, 7);
        decimals[0] = (byte)'.';
        WritePair(fraction / 10_000, decimals[1..]);
        WritePair(fraction / 100 % 100, decimals[3..]);
        WritePair(fraction % 100, decimals[5..]);
        end += 7;
        while (to[end - 1] == '0')
            end--;
        return end;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WritePair(uint pair, Span<byte> to)
    {
        var (tens, ones) = Math.DivRem(pair, 10u);
        to[0] = (byte)('0' + tens);
        to[1] = (byte)('0' + ones);
    }

    private static int WriteLarge(double value, Span<byte> to) =>
        double.IsFinite(value) && value.TryFormat(to, out var length, "G15", CultureInfo.InvariantCulture) ? length : 0;
}
