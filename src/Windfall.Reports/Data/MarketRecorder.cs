using System.Numerics.Tensors;
using Windfall.Explanations;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Reports.Data;

/// <summary>Keeps what the page shows of a market's snapshots while they stream by. page/market-data.js reads it.</summary>
internal sealed class MarketRecorder : IMarketRecorder
{
    // Prices keep the result files' six decimals, so that the page explains them as the command does.
    private const double PriceSteps = 1e6;
    private const double PtdfSteps = 1e9;

    private readonly MarketModel model;
    private readonly GridParts grid;
    private readonly Layer prices;
    private readonly Layer flows;
    private readonly Layer margins;
    private readonly Layer stored;
    private readonly Totals totals;
    private readonly HashSet<LineLimit> outages = [];

    public MarketRecorder(MarketModel model)
    {
        (this.model, grid, totals) = (model, new GridParts(model), new Totals(model));
        var snapshots = model.Network.Snapshots.Length;
        // Where the shift keys vary, so do the PTDFs, and each snapshot brings its own.
        var ptdfs = model.KeysVary ? 3 * model.DayAhead.PortCount : 0;
        prices = new(Layer.Prices, snapshots, model.DayAhead.NodeCount + 30 + (2 * ptdfs), 2_000_000);
        flows = new(Layer.Flows, snapshots, totals.Loading.Length, 2_500_000);
        margins = new(Layer.Margins, snapshots, model.Zones.Count + ((2 + ptdfs) * grid.DomainRows), 1_200_000);
        stored = new(Layer.Stored, snapshots, model.Network.Storage.Length, 400_000);
    }

    public IResultBlock BeginBlock() => new Block(this);

    public void Write(string folder) => PartFile.Write(
        Path.Combine(folder, PartFile.Market),
        [.. grid.Parts(outages), totals.ToPart(), .. prices.Parts(), .. flows.Parts(), .. margins.Parts(), .. stored.Parts()]);

    private sealed class Block(MarketRecorder owner) : IResultBlock
    {
        private readonly MarketModel model = owner.model;
        private readonly GridParts grid = owner.grid;
        private readonly RowBuffer prices = new();
        private readonly RowBuffer flows = new();
        private readonly RowBuffer margins = new();
        private readonly RowBuffer stored = new();
        private readonly Totals totals = new(owner.model);
        private readonly HashSet<LineLimit> outages = [];
        private readonly int[] ports = owner.model.KeysVary ? PriceMap.PortsOf(owner.model.DayAhead) : [];
        private readonly double[] loading = new double[owner.totals.Loading.Length];

        public void Add(SnapshotResult result)
        {
            FindLoading(result);
            totals.Add(result, loading);
            if (owner.prices.Keeps(result.Snapshot))
                AddPrices(result);
            if (owner.flows.Keeps(result.Snapshot))
                AddFlows(result.Snapshot);
            if (grid.HasDomain && owner.margins.Keeps(result.Snapshot))
                AddMargins(result);
            if (result.StoredMwh.Length > 0 && owner.stored.Keeps(result.Snapshot))
                AddStored(result);
        }

        public void Commit()
        {
            owner.prices.Append(prices);
            owner.flows.Append(flows);
            owner.margins.Append(margins);
            owner.stored.Append(stored);
            owner.totals.Append(totals);
            owner.outages.UnionWith(outages);
        }

        /// <summary>Each line's and link's flow as a signed share of its rating; zero where it has no finite one.</summary>
        private void FindLoading(SnapshotResult result)
        {
            var (lines, links) = (model.Network.Lines, model.Network.Links);
            static double Share(double flowMw, double ratingMw) => ratingMw > 0 ? flowMw / ratingMw : 0;
            for (var l = 0; l < lines.Length; l++)
                loading[l] = Share(result.LineMw[l], lines[l].RatingMw[result.Snapshot]);
            for (var k = 0; k < links.Length; k++)
                loading[lines.Length + k] = Share(result.LinkMw[k], links[k].CapacityMw);
        }

        private void AddPrices(SnapshotResult result)
        {
            prices.Begin(result.Snapshot);
            var last = 0.0;
            foreach (var bus in grid.BusOfNode)
            {
                var steps = Math.Round(PriceSteps * result.BusPrice[bus]);
                prices.Add(steps - last);
                last = steps;
            }

            prices.Add(result.Limits.Count);
            foreach (var limit in result.Limits)
            {
                prices.Add((int)limit.Kind);
                prices.Add(grid.IdOf(limit.Element));
                prices.Add(limit.Outage is null ? -1 : grid.IdOf(limit.Outage));
                prices.Add(PriceSteps * limit.Direction * limit.ShadowPrice);
                if (!model.KeysVary || limit.Kind != LimitKind.Line)
                    continue;
                var perMw = result.Domain.Sensitivities(new(limit.Index, limit.OutageIndex));
                prices.Add(ports.Length);
                Array.ForEach(ports, port => prices.Add(PtdfSteps * perMw[port]));
            }

            foreach (var order in result.MarginalOrders)
            {
                prices.Add((int)order.Kind);
                prices.Add(grid.IdOf(order.Name));
                prices.Add(grid.IdOf(order.Bus));
            }

            prices.End();
        }

