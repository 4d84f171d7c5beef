using System.CommandLine;
using System.Globalization;
using Windfall.Formats.Importers.Replay;

namespace Windfall.Cli.Commands;

/// <summary>The options of <c>import</c> that replay real days.</summary>
internal sealed class ReplayFlags
{
    private const double Most = 1e5;

    private readonly Option<string?> prices =
        new("--prices") { Description = "Real prices, with a column for each zone.", HelpName = "FILE" };

    private readonly Option<string?> positions = new("--net-positions")
    {
        Description = "Real net positions, with a column for each of the domain's.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> slopes = new("--slope")
    {
        Description = $"The rise in price per GW more of export; default {ReplayImport.UsualSlope}. Repeat it as ZONE=N for single zones.",
        HelpName = "[ZONE=]N",
    };

    private readonly Option<string?> step = new("--step-mw")
    {
        Description = $"The width of a step near the real position; default {ReplayImport.UsualStepMw}.",
        HelpName = "MW",
    };

    private readonly Option<string?> zone = new("--time-zone") { Description = "The clock of files that show none.", HelpName = "ZONE" };

    private readonly Option<bool> fill = new("--fill") { Description = "Give a time that the domain lacks the rows before it." };

    public Option[] All => [prices, positions, slopes, step, zone, fill];

    public ReplayOptions Read(ParseResult parsed) => new()
    {
        Prices = PathOf(parsed, prices),
        NetPositions = PathOf(parsed, positions),
        Slopes = [.. (parsed.GetValue(slopes) ?? []).Reverse().Select(text => text.LastIndexOf('=') is var at && at < 0
            ? (null, Positive(slopes, text))
            : ((string?)text[..at].Trim(), Positive(slopes, text[(at + 1)..])))],
        StepMw = parsed.GetValue(step) is { } width ? Positive(step, width) : null,
        TimeZone = parsed.GetValue(zone),
        Fills = parsed.GetValue(fill),
    };

    private static string? PathOf(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is var path && path?.Trim() == ""
            ? throw new InputException($"{option.Name} is empty. Name a file.") : path;

    private static double Positive(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is >= 0.001 and <= Most
            ? value
            : throw new InputException($"{option.Name} must be a number from 0.001 to {Most:N0}, but is '{text}'.");
}
