"""The ways to give a study, and the faults in each."""

from __future__ import annotations

import gc
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import pandas as pd
import pytest
from conftest import Network

import windfall
from windfall import _study

NETCDF = Path(__file__).parents[2] / "tests/Samples/pypsa-0.25-scipy.nc"


def hub_prices(results: windfall.Results, case: str = "base") -> list[float]:
    return list(results[case].table("buses-marginal_price")["hub"])


def test_a_study_file_gives_the_figures_worked_by_hand(results: windfall.Results) -> None:
    assert list(results) == list(results.summary.index) == ["offshore-zone", "home-market"]
    assert list(results.summary["offshore_market_revenue"]) == [25_500, 112_500]
    assert results["home-market"].summary["redispatch_cost"] == 55_000
    assert hub_prices(results, "offshore-zone") == [50, 20, 0]


def test_a_networks_path_runs_with_changes(minimal: Path) -> None:
    results = windfall.run(minimal / "network", set={"market.design": "home-market"}, report=False)
    assert hub_prices(results) == [50, 50, 50] and results.manifest["title"] == "network"


def test_a_network_in_memory_runs_as_it_is_now(network: Network) -> None:
    network.tables["links"].loc[0, "p_nom"] = "1000"
    assert hub_prices(windfall.run(network, report=False)) == [50, 20, 20]


@pytest.mark.filterwarnings("ignore::windfall.StudyWarning")
def test_a_network_that_exports_only_netcdf_runs() -> None:
    class Stored:
        def export_to_netcdf(self, path: str) -> None:
            shutil.copy(NETCDF, path)

    by_path = windfall.run(NETCDF, report=False).summary
    assert by_path.loc["base", "load_mwh"] > 0
    pd.testing.assert_frame_equal(windfall.run(Stored(), report=False).summary, by_path)


def test_a_dict_takes_cases_dotted_keys_and_numpy(network: Network) -> None:
    network.rename({"hub-A": "St. Peter \"1\""})
    results = windfall.run({
        "network": network,
        "title": None,
        "snapshots.count": np.int64(3),
        "case": [{"name": "home", "market.design": "home-market"},
                 {"name": "thick", "set": {"links": {"St. Peter \"1\"": {"p_nom": np.float32(1000)}}}}],
        "matrix": {"market.voll": np.array([3000.0])},
    }, report=False)
    assert [hub_prices(results, name) for name in results] == [[50, 50, 50], [50, 20, 20]]
    assert list(results.summary["market.voll"]) == [3000, 3000]


def test_paths_in_a_dict_start_from_the_current_folder(minimal: Path) -> None:
    shutil.copytree(minimal / "network", "grid")
    Path("wind.csv").write_text("time,wind\n2030-01-01 00:00,1\n2030-01-01 01:00,1\n2030-01-01 02:00,0\n")
    Path("grid/generators-p_max_pu.csv").unlink()
    study = {"network": "grid", "series": [{"file": "wind.csv", "component": "generators", "names": ["farm"]}]}
    assert hub_prices(windfall.run(study, out="elsewhere/deep", report=False)) == [0, 0, 50]


@pytest.mark.parametrize("kind", ["study", "auction"])
def test_every_key_that_takes_a_path_is_known(kind: str) -> None:
    def described(node: Any) -> Iterator[tuple[str, str]]:
        for name, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
            if isinstance(value, dict) and isinstance(value.get("description"), str):
                yield str(name), value["description"]
            yield from described(value)

    schema = json.loads(subprocess.check_output([sys.executable, "-m", "windfall", "schema", kind]))
    paths = {name.split(".")[-1] for name, text in described(schema) if " path" in text}
    assert paths and paths <= _study.PATH_KEYS


def test_set_takes_lists_tables_selectors_and_a_network(minimal: Path, network: Network) -> None:
    network.tables["generators"].loc[1, "marginal_cost"] = "25"
    contract = {"type": "two-sided", "strike": 60}
    changes = {"network": network, "set.generators.carrier=gas.marginal_cost": 70, "contract": [contract], "redispatch.enabled": True}
    results = windfall.run(minimal, changes, cases="offshore-zone", report=False)
    assert list(results) == ["offshore-zone"] and hub_prices(results, "offshore-zone") == [70, 25, 0]
    assert results.summary.loc["offshore-zone", "contract_payments"] == -10 * 150 + 35 * 900 + 60 * 1000


def test_an_auction_from_a_dict() -> None:
    costs = {"capacity_mw": 100, "capacity_factor": 0.5, "opex": 0}
    results = windfall.auction({
        "runs": 100,
        "rules": {"ceiling": 500, "delivery_years": ["2030"], "capacity_mw": [100]},
        "project": {"007": {**costs, "capex": 100}, "NA": {**costs, "capex": 300}},
    }, report=False)
    assert results["base"].table("projects")["win_probability"].to_dict() == {"007": 1, "NA": 0}
    assert list(results["base"].table("years")["delivery_year"]) == ["2030"]
    assert results["base"].table("price-distribution")["from"].dtype == float


def test_an_investment_builds_the_cable_that_pays(minimal: Path) -> None:
    # The first 200 MW to A save 30 in the second hour and 50 in the third. Further ones save 30 in each.
    study = {"network": minimal / "network", "market.design": "nodal",
             "investment": {"links": ["hub-A"], "link_cost_per_mw": 70, "link_max_mw": 500}}
    plan = windfall.invest(study, report=False)["base"].table("investments")
    assert plan.loc["hub-A", "capacity"] == pytest.approx(200, abs=0.01)


