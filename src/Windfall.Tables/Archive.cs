using System.IO.Compression;

namespace Windfall.Tables;

/// <summary>Takes a table out of the gzip or zip archive that it was downloaded in.</summary>
internal static class Archive
{
    /// <summary>The bytes themselves if they are no archive, or a workbook.</summary>
    public static byte[] Unpack(byte[] bytes, string path)
    {
        try
        {
            if (bytes is [0x1F, 0x8B, ..])
            {
                using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
                var unpacked = ReadAll(gzip, bytes.Length, path);
                // The stream ends quietly where a download was cut short. A whole one ends in its length.
                return bytes.Length >= 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) is var stated && stated <= unpacked.Length
                    && unpacked.Length > 0 ? unpacked : throw new InvalidDataException("It is cut short.");
            }

            if (!bytes.AsSpan().StartsWith(InputBytes.ZipMark) || OpenZip(bytes) is not { } zip)
                return bytes;
            using (zip)
            {
                var files = zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).ToList();
                if (files.Exists(entry => entry.Name == "mimetype" || entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)))
                    return bytes;
                using var only = files is [var entry] ? entry.Open() : throw new InputException(
                    new Place(path), $"The archive holds {Wording.Some(files.ConvertAll(one => one.Name))}. Unpack it, and name one file.");
                return ReadAll(only, bytes.Length, path);
            }
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException(new Place(path), $"The archive is damaged. Download it again. ({Wording.OneLine(e.Message)})");
        }
    }

    // Most zip files here are workbooks, whose reader has its own word for damage.
    private static ZipArchive? OpenZip(byte[] bytes)
    {
        try
        {
            return new ZipArchive(new MemoryStream(bytes, writable: false));
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static byte[] ReadAll(Stream stream, int packed, string path)
    {
        var limit = Math.Clamp((long)packed * Limits.PackingRatio, 16 << 20, Limits.FileBytes);
        using var all = new MemoryStream();
        var block = new byte[1 << 16];
        while (stream.Read(block) is > 0 and var count)
        {
            if (all.Length + count > limit)
                throw new InputException(new Place(path), $"The archive unpacks to more than its limit of {limit >> 20:N0} MB. Unpack it.");
            all.Write(block, 0, count);
        }

        return all.ToArray();
    }
}
