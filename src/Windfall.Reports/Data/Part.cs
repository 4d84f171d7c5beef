using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;

namespace Windfall.Reports.Data;

/// <summary>A deflated piece of a case's data, which goes into the page as it is or not at all.</summary>
/// <param name="Level">For a piece of a <see cref="Layer"/>, which snapshots it has.</param>
/// <param name="Hash">Cases that clear alike have equal parts, and the page holds those once.</param>
/// <param name="Read">Gives its bytes in pieces, or null if the stored bytes are damaged.</param>
internal sealed record Part(string Name, int Level, string Hash, int Length, Func<byte[][]?> Read)
{
    /// <summary>The level of what no thinning removes.</summary>
    public const int Core = 31;

    public static Part Of(string name, ReadOnlySpan<byte> content, int level = Core) => OfDeflated(name, [Deflate(content)], level);

    public static Part OfDeflated(string name, byte[][] pieces, int level) =>
        new(name, level, HashOf(pieces), pieces.Sum(piece => piece.Length), () => pieces);

    public static Part OfJson(string name, Action<Utf8JsonWriter> write) => Of(name, Json.Encode(write));

    public static string HashOf(byte[][] pieces)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Array.ForEach(pieces, hash.AppendData);
        return Convert.ToHexString(hash.GetHashAndReset(), 0, 16);
    }

    public static byte[] Deflate(ReadOnlySpan<byte> content)
    {
        using var packed = new MemoryStream();
        using (var deflate = Deflating(packed))
            deflate.Write(content);
        return packed.ToArray();
    }

    public static ZLibStream Deflating(Stream packed) => new(packed, new ZLibCompressionOptions { CompressionLevel = 3 }, leaveOpen: true);
}
