"""What the package raises and warns of."""

from __future__ import annotations

import os
import sys
import warnings
from difflib import get_close_matches
from types import FrameType
from typing import TYPE_CHECKING, Iterable

if TYPE_CHECKING:
    from ._results import Results


class WindfallError(Exception):
    """Windfall could not do what was asked. If only some cases of a run failed, ``results`` has the others."""

    results: Results | None = None


class InputError(WindfallError, ValueError):
    """A fault in a study, a network or an option. Each part of its place is None if the fault has no such part.

    Attributes:
        file: The file, or what stands for one, such as ``--set market.voll=0`` or ``<network>/buses.csv``.
        row: The row or line, counted from 1 as an editor does, the header included.
        column: The heading of the table's column.
        problem: What is wrong and what to do: the message without the place.
    """

    def __init__(self, problem: str, file: str | None = None, row: int | None = None, column: str | None = None) -> None:
        super().__init__(problem, file, row, column)
        self.problem, self.file, self.row, self.column = problem, file, row, column

    def __str__(self) -> str:
        return f"{self.place}: {self.problem}" if self.file else self.problem

    @property
    def place(self) -> str:
        """File, row and column in words."""
        row = self.row and f"{'row' if self.column else 'line'} {self.row}"
        return ", ".join(part for part in (self.file, row, self.column and f"column '{self.column}'") if part)


class StudyWarning(UserWarning):
    """Something that the reader of the results should know, such as that load was shed."""


class NoSuchName(KeyError):
    def __init__(self, kind: str, name: object, names: Iterable[str]) -> None:
        known = list(names)
        hint = "".join(f" Did you mean {near!r}?" for near in get_close_matches(str(name), known, 1))
        super().__init__(f"There is no {kind} {name!r}.{hint} There are: {', '.join(known[:40])}{', ...' * (len(known) > 40)}.")

    def __str__(self) -> str:
        return str(self.args[0])


def warn(texts: Iterable[str]) -> None:
    """Warns at the user's own line, and each time: a run with other settings may earn the same words."""
    frame: FrameType = sys._getframe()
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame = frame.f_back
    for text in texts:
        warnings.warn_explicit(text, StudyWarning, frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__"))
