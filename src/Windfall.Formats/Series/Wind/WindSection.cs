using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <param name="Summaries">A line for each block, for <c>check</c> to show.</param>
internal sealed record WindyNetwork(Network Network, string[] Summaries);

/// <summary><c>[[wind]]</c> and <c>snapshots.weather_years</c>. Cases that agree on them and on the network share the result.</summary>
internal sealed class WindSection(string studyPath, InputLog log)
{
    private readonly WindFiles files = new(studyPath, log);
    private readonly Dictionary<Network, Dictionary<string, WindyNetwork>> made = new(ReferenceEqualityComparer.Instance);

    /// <summary>The blocks, each with only the keys that apply to its weather.</summary>
    public static ListNode Blocks(Node study) =>
        new(study[WindKeys.Key.Name].Place, [.. study[WindKeys.Key.Name].Items.Select(WindKeys.Applicable)]);

    /// <param name="changes">The same for the same network.</param>
    public WindyNetwork Apply(Network network, Node study, WindChanges changes)
    {
        var blocks = Blocks(study);
        var identity = $"{study["snapshots"][WindKeys.Years.Name].ToToml()} {blocks.ToToml()}";
        if (!made.TryGetValue(network, out var known))
            made[network] = known = [];
        if (!known.TryGetValue(identity, out var windy))
            MissingWind.Check((known[identity] = windy = Make(network, study, blocks.Items, changes)).Network, study, changes, log);
        return windy;
    }

    private WindyNetwork Make(Network network, Node study, IReadOnlyList<Node> blocks, WindChanges changes)
    {
        var count = study["snapshots"][WindKeys.Years.Name];
        var years = new WeatherYears(network.Snapshots, count.WholeNumber);
        var repeated = years.Repeat(network) ?? throw count.Error("The weather years would run past the year 9999. Give fewer.");
        if (years.Count > 1 && years.HasLeapDay)
            log.Guess(count.Place, "The snapshots hold a 29 February, so their repeats are labelled with leap years only.");
        if (years.Count > 1 && blocks.Count == 0)
            log.Warn(count.Place, "The weather years are all alike, since there is no [[wind]] to give each its own.");
        if (blocks.Count == 0)
            return new(repeated, []);

        Generator[] generators = [.. repeated.Generators];
        List<string> summaries = [];
        var zone = study["snapshots"].Find(SeriesKeys.SnapshotZone.Name);
        var assigned = Assign(network, blocks, changes);
        foreach (var (block, farms) in blocks.Zip(assigned))
        {
            var (availability, summary) = new WindBlock(block, network, years, study["snapshots"]["first"].WholeNumber, zone, log)
                .Read(Array.ConvertAll(farms, farm => generators[farm]), files);
            summaries.Add(summary);
            foreach (var (farm, shares) in farms.Zip(availability))
            {
                var lender = generators[farm].Name;
                var borrowers = Enumerable.Range(0, generators.Length).Where(other =>
                    changes.Lenders.GetValueOrDefault(generators[other].Name) == lender && !assigned.Any(all => all.Contains(other)));
                foreach (var taker in borrowers.Prepend(farm))
                    generators[taker] = WithAvailability(generators[taker], shares, changes, block);
            }
        }

        var windy = repeated with { Generators = generators };
        foreach (var (block, farms) in blocks.Zip(assigned))
            OneWeather.Check(windy, farms, [.. assigned.SelectMany(all => all)], years, block["weather"].Place, log);
        return new(windy, [.. summaries]);
    }

    private Generator WithAvailability(Generator farm, double[] shares, WindChanges changes, Node block)
    {
        if (changes.Factors.TryGetValue(farm.Name, out var factor))
            shares = Array.ConvertAll(shares, share => share * factor);
        if (changes.Set.TryGetValue(farm.Name, out var edit))
            log.Warn(edit, $"This has no effect, since [[wind]] gives {Wording.Quote(farm.Name)} its availability.");
        if (farm.MaxPu.Varies || farm.MaxPu.Max != 1)
            log.Guess(block.Place, "This wind takes the place of the farms' p_max_pu in the network.");
        // A farm cannot be made to run without wind.
        var least = farm.MinPu.Max > 0 ? shares.Select((share, t) => Math.Min(share, farm.MinPu[t])).ToArray() : farm.MinPu;
        return farm with { MinPu = least, MaxPu = shares };
    }

    /// <summary>By block, the positions of its generators.</summary>
    private static int[][] Assign(Network network, IReadOnlyList<Node> blocks, WindChanges changes)
    {
        var farms = network.FindFarms();
        var rest = farms.Where(farm => !changes.Lenders.ContainsKey(network.Generators[farm].Name));
        Dictionary<int, Node> taken = [];
        return [.. blocks.Select(block =>
        {
            var names = block.Find("farms");
            (int Farm, Node Node)[] named =
                [.. names?.Items.Select(name => (Find(network, farms, name), name)) ?? rest.Select(f => (f, block))];
            if (named is [])
            {
                throw names?.Error("wind.farms is empty. Name some, or leave the key out for all farms.")
                    ?? block.Error("There is no farm to give this wind to: no generator stands on a bus with offshore = True. "
                        + "Mark a bus so, or move generators to sea with [offshore].");
            }

            foreach (var (farm, node) in named)
            {
                if (!taken.TryAdd(farm, node))
                {
                    throw node.Error($"{Wording.Quote(network.Generators[farm].Name)} already has its wind from {taken[farm].Place}. "
                        + "Name each farm once, in one [[wind]] block; a block without farms takes them all.");
                }
            }

            return Array.ConvertAll(named, one => one.Farm);
        })];
    }

    // Wind on shore may be named too, or it would stay the same in every weather year while that at sea changed.
    private static int Find(Network network, int[] farms, Node name)
    {
        var at = Array.FindIndex(network.Generators, generator => generator.Name == name.Text);
        if (at < 0)
            throw name.Error(
                $"There is no farm {Wording.Quote(name.Text)}.{Nearest.Hint(name.Text, farms.Select(f => network.Generators[f].Name))}");
        var generator = network.Generators[at];
        return farms.Contains(at) || (generator.MinPu.Min >= 0 && generator.Carrier.Contains("wind", StringComparison.OrdinalIgnoreCase))
            ? at
            : throw name.Error($"{Wording.Quote(name.Text)} is no wind farm. One stands on an offshore bus, or has 'wind' in its carrier.");
    }
}
