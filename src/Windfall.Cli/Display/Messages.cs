using System.Diagnostics;
using System.Text.Json.Nodes;
using Windfall.Explanations;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;

namespace Windfall.Cli.Display;

/// <summary>What standard error carries when another program drives this one: a JSON object on each line.</summary>
internal sealed class Messages(TextWriter writer)
{
    /// <summary>It is a flag and no environment variable, as tasks on a cluster would inherit that.</summary>
    public const string Flag = "--driven";

    private static readonly TimeSpan ProgressPause = TimeSpan.FromMilliseconds(100);

    public void Note(string text) => Send(new() { ["type"] = "note", ["text"] = text });

    public void Warning(string text) => Send(new() { ["type"] = "warning", ["text"] = text });

    public void Error(string text, InputException? input) => Send(new()
    {
        ["type"] = "error",
        ["text"] = text,
        ["problem"] = input?.Problem ?? text,
        ["file"] = input?.File,
        ["row"] = input?.Row,
        ["column"] = input?.Column,
    });

    /// <summary>Tells an exit code of Windfall's from one of a crash, or of whatever started it.</summary>
    public void End(int code) => Send(new() { ["type"] = "end", ["code"] = code });

    public T WithProgress<T>(Func<Action<RunProgress>, T> work)
    {
        var (clock, lastCase) = (Stopwatch.StartNew(), -1);
        return work(progress =>
        {
            if (!progress.IsNews && progress.CaseNumber == lastCase && progress.Share < 1 && clock.Elapsed < ProgressPause)
                return;
            lastCase = progress.CaseNumber;
            clock.Restart();
            Send(new()
            {
                ["type"] = "progress",
                ["share"] = double.IsFinite(progress.Share) ? progress.Share : 0,
                ["case"] = progress.Case,
                ["number"] = progress.CaseNumber,
                ["count"] = progress.CaseCount,
                ["status"] = progress.Status,
            });
        });
    }

    public void Explanation(PriceExplanation explanation, string snapshot, string caseName) => Send(new()
    {
        ["type"] = "explanation",
        ["case"] = caseName,
        ["snapshot"] = snapshot,
        ["zone"] = explanation.Zone,
        ["price"] = explanation.Price,
        ["routes"] = new JsonArray([.. explanation.Routes.Select(Route)]),
    });

    private static JsonNode Route(PriceRoute route) => new JsonObject
    {
        ["zone"] = route.Zone,
        ["bid"] = route.Price,
        ["orders"] = new JsonArray([.. route.Orders.Select(order => (JsonNode)order.Name)]),
        ["parts"] = new JsonArray([.. route.Parts.Select(Part)]),
    };

    private static JsonNode Part(PricePart part) => new JsonObject
    {
        ["kind"] = part.Kind.ToString().ToLowerInvariant(),
        ["element"] = part.Element,
        ["outage"] = part.Outage,
        ["load_mw"] = part.LoadMw,
        ["shadow_price"] = part.ShadowPrice,
        ["amount"] = part.Amount,
    };

    private void Send(JsonObject message) => BestEffort.Run(() => writer.WriteLine(message.ToJsonString()));
}
