using Windfall.Benchmarks;

(string Name, Action<Bench> Run)[] suites =
[
    ("market", MarketSuite.Run),
    ("release", ReleaseSuite.Run),
    ("bidding", BiddingSuite.Run),
    ("auction", AuctionSuite.Run),
    ("investment", InvestmentSuite.Run),
    ("reading", ReadingSuite.Run),
    ("scale", ScaleSuite.Run),
    ("storage", StorageSuite.Run),
    ("year", YearSuite.Run),
    ("carriers", YearSuite.RunCarriers),
    ("back-test", BackTestSuite.Run),
    ("operation", OperationSuite.Run),
    ("intraday", IntradaySuite.Run),
    ("published", PublishedSuite.Run),
    ("report", ReportSuite.Run),
    ("sweep", SweepSuite.Run),
];

var shared = Environment.GetEnvironmentVariable("WINDFALL_SHARED") ?? Path.Combine("..", "shared");
if (args.Except(suites.Select(suite => suite.Name)).Any() || !Directory.Exists(Path.Combine(shared, "cases")))
{
    Console.Error.WriteLine($"Name any of these suites, or none for all: {string.Join(' ', suites.Select(suite => suite.Name))}");
    Console.Error.WriteLine("They need the reference cases in ../shared/cases, or under the folder that WINDFALL_SHARED names.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}");
using var bench = new Bench(shared);
foreach (var (name, run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
{
    Console.WriteLine(name);
    run(bench);
}

return bench.Missed == 0 ? 0 : 1;
