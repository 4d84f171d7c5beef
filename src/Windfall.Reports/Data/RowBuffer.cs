using System.Buffers;
using System.Runtime.CompilerServices;
using Windfall.Tables.Output;

namespace Windfall.Reports.Data;

/// <summary>
/// Rows of whole numbers, seven bits to a byte, as page/rows.js reads them. A row starts with its snapshot.
/// The code 0 ends a row, 1 is a missing number, and 2, 3, 4, 5 … are 0, −1, 1, −2 …
/// </summary>
internal sealed class RowBuffer
{
    // Beyond this a code would not be exact in the page's numbers.
    private const double Largest = 4e15;
    private const int LongestCode = 10;
    private const int LeastGrowth = 1 << 14;

    private readonly List<(int Snapshot, int End)> rows = [];
    private byte[] bytes = [];
    private int length;
    private int snapshot;

    public void Begin(int snapshot) => Add(this.snapshot = snapshot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        var whole = double.ConvertToIntegerNative<long>(Math.Round(value));
        Write(Math.Abs(value) < Largest ? (ulong)((whole << 1) ^ (whole >> 63)) + 2 : 1);
    }

    public void End()
    {
        Write(0);
        rows.Add((snapshot, length));
    }

    /// <summary>Hands each row over with its snapshot, and empties the buffer.</summary>
    public void Drain(Action<int, ReadOnlySpan<byte>> take)
    {
        for (var i = 0; i < rows.Count; i++)
            take(rows[i].Snapshot, bytes.AsSpan((i == 0 ? 0 : rows[i - 1].End)..rows[i].End));
        ArrayPool<byte>.Shared.Return(bytes);
        rows.Clear();
        (bytes, length) = ([], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(ulong code)
    {
        if (length + LongestCode > bytes.Length)
            bytes = PooledBytes.Grown(bytes, length, LeastGrowth);
        var (to, at) = (bytes, length);
        for (; code > 127; code >>= 7)
            to[at++] = (byte)(code | 128);
        to[at] = (byte)code;
        length = at + 1;
    }
}
