using System.Buffers.Text;
using System.Net;
using System.Text;
using Windfall.Reports.Data;

namespace Windfall.Reports;

/// <summary>Fills page/report.html with the styles, scripts and data that make it one file. Users' text enters only encoded.</summary>
internal sealed class Page
{
    // A multiple of three, so that the pieces of a blob join up in Base64.
    private const int PieceBytes = 3 << 10;

    // What stands before the data, and after it.
    private readonly Stream[][] halves;

    public Page(string title)
    {
        static Stream Of(string text) => new MemoryStream(Encoding.UTF8.GetBytes(text));
        Stream Fill(string piece, int index) => index % 2 == 0 ? Of(piece) : piece switch
        {
            "title" => Of(WebUtility.HtmlEncode(title)),
            "modules" => ImportMap(),
            "licences" => Of(WebUtility.HtmlEncode(Read("vendor/LICENSES.txt"))),
            _ => Open(piece),
        };
        halves = Array.ConvertAll(
            Read("page/report.html").Split("{{data}}"), half => half.Split(["{{", "}}"], StringSplitOptions.None).Select(Fill).ToArray());
    }

    public int FixedBytes => (int)halves.Sum(half => half.Sum(piece => piece.Length));

    /// <summary>A page is written once.</summary>
    /// <param name="blobs">Each a <see cref="Part"/>'s bytes, and the index last.</param>
    public void Write(string path, byte[][] blobs)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        Array.ForEach(halves[0], piece => piece.CopyTo(file));
        foreach (var blob in blobs)
        {
            WriteBase64(file, blob);
            file.WriteByte((byte)'\n');
        }

        Array.ForEach(halves[1], piece => piece.CopyTo(file));
    }

    // A module in a data URL has no folder to be relative to, so each is imported by a name that the map resolves.
    private static MemoryStream ImportMap()
    {
        var map = new MemoryStream();
        foreach (var name in typeof(Page).Assembly.GetManifestResourceNames().Where(IsModule).Order(StringComparer.Ordinal))
        {
            // Neither the names nor Base64 need escaping.
            map.Write(Encoding.UTF8.GetBytes($"{(map.Length == 0 ? "{\"imports\":{" : ",")}\"{name}\":\"data:text/javascript;base64,"));
            var code = Read(name).Replace(" from \"./", " from \"page/", StringComparison.Ordinal);
            WriteBase64(map, Encoding.UTF8.GetBytes($"{code}//# sourceURL={name}"));
            map.WriteByte((byte)'"');
        }

        map.Write("}}"u8);
        map.Position = 0;
        return map;
    }

    private static void WriteBase64(Stream to, ReadOnlySpan<byte> bytes)
    {
        Span<byte> text = stackalloc byte[PieceBytes / 3 * 4];
        for (var at = 0; at < bytes.Length; at += PieceBytes)
        {
            Base64.EncodeToUtf8(bytes.Slice(at, Math.Min(PieceBytes, bytes.Length - at)), text, out _, out var length);
            to.Write(text[..length]);
        }
    }

    private static bool IsModule(string name) => name.StartsWith("page/", StringComparison.Ordinal) && Path.GetExtension(name) == ".js";

    private static Stream Open(string name) => typeof(Page).Assembly.GetManifestResourceStream(name)!;

    private static string Read(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
