"""Tables, explanations and the report."""

from __future__ import annotations

import html
import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from conftest import Network

import windfall

VERSION_1 = Path(__file__).parents[2] / "tests/fixtures/version-1/results"


def test_series_and_lists_have_timestamps(results: windfall.Results) -> None:
    prices = results["offshore-zone"].table("zones-price")
    assert list(prices.index) == [pd.Timestamp(2030, 1, 1, hour) for hour in range(3)] and prices.index.name == "snapshot"
    assert prices.loc["2030-01-01 01:00", "OBZ"] == 20 and set(prices.dtypes) == {pd.Series([0.0]).dtype}
    limits = results["offshore-zone"].table("constraints")
    assert list(limits["snapshot"]) == list(prices.index[limits["position"]]) != []
    assert results["offshore-zone"].table("shed-and-dumped").empty


@pytest.mark.parametrize("labels, first", [
    (["31.12.2029 23:00", "01.01.2030 00:00", "01.01.2030 01:00"], pd.Timestamp("2029-12-31 23:00")),
    (["1/2/2030 11:00 PM", "1/3/2030 12:00 AM", "1/3/2030 1:00 AM"], pd.Timestamp("2030-01-02 23:00")),
    (["2030-10-27 01:00+02:00", "2030-10-27 02:00+02:00", "2030-10-27 02:00+01:00"], pd.Timestamp("2030-10-26 23:00Z")),
    (["2030-10-27 01:00 CEST", "2030-10-27 02:00 CEST", "2030-10-27 02:00 CET"], pd.Timestamp("2030-10-26 23:00Z")),
])
def test_any_spelling_of_time_is_read_as_the_run_read_it(network: Network, labels: list[str], first: pd.Timestamp) -> None:
    network.relabel(labels)
    case = windfall.run(network, report=False)["base"]
    times = case.table("zones-price").index
    assert list(times) == [first + pd.Timedelta(hours=hour) for hour in range(3)]
    assert case.explain("hub", times[1]).price == 20


@pytest.mark.parametrize("labels, index", [
    (["001", "NA", "peak"], ["001", "NA", "peak"]),
    (["2030-10-27 01:00", "2030-10-27 02:00", "2030-10-27 02:00"], [pd.Timestamp(2030, 10, 27, hour) for hour in (1, 2, 2)]),
])
def test_words_stay_words_and_a_repeated_hour_stays_twice(network: Network, labels: list[str], index: list[object]) -> None:
    network.relabel(labels)
    case = windfall.run(network, report=False)["base"]
    assert list(case.table("zones-price").index) == index
    assert case.explain("hub", 2).price == 0


def test_parquet_gives_the_same_tables_with_odd_names(network: Network) -> None:
    network.rename({"farm": "=Ærø, \"north\"", "plant-A": "snapshot", "plant-B": "bus"})
    network.rename({"A": "NA", "B": "001", "hub-A": "-1", "hub-B": "'+"})
    study = {"network": network, "flow_based.write_domain": True, "case": [{"name": "a/b"}]}
    csv, parquet = windfall.run(study, report=False)["a/b"], windfall.run(study, format="parquet", report=False)["a/b"]
    assert csv.tables == parquet.tables and (parquet.folder / "farms.parquet").exists()
    for name in ("farms", "zones", "generators-p", "links-p0", "constraints", "shed-and-dumped", "domain"):
        pd.testing.assert_frame_equal(csv.table(name), parquet.table(name))
    assert list(csv.table("farms").index) == ["=Ærø, \"north\""]
    assert set(csv.table("zones").index) == {"NA", "001", "OBZ"}
    assert set(csv.table("constraints")["element"]) == {"-1", "'+"}
    assert csv.table("generators-p").iloc[0].to_dict() == {"snapshot": 1450, "bus": 2400, "=Ærø, \"north\"": 150}


@pytest.mark.filterwarnings("ignore:.*covers 3 h")
def test_no_table_takes_a_name_for_a_number(network: Network) -> None:
    names = ["A", "B", "hub", "farm", "plant-A", "plant-B", "hub-A", "hub-B", "load-A", "load-B", "gas", "biomass", "offwind"]
    network.rename({name: f"0{987650 + at}" for at, name in enumerate(names)})
    study = {"network": network, "market.design": "nodal", "contract": [{"type": "two-sided", "strike": 60}],
             "case": [{"name": "0987670"}, {"name": "0987671"}]}
    assessment = {"assessment.project.0987680": {"links": ["0987657"], "capex": 1, "paid_by": ["0987650"]}}
    seen = 0
    for results in (windfall.run(study, report=False), windfall.assess({**study, **assessment}, report=False)):
        holders: list[windfall.Results | windfall.Case] = [results, results["0987670"]]
        for holder in holders:
            for name in holder.tables:
                numbers = holder.table(name).reset_index().select_dtypes("number")
                assert not numbers.isin(range(987650, 987690)).any(axis=None), name
                seen += 1
    assert seen > 25


