using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;

namespace Windfall.Tables.Output;

/// <summary>RFC 4180 in UTF-8 with line feeds. Each worker encodes its own rows, so that only the write is serial.</summary>
internal sealed class CsvFormat : ITableFormat
{
    // Some spreadsheets also split at semicolons and tabs.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private static readonly bool[] IsPlain = [.. Enumerable.Range(0, 128).Select(ascii => !NeedQuotes.Contains((char)ascii))];

    public static CsvFormat Instance { get; } = new();

    public string Extension => ".csv";

    public ITableWriter Create(string path, IEnumerable<string> columns)
    {
        var writer = new Writer(path);
        try
        {
            var header = writer.BeginRows();
            foreach (var column in columns)
                header.Add(column);
            header.EndRow();
            header.Commit();
            return writer;
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    public IEnumerable<string[]> Read(string path)
    {
        using var reader = Sep.New(',').Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromFile(path);
        while (reader.MoveNext())
            yield return Array.ConvertAll(reader.Current[..].ToStringsArray(), Unguard);
    }

    /// <param name="error">This is how .NET reports a limit on the size of files.</param>
    internal static IOException TooLarge(string path, ArgumentOutOfRangeException error) =>
        new($"{Path.GetFileName(path)} is larger than this system allows a file to be", error);

    /// <summary>The field that a spreadsheet shows as this text, and never evaluates.</summary>
    internal static string Escape(string text)
    {
        text = NeedsGuard(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>The name that a field stands for.</summary>
    internal static string Unguard(string field) => field is ['\'', .. var rest] && NeedsGuard(rest) ? rest : field;

    // A name that already looks guarded is guarded again, so that it can be told apart.
    private static bool NeedsGuard(string text)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return text is [var first, ..] && !char.IsAsciiLetterOrDigit(first)
            && text.AsSpan().TrimStart(" '") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !(double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));
    }

    private sealed class Writer(string path) : ITableWriter
    {
        private readonly FileStream file = new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

        // Blocks are alike, so the largest so far saves the next from growing.
        private volatile int blockBytes = 1024;

        private bool hasMark;

        public ITableRows BeginRows() => new Rows(this, ArrayPool<byte>.Shared.Rent(blockBytes));

        public void Append(ReadOnlySpan<byte> bytes)
        {
            try
            {
                if (!hasMark && !Ascii.IsValid(bytes))
                    PutMarkInFront();
                file.Write(bytes);
            }
            catch (ArgumentOutOfRangeException error)
            {
                throw TooLarge(path, error);
            }

            blockBytes = Math.Max(blockBytes, bytes.Length);
        }

        public void Dispose() => file.Dispose();

        // Excel garbles UTF-8 that has no byte-order mark, but some scripts stumble over one. So only a file that needs it gets it.
        private void PutMarkInFront()
        {
            var (mark, block, length) = (Encoding.UTF8.GetPreamble(), new byte[1 << 16], file.Length);
            for (var end = length; end > 0; end -= block.Length)
            {
                var start = file.Position = Math.Max(0, end - block.Length);
                file.ReadExactly(block, 0, (int)(end - start));
                file.Position = start + mark.Length;
                file.Write(block, 0, (int)(end - start));
            }

            file.Position = 0;
            file.Write(mark);
            (file.Position, hasMark) = (length + mark.Length, true);
        }
    }

    // Every cell is followed by a comma, and the end of the row turns the last into a line feed.
    private sealed class Rows(Writer writer, byte[] buffer) : ITableRows
    {
        private int length;

        public void Add(Cell cell)
        {
            if (cell.Text is null)
            {
                Reserve(FixedPoint.MaxLength + 1);
                length += FixedPoint.Write(cell.Number, buffer.AsSpan(length));
                buffer[length++] = (byte)',';
                return;
            }

            if (TryAddPlain(cell.Text))
                return;
            var field = Escape(cell.Text);
            Reserve(Encoding.UTF8.GetMaxByteCount(field.Length) + 1);
            length += Encoding.UTF8.GetBytes(field, buffer.AsSpan(length));
            buffer[length++] = (byte)',';
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> numbers)
        {
            Reserve(numbers.Length * (FixedPoint.MaxLength + 1));
            var bytes = buffer.AsSpan();
            var at = length;
            foreach (var number in numbers)
            {
                // Most cells of a large result are zero.
                bytes[at] = (byte)'0';
                at += number == 0 ? 1 : FixedPoint.Write(number, bytes[at..]);
                bytes[at++] = (byte)',';
            }

            length = at;
        }

        public void AddPrecise(ReadOnlySpan<double> numbers, int decimals)
        {
            Reserve(numbers.Length * (FixedPoint.MaxLength + 1));
            foreach (var number in numbers)
            {
                length += FixedPoint.WritePrecise(number, decimals, buffer.AsSpan(length));
                buffer[length++] = (byte)',';
            }
        }

        public void EndRow() => buffer[length - 1] = (byte)'\n';

        public void Commit()
        {
            writer.Append(buffer.AsSpan(0, length));
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = [];
        }

        /// <summary>Most names and labels need no guard, quotes or encoding, and are too short to repay a search for each.</summary>
        private bool TryAddPlain(string text)
        {
            if (text is not [var first, ..] || !char.IsAsciiLetterOrDigit(first))
                return false;
            Reserve(text.Length + 1);
            var bytes = buffer.AsSpan(length, text.Length + 1);
            var isPlain = IsPlain;
            for (var i = 0; i < text.Length; i++)
            {
                if (text[i] >= isPlain.Length || !isPlain[text[i]])
                    return false;
                bytes[i] = (byte)text[i];
            }

            bytes[^1] = (byte)',';
            length += bytes.Length;
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Reserve(int bytes)
        {
            if (length + bytes > buffer.Length)
                buffer = PooledBytes.Grown(buffer, length, bytes);
        }
    }
}
