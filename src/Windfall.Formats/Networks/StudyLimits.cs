using System.Globalization;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Reads the limits over the study: PyPSA's global constraints, and the generators' bounds on their energy.</summary>
internal sealed class StudyLimits(RowScope scope)
{
    public const string Emissions = "co2_emissions";
    private const string PrimaryEnergy = "primary_energy";
    private const string Operational = "operational_limit";

    // PyPSA-Eur's own kind, which bounds what the stores of emitting carriers end with.
    private const string Atmosphere = "co2_atmosphere";

    private static readonly string[] OnExpansion =
        ["tech_capacity_expansion_limit", "transmission_volume_expansion_limit", "transmission_expansion_cost_limit"];

    private readonly List<StudyLimit> limits = [];
    private Generator[] generators = [];
    private StorageUnit[] storage = [];

    /// <summary>Refuses the kinds that only a script beside PyPSA gives a meaning.</summary>
    public IEnumerable<Refusal> Refusals(List<ComponentRow> rows) =>
        from row in rows
        where !IsKnown(row) && !scope.Data.Ignored.Has(Omission.CustomConstraints.Name)
        select new Refusal(Omission.CustomConstraints, row.PlaceOf("type"), $"{row.Title} has the type {Wording.Quote(row.Text("type"))}");

    /// <summary>By carrier, a column of the carriers' table where it is not zero.</summary>
    public Dictionary<string, double> Factors(string column, Place place)
    {
        var carriers = ComponentRow.All(Components.Carriers, scope).ToList();
        var texts = column == Emissions ? null : scope.Data.Tables[Components.Carriers.Table].Texts(column, place);
        double Parse(ComponentRow row, string text) =>
            text == "" ? 0
            : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number) ? number
            : throw row.Error(column, $"{row.Title}: {column} must be a number, but is {Wording.Quote(text)}.");
        return carriers.Select((row, at) => (row.Name, Factor: texts is null ? row.Number(column) : Parse(row, texts[at])))
            .Where(carrier => carrier is { Factor: not 0, Name: not "" }).ToDictionary();
    }

    /// <param name="plants">The rows of the network's first generators.</param>
    public Network AddTo(Network network, List<ComponentRow> constraints, List<ComponentRow> plants)
    {
        (generators, storage) = ([.. network.Generators], [.. network.Storage]);
        var passed = constraints.FindAll(row => OnExpansion.Contains(TypeOf(row)));
        if (passed.Count > 0)
        {
            scope.Log.Warn(new Place(passed[0].File),
                $"Limits on expansion cannot bind at fixed capacities, and are passed over: {ComponentRow.Some(passed)}.");
        }

        foreach (var row in constraints.Except(passed).Where(IsKnown))
            AddConstraint(row, plants);
        foreach (var (g, row) in plants.Index())
            AddEnergyBounds(row, g);

        var share = Network.ShareOf(network.Snapshots, scope.Data.Snapshots);
        if (limits.Count > 0 && share != 1)
        {
            scope.Log.Warn(new Place((constraints.Except(passed).FirstOrDefault() ?? plants[0]).File), FormattableString.Invariant(
                $"The study runs {100 * share:0.#}% of the network's hours, so it gets that share of each limit over the study: ")
                + $"{Wording.Some([.. limits.Select(limit => limit.Name)])}.");
        }

        return network with { Generators = generators, Storage = storage, Limits = [.. limits.Select(limit => limit.Times(share))] };
    }

    // An export writes every cell of a column or none, so an empty one there is no default.
    private string TypeOf(ComponentRow row) =>
        row.Text("type") is var type && type == "" && !(scope.Data.Version is not null && row.IsInFile("type"))
        ? PrimaryEnergy
        : type.Replace(' ', '_').ToLowerInvariant();

    private bool IsKnown(ComponentRow row) =>
        TypeOf(row) is var type && (type is PrimaryEnergy or Operational or Atmosphere || OnExpansion.Contains(type));

    private void AddConstraint(ComponentRow row, List<ComponentRow> plants)
    {
        var (type, constant) = (TypeOf(row), row.Number("constant"));
        var attribute = row.Text("carrier_attribute") is not "" and var given ? given : Emissions;
        var factors = type == Operational ? new() { [attribute] = 1 } : Factors(attribute, row.PlaceOf("carrier_attribute"));
        var (use, isUsed) = (new LimitUse(limits.Count, 0), false);
        foreach (var (g, plant) in plants.Index().Where(_ => type != Atmosphere))
        {
            var (factor, sign) = (factors.GetValueOrDefault(generators[g].Carrier), plant.Number("sign"));
            Grid.Series perMwh = type == Operational ? factor / sign
                : factor != 0 ? PerOutput(plant, factor)
                : attribute == Emissions ? generators[g].Co2TonnesPerMwh : 0;
            if (perMwh.IsZero)
                continue;
            (generators[g], isUsed) = (generators[g] with { Uses = [.. generators[g].Uses, use with { PerMwh = perMwh }] }, true);
        }

        for (var s = 0; s < storage.Length; s++)
        {
            if (storage[s].IsCyclic || !factors.TryGetValue(storage[s].Carrier, out var factor)
                || (type == Atmosphere && !storage[s].IsStore))
                continue;
            (factor, constant) = type == Atmosphere ? (-1, constant - storage[s].InitialMwh) : (factor, constant);
            (storage[s], isUsed) = (storage[s] with { Uses = [.. storage[s].Uses, use with { PerMwh = factor }] }, true);
        }

        var (least, most) = row.Text("sense") switch
        {
            "<=" => (double.NegativeInfinity, constant),
            ">=" => (constant, double.PositiveInfinity),
            "==" or "=" or "" => (constant, constant),
            var other => throw row.Error("sense", $"{row.Title} has the sense {Wording.Quote(other)}. Write <=, == or >=."),
        };
        if (isUsed)
            limits.Add(new StudyLimit(row.Name, least, most));
        else
            scope.Log.Warn(row.PlaceOf("carrier_attribute"), $"{row.Title} has no effect: nothing counts for {Wording.Quote(attribute)}.");
    }

    /// <summary>A factor on a generator's fuel, per MWh that it injects.</summary>
    public static Grid.Series PerOutput(ComponentRow plant, double factor) => plant.Series("efficiency") is { Min: > 0 } efficiency
        ? efficiency.Select(share => factor / (share * plant.Number("sign")))
        : throw plant.Error("efficiency", $"{plant.Title} counts by its fuel, so its efficiency must be above 0. Correct it.");

    private void AddEnergyBounds(ComponentRow row, int g)
    {
        var (least, most) = (row.Number("e_sum_min"), row.Number("e_sum_max"));
        if (least > most || double.IsPositiveInfinity(least) || double.IsNegativeInfinity(most))
            throw row.Error("e_sum_min", $"{row.Title} has an e_sum_min above its e_sum_max. Change one.");

        // A least energy of zero is common, and cannot bind a unit that only generates.
        var sign = row.Number("sign");
        least = least <= 0 && (sign > 0 ? generators[g].MinPu.Min >= 0 : generators[g].MaxPu.Max <= 0) ? double.NegativeInfinity : least;
        if ((double.IsInfinity(least) && double.IsInfinity(most)) || (generators[g].CapacityMw == 0 && least <= 0))
            return;
        var name = $"{row.Name} energy";
        while (limits.Exists(limit => limit.Name == name))
            name += "'";
        generators[g] = generators[g] with { Uses = [.. generators[g].Uses, new(limits.Count, 1 / sign)] };
        limits.Add(new StudyLimit(name, least, most));
    }
}
