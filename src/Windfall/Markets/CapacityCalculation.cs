using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Markets.Layouts;

namespace Windfall.Markets;

/// <summary>Two days ahead: derives the day-ahead market's domain from a base case.</summary>
internal sealed class CapacityCalculation(MarketModel model, PowerFlow flow)
{
    private readonly double[] busMw = new double[model.Network.Buses.Length];
    private readonly double[] referenceMw = new double[model.Network.Lines.Length];
    private readonly Network expected = model.NeedsBaseCase ? model.BaseCaseView : model.DayAheadView;
    private readonly double[] minimumMargin = Array.ConvertAll(model.Network.Lines, line => Math.Min(
        model.FlowBased.MinimumMargin[model.Network.Buses[line.Bus0].Zone],
        model.FlowBased.MinimumMargin[model.Network.Buses[line.Bus1].Zone]));

    /// <summary>
    /// The numbers that stand for a base case: what each bus's orders and load inject, each link's flow, and each shifter's.
    /// </summary>
    public static int BaseCaseLength(Network network) =>
        network.Buses.Length + network.Links.Length + network.Lines.Count(line => line.ShiftRange is not null);

    public static void ReadBaseCase(MarketPeriod cleared, Span<double> baseCase)
    {
        cleared.Orders.Inject(cleared.VolumeMw, baseCase);
        cleared.ReadLinks(baseCase[cleared.Orders.FixedMw.Length..]);
        cleared.TransferMw[^cleared.Layout.Shifters.Count..].CopyTo(baseCase[^cleared.Layout.Shifters.Count..]);
    }

    /// <param name="baseCase">Empty if the model needs none.</param>
    public void Calculate(int snapshot, ReadOnlySpan<double> baseCase, Domain domain)
    {
        if (model.IsNodal || model.Network.Published is not null)
        {
            domain.SetPhysical(snapshot);
            return;
        }

        if (model.KeysVary)
            domain.Layout = model.DayAhead.With(ShiftKeys.Available(expected, snapshot), flow);
        if (model.NeedsBaseCase)
            baseCase[..busMw.Length].CopyTo(domain.BaseCaseMw);
        if (model.UsesReferenceFlows)
        {
            // F0 is the base case's flow less the market flow at the base case, and both are linear in the injections.
            domain.Layout.RemoveMarketPart(busMw, Inject(baseCase));
            FindFlows(baseCase, referenceMw);
        }

        domain.SetFlowBased(snapshot, referenceMw, model.FlowBased.ReliabilityMargin, minimumMargin);
    }

    /// <summary>The base case's own flows.</summary>
    public void ReadFlows(ReadOnlySpan<double> baseCase, Span<double> linkMw, Span<double> lineMw)
    {
        Inject(baseCase).CopyTo(linkMw);
        FindFlows(baseCase, lineMw);
    }

    /// <summary>Enters what each bus injects, links included, and returns the links' flows.</summary>
    private ReadOnlySpan<double> Inject(ReadOnlySpan<double> baseCase)
    {
        var linkMw = baseCase.Slice(busMw.Length, model.Network.Links.Length);
        baseCase[..busMw.Length].CopyTo(busMw);
        for (var k = 0; k < linkMw.Length; k++)
            model.Network.Links[k].Inject(linkMw[k], busMw);
        return linkMw;
    }

    /// <summary>Of the injections as entered, with the phase shifters as the base case left them.</summary>
    private void FindFlows(ReadOnlySpan<double> baseCase, Span<double> lineMw)
    {
        var shifters = model.Physical.Shifters;
        var shiftMw = baseCase[^shifters.Count..];
        for (var k = 0; k < shiftMw.Length; k++)
        {
            busMw[model.Network.Lines[shifters[k].Line].Bus0] += shiftMw[k];
            busMw[model.Network.Lines[shifters[k].Line].Bus1] -= shiftMw[k];
        }

        flow.Flows(busMw, lineMw);
        TensorPrimitives.Add(lineMw, flow.ShiftFlowMw, lineMw);
        for (var k = 0; k < shiftMw.Length; k++)
            lineMw[shifters[k].Line] -= shiftMw[k];
    }
}
