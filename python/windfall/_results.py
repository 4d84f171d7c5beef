"""The results in a folder."""

from __future__ import annotations

import datetime
import hashlib
import json
import numbers
from functools import cached_property
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

import pandas as pd

from . import _tables
from ._command import call
from ._display import Report
from ._errors import InputError, NoSuchName, WindfallError, warn
from ._explanation import Explanation
from ._study import Location

FORMAT_VERSION = 1


class _Folder:
    """A folder with a list of its files. A file that differs from the list is refused: a spreadsheet or a later run has changed it."""

    def __init__(self, path: Path, list_name: str) -> None:
        self.path = path
        try:
            self.facts: dict[str, Any] = json.loads((path / list_name).read_bytes())
            is_ours = self.facts["tool"] == "windfall" and isinstance(self.facts["files"], dict)
        except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
            is_ours = False
        if not is_ours and (path / ".windfall-sweep").exists():
            raise InputError("its run has not ended. Finish it with resume=True, or keep what it has with 'windfall merge'.", str(path))
        if not is_ours:
            raise InputError("there are no Windfall results here. Name the folder that a run wrote to.", str(path))
        if self.facts.get("format_version") != FORMAT_VERSION:
            raise InputError("these results were written in a later format. Update Windfall to read them.", str(path))
        self.tables = {Path(name).stem: Path(name).name for name in self.facts["files"] if name.endswith((".csv", ".parquet"))}

    def read_table(self, name: str) -> bytes:
        if name not in self.tables:
            raise NoSuchName("table", name, self.tables)
        content = self.read(self.tables[name])
        return content if self.tables[name].endswith(".csv") else call(["table", str(self.path), name]).check().output

    def read(self, file: str) -> bytes:
        path = self.path / file
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            raise InputError("this file is missing. Run the study again.", str(path)) from None
        # The first release noted no hashes.
        digest = self.facts.get("sha256", {}).get(path.name)
        if len(content) != self.facts["files"][path.name] or digest not in (None, hashlib.sha256(content).hexdigest()):
            raise InputError("this file has changed since the run wrote it. Open the results again, or run the study again.", str(path))
        return content


class Case:
    """The results of one case. Tables are read when they are asked for."""

    def __init__(self, folder: Path, entry: Mapping[str, Any], keep: object) -> None:
        self.name: str = entry["name"]
        self.folder = folder
        self._fingerprint = entry.get("fingerprint")
        self._keep = keep

    @property
    def summary(self) -> pd.Series:
        """Its figures, such as ``total_cost``."""
        figures = {name: value for name, value in self._files.facts["summary"].items() if name != "case"}
        return pd.Series({name: float("nan") if value is None else value for name, value in figures.items()}, name=self.name)

    @property
    def settings(self) -> dict[str, Any]:
        """Every key of the study as it applied to this case, defaults included."""
        return dict(self._files.facts["settings"])

    @property
    def warnings(self) -> list[str]:
        return list(self._files.facts.get("warnings", []))

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        return list(self._files.tables)

    def table(self, name: str) -> pd.DataFrame:
        """A table such as ``farms`` or ``zones-price``. Names are text, and snapshots are timestamps if their labels are times."""
        frame = _tables.read(self._files.read_table(name), name)
        if frame.index.name == "snapshot":
            frame.index = self._as_times(frame.index)
        elif frame.columns[0] in _tables.TIME_COLUMNS:
            frame[frame.columns[0]] = self._as_times(pd.Index(frame.iloc[:, 0]))
        return frame

    def explain(self, zone: str, snapshot: str | int | datetime.datetime, *, all: bool = False, intraday: bool = False) -> Explanation:
        """Why a zone, or the zone of a bus, had its price.

        Args:
            snapshot: Its time or label, or as an int its position from 0.
            all: Whether the text traces the price from every marginal order.
            intraday: Whether to explain the intraday price, and not the day-ahead one.
        """
        self._open()
        flags = ["--all"] * all + ["--intraday"] * intraday
        outcome = call(["explain", str(self.folder), f"--zone={zone}", f"--snapshot={self._label(snapshot)}", *flags]).check()
        warn(outcome.texts("warning"))
        return Explanation(outcome.of_type("explanation")[0], outcome.text)

    def __repr__(self) -> str:
        return f"<windfall.Case {self.name!r} in {self.folder}>"

    @cached_property
    def _files(self) -> _Folder:
        return self._open()

    def _open(self) -> _Folder:
        files = _Folder(self.folder, "case.json")
        if files.facts.get("fingerprint") != self._fingerprint:
            raise InputError("a later run has replaced this case. Open the results again, or give each its own 'out'.", str(self.folder))
        return files

    @cached_property
    def _time_of_label(self) -> pd.Series | None:
        """None if the labels are no times. Other spellings than ISO 8601 are left to the command, which read them in the first place."""
        if "zones-price" not in self.tables:
            return None
        labels = _tables.read(self._files.read_table("zones-price"), "zones-price").index
        times = _tables.iso_times(labels)
        if times is None and not labels.str.fullmatch(r"\D*\d*\D*").all():
            try:
                content = call(["table", str(self.folder), "zones-price", "--iso-times"]).check().output
            except InputError:
                warn([f"In snapshots such as {labels[0]!r} the day or the month could come first, so they are left as text."])
                return None
            times = _tables.iso_times(_tables.read(content, "zones-price").index)
        return None if times is None else pd.Series(times, labels)[~labels.duplicated()]

    def _as_times(self, labels: pd.Index) -> pd.Index:
        times = self._time_of_label
        return labels if times is None else pd.DatetimeIndex(times.reindex(labels), name=labels.name)

    def _label(self, snapshot: object) -> str:
        if isinstance(snapshot, numbers.Integral):
            return f"#{snapshot}"
        times = None if isinstance(snapshot, str) else self._time_of_label
        found = [] if times is None else times.index[times == pd.Timestamp(snapshot)]
        return str(found[0] if len(found) == 1 else snapshot)


