namespace Windfall.Tables;

/// <summary>CSV whose cells are in single quotes, as PyPSA-Eur's grid files are.</summary>
internal static class SingleQuotes
{
    /// <summary>
    /// The same table in double quotes. Null unless every cell that opens a single quote closes it and none opens a double one, so that
    /// <c>'s-Hertogenbosch</c> stays a name.
    /// </summary>
    public static byte[]? Convert(ReadOnlySpan<byte> text, char? stated)
    {
        var separator = (byte)(stated ?? FirstSeparator(text));
        if (!text.StartsWith("'"u8) && text.IndexOf("\n'"u8) < 0 && text.IndexOf([separator, (byte)'\'']) < 0)
            return null;
        using var output = new MemoryStream(text.Length + 16);
        var found = false;
        while (!text.IsEmpty)
        {
            var isQuoted = text[0] == '\'';
            var end = isQuoted ? QuotedLength(text)
                : text.IndexOfAny(separator, (byte)'\r', (byte)'\n') is >= 0 and var at ? at
                : text.Length;
            if (text[0] == '"' || end < 0 || (end < text.Length && text[end] != separator && text[end] is not ((byte)'\r' or (byte)'\n')))
                return null;
            found |= isQuoted;
            if (isQuoted || text[..end].Contains((byte)'"'))
                WriteQuoted(isQuoted ? text[1..(end - 1)] : text[..end], isQuoted, output);
            else
                output.Write(text[..end]);
            output.Write(text[end..Math.Min(end + 1, text.Length)]);
            text = text[Math.Min(end + 1, text.Length)..];
        }

        return found ? output.ToArray() : null;
    }

    private static char FirstSeparator(ReadOnlySpan<byte> text) => text.IndexOfAny(",;\t"u8) is >= 0 and var at ? (char)text[at] : ',';

    // With both quotes; −1 if the second is missing.
    private static int QuotedLength(ReadOnlySpan<byte> text)
    {
        for (var at = 1; text[at..].IndexOf((byte)'\'') is >= 0 and var next; at++)
        {
            at += next + 1;
            if (at == text.Length || text[at] != '\'')
                return at;
        }

        return -1;
    }

    private static void WriteQuoted(ReadOnlySpan<byte> cell, bool wasQuoted, MemoryStream output)
    {
        output.WriteByte((byte)'"');
        for (var at = 0; at < cell.Length; at += wasQuoted && cell[at] == '\'' ? 2 : 1)
            output.Write(cell[at] == '"' ? "\"\""u8 : cell.Slice(at, 1));
        output.WriteByte((byte)'"');
    }
}
