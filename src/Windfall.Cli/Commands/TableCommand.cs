using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Windfall.Cli.Display;
using Windfall.Sweeps.Folders;
using Windfall.Tables;
using Windfall.Tables.Output;

namespace Windfall.Cli.Commands;

internal static class TableCommand
{
    private const int CharsPerWrite = 1 << 16;

    private const string Lesson = """
        Examples:
          windfall table results/nodal
          windfall table results/nodal zones-price > prices.csv

        This is the way to read Parquet results where no library for them is at hand.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var folder = new Argument<string>("CASE") { Description = "A case's folder among the results." };
        var name = new Argument<string?>("TABLE") { Description = "Leave it out to list them.", Arity = ArgumentArity.ZeroOrOne };
        var iso = new Option<bool>("--iso-times") { Description = "Write snapshots that are times as 2030-01-31 18:00:00." };
        var command = new Command("table", "Print one table of a case's results as CSV.") { folder, name, iso };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(folder);
            var cases = StoredCase.In(path, evenIfCutShort: true);
            if (cases is not [var stored])
                throw new InputException(new Place(path), $"this holds several cases. Name the folder of one, such as {cases[0].Folder}.");
            if (parsed.GetValue(name) is not { } table)
            {
                Array.ForEach(stored.Tables(), terminal.Print);
                return;
            }

            if (!stored.Tables().Contains(table))
            {
                throw new InputException(
                    new Place(stored.Folder), $"the case has no table {Wording.Quote(table)}.{Nearest.Hint(table, stored.Tables())}");
            }

            stored.UnchangedFile(table);
            Print(terminal, stored.Rows(table), parsed.GetValue(iso) ? IsoTimes(stored, table) : null, cancellation);
        });
        return command.WithHelp(Lesson);
    }

    private static void Print(Terminal terminal, IEnumerable<string[]> rows, string[]? labels, CancellationToken cancellation)
    {
        var text = new StringBuilder();
        void Flush()
        {
            // A terminal must not take a name for a control code; a file must get it as it is.
            terminal.Out.Write(terminal.OutWidth is null ? text.ToString() : Terminal.Clean(text.ToString()));
            text.Clear();
        }

        foreach (var (at, row) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (labels is not null && at > 0)
                row[0] = labels[at - 1];
            if (text.AppendJoin(',', row.Select(CsvFormat.Escape)).Append('\n').Length > CharsPerWrite)
                Flush();
        }

        Flush();
    }

    /// <summary>Null if the table has no snapshots, or their labels are no times.</summary>
    private static string[]? IsoTimes(StoredCase stored, string name)
    {
        if (stored.Rows(name).First()[0] is not ("snapshot" or "snapshot_" or "DateTime"))
            return null;
        string[] labels = [.. stored.Rows(name).Skip(1).Select(row => row[0])];
        var table = new Table(stored.UnchangedFile(name), 1, ["snapshot"], [.. Enumerable.Range(2, labels.Length)], [labels], [null]);
        var settings = FileInventory.Read(stored.Folder, FileInventory.OfCase)?.Json["settings"] as JsonObject;
        var order = (settings?["files"] as JsonObject)?["dates"]?.ToString();
        return TimeColumn.Read(table, 0, new InputLog(), order is null ? null : order == "day-first")?.Select(Iso).ToArray();
    }

    private static string Iso(Timestamp time) =>
        new DateTime(time.Instant).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) + (time.Offset is null ? "" : "+00:00");
}
