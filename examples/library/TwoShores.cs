using Windfall.Formats;

namespace LibraryExample;

/// <summary>A synthetic study: one farm between two shores, for three hours. It is the template "minimal", with no files.</summary>
internal static class TwoShores
{
    public static Study Build()
    {
        double[] wind = [0.125, 0.75, 1];
        return new StudyBuilder()
            .AddSnapshots(new DateTime(2030, 1, 1), TimeSpan.FromHours(1), count: 3)
            .Add("buses", "A", ("zone", "A"))
            .Add("buses", "B", ("zone", "B"))
            .Add("buses", "hub", ("zone", "A"), ("offshore", true))
            .Add("links", "hub-A", ("bus0", "hub"), ("bus1", "A"), ("p_nom", 600), ("p_min_pu", -1))
            .Add("links", "hub-B", ("bus0", "hub"), ("bus1", "B"), ("p_nom", 400), ("p_min_pu", -1))
            .Add("generators", "plant-A", ("bus", "A"), ("carrier", "gas"), ("p_nom", 3000), ("marginal_cost", 50))
            .Add("generators", "plant-B", ("bus", "B"), ("carrier", "biomass"), ("p_nom", 3000), ("marginal_cost", 20))
            .Add("generators", "farm", ("bus", "hub"), ("carrier", "offshore wind"), ("p_nom", 1200), ("p_max_pu", wind))
            .Add("loads", "load-A", ("bus", "A"), ("p_set", 2000))
            .Add("loads", "load-B", ("bus", "B"), ("p_set", 2000))
            .AddCase("offshore-zone", ("market.design", "offshore-zone"))
            .AddCase("home-market", ("market.design", "home-market"))
            .Build();
    }
}
