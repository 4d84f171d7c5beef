using Windfall.Cli.Tests.Manual;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

public sealed class BackTestTests
{
    // 13 to 19 January 2019, which has both a storm and a calm. The bounds are the year's targets.
    [SharedFact]
    public void A_week_of_2019_is_near_the_real_prices()
    {
        using var scratch = new Scratch();
        var study = Path.Combine(Repository.Root, "validation", "europe-2019", "study.toml");
        var outcome = Tool.Invoke(
            "run", study, "--out", scratch.Root, "--no-report", "--set", "snapshots.first=288", "--set", "snapshots.count=168");
        Assert.True(outcome.Code == 0, outcome.Error);
        var scores = new ResultFile(scratch.PathOf("base/scores.csv"));
        Assert.Equal(Enumerable.Repeat(168.0, 7), scores["hours"]);
        Assert.All(scores["mae"].Zip(scores["constant_mae"]), errors => Assert.True(errors.First < errors.Second, $"{errors}"));
        Assert.InRange(scores["DE_LU", "mae"], 0, 6);
        Assert.InRange(scores["DE_LU", "correlation"], 0.8, 1);
        Assert.InRange(scores["DE_LU", "offshore_capture_price"] / scores["DE_LU", "observed_offshore_capture_price"], 0.92, 1.08);
        Assert.True(scores["DE_LU", "shared_hours_below_zero"] > 0, "The storm should bring negative prices.");
    }
}
