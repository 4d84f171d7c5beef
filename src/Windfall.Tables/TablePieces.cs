using System.IO.Compression;
using System.Security.Cryptography;

namespace Windfall.Tables;

/// <summary>
/// Reads a table that may be too large to hold as text, and hands it over some rows at a time. It reads all that <see cref="TableFile"/>
/// does, and records in JSON.
/// </summary>
/// <param name="take">Gets each piece right after the request has chosen its columns.</param>
/// <param name="pieceBytes">A file of up to eight times this is read whole.</param>
internal sealed class TablePieces(string path, TableRequest request, InputLog log, Action<Table> take, int pieceBytes = 1 << 19)
{
    /// <summary>Returns what a JSON file says of its own rows; null for any other.</summary>
    public JsonPage? Read(string? sheet)
    {
        if (new FileInfo(path) is { Exists: true } info && info.Length > 8L * pieceBytes && ReadLarge(out var page))
            return page;
        var bytes = Archive.Unpack(InputBytes.Read(path, log), path);
        if (IsJson(bytes))
        {
            var text = TextFile.Decode(bytes, path, log);
            return new JsonRecords(path, request, take).Read(new(new MemoryStream(text.Array!, text.Offset, text.Count), path, pieceBytes));
        }

        take(TableFile.Read(path, bytes, request, log, sheet));
        return null;
    }

    // Byte-order marks and the zeros of UTF-16 are passed over.
    private static bool IsJson(ReadOnlySpan<byte> bytes) =>
        Array.FindAll(bytes[..Math.Min(bytes.Length, 400)].ToArray(), b => b is > 0x20 and < 0x7F)
            is [(byte)'{', (byte)'"' or (byte)'}', ..] or [(byte)'[', (byte)'{' or (byte)']', ..];

    /// <summary>The length of the whole rows at the start of some text. A quoted cell may hold line breaks.</summary>
    private static int WholeRows(ReadOnlySpan<byte> text)
    {
        var end = text.LastIndexOf((byte)'\n') + 1;
        for (var quotes = text[..end].Count((byte)'"'); quotes % 2 == 1;)
        {
            var start = text[..(end - 1)].LastIndexOf((byte)'\n') + 1;
            (quotes, end) = (quotes - text[start..end].Count((byte)'"'), start);
        }

        return end;
    }

    /// <summary>False, with nothing taken, if the file is of a kind that can only be read whole.</summary>
    private bool ReadLarge(out JsonPage? page)
    {
        page = null;
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var mark = new byte[4];
            file.ReadExactly(mark);
            file.Position = 0;
            using var zip =
                mark.AsSpan().StartsWith(InputBytes.ZipMark) ? new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true) : null;
            if (zip is { Entries.Count: not 1 })
                return false;
            using var unpacked = zip?.Entries[0].Open()
                ?? (mark is [0x1F, 0x8B, ..] ? new GZipStream(file, CompressionMode.Decompress, leaveOpen: true) : null);
            var text = new ByteWindow(unpacked ?? file, path, pieceBytes);
            if (text.Bytes.Contains((byte)0) || text.Bytes.StartsWith("PAR1"u8))
                return false;
            if (IsJson(text.Bytes))
                page = new JsonRecords(path, request, take).Read(text);
            else if (!ReadCsv(text))
                return false;

            // A gzip stream ends quietly where a download was cut short. A whole one ends in its length.
            file.Position = file.Length - mark.Length;
            file.ReadExactly(mark);
            if (unpacked is GZipStream && BitConverter.ToUInt32(mark) > text.Total)
                throw new InvalidDataException("It is cut short.");
            file.Position = 0;
            log.Add(new InputFile(Path.GetFullPath(path), Convert.ToHexStringLower(SHA256.HashData(file))));
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputException(new Place(path), $"The file is damaged or cannot be read. ({Wording.OneLine(e.Message)})");
        }
    }

    /// <summary>Each piece is read as a file of its own, under the first one's header.</summary>
    private bool ReadCsv(ByteWindow window)
    {
        var length = WholeRows(window.Bytes);
        var first = TextFile.Decode(window.Bytes[..length].ToArray(), path, log);
        if (SingleQuotes.Convert(first, log.Settings.For(path).Separator) is not null
            || CsvLayout.Find(first, new Place(path), request, log) is not { Header.Count: 1 } layout)
            return false;
        var top = first.AsSpan(layout.Start);
        var header = top[..(top.IndexOf((byte)'\n') + 1)].ToArray();
        if (header.AsSpan().Count((byte)'"') % 2 == 1)
            return false;
        take(CsvFile.Read(path, first, layout, request, log));
        var (lines, piece) = (0, Array.Empty<byte>());
        while (true)
        {
            lines += window.Bytes[..length].Count((byte)'\n');
            window.Advance(length);
            if (window.Bytes.IsEmpty)
                return true;
            if ((length = window.IsLast ? window.Bytes.Length : WholeRows(window.Bytes)) == 0)
                throw new InputException(
                    new Place(path, lines + 1), "The row is too long to read. Look for a quote (\") that is not closed.");
            var rows = window.Bytes[..length];
            if (!System.Text.Unicode.Utf8.IsValid(rows) || rows.ContainsAny((byte)0, (byte)0x1A))
                rows = TextFile.Decode(rows.ToArray(), path, log);
            piece = piece.Length >= header.Length + rows.Length ? piece : new byte[header.Length + Math.Max(rows.Length, pieceBytes)];
            header.CopyTo(piece, 0);
            rows.CopyTo(piece.AsSpan(header.Length));
            take(CsvFile.Read(path, new(piece, 0, header.Length + rows.Length), layout with { Start = 0, Line = lines }, request, log));
        }
    }
}
