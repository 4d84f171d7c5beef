using Windfall.Grid;
using Windfall.Markets;
using Windfall.Optimization;
using static Windfall.Optimization.HighsApi;

namespace Windfall.Tests;

/// <summary>
/// The yardstick for coupled snapshots: the nodal market of the intact grid over all of them at once, given to HiGHS with its own defaults.
/// It is written with voltage angles and shares no code with the market model. Stores and lossy links may run both ways at once.
/// Quadratic costs are left out.
/// </summary>
internal sealed class WholeLp
{
    private readonly Network network;
    private readonly List<double> cost = [];
    private readonly List<double> lower = [];
    private readonly List<double> upper = [];
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly SparseRows rows = new();

    public WholeLp(Network network, MarketSettings market)
    {
        this.network = network;
        var (outputs, stores) = (new int[network.Snapshots.Length][], new int[network.Snapshots.Length][]);
        for (var t = 0; t < outputs.Length; t++)
            (outputs[t], stores[t]) = AddSnapshot(t, market);
        for (var t = 0; t < outputs.Length; t++)
        {
            foreach (var (g, plant) in network.Generators.Index().Where(g => g.Item.HasRampLimit))
            {
                if (t > 0)
                    AddRow(-plant.RampDownMw, plant.RampUpMw, [new(outputs[t][g], 1), new(outputs[t - 1][g], -1)]);
                else if (!double.IsNaN(plant.InitialMw))
                    AddRow(plant.InitialMw - plant.RampDownMw, plant.InitialMw + plant.RampUpMw, [new(outputs[t][g], 1)]);
            }

            foreach (var (s, unit) in network.Storage.Index())
            {
                var (at, hours, starts) = (stores[t][s], network.Snapshots[t].Elapsed, t == 0 && !unit.IsCyclic);
                var given = (hours * unit.InflowMw[t]) + (starts ? unit.InitialMwh : 0);
                AddRow(given, given,
                [
                    new(at, hours / unit.DispatchEfficiency), new(at + 1, -hours * unit.StoreEfficiency), new(at + 2, hours),
                    new(at + 3, 1),
                    new(stores[(t + stores.Length - 1) % stores.Length][s] + 3, starts ? 0 : -Math.Pow(1 - unit.StandingLoss, hours)),
                ]);
            }
        }

        foreach (var (g, plant) in network.Generators.Index().Where(g => g.Item.Commitment is not null))
            AddCommitment(plant, Array.ConvertAll(outputs, columns => columns[g]));
        foreach (var (l, limit) in network.Limits.Index())
        {
            var held = network.StoresIn(l).Sum(store => store.PerMwh * network.Storage[store.Unit].InitialMwh);
            AddRow(limit.Least - held, limit.Most - held,
            [
                .. network.GeneratorsIn(l).SelectMany(user =>
                    outputs.Select((columns, t) => new Term(columns[user.Generator], network.Snapshots[t].Counted * user.PerMwh[t]))),
                .. network.StoresIn(l).Select(store => new Term(stores[^1][store.Unit] + 3, -store.PerMwh)),
            ]);
        }
    }

    /// <summary>The least cost; null if nothing is feasible.</summary>
    public double? Solve()
    {
        var highs = Highs_create();
        try
        {
            var (starts, indices, values) = rows.Compressed();
            var x = new double[cost.Count];
            int[] statuses =
            [
                Highs_setBoolOptionValue(highs, "output_flag", 0),
                Highs_setIntOptionValue(highs, "threads", 1),
                Highs_addCols(highs, cost.Count, [.. cost], [.. lower], [.. upper], 0, new int[cost.Count], [], []),
                Highs_addRows(highs, rows.Count, [.. rowLower], [.. rowUpper], indices.Length, starts, indices, values),
                Highs_run(highs),
            ];
            if (Highs_getModelStatus(highs) == ModelInfeasible)
                return null;
            if (statuses.Contains(StatusError) || Highs_getModelStatus(highs) != ModelOptimal
                || Highs_getSolution(highs, x, [], [], []) == StatusError)
                throw new InvalidOperationException($"HiGHS ended the whole LP with status {Highs_getModelStatus(highs)}.");
            return x.Zip(cost, (value, price) => value * price).Sum();
        }
        finally
        {
            Highs_destroy(highs);
        }
    }

