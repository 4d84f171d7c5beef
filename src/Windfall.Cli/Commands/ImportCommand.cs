using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Formats.Importers;
using Windfall.Formats.Importers.Matpower;
using Windfall.Grid;
using Windfall.Sweeps;

namespace Windfall.Cli.Commands;

internal static class ImportCommand
{
    private const int MostSteps = 1000;

    private const string Lesson = """
        Examples:
          windfall import case118.m ieee-118
          windfall import pglib_opf_case300_ieee.m ieee-300 --susceptance series
          windfall import OBZvsHM/_ModelsSchonheitAdjusted_LessTimeSteps_OBZ kenis
          windfall import domain.csv days --prices prices.csv --net-positions np.csv

        DIR becomes a network folder, with a study.toml that runs it. Nothing in it is
        overwritten. PyPSA networks and downloaded series need no import: a study names them.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var source = new Argument<string>("SOURCE")
        {
            Description = "A MATPOWER .m file, a folder of the KU Leuven model, or a published domain to replay.",
        };
        var path = new Argument<string>("DIR") { Description = "The folder to write to." };
        var susceptance = new Option<string?>("--susceptance")
        {
            Description = "matpower (default): 1 / (x * tap), with shifts. series: x / (r^2 + x^2), as in pglib's costs.",
            HelpName = "matpower|series",
        };
        var steps = new Option<int?>("--steps") { Description = "How many steps stand for a quadratic cost; default 10.", HelpName = "N" };
        var quiet = StudyOptions.QuietOption();
        var command = new Command("import", "Convert another format to a network folder.") { source, path, susceptance, steps };
        var replay = new ReplayFlags();
        Array.ForEach([.. replay.All, quiet], command.Add);
        command.SetAction(parsed =>
        {
            var (from, folder) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(path));
            if (string.IsNullOrWhiteSpace(from) || string.IsNullOrWhiteSpace(folder))
                throw new InputException("name a source and a folder to write to, as in 'windfall import case118.m my-study'.");
            var options = Options(parsed.GetValue(susceptance), parsed.GetValue(steps));
            var days = replay.Read(parsed);
            var import = Interruptible.Run(() => Import.Read(from, options, days), cancellation);
            Import.CheckTarget(folder);
            Network? network = null;
            NewCommand.Write(folder, draft => network = import.Write(draft, from, cancellation).Cases[0].Case.Network, cancellation);
            terminal.Warn(import.Warnings);
            if (parsed.GetValue(quiet))
                return;
            terminal.Print($"Imported {Size(network!)}.");
            foreach (var note in import.Notes)
                terminal.Print($"  {note}");
            terminal.Print(NewCommand.Farewell("run", Path.Combine(folder, Import.StudyFileName)));
        });
        return command.WithHelp(Lesson);
    }

    private static MatpowerOptions? Options(string? susceptance, int? steps)
    {
        if (susceptance is null && steps is null)
            return null;
        if (steps is < 1 or > MostSteps)
            throw new InputException($"--steps must be from 1 to {MostSteps}, but is {steps}.");
        var convention = susceptance switch
        {
            null or "matpower" => Susceptance.Matpower,
            "series" => Susceptance.Series,
            _ => throw new InputException($"--susceptance must be matpower or series, but is '{susceptance}'."),
        };
        return steps is { } count ? new(convention, count) : new(convention);
    }

    private static string Size(Network network) =>
        $"{network.Buses.Length} {(network.Buses.Length == 1 ? "bus" : "buses")}, {Words.Count(network.Lines.Length, "line")}, "
        + $"{Words.Count(network.Links.Length, "link")}, {Words.Count(network.Generators.Length, "generator")}, "
        + $"{Words.Count(network.Loads.Length, "load")} and {Words.Count(network.Snapshots.Length, "snapshot")}";
}
