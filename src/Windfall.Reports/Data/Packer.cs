using System.IO.Compression;

namespace Windfall.Reports.Data;

/// <summary>Deflates a long run of bytes as they come. So they are never all held, and little is left to do when a case ends.</summary>
internal sealed class Packer : IDisposable
{
    // A compressor takes several times this much memory, so a shorter run gets one only at its end.
    private const int BatchBytes = 1 << 15;

    private readonly MemoryStream waiting = new();
    private readonly MemoryStream packed = new();
    private readonly List<byte[]> pieces = [];
    private ZLibStream? deflate;

    public void Write(ReadOnlySpan<byte> content)
    {
        if (waiting.Length + content.Length > BatchBytes)
            Pack();
        waiting.Write(content);
    }

    /// <summary>Returns all that was written, deflated and in pieces. Nothing can be written after it.</summary>
    public byte[][] Finish()
    {
        Pack();
        deflate!.Dispose();
        return [.. pieces, packed.ToArray()];
    }

    public void Dispose() => deflate?.Dispose();

    private void Pack()
    {
        deflate ??= Part.Deflating(packed);
        waiting.WriteTo(deflate);
        waiting.SetLength(0);
        pieces.Add(packed.ToArray());
        packed.SetLength(0);
    }
}
