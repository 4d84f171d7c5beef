using System.Buffers.Text;
using System.Net;
using System.Text;
using Windfall.Reports.Data;

namespace Windfall.Reports;

/// <summary>Fills page/report.html with the styles, scripts and data that make it one file. Users' text enters only encoded.</summary>
internal sealed class Page
{
    // A multiple of three, so that the pieces of a blob join up in Base64.
    private const int PieceBytes = 3 << 14;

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
        var text = new byte[PieceBytes / 3 * 4];
        foreach (var blob in blobs)
        {
            for (var at = 0; at < blob.Length; at += PieceBytes)
            {
                Base64.EncodeToUtf8(blob.AsSpan(at, Math.Min(PieceBytes, blob.Length - at)), text, out _, out var length);
                file.Write(text, 0, length);
            }

            file.WriteByte((byte)'\n');
        }

        Array.ForEach(halves[1], piece => piece.CopyTo(file));
    }

    // A module in a data URL has no folder to be relative to, so each is imported by a name that the map resolves.
    private static MemoryStream ImportMap() => new(Json.Encode(json =>
    {
        json.WriteStartObject();
        json.WriteStartObject("imports");
        foreach (var name in typeof(Page).Assembly.GetManifestResourceNames().Where(IsModule).Order(StringComparer.Ordinal))
        {
            var code = $"{Read(name).Replace(" from \"./", " from \"page/", StringComparison.Ordinal)}//# sourceURL={name}";
            json.WriteString(name, $"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(code))}");
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }).ToArray());

    private static bool IsModule(string name) => name.StartsWith("page/", StringComparison.Ordinal) && Path.GetExtension(name) == ".js";

    private static Stream Open(string name) => typeof(Page).Assembly.GetManifestResourceStream(name)!;

    private static string Read(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
