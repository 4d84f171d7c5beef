"""The program as a process: finding it, following it and stopping it."""

from __future__ import annotations

import _thread
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

import windfall
from windfall._command import locate


def test_progress_rises_to_the_end(minimal: Path) -> None:
    seen: list[windfall.Progress] = []
    windfall.run(minimal, progress=seen.append, report=False)
    assert [one.share for one in seen] == sorted(one.share for one in seen)
    assert (seen[0].case, seen[0].share, seen[-1].number, seen[-1].count, seen[-1].share) == ("offshore-zone", 0, 2, 2, 1)


def test_an_interrupt_stops_the_run_and_keeps_its_finished_cases(monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt(progress: windfall.Progress) -> None:
        if progress.number == 2:
            # This is how a kernel is interrupted on Windows.
            _thread.interrupt_main()

    monkeypatch.setenv("WINDFALL_GRACE_SECONDS", "100")
    study = windfall.new("auction", "auction") / "auction.toml"
    cases = '[[case]]\nname = "quick"\nruns = 10\n[[case]]\nname = "slow"\nruns = 1000000\n'
    study.write_text(study.read_text("utf-8").split("[[case]]")[0] + cases, "utf-8")
    with pytest.raises(KeyboardInterrupt):
        windfall.auction(study, set={"strategy.all": True}, out="out", threads=1, report=False, progress=interrupt)
    with pytest.warns(windfall.StudyWarning):
        results = windfall.open("out")
    assert (list(results), list(results.unfinished)) == (["quick"], ["slow"])


@pytest.fixture
def exit_code(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> Path:
    """Names a command that runs the program, and then writes its exit code to this file."""
    script, code = tmp_path / "my tools/wrapper.py", tmp_path / "code"
    script.parent.mkdir()
    script.write_text(f"import pathlib, subprocess, sys; code = subprocess.call({locate()} + sys.argv[1:]); "
                      f"pathlib.Path({str(code)!r}).write_text(str(code)); sys.exit(code)", "utf-8")
    monkeypatch.setenv("WINDFALL_COMMAND", f'"{sys.executable}" "{script}"')
    return code


def test_the_run_stops_when_python_is_killed(exit_code: Path) -> None:
    script = "import os, windfall; windfall.auction(set={'runs': 1_000_000}, out='out', threads=1, progress=lambda _: os._exit(9))"
    assert subprocess.call([sys.executable, "-c", script]) == 9
    deadline = time.monotonic() + 60
    while not (exit_code.exists() and exit_code.read_text()):
        assert time.monotonic() < deadline, "The program still runs."
        time.sleep(0.05)
    assert exit_code.read_text() == "130"


def test_the_variable_names_another_command(minimal: Path, exit_code: Path) -> None:
    assert len(windfall.run(minimal, report=False)) == 2 and exit_code.read_text() == "0"


@pytest.mark.parametrize("command, message", [
    ("no-such-program", "Cannot start no-such-program.*Check WINDFALL_COMMAND"),
    ('"unclosed', "is no command"),
    (f'"{sys.executable}" -c "import sys; sys.exit(\'it broke\')"', "ended unexpectedly, with code 1.\nit broke"),
    (f'"{sys.executable}" -c pass', "ended unexpectedly, with code 0"),
])
def test_a_command_that_is_not_windfall_gives_one_error(command: str, message: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("WINDFALL_COMMAND", command)
    with pytest.raises(windfall.WindfallError, match=message):
        windfall.run()


def test_the_module_is_the_command_of_the_same_version() -> None:
    assert subprocess.check_output([sys.executable, "-m", "windfall", "--version"], text=True).strip() == windfall.__version__
    assert subprocess.run([sys.executable, "-m", "windfall", "rum"], capture_output=True).returncode == 2


@pytest.mark.skipif(not Path(sys.executable).with_name("windfall").exists(), reason="Needs the installed wheel, on Linux or macOS.")
def test_the_wheels_script_may_be_the_command(minimal: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("WINDFALL_COMMAND", shlex.quote(os.fspath(Path(sys.executable).with_name("windfall"))))
    assert len(windfall.run(minimal, report=False)) == 2
