"""Why a price is what it is."""

from __future__ import annotations

import html
from typing import Any, Mapping

import pandas as pd

COLUMNS = ["kind", "element", "outage", "load_mw", "shadow_price", "amount"]


class Explanation:
    """A price, split into the bid of a marginal order and what each limit adds on the way from there. It prints as the command does.

    Attributes:
        routes: A table for each place that has a marginal order, the most direct first. The ``amount`` of each adds up to ``price``.
    """

    def __init__(self, message: Mapping[str, Any], text: str) -> None:
        self.case: str = message["case"]
        self.zone: str = message["zone"]
        self.snapshot: str = message["snapshot"]
        self.price = float(message["price"])
        self.text = text.rstrip()
        self.routes: list[pd.DataFrame] = [
            pd.DataFrame([{"kind": "bid", "element": ", ".join(route["orders"]), "amount": route["bid"]}, *route["parts"]], columns=COLUMNS)
            .astype(dict.fromkeys(COLUMNS[3:], float))
            for route in message["routes"]
        ]

    @property
    def parts(self) -> pd.DataFrame:
        """The most direct route. It has no rows if no order is marginal, and the tie rule set the price."""
        return self.routes[0] if self.routes else pd.DataFrame(columns=COLUMNS)

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"
