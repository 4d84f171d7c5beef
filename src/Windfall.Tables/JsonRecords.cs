using System.Text;
using System.Text.Json;

namespace Windfall.Tables;

/// <summary>A server's answer may be one page of many.</summary>
/// <param name="Total">How many records all pages have, if the file says so and is the first of them; else 0.</param>
internal sealed record JsonPage(long Count, long Total);

/// <summary>
/// Reads a JSON list of records as a table, some rows at a time. The list is the whole file, or stands under <c>data</c> or
/// <c>records</c>. A record's number, from 1, stands for its line.
/// </summary>
internal sealed class JsonRecords(string path, TableRequest request, Action<Table> take)
{
    private const int PieceRows = 2000;
    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, MaxDepth = Limits.Nesting };

    private readonly List<(string Name, byte[] Utf8)> keys = [];
    private readonly List<int> lines = [];
    private CellKind[] kinds = [];
    private string[]?[] texts = [];
    private double[]?[] numbers = [];
    private (int Count, long Total, long Skipped) page;

    // How deep the records lie, while their list is open.
    private int? depth;
    private string key = "";

    public JsonPage Read(ByteWindow window)
    {
        window.Advance(window.Bytes.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
        try
        {
            for (var (state, isLast) = (new JsonReaderState(Lenient), false); !isLast;)
            {
                var reader = new Utf8JsonReader(window.Bytes, isLast = window.IsLast, state);
                ReadAll(ref reader);
                if (reader.BytesConsumed == 0 && !isLast)
                    throw new InputException(new Place(path), $"Record {page.Count + 1} is too long to read. Download the file again.");
                state = reader.CurrentState;
                window.Advance((int)reader.BytesConsumed);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(
                new Place(path, (int)((error as JsonException)?.LineNumber + 1 ?? 0)),
                $"The JSON is damaged or cut short after {page.Count} records. Download it again.");
        }

        Flush();
        return page.Count > 0
            ? new(page.Count, page.Skipped > 0 ? 0 : page.Total)
            : throw new InputException(
                new Place(path), "The file has no records, as a list of its own or under \"data\". Download it again.");
    }

    private void ReadAll(ref Utf8JsonReader reader)
    {
        for (var before = reader; reader.Read(); before = reader)
        {
            if (reader.TokenType == JsonTokenType.StartObject && reader.CurrentDepth == depth)
            {
                if (!JsonDocument.TryParseValue(ref reader, out var record))
                {
                    reader = before;
                    return;
                }

                using (record)
                    Add(record.RootElement);
            }
            else if (reader.CurrentDepth <= 1)
            {
                Note(ref reader);
            }
        }
    }

    private void Note(ref Utf8JsonReader reader)
    {
        var token = reader.TokenType;
        if (token == JsonTokenType.PropertyName)
            key = Table.Fold(reader.GetString()!);
        else if (token == JsonTokenType.StartArray && (reader.CurrentDepth == 0 || key is "data" or "records"))
            depth = reader.CurrentDepth + 1;
        else if (token == JsonTokenType.EndArray && reader.CurrentDepth + 1 == depth)
            depth = null;
        else if (token == JsonTokenType.Number && reader.TryGetInt64(out var number))
            (page.Total, page.Skipped) = (key == "totalrowswithfilter" ? number : page.Total, key == "skip" ? number : page.Skipped);
    }

    private void Add(JsonElement record)
    {
        page.Count++;
        while (!TryEnter(record))
        {
            Flush();
            foreach (var field in record.EnumerateObject().Where(field => Find(field, 0) < 0))
                keys.Add((field.Name, Encoding.UTF8.GetBytes(field.Name)));
            Limits.CheckTable(new Place(path), 0, keys.Count);
        }

        lines.Add(page.Count);
        if (lines.Count == PieceRows)
            Flush();
    }

    /// <summary>False if the record has a key that the piece lacks.</summary>
    private bool TryEnter(JsonElement record)
    {
        if (lines.Count == 0 && record.EnumerateObject().Any(field => Find(field, 0) < 0))
            return false;
        if (lines.Count == 0)
            Begin();
        var at = -1;
        foreach (var field in record.EnumerateObject())
        {
            if ((at = Find(field, at + 1)) < 0)
                return false;
            if (kinds[at] == CellKind.Text)
                texts[at]![lines.Count] = field.Value.ToString().Trim();
            else if (kinds[at] != CellKind.Skip)
                numbers[at]![lines.Count] = NumberOf(field);
        }

        return true;
    }

    // Records mostly keep one order of keys.
    private int Find(JsonProperty field, int likely)
    {
        for (var i = 0; i < keys.Count; i++)
        {
            if (field.NameEquals(keys[(likely + i) % keys.Count].Utf8))
                return (likely + i) % keys.Count;
        }

        return -1;
    }

    private double NumberOf(JsonProperty field)
    {
        if (field.Value.ValueKind == JsonValueKind.Number && field.Value.TryGetDouble(out var value))
            return value;
        var text = field.Value.ToString().Trim();
        return text == "" || NumberReader.IsGap(text) ? double.NaN
            : double.TryParse(text, System.Globalization.NumberStyles.Float, System.Globalization.CultureInfo.InvariantCulture, out value)
                ? value
                : throw new InputException(new Place(path, page.Count, field.Name), NumberReader.Complaint(text));
    }

    private void Begin()
    {
        kinds = request.Choose(new TableTop([.. keys.Select(one => one.Name)], [], []));
        texts = Array.ConvertAll(kinds, kind => kind == CellKind.Text ? Enumerable.Repeat("", PieceRows).ToArray() : null);
        numbers = Array.ConvertAll(kinds, kind => kind > CellKind.Text ? Enumerable.Repeat(double.NaN, PieceRows).ToArray() : null);
    }

    private void Flush()
    {
        if (lines.Count == 0)
            return;
        take(new Table(
            path, 0, [.. keys.Select(one => one.Name)], [.. lines],
            Array.ConvertAll(texts, cells => cells?[..lines.Count]), Array.ConvertAll(numbers, cells => cells?[..lines.Count])));
        lines.Clear();
    }
}
