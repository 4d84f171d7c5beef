"""The commands that take a study."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Iterable, Literal, Mapping, TypedDict

from ._command import Message, Outcome, call
from ._display import Bar, Progress
from ._errors import InputError, WindfallError, warn
from ._results import Results
from ._study import Inputs, Location, Study

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Beside the results, so that they can be traced to a dict or a network that was only in memory.
INPUTS_FOLDER = ".inputs"


class Options(TypedDict, total=False):
    """The further options of a run.

    Attributes:
        cases: Takes only these.
        threads: How many cores to use; all if left out. It changes no result.
        format: That of the cases' tables on disk.
        report: False saves the time that the report takes.
        xlsx: Also writes results.xlsx; for `run` and `invest`.
        resume: Skips the cases that ``out`` holds finished and unchanged.
        progress: False shows none. A function gets each `Progress` in place of the bar.
    """

    cases: str | Iterable[str] | None
    threads: int | None
    format: Literal["csv", "parquet"]
    report: bool
    xlsx: bool
    resume: bool
    progress: bool | Callable[[Progress], object]


def run(study: Study = None, set: Mapping[str, Any] | None = None, out: Location | None = None, **options: Unpack[Options]) -> Results:
    """Clears the market in every case of a study.

    Args:
        study: A study file or its folder, a dict with a study's keys, a network's path, or a PyPSA network. None is the built-in study.
        set: Changes to any keys, in every case, such as ``{"market.design": "nodal"}``.
        out: The folder for the results. If None they go to a temporary one, which lasts as long as they are in use.
        options: See `Options`.

    Raises:
        InputError: The input is at fault; its ``file``, ``row`` and ``column`` say where.
        WindfallError: Anything else, such as a full disk.
    """
    return _solve("run", study, set, out, options)


def auction(study: Study = None, set: Mapping[str, Any] | None = None, out: Location | None = None, **options: Unpack[Options]) -> Results:
    """Simulates a CfD auction, from an auction file or a dict with its keys. All else is as in `run`."""
    return _solve("auction", study, set, out, options)


def invest(study: Study = None, set: Mapping[str, Any] | None = None, out: Location | None = None, **options: Unpack[Options]) -> Results:
    """Finds the links and electrolysers worth building, for a study with ``investment``. All else is as in `run`."""
    return _solve("invest", study, set, out, options)


def assess(study: Study = None, set: Mapping[str, Any] | None = None, out: Location | None = None, **options: Unpack[Options]) -> Results:
    """Finds what grid projects are worth to each country, for a study with ``assessment``. All else is as in `run`."""
    return _solve("assess", study, set, out, options)


def check(study: Study, set: Mapping[str, Any] | None = None) -> str:
    """Reads a study or an auction without solving it, and returns the account of what was read and guessed."""
    with tempfile.TemporaryDirectory(prefix="windfall-") as folder:
        inputs = Inputs(Path(folder))
        outcome = _check(call(["check", *inputs.arguments(study, set, "study.toml")]), inputs)
        warn(map(inputs.reword, outcome.texts("warning")))
        return inputs.reword(outcome.text)


def new(template: str, folder: Location) -> Path:
    """Writes an example such as ``minimal`` or ``north-sea`` into a folder, and returns that. It overwrites nothing."""
    path = Path(folder).expanduser().absolute()
    call(["new", template, str(path)]).check()
    return path


class _Scratch:
    """A temporary folder, which goes with the last result that refers to it."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="windfall-")).absolute()
        self.remove = weakref.finalize(self, self._remove, self.path, os.getpid())

    def __reduce__(self) -> Any:
        raise WindfallError("These results are in a temporary folder, so they cannot be copied or leave this process. Run with 'out'.")

    @staticmethod
    def _remove(path: Path, owner: int) -> None:
        # A forked worker must leave it to its parent.
        if os.getpid() == owner:
            shutil.rmtree(path, ignore_errors=True)


def _solve(command: str, study: Study, changes: Mapping[str, Any] | None, out: Location | None, options: Options) -> Results:
    flags = _flags(command, options)
    if out is not None and not os.fspath(out).strip():
        raise InputError("name a folder for the results, or None for a temporary one.", "out")
    if out is None and options.get("resume"):
        raise InputError("there is nothing to resume without 'out'. Name the folder of the earlier run.", "resume")
    scratch = _Scratch() if out is None else None
    folder = scratch.path if scratch else Path(out or "").expanduser().absolute()
    inputs = Inputs(folder / INPUTS_FOLDER)
    try:
        arguments = inputs.arguments(study, changes, "auction.toml" if command == "auction" else "study.toml")
        outcome = _follow([command, "--out", str(folder), *flags, *arguments], options.get("progress", True))
        warnings = [inputs.reword(text) for text in outcome.texts("warning")]
        warn(warnings)
        if not outcome.has_failed_cases:
            _check(outcome, inputs)
        results = Results(folder, warnings, scratch)
    except BaseException:
        # A notebook keeps the last traceback, and with it the folder.
        if scratch:
            scratch.remove()
        raise
    if outcome.has_failed_cases:
        raise _failure(results, inputs)
    return results


def _flags(command: str, options: Options) -> list[str]:
    for unknown in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"{command}() has no option {unknown!r}. It has study, set, out, {', '.join(Options.__annotations__)}.")
    cases = options.get("cases")
    names = [] if cases is None else [cases] if isinstance(cases, str) else list(cases)
    if cases is not None and not names:
        raise InputError("name at least one case, or give None for all.", "cases")
    flags = [f"--case={name}" for name in names]
    flags += [f"--{name}={value}" for name in ("threads", "format") if (value := options.get(name)) is not None]
    flags += [f"--{name}" for name in ("xlsx", "resume") if options.get(name)]
    return flags if options.get("report", True) else [*flags, "--no-report"]


def _follow(arguments: list[str], progress: bool | Callable[[Progress], object]) -> Outcome:
    bar = Bar()

    def show(message: Message) -> None:
        state = Progress(message["share"], message["case"], message["number"], message["count"], message["status"])
        if callable(progress):
            progress(state)
        else:
            bar(state)

    try:
        return call(arguments, show if progress else None)
    finally:
        bar.close()


def _check(outcome: Outcome, inputs: Inputs) -> Outcome:
    try:
        return outcome.check()
    except InputError as error:
        raise inputs.relocate(error) from None


def _failure(results: Results, inputs: Inputs) -> WindfallError:
    """The fault of the first case that failed, with the results of the others."""
    entries = results.manifest["unfinished"]
    first = next((entry for entry in entries if entry["status"] == "failed"), entries[0])
    place = InputError("", first.get("file"), first.get("row"), first.get("column"))
    problem = (f"in case {first['name']!r}: {first['problem'].removeprefix(str(place))} "
               f"Not finished: {len(entries)} of {len(entries) + len(results)} cases. The exception's 'results' has the others.")
    error = inputs.relocate(InputError(problem, place.file, place.row, place.column)) if first["bad_input"] else WindfallError(problem)
    error.results = results
    return error