    /// <summary>Returns each generator's column, and the first of each store's four: discharge, charge, spill and state.</summary>
    private (int[] Outputs, int[] Stores) AddSnapshot(int t, MarketSettings market)
    {
        var (hours, buses) = (network.Snapshots[t].Hours, network.Buses.Length);
        var terms = Array.ConvertAll(network.Buses, _ => new List<Term>());
        var (demand, mustRun) = (new double[buses], new double[buses]);
        int Inject(int bus, double low, double high, double price, double sign = 1)
        {
            terms[bus].Add(new(cost.Count, sign));
            return AddColumn(low, high, hours * price);
        }

        var outputs = Array.ConvertAll(network.Generators, g =>
        {
            var (low, high) = (g.CapacityMw * g.MinPu[t], g.CapacityMw * g.MaxPu[t]);
            (low, high) = g.Commitment is null ? (low, high) : (Math.Min(low, 0), Math.Max(high, 0));
            mustRun[g.Bus] += Math.Max(g.HasRampLimit ? high : low, 0);
            foreach (var (bus, perMw) in g.Ports)
            {
                terms[bus].Add(new(cost.Count, perMw[t]));
                mustRun[bus] += Math.Max(Math.Min(perMw[t] * low, perMw[t] * high), 0);
            }

            return Inject(g.Bus, low, high, g.MarginalCost[t]);
        });
        var stores = Array.ConvertAll(network.Storage, s =>
        {
            // A store has no limit on its power.
            var (isFree, mw) = (s.IsStore && !s.IsForced, s.CapacityMw);
            mustRun[s.Bus] += mw * s.LeastDischargePu[t];
            var first = isFree
                ? Inject(s.Bus, double.NegativeInfinity, double.PositiveInfinity, s.MarginalCost[t])
                : Inject(s.Bus, mw * s.LeastDischargePu[t], mw * s.MaxPu[t], s.MarginalCost[t]);
            Inject(s.Bus, mw * s.LeastChargePu[t], isFree ? 0 : -mw * s.MinPu[t], s.IsStore ? -s.MarginalCost[t] : 0, -1);
            AddColumn(0, s.InflowMw[t], hours * s.SpillCost[t]);
            AddColumn(s.RangeMwh(t).Least, s.RangeMwh(t).Most, hours * s.HoldingCost[t]);
            return first;
        });
        foreach (var load in network.Loads)
        {
            (demand[load.Bus], mustRun[load.Bus]) =
                (demand[load.Bus] + load.DemandMw[t], mustRun[load.Bus] + Math.Max(-load.DemandMw[t], 0));
            Inject(load.Bus, 0, Math.Max(load.DemandMw[t], 0), load.ValueOfLostLoad ?? market.ValueOfLostLoad);
        }

        foreach (var link in network.Links)
        {
            var (low, high) = (link.CapacityMw * link.MinPu[t], link.CapacityMw * link.MaxPu[t]);
            terms[link.Bus1].Add(new(Inject(link.Bus0, Math.Max(low, 0), Math.Max(high, 0), link.MarginalCost[t], -1), link.Efficiency));
            if (low < 0)
                terms[link.Bus1].Add(new(Inject(link.Bus0, Math.Max(-high, 0), -low, link.MarginalCost[t]), -1 / link.Efficiency));
        }

        AddLines(t, terms);
        for (var bus = 0; bus < buses; bus++)
        {
            if (mustRun[bus] > 0)
                Inject(bus, -mustRun[bus], 0, market.PriceFloor);
            AddRow(demand[bus], demand[bus], terms[bus]);
        }

        return (outputs, stores);
    }

    /// <summary>As PyPSA writes it, with the status from 0 to 1.</summary>
    private void AddCommitment(Generator plant, int[] output)
    {
        var (terms, mw, infinity) = (plant.Commitment!, plant.CapacityMw, double.PositiveInfinity);
        var before = AddColumn(terms.StartsOnline ? 1 : 0, terms.StartsOnline ? 1 : 0, 0);
        var lastOutput = double.IsNaN(plant.InitialMw) ? -1 : AddColumn(plant.InitialMw, plant.InitialMw, 0);
        List<Term> starts = [], stops = [];
        for (var t = 0; t < output.Length; t++)
        {
            var on = AddColumn(t < terms.StaysUp ? 1 : 0, t < terms.StaysDown ? 0 : 1, network.Snapshots[t].Hours * terms.StandByCost[t]);
            starts.Add(new(AddColumn(0, 1, terms.StartCost), 1));
            stops.Add(new(AddColumn(0, 1, terms.StopCost), 1));
            AddRow(-infinity, 0, [new(output[t], 1), new(on, -mw * plant.MaxPu[t])]);
            AddRow(0, infinity, [new(output[t], 1), new(on, -mw * plant.MinPu[t])]);
            AddRow(0, infinity, [starts[^1], new(on, -1), new(before, 1)]);
            AddRow(0, infinity, [stops[^1], new(on, 1), new(before, -1)]);
            AddRow(-infinity, 0, [.. starts.TakeLast(terms.LeastUp), new(on, -1)]);
            AddRow(-infinity, 1, [.. stops.TakeLast(terms.LeastDown), new(on, 1)]);
            foreach (var (ramp, sign) in new[] { (terms.Rise, 1), (terms.Fall, -1) })
            {
                if (ramp is not null && lastOutput >= 0)
                    AddRow(-infinity, 0,
                        [new(output[t], sign), new(lastOutput, -sign), new(before, -mw * ramp.Before), new(on, -mw * ramp.Now)]);
            }

            (before, lastOutput) = (on, output[t]);
        }
    }

    private void AddLines(int t, List<Term>[] terms)
    {
        // Angles are in the mean line's MW, which keeps the entries near one.
        var unit = network.Lines.Length == 0 ? 1 : network.Lines.Average(line => Math.Abs(line.Susceptance));
        var angles = network.Lines.SelectMany(line => new[] { line.Bus0, line.Bus1 }).Distinct()
            .ToDictionary(bus => bus, _ => AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0));
        foreach (var line in network.Lines)
        {
            var (flow, shift) = (AddColumn(-line.RatingMw[t], line.RatingMw[t], 0), -line.Susceptance * line.ShiftRadians);
            var (one, other) = line.ShiftRange is var (least, most) ? (-line.Susceptance * least[t], -line.Susceptance * most[t]) : (0, 0);
            AddRow(shift + Math.Min(one, other), shift + Math.Max(one, other),
                [new(flow, 1), new(angles[line.Bus0], -line.Susceptance / unit), new(angles[line.Bus1], line.Susceptance / unit)]);
            terms[line.Bus0].Add(new(flow, -1));
            terms[line.Bus1].Add(new(flow, 1));
        }
    }

    private int AddColumn(double low, double high, double price)
    {
        lower.Add(low);
        upper.Add(high);
        cost.Add(price);
        return cost.Count - 1;
    }

    private void AddRow(double low, double high, List<Term> terms)
    {
        rowLower.Add(low);
        rowUpper.Add(high);
        foreach (var column in terms.GroupBy(term => term.Index))
            rows.Add(column.Key, column.Sum(term => term.Value));
        rows.EndRow();
    }
}
