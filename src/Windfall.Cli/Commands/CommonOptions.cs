using System.CommandLine;
using System.Globalization;
using Windfall.Sweeps;
using Windfall.Tables.Output;

namespace Windfall.Cli.Commands;

/// <summary>The options of every command that reads a study.</summary>
internal sealed class StudyOptions
{
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "key=value",
        Description = "Change any study key, such as market.voll=3000. Repeatable.",
    };

    private readonly Option<string[]> cases = new("--case") { HelpName = "NAME", Description = "Take only this case. Repeatable." };

    private readonly Option<bool> quiet = QuietOption();

    public StudyOptions(Command command)
    {
        command.Add(set);
        command.Add(cases);
        command.Add(quiet);
    }

    public static Option<bool> QuietOption() => new("--quiet", "-q") { Description = "Print only warnings and errors." };

    public string[] Overrides(ParseResult parsed) => parsed.GetValue(set) ?? [];

    public bool Quiet(ParseResult parsed) => parsed.GetValue(quiet);

    /// <summary>The cases that --case names, in the study's order; without it, all.</summary>
    public T[] Select<T>(ParseResult parsed, T[] all, Func<T, string> nameOf) =>
        CaseChoice.Of(all, nameOf, parsed.GetValue(cases) ?? [], name => $"--case {name}");
}

/// <summary>The options of every command that writes results.</summary>
internal sealed class OutputOptions
{
    private const int MaxThreads = 1024;

    private readonly Option<string> folder = new("--out", "-o")
    {
        HelpName = "DIR",
        Description = "The folder for the results.",
        DefaultValueFactory = _ => "results",
    };

    private readonly Option<string> threads = new("--threads")
    {
        HelpName = "N",
        Description = "How many snapshots or runs to work on at once; changes no result. [default: one per core]",
    };

    private readonly Option<string> format = new("--format")
    {
        HelpName = "csv|parquet",
        Description = "The format of the cases' tables.",
        DefaultValueFactory = _ => "csv",
    };

    private readonly Option<bool> noReport = new("--no-report") { Description = "Write no report.html." };

    public OutputOptions(Command command)
    {
        command.Add(folder);
        command.Add(threads);
        command.Add(format);
        command.Add(noReport);
    }

    public static Option<bool> XlsxOption() => new("--xlsx") { Description = "Also write results.xlsx, with the tables across all cases." };

    public bool WantsReport(ParseResult parsed) => !parsed.GetValue(noReport);

    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(folder) switch
    {
        var path when string.IsNullOrWhiteSpace(path) || path.StartsWith("--", StringComparison.Ordinal) =>
            throw new InputException(new Place("--out"), "name a folder for the results."),
        var path => path,
    };

    public int Threads(ParseResult parsed) => parsed.GetValue(threads) switch
    {
        null => Environment.ProcessorCount,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= MaxThreads => count,
        var text => throw new InputException(new Place($"--threads {text}"), $"give a whole number from 1 to {MaxThreads}."),
    };

    public ITableFormat Format(ParseResult parsed) => parsed.GetRequiredValue(format).ToLowerInvariant() switch
    {
        "csv" => CsvFormat.Instance,
        "parquet" => ParquetFormat.Instance,
        var other => throw new InputException(new Place($"--format {other}"), "there is no such format. Use csv or parquet."),
    };
}
