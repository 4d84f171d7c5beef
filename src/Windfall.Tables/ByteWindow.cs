namespace Windfall.Tables;

/// <summary>The next so many bytes of a stream.</summary>
internal sealed class ByteWindow
{
    private readonly Stream stream;
    private readonly string path;
    private readonly byte[] buffer;
    private int count;

    public ByteWindow(Stream stream, string path, int size)
    {
        (this.stream, this.path, buffer) = (stream, path, new byte[size]);
        Advance(0);
    }

    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, count);

    /// <summary>Whether it reaches the stream's end.</summary>
    public bool IsLast => count < buffer.Length;

    /// <summary>How many bytes have been read.</summary>
    public long Total { get; private set; }

    public void Advance(int used)
    {
        Bytes[used..].CopyTo(buffer);
        count -= used;
        var read = stream.ReadAtLeast(buffer.AsSpan(count), buffer.Length - count, throwOnEndOfStream: false);
        (count, Total) = (count + read, Total + read);
        if (Total > Limits.UnpackedBytes)
            throw new InputException(new Place(path), $"The file holds more than the limit of {Limits.UnpackedBytes >> 30} GB. Split it.");
    }
}
