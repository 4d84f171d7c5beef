using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Reads the limits that have a shadow price off a cleared period.</summary>
internal static class BindingLimits
{
    /// <summary>Lists lines, then links and borders, each in the network's order.</summary>
    public static void Read(LinearProgram program, MarketPeriod period, List<BindingLimit> limits)
    {
        var (layout, lines) = (period.Layout, period.Layout.Network.Lines);
        limits.Clear();
        void Add(LimitKind kind, int index, string name, int outage, double dual, double lower, double upper)
        {
            var shadowPrice = Math.Abs(dual) / period.Weight;
            if (shadowPrice <= Tolerances.Primal)
                return;
            limits.Add(new BindingLimit(
                kind, name, outage < 0 ? null : lines[outage].Name, dual < 0 ? 1 : -1, dual < 0 ? upper : -lower, shadowPrice)
            {
                Index = index,
                OutageIndex = outage,
            });
        }

        for (var i = 0; i < period.LineRows.Count; i++)
        {
            var ((line, outage), _, row) = period.LineRows[i];
            Add(LimitKind.Line, line, lines[line].Name, outage, row.Dual, row.Lower, row.Upper);
        }

        period.Published?.AddBinding(limits, period.Weight);
        limits.Sort((a, b) => a.Index != b.Index ? a.Index - b.Index : a.OutageIndex - b.OutageIndex);
        for (var k = 0; k < layout.Transfers.Count; k++)
        {
            var column = period.FirstTransfer + k;
            if (CanBind(program, period, k) && layout.Transfers[k].Limit is var (kind, name))
            {
                var index = layout.Transfers[k] is LinkTransfer link ? link.Index : -1;
                Add(kind, index, name, -1, program.ReducedCost[column], program.Lower[column], program.Upper[column]);
            }
        }

        for (var b = 0; b < layout.Borders.Count; b++)
        {
            var (row, kind) = (period.BorderRows[b], layout.Borders[b].Transfers is [] ? LimitKind.Position : LimitKind.Border);
            Add(kind, -1, layout.Borders[b].Name, -1, row.Dual, row.Lower, row.Upper);
        }
    }

    /// <summary>
    /// Whether a transfer's reduced cost is a shadow price. It is not for a closed link, nor for the idle direction of a split one.
    /// </summary>
    public static bool CanBind(LinearProgram program, MarketPeriod period, int transfer)
    {
        var column = period.FirstTransfer + transfer;
        return period.Layout.Transfers[transfer] is { Limit: not null } limited
            && (program.Lower[column] != 0 || program.Upper[column] != 0)
            && !(limited is LinkTransfer { Direction: not 0 } && program.Value[column] == 0);
    }
}
