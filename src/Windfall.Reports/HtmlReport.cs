using System.Text.Json;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Reports.Data;
using Windfall.Studies;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Reports;

/// <summary>report.html: records each case's data in its folder, and joins the folders into one page.</summary>
internal sealed class HtmlReport(Provenance provenance, ITableFormat format) : IMarketReport
{
    public const string Name = "report.html";

    // Their summaries take about a tenth of the page.
    private const int MostCases = 2000;
    private const int MostInputs = 200;

    private readonly TableRecorder tables = new(format);

    /// <summary>The page stays under this size, which mail servers commonly accept.</summary>
    public int LimitBytes { get; init; } = 9_500_000;

    public int Threads { get; init; } = 1;

    public ITableFormat Format => tables;

    public RunFile File => new(Name, Write);

    public IMarketRecorder Record(MarketModel model) => new MarketRecorder(model);

    public void FinishCase(string folder) => tables.Write(folder);

    private void Write(string folder, Listing listing)
    {
        var all = listing.Cases;
        var (cases, page) = (all[..Math.Min(all.Length, MostCases)], new Page(listing.About.Title ?? Title()));
        Part Index(Func<int, IEnumerable<(string Name, int Blob)>> parts) =>
            Part.OfJson("index", json => WriteIndex(json, cases, listing, parts));

        // Base64 makes four bytes of three.
        var selection = new Selection(cases, ((LimitBytes - page.FixedBytes) / 4 * 3) - Index(_ => []).Length);
        Part[] distinct = [.. selection.Parts.SelectMany(parts => parts).DistinctBy(part => part.Hash)];
        var blobs = new OrderedDictionary<string, byte[]?>(
            Parallelism.Map(distinct, Threads, part => KeyValuePair.Create(part.Hash, part.Read()?.Single())));
        var index = Index(c => selection.Parts[c].TrueForAll(part => blobs[part.Hash] is not null)
            ? selection.Parts[c].Select(part => (part.Name, blobs.IndexOf(part.Hash)))
            : []);
        page.Write(Path.Combine(folder, Name), [.. blobs.Values.Select(bytes => bytes ?? []), .. index.Read()!]);
    }

    // A report is mailed, so it names no folder above the study's own.
    private string StudyName() => Path.IsPathRooted(provenance.Study)
        ? $"{Path.GetFileName(Path.GetDirectoryName(provenance.Study))}/{Path.GetFileName(provenance.Study)}"
        : provenance.Study;

    private string Title() => StudyName().Replace("built-in:", "", StringComparison.Ordinal).Split('/') switch
    {
        [var folder, "study.toml"] when folder.Length > 0 => folder,
        var names => string.Join(" / ", names.Where(name => name.Length > 0)).Replace(".toml", "", StringComparison.Ordinal),
    };

    private void WriteIndex(Utf8JsonWriter json, ListedCase[] cases, Listing all, Func<int, IEnumerable<(string Name, int Blob)>> parts)
    {
        json.WriteStartObject();
        json.WriteString("command", provenance.Command);
        json.WriteString("version", FileInventory.ToolVersion);
        json.WriteString("title", Title());
        json.WritePropertyName("about");
        all.About.ToJson().WriteTo(json);
        json.WriteString("study", StudyName());
        json.WriteNumber("caseCount", all.Cases.Length);
        json.Array("unfinished", all.Unfinished, one => json.Value(one.Name));
        json.WriteNumber("inputCount", provenance.Inputs.Count);
        json.Array("overrides", provenance.Overrides, text => json.Value(text));
        json.Objects(
            "inputs", provenance.Inputs.Take(MostInputs), input => [("name", Path.GetFileName(input.Path)), ("sha256", input.Sha256)]);
        ColumnNotes.Write(json, provenance.Command);
        json.Array("cases", cases.Index(), stored =>
        {
            json.WriteStartObject();
            json.WritePropertyName("summary");
            stored.Item.Summary.ToJson().WriteTo(json);
            json.WriteBoolean("outdated", stored.Item.IsOutdated);
            json.WriteStartObject("parts");
            foreach (var group in parts(stored.Index).GroupBy(part => part.Name))
                json.Array(group.Key, group, part => json.WriteNumberValue(part.Blob));
            json.WriteEndObject();
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }
}