def test_a_varied_key_keeps_its_type(network: Network) -> None:
    network.rename({"A": "01", "B": "02"})
    matrix = {"set.generators.plant-B.bus": ["01", "02"], "market.voll": [3000]}
    with pytest.warns(windfall.StudyWarning, match="shed"):
        summary = windfall.run({"network": network, "matrix": matrix}, report=False).summary
    assert summary[list(matrix)].to_dict("list") == {"set.generators.plant-B.bus": ["01", "02"], "market.voll": [3000, 3000]}


def test_results_of_format_version_1_open_whole() -> None:
    results = windfall.open(VERSION_1)
    assert list(results) == ["nodal", "offshore-zone", "home-market"]
    for case in results.values():
        assert results.summary.loc[case.name, "total_cost"] == case.summary["total_cost"]
        assert {name for name in case.tables if len(case.table(name).columns)} == {path.stem for path in case.folder.glob("*.csv")}
    with pytest.warns(windfall.StudyWarning, match="inputs have changed"):
        assert results.explain("A2", "2030-01-01 02:00").price == results["nodal"].table("zones-price")["A2"].iloc[2]


def test_a_changed_file_a_later_format_and_no_results_are_refused(results: windfall.Results) -> None:
    shutil.copytree(results.folder, "copy")
    table = Path("copy/home-market/zones-price.csv")
    table.write_bytes(table.read_bytes().replace(b",", b";"))
    with pytest.raises(windfall.InputError, match="has changed"):
        windfall.open("copy")["home-market"].table("zones-price")
    with pytest.raises(windfall.InputError, match="one case"):
        windfall.open("copy/home-market")
    Path("copy/manifest.json").write_text(json.dumps({**results.manifest, "format_version": 2}))
    with pytest.raises(windfall.InputError, match="later format"):
        windfall.open("copy")
    with pytest.raises(windfall.InputError, match="no Windfall results"):
        windfall.open("nowhere")


def test_results_never_show_those_of_a_later_run(minimal: Path) -> None:
    first = windfall.run(minimal / "network", out="out")
    windfall.run(minimal / "network", set={"market.design": "home-market"}, out="out")
    with pytest.raises(windfall.InputError, match="later run"):
        first["base"].table("farms")
    with pytest.raises(windfall.InputError, match="has changed"):
        first.report


def test_a_wrong_name_gets_a_hint(results: windfall.Results) -> None:
    with pytest.raises(KeyError, match="Did you mean 'home-market'"):
        results["home market"]
    with pytest.raises(KeyError, match="Did you mean 'zones-price'"):
        results["home-market"].table("zone-price")
    with pytest.raises(windfall.InputError, match="no such zone"):
        results.explain("C", 0)


def test_an_explanation_adds_up() -> None:
    # With C's plant out of the way, its load takes B's power at 50, and a third of each MW crosses the full line.
    changes = {"set.generators.bus=C.marginal_cost": 200, "set.loads.*.p_set": 450}
    why = windfall.run(windfall.new("triangle", "triangle"), changes, cases="nodal", report=False).explain("C", 0)
    assert why.price == 90 and "90.00" in str(why)
    assert list(why.parts["kind"]) == ["bid", "line"] and list(why.parts["amount"]) == pytest.approx([50, 40])
    assert [route["amount"].sum() for route in why.routes] == pytest.approx([90, 90])


def test_a_notebook_gets_the_whole_report_in_a_frame(results: windfall.Results, minimal: Path) -> None:
    page = re.fullmatch(r'<iframe [^<>]*srcdoc="([^"]*)"></iframe>', results._repr_html_())
    assert page and "One farm between two shores" in page[1]
    assert html.unescape(page[1]).split('<base href="about:srcdoc">') == re.split("(?<=<head>)", results.report.html, maxsplit=1)
    assert "<table" in windfall.run(minimal, report=False)._repr_html_()