class Results(Mapping[str, Case]):
    """The results of a run: its finished cases by name, and the tables across them. In a notebook it shows as its report.

    Attributes:
        folder: Where the files are.
        summary: A row for each case, by its name.
        warnings: What the run warned of; for results that were opened, what their cases did.
        unfinished: By case, why it has no results.
        manifest: What the results were made from.
    """

    def __init__(self, folder: Path, warnings: Sequence[str] | None = None, keep: object = None) -> None:
        self._files, self._warnings, self._keep = _Folder(folder, "manifest.json"), warnings, keep
        self.folder = folder
        self.manifest: dict[str, Any] = self._files.facts
        entries = self.manifest["cases"]
        self._cases = {entry["name"]: Case(folder / Path(entry["folder"]).name, entry, keep) for entry in entries}
        self._text_labels = {key for entry in entries for key, value in entry.get("labels", {}).items() if isinstance(value, str)}
        self.unfinished: dict[str, str] = {entry["name"]: entry["problem"] for entry in self.manifest.get("unfinished", [])}
        self.summary: pd.DataFrame = self.table("summary")

    @property
    def warnings(self) -> list[str]:
        if self._warnings is None:
            return [f"{case.name}: {text}" for case in self.values() for text in case.warnings]
        return list(self._warnings)

    @property
    def tables(self) -> list[str]:
        """The names of the tables across all cases."""
        return list(self._files.tables)

    def table(self, name: str) -> pd.DataFrame:
        """A table across all cases, such as ``comparison`` or ``farms-by-case``."""
        return _tables.read(self._files.read_table(name), name, self._text_labels)

    @property
    def report(self) -> Report:
        if not self._has_report:
            raise WindfallError(f"{self.folder} has no report. Run the study without report=False.")
        return Report(self.folder / "report.html", self._files.read("report.html").decode("utf-8"), self._keep)

    def explain(
        self, zone: str, snapshot: str | int | datetime.datetime, *, case: str | None = None, all: bool = False, intraday: bool = False,
    ) -> Explanation:
        """As `Case.explain`, in the case named or else the first that has the zone."""
        if case is None:
            prices = "zones-price_intraday" if intraday else "zones-price"
            having = (one.name for one in self.values() if prices in one.tables and zone in one.table("zones").index)
            case = next(having, next(iter(self), ""))
        return self[case].explain(zone, snapshot, all=all, intraday=intraday)

    def __getitem__(self, name: str) -> Case:
        if name in self._cases:
            return self._cases[name]
        if name in self.unfinished:
            raise KeyError(f"Case {name} is not finished: {self.unfinished[name]}")
        raise NoSuchName("case", name, self._cases)

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return f"<windfall.Results of {', '.join(list(self)[:10]) or 'no case'}{', ...' * (len(self) > 10)} in {self.folder}>"

    @property
    def _has_report(self) -> bool:
        return "report.html" in self.manifest["files"] and (self.folder / "report.html").exists()

    def _repr_html_(self) -> str:
        return self.report._repr_html_() if self._has_report else str(self.summary._repr_html_())


def open(folder: Location) -> Results:
    """Opens the results that this package or the command wrote earlier, in CSV or Parquet."""
    path = Path(folder).expanduser().absolute()
    if (path / "case.json").exists() and not (path / "manifest.json").exists():
        raise InputError(f"this is the folder of one case. Open {path.parent}, and take the case from that.", str(path))
    results = Results(path)
    if results.unfinished:
        warn([f"Cases without results: {len(results.unfinished)}, such as {next(iter(results.unfinished))!r}. 'unfinished' says why."])
    return results
