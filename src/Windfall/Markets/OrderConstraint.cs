using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>A factor on what a true order comes to in one period.</summary>
internal readonly record struct OrderTerm(MarketPeriod Period, int Order, double Factor);

/// <summary>A row over true orders, which reads the same whether a stage bids them whole, in steps, or as moves from a schedule.</summary>
internal sealed class OrderConstraint
{
    private readonly OrderTerm[] terms;

    /// <param name="terms">Of distinct orders.</param>
    /// <param name="others">Entries of columns that are no orders.</param>
    public OrderConstraint(OrderTerm[] terms, bool isCoupling, params (int Column, double Value)[] others)
    {
        this.terms = terms;
        var entries = terms.SelectMany(term => term.Period.ColumnsOf(term.Order), (term, column) => (column, term.Factor));
        Row = new Row([.. entries, .. others]) { IsCoupling = isCoupling };
    }

    public Row Row { get; }

    public void SetFactor(LinearProgram program, int term, double factor)
    {
        factor = Math.Abs(factor) > Tolerances.Coefficient ? factor : 0;
        if (terms[term].Factor == factor)
            return;
        terms[term] = terms[term] with { Factor = factor };
        foreach (var column in terms[term].Period.ColumnsOf(terms[term].Order))
            program.Change(Row, column, factor);
    }

    /// <summary>The periods' orders must be loaded, and the factors set.</summary>
    public void Bound(double lower, double upper)
    {
        var start = 0.0;
        foreach (var (period, order, factor) in terms)
            start += factor * period.Orders.StartMw(order);
        (Row.Lower, Row.Upper) = (lower - start, upper - start);
    }

    public void Free() => (Row.Lower, Row.Upper) = (double.NegativeInfinity, double.PositiveInfinity);
}
