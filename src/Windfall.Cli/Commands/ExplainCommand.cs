using System.CommandLine;
using Windfall.Cli.Display;
using Windfall.Formats.Markets.Results;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Cli.Commands;

internal static class ExplainCommand
{
    private const string Lesson = """
        Examples:
          windfall explain results --zone "North Sea" --snapshot "2030-01-05 14:00" --case offshore-zone
          windfall explain results/nodal --zone Hamburg --snapshot 110 --all
          windfall explain results --zone "North Sea" --snapshot 110 --intraday

        A price is the bid of a marginal order, plus what it costs to bring one MW from
        there: each binding limit's shadow price times the MW by which that loads it.
        Only the results folder is needed. A warning says if the inputs have changed.
        """;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var results = new Argument<string>("RESULTS") { Description = "The results folder of a run, or one case's folder in it." };
        var zone = new Option<string>("--zone") { HelpName = "Z", Description = "A bidding zone, or a bus in it.", Required = true };
        var snapshot =
            new Option<string>("--snapshot") { HelpName = "T", Description = "Its label or time, or its number from 0.", Required = true };
        var name = new Option<string>("--case") { HelpName = "NAME", Description = "The case; the first that has the zone if left out." };
        var all = new Option<bool>("--all") { Description = "Trace the price from every marginal order, not only the most direct." };
        var intraday = new Option<bool>("--intraday") { Description = "Explain the intraday price, and not the day-ahead one." };
        var command =
            new Command("explain", "Say why a zone had its price in one snapshot.") { results, zone, snapshot, name, all, intraday };
        command.SetAction(parsed =>
        {
            var (stored, hour, explanation, other, changed) = Interruptible.Run(() =>
            {
                var cases = StoredCase.In(parsed.GetRequiredValue(results), evenIfCutShort: true);
                var stored = Choose(cases, parsed.GetValue(name), parsed.GetRequiredValue(zone), parsed.GetValue(intraday));
                var hour = new StoredSnapshot(stored, parsed.GetRequiredValue(snapshot));
                string[] changed = [.. stored.ChangedInputs(), .. AddedTables.Of(stored)];
                var (place, isIntraday) = (parsed.GetRequiredValue(zone), parsed.GetValue(intraday));
                return (stored, hour, hour.Explain(place, isIntraday), hour.HasIntraday ? hour.Explain(place, !isIntraday) : null, changed);
            }, cancellation);
            if (changed.Length > 0)
                terminal.Warn([$"Since this run, inputs have changed, come or gone: {Wording.Some(changed)}. "
                    + "This explains the results as they were stored."]);
            terminal.Messages?.Explanation(explanation, hour.Label, stored.Name);
            var market = other is null ? "" : parsed.GetValue(intraday) ? "intraday " : "day-ahead ";
            ExplanationText.Print(terminal, explanation, hour.Label, stored.Name, parsed.GetValue(all), market);
            if (other is not null)
                ExplanationText.PrintOtherMarket(terminal, other, isIntraday: !parsed.GetValue(intraday));
            if (stored.ImbalanceSpread is { } spread)
                ExplanationText.PrintImbalance(terminal, explanation, spread);
        });
        return command.WithHelp(Lesson);
    }

    private static StoredCase Choose(StoredCase[] cases, string? name, string zone, bool intraday)
    {
        if (name is null)
        {
            var trading = Array.FindAll(cases, one => intraday && one.Tables().Contains("zones-price" + LaterTables.Suffix));
            cases = trading is [] ? cases : trading;
            return Array.Find(cases, one => one.Command != "auction" && one.Rows("zones-price").First().Skip(1).Contains(zone)) ?? cases[0];
        }

        string[] names = Array.ConvertAll(cases, one => one.Name);
        return Array.Find(cases, one => one.Name == name) ?? throw new InputException(
            new Place($"--case {name}"), $"the results have no such case.{Nearest.Hint(name, names)} They have {Wording.Some(names, 10)}.");
    }
}
