namespace Windfall.Assessment;

/// <summary>Values every project by every method, from the grids that <see cref="AssessmentSettings.Grids"/> lists.</summary>
internal sealed class AssessmentResult
{
    private readonly string[] countries;

    public AssessmentResult(AssessmentSettings settings, IReadOnlyDictionary<ProjectSet, GridOutcome> grids)
    {
        (Settings, Grids) = (settings, grids);
        countries = [.. grids.Values.SelectMany(grid => grid.Countries.Keys).Distinct().Order(StringComparer.Ordinal)];
        Appraisals =
        [
            .. from project in Enumerable.Range(0, settings.Projects.Length) from method in settings.Methods select Of(project, method),
        ];
        var change = Effects.Sum(countries.Select(country => Change(country, ProjectSet.None, settings.All)));
        Together = Worth.Of(change, settings.Projects.Sum(PresentCost), settings);
    }

    public AssessmentSettings Settings { get; }

    public IReadOnlyDictionary<ProjectSet, GridOutcome> Grids { get; }

    /// <summary>By project, then by method.</summary>
    public Appraisal[] Appraisals { get; }

    /// <summary>All projects against none.</summary>
    public Worth Together { get; }

    public double Hours => Grids[Settings.All].Hours;

    /// <summary>What turns a total over the study into one of a year.</summary>
    public double ToYear => Hours > 0 ? AssessmentSettings.HoursPerYear / Hours : 0;

    private Appraisal Of(int index, AssessmentMethod method)
    {
        var (project, steps) = (Settings.Projects[index], Settings.Steps(method, index).ToList());
        var changes = Array.ConvertAll(
            countries, country => Effects.Sum(steps.Select(s => Change(country, s.Others, s.Others.With(index)).Times(s.Weight))));
        var shares = Array.ConvertAll(countries, country => project.Payers.GetValueOrDefault(country));
        Worth[] worths = [.. changes.Zip(shares, (change, share) => Worth.Of(change, share * PresentCost(project), Settings))];

        // What belongs to no country can neither pay nor be paid.
        double[] net = [.. countries.Zip(worths, (country, worth) => country == AssessmentSettings.NoCountry ? 0 : worth.Npv)];
        var (transfers, uncovered) = CostSharing.Of(net, Settings.SharingThreshold);
        return new(
            project,
            method,
            Worth.Of(Effects.Sum(changes), PresentCost(project), Settings),
            [.. countries.Select((country, c) => new CountryWorth(country, shares[c], worths[c], transfers[c]))],
            uncovered);
    }

    private Effects Change(string country, ProjectSet from, ProjectSet to) =>
        (Grids[to].Countries.GetValueOrDefault(country) - Grids[from].Countries.GetValueOrDefault(country)).Times(ToYear);

    private double PresentCost(GridProject project) => project.Capex + (Settings.Annuity * project.Opex);
}
