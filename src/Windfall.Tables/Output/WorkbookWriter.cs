using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using SheetCell = SpreadCheetah.Cell;

namespace Windfall.Tables.Output;

/// <summary>Writes an xlsx file. Text is stored and formatted as text, so that no name becomes a formula, a date or a number.</summary>
internal sealed class WorkbookWriter(Spreadsheet book)
{
    // Excel's limits. A longer table goes on in a further sheet.
    private const int MostRows = 1_048_574;
    private const int MostLetters = 32_767;

    private const int SampleRows = 200;

    private readonly StyleId heading = book.AddStyle(new Style { Font = { Bold = true }, Format = NumberFormat.Custom("@") });
    private readonly StyleId unit = book.AddStyle(new Style { Font = { Italic = true }, Format = NumberFormat.Custom("@") });
    private readonly StyleId text = book.AddStyle(new Style { Format = NumberFormat.Custom("@") });

    // The library has no synchronous API. The pool keeps a caller's synchronisation context out of it.
    public static void Write(string path, IEnumerable<Sheet> sheets) => Task.Run(async () =>
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        using var book = await Spreadsheet.CreateNewAsync(file, new SpreadCheetahOptions { DocumentProperties = null });
        var writer = new WorkbookWriter(book);
        foreach (var sheet in sheets)
            await writer.Add(sheet);
        await book.FinishAsync();
    }).GetAwaiter().GetResult();

    private async Task Add(Sheet sheet)
    {
        var formats = Array.ConvertAll(sheet.Columns, column => book.AddStyle(new Style { Format = NumberFormat.Custom(column.Format) }));
        using var rows = sheet.Rows.GetEnumerator();
        List<Cell[]> sample = [];
        while (sample.Count < SampleRows && rows.MoveNext())
            sample.Add(rows.Current);
        await Start(sheet, sheet.Name, sample);
        for (var count = 0; count < sample.Count || rows.MoveNext(); count++)
        {
            if (count > 0 && count % MostRows == 0)
                await Start(sheet, $"{sheet.Name} {count / MostRows + 1}", sample);
            await book.AddRowAsync((count < sample.Count ? sample[count] : rows.Current).Zip(formats, Convert).ToArray());
        }
    }

    private async Task Start(Sheet sheet, string name, List<Cell[]> sample)
    {
        var hasUnits = Array.Exists(sheet.Columns, column => column.Unit != "");
        var options = new WorksheetOptions { FrozenRows = hasUnits ? 2 : 1, FrozenColumns = 1 };
        foreach (var (at, column) in sheet.Columns.Index())
        {
            // A number that is too wide shows as ###, so there is room for trillions.
            var widest = sample.Select(row => row[at].Text?.Length ?? 17).Append(column.Name.Length).Max();
            options.Column(at + 1).Width = Math.Min(widest + 2, 100);
        }

        await book.StartWorksheetAsync(name, options);
        await book.AddRowAsync(Array.ConvertAll(sheet.Columns, column => new SheetCell(column.Name, heading)));
        if (hasUnits)
            await book.AddRowAsync(Array.ConvertAll(sheet.Columns, column => new SheetCell(column.Unit, unit)));
    }

    private SheetCell Convert(Cell cell, StyleId format) =>
        cell.Text is { } words ? new(words.Length > MostLetters ? words[..MostLetters] : words, text)
        : double.IsFinite(cell.Number) ? new(Math.Round(cell.Number, 6), format)
        : default;
}
