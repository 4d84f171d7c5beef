using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Formats.Auctions;
using Windfall.Formats.Markets;
using Windfall.Grid;
using Windfall.Markets.Windows;
using Windfall.Sweeps;
using Windfall.Tables;

namespace Windfall.Cli.Commands;

internal static class CheckCommand
{
    private const string Lesson = """
        Examples:
          windfall check study.toml
          windfall check study.toml --set market.design=nodal --quiet

        Read the list of guesses before you trust a result: it is all that Windfall
        assumed about your files. The exit code is 0 for a valid study and 2 otherwise.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var path = new Argument<string>("STUDY") { Description = "A study file or an auction file." };
        var command = new Command("check", "Validate a study without solving it, and say what was read.") { path };
        var input = new StudyOptions(command);
        command.SetAction(parsed =>
        {
            var file = parsed.GetRequiredValue(path);
            var (study, lines) = Interruptible.Run(() => Read(parsed, file), cancellation);
            terminal.Warn(study.Warnings);
            if (input.Quiet(parsed))
                return;
            lines.AddRange(["", study.Guesses is [] ? "No guesses." : "Guesses:", .. study.Guesses.Select(guess => $"  - {guess}")]);
            lines.AddRange(["", $"{file} is valid."]);
            lines.ForEach(terminal.Print);
        });
        return command.WithHelp(Lesson);

        (LoadedFile, List<string>) Read(ParseResult parsed, string file)
        {
            LoadedFile study = Sources.IsAuction(file)
                ? Sources.Auction.FromFile(file, input.Overrides(parsed)).File
                : Sources.Study.FromFile(file, input.Overrides(parsed)).File;
            return (study, study switch
            {
                LoadedAuction auction => AuctionCheck.Describe(input.Select(parsed, auction.Cases, c => c.Name), cancellation),
                _ => Describe((LoadedStudy)study, input.Select(parsed, ((LoadedStudy)study).Cases, c => c.Name), cancellation),
            });
        }
    }

    private static List<string> Describe(LoadedStudy study, LoadedCase[] cases, CancellationToken cancellation)
    {
        List<string> lines = [];
        (string Label, string Text)[] first = [];
        foreach (var loaded in cases)
        {
            var (@case, wind) = (loaded.Case, loaded.Wind);
            cancellation.ThrowIfCancellationRequested();
            var model = StudyRun.Prepare(study, @case).Model;
            var zones = model.Zones;
            (string Label, string Text)[] windows = @case.Network.CouplesSnapshots ? [("Windows", Describe(model.Timetable))] : [];
            (string Label, string Text)[] facts =
                [.. Describe(@case.Network), .. windows, .. wind.Select(line => ("Wind", line)), .. AssessmentCheck.Facts(loaded)];
            if (first is [])
            {
                first = facts;
                lines.AddRange([.. facts.Select(fact => $"{fact.Label,-12}{fact.Text}"), "", $"{Words.Count(cases.Length, "case")}:"]);
            }

            lines.Add($"  {Terminal.Name(@case.Name)}: {Words.Count(zones.Count, "zone")} ({Wording.Some(zones.Names, 8)})");
            lines.AddRange(facts.Except(first).Select(fact => $"    {fact.Label}: {fact.Text}"));
            lines.AddRange(loaded.Terms.Select(fact => $"    {Terminal.Name(fact)}"));
        }

        return [.. lines, .. AssessmentCheck.Grids(study, cases, cancellation)];
    }

    private static string Describe(Timetable timetable) => timetable.IsOneWindow
        ? "one, for the whole study"
        : $"of {Words.Count(timetable.WindowLength, "snapshot")}, each seeing {timetable.Lookahead:N0} more, "
            + (timetable.UsesGuide ? "with a guide" : "with no guide")
            + (timetable.StretchCount > 1 ? $", in {timetable.StretchCount:N0} stretches" : "");

    private static (string Label, string Text)[] Describe(Network network)
    {
        var areas = new Areas(network);
        var others = Array.FindAll(network.Buses, bus => !bus.IsElectric);
        var alone = Enumerable.Range(0, network.Buses.Length).Count(bus => !areas.HasLine(bus)) - others.Length;
        var (plants, units) =
            (Array.FindAll(network.Generators, g => g.Conversion is null), Array.FindAll(network.Storage, s => !s.IsStore));
        var farms = Array.ConvertAll(network.FindFarms(), farm => network.Generators[farm]);
        var time = network.Snapshots;
        static string Some(int count, string kind) => count > 0 ? $", of which {count:N0} {kind}" : "";
        return
        [
            ("Snapshots", $"{time.Length:N0}, from {Terminal.Name(time[0].Label)} to {Terminal.Name(time[^1].Label)} "
                + $"({time.Sum(s => s.Hours):#,0.##} h)"),
            ("Buses", $"{network.Buses.Length:N0}, of which {network.Buses.Count(bus => bus.Offshore):N0} offshore"),
            .. network.Published is { } domain
                ? [("Domain", $"published, with {Words.Count(domain.ColumnCount, "column")} and "
                    + $"{domain.Rows.Min(rows => rows.Count):N0} to {domain.Rows.Max(rows => rows.Count):N0} rows a snapshot")]
                : ((string, string)[])
                [
                    ("Areas", $"{areas.Count - others.Length:N0}" + Some(alone, "with one bus and no line")),
                    ("Lines", $"{network.Lines.Length:N0}, transformers included"),
                ],
            ("Links", $"{network.Links.Length:N0}" + Some(network.Links.Count(link => link.Efficiency < 1), "with losses")),
            ("Generators", $"{plants.Length:N0}, electrolysers included" + Some(
                plants.Count(unit => unit.HasRampLimit), "with a ramp limit")
                + Some(plants.Count(unit => unit.IsShedding), "for shedding load")),
            ("Storage", units is [] ? "none"
                : $"{units.Length:N0}, with {units.Sum(unit => unit.CapacityMw):N0} MW and {units.Sum(unit => unit.CapacityMwh):N0} MWh"),
            .. CarrierFacts.Of(network),
            ("Loads", $"{network.Loads.Length:N0}"),
            ("Farms", farms is [] ? "none: no generator stands on a bus with offshore = True"
                : $"{farms.Length:N0}, with {farms.Sum(farm => farm.CapacityMw):N0} MW ({Wording.Some([.. farms.Select(f => f.Name)])})"),
        ];
    }
}
