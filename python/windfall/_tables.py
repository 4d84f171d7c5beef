"""Reads a result table into a DataFrame, with names as text."""

from __future__ import annotations

import csv
import io
import math
import re
from typing import Collection, Iterable

import pandas as pd

# These hold names, which may look like numbers. Any other column is text only if it is no number.
NAME_COLUMNS = {
    "against", "base_case", "bus", "capped_from", "carrier", "case", "case_group", "country", "country0", "country1", "currency",
    "delivery_year", "description", "element", "farm", "line", "name", "order", "outage", "owners", "pot", "project",
    "strategy_project", "zone", "zone0", "zone1", "CneName", "ContName",
}
NAME_COLUMNS_OF = {"transfers": {"from", "to"}}
TIME_COLUMNS = {"snapshot", "DateTime"}

# These have any number of rows for a snapshot. Other tables that start with the snapshot have one, and a column for each name.
LISTS = ("constraints", "marginal-orders", "bid-parts", "shed-and-dumped", "domain")

# The tables, beside those that start with "name", whose first column tells their rows apart.
KEYED = {"summary", "comparison", "countries"}

ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d(?:[ T](?:[01]\d|2[0-3]):\d\d(?::\d\d)?(Z|[+-]\d\d:\d\d)?)?")
PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def read(content: bytes, table: str, texts: Collection[str] = ()) -> pd.DataFrame:
    """The table with its snapshots still as labels. ``texts`` are further columns of text."""
    header = [unguard(cell) for cell in next(csv.reader(io.TextIOWrapper(io.BytesIO(content), "utf-8-sig", newline="")))]
    # Parquet cannot hold a component named "snapshot" beside the labels.
    header[0] = "snapshot" if header[0].rstrip("_") == "snapshot" else header[0]
    is_series = header[0] == "snapshot" and not table.startswith(LISTS)
    texts = {*texts, *NAME_COLUMNS, *NAME_COLUMNS_OF.get(table, ()), *TIME_COLUMNS}
    named = [0] if is_series else [at for at, name in enumerate(header) if name in texts]

    # Columns go by their places, as pandas would rename two of one name.
    frame = pd.read_csv(
        io.BytesIO(content), encoding="utf-8-sig", header=0, names=range(len(header)), index_col=False, dtype=dict.fromkeys(named, str),
        keep_default_na=False, na_values=[""], float_precision="round_trip", skip_blank_lines=False, low_memory=False)
    whole = []
    for at, kind in frame.dtypes.items():
        if at in named or (kind.kind == "O" and len(frame)):
            frame[at] = frame[at].map(unguard, na_action="ignore").astype(object)
        elif kind.kind in "iO" and header[at] not in ("position", "direction"):
            whole.append(at)
    # A price is no integer just because it happens to be whole.
    frame = frame.astype(dict.fromkeys(whole, float))
    if is_series or header[0] == "name" or table in KEYED:
        frame = frame.set_index(0).rename_axis(header.pop(0))
    frame.columns = header
    return frame


def unguard(cell: str) -> str:
    """Takes off the apostrophe that keeps a spreadsheet from evaluating a name."""
    rest = cell[1:]
    is_guarded = cell.startswith("'") and rest.lstrip(" '").startswith(tuple("=+-@\t\r"))
    return rest if is_guarded and not (PLAIN_NUMBER.fullmatch(rest) and math.isfinite(float(rest))) else cell


def iso_times(labels: Iterable[str]) -> pd.DatetimeIndex | None:
    """None unless all are times in ISO 8601. Those with offsets come in UTC, as an index cannot hold two offsets."""
    matches = [ISO_TIME.fullmatch(label) for label in labels]
    if not all(matches):
        return None
    texts = [match[0] for match in matches if match]
    try:
        # Newer pandas would hold all to the spelling of the first.
        options = {} if pd.__version__.startswith("1.") else {"format": "ISO8601"}
        return pd.to_datetime(texts, utc=any(match[1] for match in matches if match), **options)
    except ValueError:
        return None