        private void AddFlows(int snapshot)
        {
            flows.Begin(snapshot);
            foreach (var share in loading)
                flows.Add(100 * share);
            flows.End();
        }

        private void AddStored(SnapshotResult result)
        {
            stored.Begin(result.Snapshot);
            foreach (var mwh in result.StoredMwh)
                stored.Add(1000 * mwh);
            stored.End();
        }

        private void AddMargins(SnapshotResult result)
        {
            margins.Begin(result.Snapshot);
            foreach (var position in result.NetPositionMw)
                margins.Add(10 * position);

            // Rounded outwards, so that the cleared point stays inside.
            void Range((double Lower, double Upper) range)
            {
                margins.Add(Math.Floor(range.Lower + Tolerances.Primal));
                margins.Add(Math.Ceiling(range.Upper - Tolerances.Primal));
            }

            foreach (var line in grid.MonitoredLines)
                Range((result.LowerMarginMw[line], result.UpperMarginMw[line]));
            foreach (var transfer in model.DayAhead.Transfers)
                Range(transfer.Range(result.Snapshot));
            foreach (var border in model.DayAhead.Borders)
                Range(border.Range(result.Snapshot, result.BaseCaseMw));
            void Ptdfs(double[] perMw) => Array.ForEach(perMw, value => margins.Add(PtdfSteps * value));
            foreach (var terms in model.KeysVary ? result.Domain.Layout.Balances : [])
            {
                var row = new double[model.DayAhead.PortCount];
                Array.ForEach(terms, term => row[term.Index] += term.Value);
                Ptdfs(row);
            }

            foreach (var line in model.KeysVary ? grid.MonitoredLines : [])
                Ptdfs(result.Domain.Sensitivities(new(line)));

            // Of the limits under an outage, which are as many as pairs of lines, only those that bind.
            foreach (var limit in result.Limits.Where(limit => limit.Outage is not null))
            {
                outages.Add(new LineLimit(limit.Index, limit.OutageIndex));
                margins.Add(limit.Index);
                margins.Add(limit.OutageIndex);
                Range(limit.Direction > 0 ? (double.NaN, limit.MarginMw) : (-limit.MarginMw, double.NaN));
                Ptdfs(model.KeysVary ? result.Domain.Sensitivities(new(limit.Index, limit.OutageIndex)) : []);
            }

            margins.End();
        }
    }

    /// <summary>Sums over every snapshot, weighted by hours, whatever the layers keep.</summary>
    private sealed class Totals(MarketModel model)
    {
        private readonly double[] price = new double[model.Network.Buses.Length];
        private readonly Dictionary<(LimitKind Kind, string Element, string? Outage), (double Hours, double Shadow)> limits = [];
        private double hours;
        private double flowHours;

        public double[] Loading { get; } = new double[model.Network.Lines.Length + model.Network.Links.Length];

        public void Add(SnapshotResult result, double[] loading)
        {
            var weight = model.Network.Snapshots[result.Snapshot].Hours;
            hours += weight;
            for (var bus = 0; bus < price.Length; bus++)
                price[bus] += weight * result.BusPrice[bus];
            foreach (var limit in result.Limits)
                Count((limit.Kind, limit.Element, limit.Outage), weight, weight * limit.ShadowPrice);

            // With redispatch off, a schedule may have no flows at all.
            if (Array.Exists(loading, double.IsNaN))
                return;
            flowHours += weight;
            for (var i = 0; i < loading.Length; i++)
                Loading[i] += weight * Math.Abs(loading[i]);
        }

        public void Append(Totals block)
        {
            (hours, flowHours) = (hours + block.hours, flowHours + block.flowHours);
            TensorPrimitives.Add(price, block.price, price);
            TensorPrimitives.Add(Loading, block.Loading, Loading);
            foreach (var (key, sum) in block.limits)
                Count(key, sum.Hours, sum.Shadow);
        }

        public Part ToPart() => Part.OfJson("totals", json =>
        {
            json.WriteStartObject();
            json.Array("prices", price, sum => json.Value(sum / hours));
            json.Array("loading", Loading, sum => json.Value(Math.Round(100 * sum / flowHours, 2)));
            json.Objects("limits", limits, limit =>
            [
                ("kind", (int)limit.Key.Kind), ("element", limit.Key.Element), ("outage", limit.Key.Outage),
                ("hours", limit.Value.Hours), ("worth", limit.Value.Shadow),
            ]);
            json.WriteEndObject();
        });

        private void Count((LimitKind, string, string?) key, double moreHours, double shadow)
        {
            var sum = limits.GetValueOrDefault(key);
            limits[key] = (sum.Hours + moreHours, sum.Shadow + shadow);
        }
    }
}
