using System.Buffers;

namespace Windfall.Tables.Output;

internal static class PooledBytes
{
    /// <summary>Swaps a buffer of the shared pool, or an empty one, for one at least twice as long with the same first bytes.</summary>
    /// <param name="room">How many bytes must fit after those.</param>
    public static byte[] Grown(byte[] buffer, int used, int room)
    {
        var larger = ArrayPool<byte>.Shared.Rent(Math.Max(used + room, 2 * buffer.Length));
        buffer.AsSpan(0, used).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(buffer);
        return larger;
    }
}
