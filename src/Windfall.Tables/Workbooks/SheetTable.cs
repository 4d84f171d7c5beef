namespace Windfall.Tables.Workbooks;

/// <summary>Finds the table on a sheet, below any title and right of any margin, and reads it.</summary>
/// <param name="merged">Null on a first reading, since a sheet lists its merges last.</param>
internal sealed class SheetTable(string file, SheetRows rows, MergedCells? merged, InputLog log)
{
    private int margin;

    public Table Read(TableRequest request, NumberReader numbers)
    {
        var stated = log.Settings.For(file).HeaderRow;
        List<(int Number, List<SheetCell> Cells)> top = [];
        for (var left = request.RowsToLookAt; left > 0 && rows.Next(); left -= rows.Number < stated ? 0 : 1)
        {
            if (!(rows.Number < stated) || top.Count < request.RowsToLookAt)
                top.Add((rows.Number, [.. rows.Cells]));
        }

        var from = top.FindIndex(row => !(row.Number < stated));
        if (from < 0 || top[from].Number > stated)
            throw new InputException(new Place(file, stated ?? 0), "The sheet has nothing in this row. Correct header_row.");
        List<List<string>> Texts(int first) =>
            [.. top.Select((row, at) => row.Cells.Skip(at < first ? 0 : margin).Select(cell => cell.Text).ToList())];
        int MarginFrom(int row) => top[row..].Min(one => one.Cells.FindIndex(cell => cell.Kind != SheetValue.Empty));
        margin = MarginFrom(from);
        var found = HeaderRows.Find(Texts(from), stated is null ? null : from, request.IsTimed);
        // A title may start further left than its table.
        margin = MarginFrom(found.First);
        var header = new Place(file, top[found.First].Number);
        if (stated is null)
            found.Note(header, log);

        var table = new TableBuilder(header, found.Top(Texts(found.First)), request, top.Count, numbers, log);
        top[found.Data..].ForEach(row => Add(table, row.Number, row.Cells));
        while (rows.Next())
            Add(table, rows.Number, rows.Cells);
        return table.ToTable();
    }

    private void Add(TableBuilder table, int line, List<SheetCell> cells)
    {
        if (table.IsPastEnd(line))
            return;
        SheetCell At(int column) => margin + column < cells.Count ? cells[margin + column] : default;
        if (table.IsFooter(At(0).Shown, line, 0, (_, column) => At(column).Kind != SheetValue.Empty))
            return;
        merged?.Fill(new Place(file, line), cells, margin + table.Header.Length, log);
        if (cells.Count > margin + table.Header.Length || cells.Take(margin).Any(cell => cell.Kind != SheetValue.Empty))
        {
            throw new InputException(
                new Place(file, line), "The row has a value in a column with no heading. Give the column a heading, or clear the cell.");
        }

        var row = table.AddRow(line);
        for (var column = 0; column < table.Header.Length; column++)
        {
            var cell = At(column);
            if (table.Numbers[column] is { } values)
                values[row] = NumberOf(table, cell, column);
            else if (table.Texts[column] is not null && Fault(cell) is { } fault)
                table.Refuse(column, fault);
            else
                table.Texts[column]?[row] = cell.Text;
        }
    }

    private static double NumberOf(TableBuilder table, SheetCell cell, int column) => cell.Kind switch
    {
        SheetValue.Number => cell.Number,
        SheetValue.Date => table.Refuse(column, $"The cell holds the date {Wording.Quote(cell.Text)}. Retype it as a number."),
        SheetValue.Error when cell.Text == "#N/A" && table.Kinds[column] != CellKind.Number => double.NaN,
        _ => Fault(cell) is { } fault ? table.Refuse(column, fault) : table.NumberOf(cell.Text, column),
    };

    private static string? Fault(SheetCell cell) => cell.Kind switch
    {
        SheetValue.Error => $"The cell shows the error {Wording.Quote(cell.Text)}. Mend its formula.",
        SheetValue.Uncalculated => "The cell's formula was never worked out. Open the workbook in a spreadsheet, recalculate, and save it.",
        _ => null,
    };
}
