namespace Windfall.Assessment;

/// <summary>Which two grids a project's effect is the difference of; for the Shapley value, the mean of many such pairs.</summary>
internal enum AssessmentMethod { Toot, Pint, Shapley }

/// <param name="Capex">In plain money, paid in year 0.</param>
/// <param name="Opex">In plain money, paid at the end of each year.</param>
/// <param name="Payers">Each country's share of both. They sum to 1.</param>
internal sealed record GridProject(string Name, PartList Parts, double Capex, double Opex, IReadOnlyDictionary<string, double> Payers);

internal sealed record AssessmentSettings(GridProject[] Projects)
{
    /// <summary>The Shapley value needs a grid for every set of projects, and this many make 256.</summary>
    public const int MostForShapley = 8;

    /// <summary>A set of projects is the bits of one number.</summary>
    public const int MostProjects = 64;

    public const double HoursPerYear = 8760;

    /// <summary>Where the buses of other carriers count that have no country.</summary>
    public const string NoCountry = "(none)";

    public AssessmentMethod[] Methods { get; init; } = Enum.GetValues<AssessmentMethod>();

    public double DiscountRate { get; init; } = 0.04;

    public int Years { get; init; } = 25;

    /// <summary>What a tonne costs society beyond the market's price, which welfare already counts; never negative.</summary>
    public double ExtraCo2Price { get; init; }

    /// <summary>The share of all net gains that a country keeps before it helps to make the losers whole.</summary>
    public double SharingThreshold { get; init; } = 0.1;

    /// <summary>The present value of 1 at the end of each year.</summary>
    public double Annuity => Enumerable.Range(1, Years).Sum(year => Math.Pow(1 + DiscountRate, -year));

    public ProjectSet All => ProjectSet.First(Projects.Length);

    /// <summary>The grids that the methods need: the full one, the one without any project, and then the others.</summary>
    public ProjectSet[] Grids =>
    [
        .. new[] { All, ProjectSet.None }.Union(
            from method in Methods
            from project in Enumerable.Range(0, Projects.Length)
            from step in Steps(method, project)
            from grid in new[] { step.Others, step.Others.With(project) }
            select grid),
    ];

    /// <summary>The grids that a method adds a project to, with weights that sum to 1.</summary>
    public IEnumerable<(ProjectSet Others, double Weight)> Steps(AssessmentMethod method, int project)
    {
        if (method != AssessmentMethod.Shapley)
            return [(method == AssessmentMethod.Toot ? All.Without(project) : ProjectSet.None, 1)];

        // Of the n! orders of building, k! (n − k − 1)! have just these k others before the project.
        var count = Projects.Length;
        static double Orders(int k) => Enumerable.Range(1, k).Aggregate(1.0, (product, factor) => product * factor);
        return Enumerable.Range(0, 1 << count).Select(bits => new ProjectSet((ulong)bits)).Where(others => !others.Has(project))
            .Select(others => (others, Orders(others.Count) * Orders(count - others.Count - 1) / Orders(count)));
    }

    /// <summary>The components that a grid with only these projects lacks.</summary>
    public PartList Lacking(ProjectSet built) =>
        new([.. Projects.Where((_, project) => !built.Has(project)).SelectMany(project => project.Parts.Items)]);
}
