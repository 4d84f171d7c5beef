namespace Windfall.Reports.Data;

/// <summary>Parts in a case's folder: a directory, then their bytes. A report reads only those that it has room for.</summary>
internal static class PartFile
{
    public const string Tables = "report-tables.bin";
    public const string Market = "report-market.bin";

    // Change this with the content of any part, so that no page misreads an older case.
    private const string Signature = "windfall report 1";

    public static void Write(string path, IReadOnlyList<Part> parts)
    {
        using var writer = new BinaryWriter(new FileStream(path, FileMode.CreateNew));
        writer.Write(Signature);
        writer.Write(parts.Count);
        foreach (var part in parts)
        {
            writer.Write(part.Name);
            writer.Write(part.Level);
            writer.Write(part.Hash);
            writer.Write(part.Length);
        }

        foreach (var part in parts)
            Array.ForEach(part.Read()!, writer.Write);
    }

    /// <summary>None if the file is missing, damaged or of another version. That costs the report a case's detail, never the run.</summary>
    public static Part[] Read(string path)
    {
        try
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            if (reader.ReadString() != Signature)
                return [];
            List<(string Name, int Level, string Hash, int Length)> entries = [];
            for (var left = reader.ReadInt32(); left > 0; left--)
                entries.Add((reader.ReadString(), reader.ReadInt32(), reader.ReadString(), reader.ReadInt32()));
            var end = reader.BaseStream.Position;
            if (entries.Exists(entry => entry.Length < 0) || end + entries.Sum(entry => (long)entry.Length) != reader.BaseStream.Length)
                return [];
            return [.. entries.Select(entry =>
            {
                var offset = end;
                end += entry.Length;
                return new Part(entry.Name, entry.Level, entry.Hash, entry.Length, () => Load(path, offset, entry.Length, entry.Hash));
            })];
        }
        catch (Exception error) when (error is IOException or FormatException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static byte[][]? Load(string path, long offset, int length, string hash)
    {
        using var file = File.OpenHandle(path);
        var bytes = new byte[length];
        RandomAccess.Read(file, bytes, offset);
        return Part.HashOf([bytes]) == hash ? [bytes] : null;
    }
}
