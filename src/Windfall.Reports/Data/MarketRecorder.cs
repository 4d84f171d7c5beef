using System.Runtime.InteropServices;
using Windfall.Explanations;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Markets.Published;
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
    private readonly Layer tracked;
    private readonly Tracks tracks;
    private readonly Totals totals;
    private readonly HashSet<LineLimit> outages = [];

    public MarketRecorder(MarketModel model)
    {
        (this.model, grid, tracks) = (model, new GridParts(model), new Tracks(model));
        totals = new Totals(model, tracks, grid);
        var snapshots = model.Network.Snapshots.Length;
        // Where the shift keys vary, so do the PTDFs, and each snapshot brings its own.
        var ptdfs = model.KeysVary ? 3 * model.DayAhead.PortCount : 0;
        prices = new(Layer.Prices, snapshots, model.DayAhead.NodeCount + 30 + (2 * ptdfs), 2_000_000);
        flows = new(Layer.Flows, snapshots, totals.Loading.Length, 2_500_000);
        margins = new(Layer.Margins, snapshots, model.Zones.Count + ((2 + ptdfs) * grid.DomainRows), 1_200_000);
        stored = new(Layer.Stored, snapshots, model.Network.Storage.Length, 400_000);
        tracked = new(Layer.Tracks, snapshots, tracks.All.Length, 400_000);
    }

    public IResultBlock BeginBlock() => new Block(this);

    public void Write(string folder, int threads)
    {
        Func<Part[]>[] jobs =
        [
            () => [.. grid.Parts(outages), totals.ToPart(), MeritOrder.Of(model, totals.SoldMw)],
            prices.Finish, flows.Finish, margins.Finish, stored.Finish, tracked.Finish,
        ];
        var parts = Parallelism.Map(jobs, threads, job => job());
        PartFile.Write(Path.Combine(folder, PartFile.Market), [.. parts.SelectMany(own => own)]);
    }

    private sealed class Block(MarketRecorder owner) : IResultBlock
    {
        private readonly MarketModel model = owner.model;
        private readonly GridParts grid = owner.grid;
        private readonly RowBuffer prices = new();
        private readonly RowBuffer flows = new();
        private readonly RowBuffer margins = new();
        private readonly RowBuffer stored = new();
        private readonly RowBuffer tracked = new();
        private readonly Totals totals = new(owner.model, owner.tracks, owner.grid);
        private readonly HashSet<LineLimit> outages = [];
        private readonly int[] ports = owner.model.KeysVary ? PriceMap.PortsOf(owner.model.DayAhead) : [];
        private readonly double[] loading = new double[owner.totals.Loading.Length];
        private readonly double[] values = new double[owner.tracks.All.Length];

        public void Add(SnapshotResult result)
        {
            FindLoading(result);
            for (var track = 0; track < values.Length; track++)
                values[track] = owner.tracks.All[track].Value(result);
            totals.Add(result, loading, values);
            if (owner.prices.Keeps(result.Snapshot))
                AddPrices(result);
            if (owner.flows.Keeps(result.Snapshot))
                AddFlows(result.Snapshot);
            if (grid.HasDomain && owner.margins.Keeps(result.Snapshot))
                AddMargins(result);
            if (result.StoredMwh.Length > 0 && owner.stored.Keeps(result.Snapshot))
                AddThousandths(stored, result.Snapshot, result.StoredMwh);
            if (values.Length > 0 && owner.tracked.Keeps(result.Snapshot))
                AddThousandths(tracked, result.Snapshot, values);
        }

        public void Commit()
        {
            owner.prices.Append(prices);
            owner.flows.Append(flows);
            owner.margins.Append(margins);
            owner.stored.Append(stored);
            owner.tracked.Append(tracked);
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
            var linkMw = model.DayAhead is PublishedLayout published ? published.Known(result.LinkMw) : result.LinkMw;
            for (var k = 0; k < links.Length; k++)
                loading[lines.Length + k] = Share(linkMw[k], links[k].CapacityMw);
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
                foreach (var port in ports)
                    prices.Add(PtdfSteps * perMw[port]);
            }

            foreach (ref readonly var order in CollectionsMarshal.AsSpan(result.MarginalOrders))
            {
                // The buses come first among the names, so a bus's id is its position.
                if (grid.IdOf(order.Bus) is var bus && !model.Zones.HasZone(bus))
                    continue;
                prices.Add((int)order.Kind);
                prices.Add(grid.IdOf(order.Name));
                prices.Add(bus);

                // The parts of a bid follow it, and a negative kind tells them from the next order.
                foreach (var part in order.Parts ?? [])
                {
                    prices.Add(-1 - (int)part.Kind);
                    prices.Add(part.Name is "" ? -1 : grid.IdOf(part.Name));
                    prices.Add(PriceSteps * part.PerMwh);
                    prices.Add(PriceSteps * part.Price);
                }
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

        private static void AddThousandths(RowBuffer rows, int snapshot, double[] values)
        {
            rows.Begin(snapshot);
            foreach (var value in values)
                rows.Add(1000 * value);
            rows.End();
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

            if (model.DayAhead is PublishedLayout published)
                AddPublished(published, result);

            // Of the limits under an outage, which are as many as pairs of lines, only those that bind.
            foreach (var limit in result.Limits)
            {
                if (limit.OutageIndex < 0)
                    continue;
                outages.Add(new LineLimit(limit.Index, limit.OutageIndex));
                margins.Add(limit.Index);
                margins.Add(limit.OutageIndex);
                Range(limit.Direction > 0 ? (double.NaN, limit.MarginMw) : (-limit.MarginMw, double.NaN));
                Ptdfs(model.KeysVary ? result.Domain.Sensitivities(new(limit.Index, limit.OutageIndex)) : []);
            }

            margins.End();
        }

        private void AddPublished(PublishedLayout layout, SnapshotResult result)
        {
            var rows = layout.Published.Rows[result.Snapshot];
            foreach (var (row, limit) in rows.Limits.Index())
            {
                margins.Add(grid.IdOf(limit.Element));
                margins.Add(limit.Outage is null ? -1 : grid.IdOf(limit.Outage));
                margins.Add(result.Limits.Exists(binding => binding.Kind == LimitKind.Line && binding.Index == row) ? 1 : 0);
                margins.Add(Math.Ceiling(10 * rows.MarginMw[row]));
                Array.ForEach(layout.Loads(rows, row), load => margins.Add(PtdfSteps * load));
            }
        }
    }
}
