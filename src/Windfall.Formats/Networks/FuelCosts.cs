using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Works out the marginal costs that generators leave to the prices of fuel and CO2.</summary>
internal sealed class FuelCosts(RowScope scope)
{
    public const double GigajoulesPerMwh = 3.6;
    public const string PerGj = "fuel_price", PerMwh = "fuel_price_per_mwh", Co2 = "co2_price";

    private readonly List<ComponentRow> overruled = [];
    private ComponentRow? withCo2Series;
    private bool usesOwnCo2Price;

    /// <summary>Whether the market's CO2 price entered any cost.</summary>
    public bool UsesCo2Price { get; private set; }

    public static bool Burns(ComponentRow row) =>
        row.IsPositive(PerGj) || row.IsPositive(PerMwh) || row.IsPositive("co2_per_gj") || HasFuelSeries(row);

    public Grid.Series Of(ComponentRow row)
    {
        withCo2Series ??= row.HasSeries(Co2) ? row : null;
        if (!row.States("marginal_cost"))
            return row.Scaled("marginal_cost", FromFuel(row));
        if (HasFuelSeries(row) && !row.IsEdited("marginal_cost"))
            overruled.Add(row);
        return row.Series("marginal_cost");
    }

    /// <summary>Of series that entered no cost.</summary>
    public void Warn()
    {
        if (overruled is [var first, ..])
        {
            scope.Log.Warn(first.PlaceOf("marginal_cost"), "The series of fuel prices has no effect on generators that state a "
                + $"marginal_cost: {ComponentRow.Some(overruled)}. Empty it, as with set.generators.NAME.marginal_cost = \"\".");
        }

        if (withCo2Series is not null && !usesOwnCo2Price)
        {
            scope.Log.Warn(new Place(withCo2Series.PlaceOf(Co2).File),
                "The series of CO2 prices has no effect: none of its generators has a co2_per_gj and leaves its marginal_cost empty.");
        }
    }

    private static bool HasFuelSeries(ComponentRow row) => row.HasSeries(PerGj) || row.HasSeries(PerMwh);

    private static Grid.Series FuelPerGj(ComponentRow row)
    {
        var (perGj, perMwh) = (row.Precedence(PerGj), row.Precedence(PerMwh));
        if (perGj == perMwh && perGj > 0)
            throw row.Error(PerMwh, $"{row.Title} has both {PerGj} and {PerMwh}. Keep one.");
        return perMwh > perGj ? row.Series(PerMwh, 1 / GigajoulesPerMwh) : row.Series(PerGj);
    }

    private Grid.Series FromFuel(ComponentRow row)
    {
        var (fuelPerGj, co2TonnesPerGj) = (FuelPerGj(row), row.Number("co2_per_gj") / 1000);
        if (fuelPerGj.IsZero && co2TonnesPerGj == 0)
            return row.Number("variable_cost");
        var own = co2TonnesPerGj == 0 ? null : row.Whole(Co2);
        UsesCo2Price |= co2TonnesPerGj != 0 && own is null;
        usesOwnCo2Price |= own is not null;
        var (efficiency, bounds, running) = (row.Series("efficiency"), Bounds.PositiveShare, row.Number("variable_cost"));
        if (Array.FindAll([efficiency.Min, efficiency.Max], share => !bounds.Contains(share)) is [var wrong, ..])
            throw row.Error("efficiency", $"{row.Title}: {bounds.Complaint("efficiency", wrong)}");
        var co2Price = own ?? (co2TonnesPerGj == 0 ? 0 : row.Scaled(Co2, scope.Options.Co2Price));
        return fuelPerGj.With(co2Price, (fuel, co2) => fuel + (co2 * co2TonnesPerGj))
            .With(efficiency, (perGj, share) => (perGj * GigajoulesPerMwh / share) + running);
    }
}
