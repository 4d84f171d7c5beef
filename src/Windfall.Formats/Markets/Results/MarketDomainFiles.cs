using System.Globalization;
using System.Numerics.Tensors;
using Windfall.Explanations;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Layouts;
using Windfall.Markets.Operation;
using Windfall.Studies;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets.Results;

/// <summary>Streams a case's whole domain, if it asks for that; and the PTDFs of its binding lines, if those change by snapshot.</summary>
internal sealed class MarketDomainFiles : IResultSink, IDisposable
{
    private const string Binding = "constraints-ptdf";
    private const int BindingLead = 3;

    // In kW per MW, six decimals explain a price to the cent whatever the shadow price.
    private const double Kilo = 1000;

    // A market often ends just at a limit. With six decimals, one cleared on the file could fall on its other side and get other prices.
    private const int PtdfDecimals = 12, MarginDecimals = 9;

    private readonly MarketModel model;
    private readonly DomainColumns? columns;
    private readonly ITableWriter? domain;
    private readonly ITableWriter? binding;
    private readonly int[] ports = [];

    public MarketDomainFiles(string folder, ITableFormat format, MarketModel model)
    {
        this.model = model;
        try
        {
            if (model.WritesDomain)
            {
                columns = new DomainColumns(model);
                string[] header = [.. Columns.Select(column => column.Name), .. columns.Names.Select(name => $"Ptdf_{name}")];
                domain = format.Create(Path.Combine(folder, "domain" + format.Extension), header);
            }

            if (model.KeysVary)
            {
                ports = PriceMap.PortsOf(model.DayAhead);
                string[] header = ["position", "element", "outage", .. ports.Select((_, i) => i.ToString(CultureInfo.InvariantCulture))];
                binding = format.Create(Path.Combine(folder, Binding + format.Extension), header);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Those of domain.csv before its PTDFs. The names are JAO's, where it has one.</summary>
    public static Column<Limit>[] Columns { get; } =
    [
        new("DateTime", "", "The snapshot's label.", row => row.Snapshot),
        new("CneName", "", "The line, or `balance ZONE` for the balance of that zone's area.", row => row.Name),
        new("ContName", "", "The line whose loss the limit guards against; empty for the intact grid.", row => row.Outage),
        new("Direction", "", "`DIRECT` limits the flow from the line's first end, `OPPOSITE` the flow towards it.",
            row => row.Direction > 0 ? "DIRECT" : "OPPOSITE"),
        new("Fmax", "MW", "The line's rating.", row => row.RatingMw),
        new("F0", "MW", "The flow in that direction with no trade between zones.", row => row.ReferenceMw),
        new("Ram", "MW", "The margin: what the market may send in that direction.", row => row.MarginMw),
    ];

    /// <summary>A stored case's price map with the PTDFs of one snapshot.</summary>
    /// <param name="intraday">If it is for that market, its limits. On a published domain, whose names repeat, they stand last.</param>
    public static PriceMap At(PriceMap map, StoredCase stored, int position, IEnumerable<BindingLimit>? intraday = null)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var last = intraday is not null && map.Lines is [] ? intraday.Count(limit => limit.Kind == LimitKind.Line) : int.MaxValue;
        return !stored.Tables().Contains(Binding) ? map : map with
        {
            Lines =
            [
                .. stored.Rows(Binding).Skip(1).SkipWhile(row => Number(row[0]) < position).TakeWhile(row => Number(row[0]) == position)
                    .TakeLast(last).Select(row => new LineSensitivity(
                        row[1], row[2] is "" ? null : row[2], Array.ConvertAll(row[BindingLead..], cell => Number(cell) / Kilo))),
            ],
        };
    }

    public IResultBlock BeginBlock() => new Block(this, domain?.BeginRows(), binding?.BeginRows());

    public void Dispose()
    {
        domain?.Dispose();
        binding?.Dispose();
    }

    internal readonly record struct Limit(
        string Snapshot, string Name, string? Outage, int Direction, double RatingMw, double ReferenceMw, double MarginMw);

    private sealed class Block(MarketDomainFiles files, ITableRows? domain, ITableRows? binding) : IResultBlock
    {
        private readonly Network network = files.model.Network;
        private readonly double[] ptdf = new double[files.columns?.Names.Length ?? 0];
        private readonly double[] scratch = new double[domain is null ? 0 : files.model.Network.Lines.Length];
        private (MarketLayout? Layout, double[][] ByLine) intact = (null, []);

        public void Add(SnapshotResult result)
        {
            if (domain is not null)
                AddDomain(result.Domain, result.Snapshot);
            if (binding is null)
                return;
            static (LimitKind, int, int) Key(BindingLimit limit) => (limit.Kind, limit.Index, limit.OutageIndex);
            var later = result.Intraday is not { } own || own == result ? []
                : files.model.IsPublished ? own.Limits
                : own.Limits.ExceptBy(result.Limits.Select(Key), Key);
            foreach (var limit in result.Limits.Concat(later).Where(limit => limit.Kind == LimitKind.Line))
            {
                var perMw = result.Domain.Sensitivities(new(limit.Index, limit.OutageIndex));
                binding.Add(result.Snapshot);
                binding.Add(limit.Element);
                binding.Add(limit.Outage);
                binding.Add(Array.ConvertAll(files.ports, port => Kilo * perMw[port]));
                binding.EndRow();
            }
        }

        public void Commit()
        {
            domain?.Commit();
            binding?.Commit();
        }

        private void AddDomain(Domain margins, int snapshot)
        {
            var (layout, label) = (margins.Layout, network.Snapshots[snapshot].Label);
            if (intact.Layout != layout)
                intact = (layout, files.columns!.Ptdfs(layout, margins.Flow));
            for (var l = 0; l < network.Lines.Length; l++)
            {
                if (!double.IsFinite(network.Lines[l].RatingMw[snapshot]))
                    continue;
                if (layout.Monitored[l])
                    AddLimit(margins, snapshot, new(l), 0);
                var factors = layout.Outages?.Factors(l, margins.Flow, scratch) ?? [];
                for (var k = 0; k < factors.Length; k++)
                {
                    if (factors[k] != 0 && layout.Monitors(l, new Outage(k, factors[k])))
                        AddLimit(margins, snapshot, new(l, k), factors[k]);
                }
            }

            foreach (var (zone, members) in files.columns!.Balances)
            {
                members.CopyTo(ptdf, 0);
                AddBothWays(new(label, $"balance {zone}", null, 1, 0, 0, 0), 0);
            }
        }

        private void AddLimit(Domain margins, int snapshot, LineLimit limit, double factor)
        {
            var (line, (lower, upper)) = (network.Lines[limit.Line], margins.Range(limit, factor));
            TensorPrimitives.MultiplyAdd<double>(intact.ByLine[Math.Max(limit.Outage, 0)], factor, intact.ByLine[limit.Line], ptdf);
            var (label, outage) = (network.Snapshots[snapshot].Label, limit.Outage < 0 ? null : network.Lines[limit.Outage].Name);
            AddBothWays(new(label, line.Name, outage, 1, line.RatingMw[snapshot], margins.ReferenceMw(limit, factor), upper), -lower);
        }

        private void AddBothWays(Limit direct, double oppositeMw)
        {
            var opposite = direct with { Direction = -1, ReferenceMw = -direct.ReferenceMw, MarginMw = oppositeMw };
            foreach (var row in (ReadOnlySpan<Limit>)[direct, opposite])
            {
                foreach (var column in Columns.AsSpan(..^1))
                    domain!.Add(column.Get(row));
                domain!.AddPrecise([row.MarginMw], MarginDecimals);
                domain.AddPrecise(ptdf, PtdfDecimals);
                domain.EndRow();
                TensorPrimitives.Negate<double>(ptdf, ptdf);
            }
        }
    }
}
