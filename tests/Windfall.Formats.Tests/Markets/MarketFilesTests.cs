using Windfall.Formats.Markets.Results;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Sweeps;
using Windfall.Tables.Output;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets;

public class MarketFilesTests
{
    [Fact]
    public void Each_quantity_goes_to_its_file()
    {
        var network = new Network([new("noon")], [new("NA", "NO"), new("001", "NO") { Offshore = true, OffshoreZone = "=1+1" }])
        {
            Generators = [new("gas", 0, 10), new("farm", 1, 10)],
            Links = [new("cable", 0, 1, 10)],
        };
        var result = new SnapshotResult(network, 2, 1)
        {
            BusPrice = { [0] = 1, [1] = 2 },
            ZonePrice = { [0] = 3, [1] = 4 },
            NetPositionMw = { [0] = -5, [1] = 5 },
            DayAheadMw = { [0] = 6, [1] = 7 },
            FinalMw = { [0] = 8, [1] = 9 },
            OfferMw = { [0] = 10 },
            LinkMw = { [0] = double.NaN },
            DayAheadLinkMw = { [0] = 11 },
            MarginalOrders = { new(OrderKind.Supply, "gas", "NA", 1, 6, 0, 10) },
            Limits = { new(LimitKind.Link, "cable", null, -1, 10, 40) },
            Imbalances = { new(ImbalanceKind.Dumped, 1, 50, 25) },
        };
        using var scratch = new Scratch();
        using (var sink = new MarketSink(scratch.Root, CsvFormat.Instance, new StudyCase("", network).NewModel()))
        {
            var block = sink.BeginBlock();
            block.Add(result);
            block.Commit();
        }

        var expected = new Dictionary<string, string>
        {
            ["buses-marginal_price.csv"] = "snapshot,NA,001\nnoon,1,2\n",
            ["zones-price.csv"] = "snapshot,NO,'=1+1\nnoon,3,4\n",
            ["zones-net_position.csv"] = "snapshot,NO,'=1+1\nnoon,-5,5\n",
            ["generators-p.csv"] = "snapshot,gas,farm\nnoon,6,7\n",
            ["generators-p_final.csv"] = "snapshot,gas,farm\nnoon,8,9\n",
            ["farms-offer.csv"] = "snapshot,farm\nnoon,10\n",
            ["links-p0.csv"] = "snapshot,cable\nnoon,\n",
            ["lines-p0.csv"] = "snapshot\nnoon\n",
            ["constraints.csv"] = "snapshot,element,outage,direction,margin,shadow_price,kind,position\nnoon,cable,,-1,10,40,link,0\n",
            ["marginal-orders.csv"] =
                "snapshot,order,kind,bus,price,accepted_mw,min_mw,max_mw,position,energy_value\nnoon,gas,supply,NA,1,6,0,10,0,\n",
            ["links-p0_day_ahead.csv"] = "snapshot,cable\nnoon,11\n",
            ["shed-and-dumped.csv"] = "snapshot,bus,kind,day_ahead_mw,final_mw\nnoon,001,dumped,50,25\n",
        };
        Assert.Equal(expected, new DirectoryInfo(scratch.Root).GetFiles().ToDictionary(f => f.Name, f => File.ReadAllText(f.FullName)));
    }

    [Fact]
    public void No_farms_give_zeros_and_an_empty_price()
    {
        var json = Summary.Of("base", MarketColumns.Summary, new Sketch().Plant("G", "A", 10, 5).Load("A", 1).Run().Result).ToJson();
        Assert.Equal(("0", "0"), (json["offshore_cleared_mwh"]!.ToJsonString(), json["redispatch_cost"]!.ToJsonString()));
        Assert.Contains("\"offshore_mean_price\":null", json.ToJsonString());
    }

    [Fact]
    public void The_offshore_price_is_a_plain_mean_over_farms()
    {
        var sketch = new Sketch().Hub("A", "A").Hub("B", "B").Wind("large", "A", 900, 1).Wind("small", "B", 1, 1)
            .Plant("a", "a", 999, 10).Plant("b", "b", 999, 30).Link("A", "a", 999).Link("B", "b", 999).Load("a", 950).Load("b", 950);
        var summary = Summary.Of("base", MarketColumns.Summary, sketch.Run().Result);
        Assert.Equal((20, 901), (summary["offshore_mean_price"].Number, summary["offshore_available_mwh"].Number));
    }

    [Fact]
    public void The_manual_lists_every_file_and_column()
    {
        Reference.AssertInDocs(
            "results.md", "summary", [.. Reference.Columns(MarketColumns.Summary), .. Reference.Columns(NetWelfare.Columns).Skip(2)]);
        Reference.AssertInDocs("results.md", "comparison", Reference.Columns(Comparison.Columns));
        Reference.AssertInDocs("results.md", "farms", Reference.Columns(SiteColumns.Farms));
        Reference.AssertInDocs("results.md", "contracts", Reference.Columns(SiteColumns.Contracts));
        Reference.AssertInDocs("results.md", "flexibility", Reference.Columns(CaseTables.Flexible));
        Reference.AssertInDocs("results.md", "limits", Reference.Columns(CaseTables.Limits));
        Reference.AssertInDocs("results.md", "bid-parts", Reference.Columns(BidParts.Columns));
        Reference.AssertInDocs("results.md", "bidding", Reference.Columns(CaseTables.Bidding));
        Reference.AssertInDocs("results.md", "constraints", Reference.Columns(MarketColumns.Constraints));
        Reference.AssertInDocs("results.md", "marginal", Reference.Columns(MarketColumns.MarginalOrders));
        Reference.AssertInDocs("results.md", "shed", Reference.Columns(MarketColumns.ShedAndDumped));
        Reference.AssertInDocs(
            "results.md", "series", Reference.Table("file", MarketSeries.All.Select(s => (s.Name + ".csv", s.Unit, s.Meaning))));
    }
}