@pytest.mark.filterwarnings("ignore:.*covers 3 h")
def test_an_assessment_has_tables_across_cases(minimal: Path) -> None:
    project = {"links": ["hub-B"], "capex": 1, "paid_by": ["B"]}
    results = windfall.assess({"network": minimal / "network", "assessment": {"methods": ["toot"], "project": {"01": project}}})
    assert list(results.table("projects")["project"]) == ["01"]
    assert results.table("projects").loc[0, "benefit_cost_ratio"] > 1


def test_check_says_what_it_read(network: Network) -> None:
    text = windfall.check(network)
    assert "2030-01-01" in text and "windfall-" not in text


def test_temporary_results_last_as_long_as_any_part_is_held(minimal: Path) -> None:
    case = windfall.run(minimal, report=False)["home-market"]
    gc.collect()
    folder = case.folder.parent
    assert len(case.table("farms")) == 1 and not list(Path().iterdir())
    del case
    gc.collect()
    assert not folder.exists()


def test_a_second_run_into_a_folder_resumes_and_drops_stale_tables(network: Network) -> None:
    written = (windfall.run(network, out="-out", report=False)["base"].folder / "case.json").stat().st_mtime_ns
    again = windfall.run(network, out="-out", report=False, resume=True)
    assert (again["base"].folder / "case.json").stat().st_mtime_ns == written
    del network.tables["generators-p_max_pu"]
    with pytest.warns(windfall.StudyWarning, match="With no series"):
        assert hub_prices(windfall.run(network, out="-out", report=False, resume=True)) == [0, 0, 0]


def test_a_fault_in_a_table_has_file_row_and_column(minimal: Path) -> None:
    shutil.copytree(minimal, "Køge")
    Path("Køge/network/loads.csv").write_text("name,bus,p_set\na,A,1\nb,B,lots\n")
    with pytest.raises(windfall.InputError, match=r"loads.csv, row 3, column 'p_set': .*lots") as caught:
        windfall.run("Køge")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.row, error.column) == (str(Path("Køge/network/loads.csv").absolute()), 3, "p_set")


def test_a_fault_in_memory_names_no_temporary_file(network: Network) -> None:
    with pytest.raises(windfall.InputError) as caught:
        windfall.run({"network": network, "case": [{"name": "a"}, {"name": "b", "market": {"desing": "nodal"}}]})
    assert caught.value.file == "<study>['case'][1]['market']['desing']" and "design" in caught.value.problem
    network.tables["loads"].loc[1, "bus"] = "C"
    with pytest.raises(windfall.InputError) as caught:
        windfall.run(network)
    assert (caught.value.file, caught.value.row, caught.value.column) == ("<network>/loads.csv", 3, "bus")


@pytest.mark.parametrize("arguments, message", [
    ({"study": "nowhere.toml"}, "nowhere.toml"),
    ({"study": ""}, "empty"),
    ({"set": {"market.voll": "high"}}, "--set market.voll"),
    ({"set": {"market.voll": None}}, "market.voll: None cannot"),
    ({"set": {"series": pd.DataFrame()}}, "to_csv"),
    ({"cases": ["-nodal"]}, "-nodal"),
    ({"cases": []}, "at least one"),
    ({"threads": 0}, "--threads 0"),
    ({"resume": True}, "nothing to resume"),
    ({"out": ""}, "name a folder"),
])
def test_bad_arguments_say_what_is_wrong(minimal: Path, arguments: dict[str, Any], message: str) -> None:
    arguments = {"study": minimal, **arguments}
    with pytest.raises(windfall.InputError, match=message):
        windfall.run(**arguments)


def test_an_unknown_option_or_kind_of_study_is_a_type_error() -> None:
    with pytest.raises(TypeError, match="no option 'thread'"):
        windfall.run(thread=1)  # type: ignore[call-arg]
    with pytest.raises(TypeError, match="not int"):
        windfall.run(3)  # type: ignore[arg-type]


@pytest.mark.filterwarnings("ignore:.*break-even strike takes")
def test_a_failed_case_loses_none_of_the_others(network: Network) -> None:
    # Only solving shows that the farm sells nothing, so that no strike covers its costs.
    bad = {"name": "bad", "contract": [{"type": "two-sided", "strike": "break-even"}], "set.generators.farm.marginal_cost": 900,
           "project": {"farm": {"capex": 3000, "opex": 30}}}
    study = {"network": network, "case": [{"name": "good"}, bad]}
    with pytest.raises(windfall.InputError, match="in case 'bad'") as caught:
        windfall.run(study, report=False)
    assert caught.value.file and caught.value.file.startswith("<study>['case'][1]") and "windfall-" not in str(caught.value)
    results = caught.value.results
    assert results is not None and hub_prices(results, "good") == [50, 20, 0]
    assert list(results) == ["good"] and list(results.unfinished) == ["bad"]
    with pytest.warns(windfall.StudyWarning, match="'bad'"):
        assert list(windfall.open(results.folder).summary["status"]) == ["done", "failed"]


def test_a_warning_points_at_the_callers_line(minimal: Path) -> None:
    with pytest.warns(windfall.StudyWarning, match="shed") as caught:
        results = windfall.run(minimal / "network", set={"set.loads.load-A.p_set": 9000}, report=False)
    assert caught[0].filename == __file__ and results.warnings == [str(one.message) for one in caught]
