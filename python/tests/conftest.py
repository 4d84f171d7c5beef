from __future__ import annotations

from pathlib import Path

import pandas as pd
import pytest

import windfall


class Network:
    """Stands for a PyPSA network: tables in memory, and a way to export them."""

    def __init__(self, folder: Path) -> None:
        self.tables = {path.stem: pd.read_csv(path, dtype=str, keep_default_na=False) for path in folder.glob("*.csv")}

    def export_to_csv_folder(self, path: str) -> None:
        for name, table in self.tables.items():
            table.to_csv(Path(path, f"{name}.csv"), index=False)

    def rename(self, names: dict[str, str]) -> None:
        self.tables = {name: table.replace(names).rename(columns=names) for name, table in self.tables.items()}

    def relabel(self, labels: list[str]) -> None:
        for name in ("snapshots", "generators-p_max_pu"):
            self.tables[name]["snapshot"] = labels


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def minimal(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The study whose comments work out every result by hand."""
    return windfall.new("minimal", tmp_path_factory.mktemp("minimal"))


@pytest.fixture(scope="session")
def results(minimal: Path) -> windfall.Results:
    return windfall.run(minimal / "study.toml")


@pytest.fixture
def network(minimal: Path) -> Network:
    return Network(minimal / "network")
