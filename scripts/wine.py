#!/usr/bin/env python3
"""Runs every command of the Windows download under Wine, and of a Linux build beside it, and compares what they print and write.

On Debian it needs the packages wine and wine64. Wine's downloads of Mono and Gecko are turned off, so it uses no network.
"""

import argparse
import csv
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 1200

# The two sides have other builds of HiGHS and of the C library, which can turn the last printed digit.
TOLERANCE = {"abs_tol": 2e-6, "rel_tol": 1e-12}

# A search rounds each link of a plan to a watt. Its log has their sum, and a welfare that moves by the worth of those watts.
TOLERANCE_IN_SEARCH = {"abs_tol": 1e-5, "rel_tol": 1e-10}

MATPOWER = """function mpc = two
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 380 1 1.1 0.9; 2 1 150 0 0 0 1 1 0 380 1 1.1 0.9];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
mpc.branch = [1 2 0 0.1 0 100 100 100 0 0 1 -360 360];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 50 0];
"""

# Each step's exit code, and its arguments. There is no Slurm on Windows, so collect gets a run that has ended.
STEPS = [
    (0, "--version"),
    (0, "--help"),
    (0, "schema"),
    (0, "new minimal 'Køge bugt'"),
    (0, "check 'Køge bugt'"),
    (0, "run 'Køge bugt' --out minimal --xlsx"),
    (0, "run 'Køge bugt' --out minimal --xlsx --resume"),
    (2, "run 'Køge bugt' --out never --set market.voll=high"),
    (0, "run 'Køge bugt' --out parquet --format parquet --no-report"),
    (0, "table parquet/home-market zones-price"),
    (0, "run 'Køge bugt' --out shards --shard 1/2"),
    (0, "run 'Køge bugt' --out shards --shard 2/2"),
    (0, "merge shards --out shards"),
    (0, "collect minimal"),
    (0, "import two.m imported"),
    (0, "run imported --out matpower --no-report"),
    (0, "run 'Køge bugt' --out netcdf --no-report --set network=grid.nc"),
    (0, "run --out north-sea --set snapshots.count=168"),
    (0, "explain north-sea --case offshore-zone --zone 'North Sea' --snapshot 110"),
    (0, "auction --out auction"),
    (0, "invest --out invest"),
    (0, "assess --out assess --set snapshots.count=48"),
]

# These hold paths, or hashes or compressed copies of files that do. They must be there, and their sources are compared.
UNCOMPARED = re.compile(r"manifest\.json|case\.json|report\.html|report-.*\.bin|.*\.xlsx")


def execute(command: list[str], folder: Path, environment: dict[str, str]) -> tuple[int, str, str]:
    # Wine's server outlives a command, and would hold a pipe open.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        code = subprocess.call(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, timeout=PATIENCE_SECONDS)
        output.seek(0)
        errors.seek(0)
        return code, plain(output.read()), plain(errors.read())


def plain(printed: bytes) -> str:
    """Without what is rightly different on Windows: line ends, and how paths are written and quoted."""
    return printed.decode("utf-8", "replace").replace("\r\n", "\n").replace("\\", "/").replace('"', "'")


def cells(path: Path) -> list[str]:
    text = path.read_text("utf-8-sig")
    if path.suffix == ".json":
        return re.split(r"[\s,:\[\]]+", json.dumps(json.loads(text)))
    return [cell for row in csv.reader(text.splitlines()) for cell in [*row, "\n"]]


def is_close(one: str, other: str, tolerance: dict[str, float]) -> bool:
    try:
        return one == other or math.isclose(float(one), float(other), **tolerance)
    except ValueError:
        return False


def compare_files(linux: Path, windows: Path) -> list[str]:
    # An assessment's cache is named after the very build that made it.
    ours, theirs = ({path.relative_to(side) for path in side.rglob("*") if path.is_file() and path.parent.name != ".windfall-grids"}
                    for side in (linux, windows))
    faults = [f"{name} is on one side only" for name in sorted(ours ^ theirs)]
    compared = sorted(name for name in ours & theirs if not UNCOMPARED.fullmatch(name.name))
    unequal = [name for name in compared if (linux / name).read_bytes() != (windows / name).read_bytes()]
    for name in unequal:
        left, right = (cells(side / name) if name.suffix in (".csv", ".json") else None for side in (linux, windows))
        tolerance = TOLERANCE_IN_SEARCH if name.name == "search.csv" else TOLERANCE
        if left is None or right is None or len(left) != len(right):
            faults.append(f"{name} differs")
        elif apart := [pair for pair in zip(left, right) if not is_close(*pair, tolerance)]:
            faults.append(f"{name} differs in {len(apart)} cells, such as {apart[0]}")
        else:
            print(f"{name} differs only by rounding")
    print(f"{len(compared) - len(unequal)} of {len(compared)} files are the same byte for byte")
    return faults


def try_all(program: Path, linux_command: list[str], work: Path, wine: dict[str, str]) -> list[str]:
    linux, windows = work / "linux", work / "windows"
    for side in (linux, windows):
        side.mkdir()
        (side / "two.m").write_text(MATPOWER)
        shutil.copy(ROOT / "tests/Samples/pypsa-0.25-h5netcdf.nc", side / "grid.nc")

    listed = re.findall(r"^  (\w+) ", execute([*linux_command, "--help"], linux, dict(os.environ))[1].split("Commands:")[1], re.M)
    faults = [f"no step tries '{name}'" for name in set(listed) - {"windfall"} - {step.split()[0] for _, step in STEPS}]
    for expected, step in STEPS:
        ours = execute([*linux_command, *shlex.split(step)], linux, dict(os.environ))
        theirs = execute(["wine", str(program), *shlex.split(step)], windows, wine)
        if (ours[0], theirs[0]) != (expected, expected):
            fault = f"ended with {ours[0]} on Linux and {theirs[0]} under Wine\n{ours[2][-2000:]}{theirs[2][-2000:]}"
        elif ours[1] != theirs[1] or (expected != 0 and ours[2] != theirs[2]):
            fault = f"printed\n{ours[1]}{ours[2]}\nand under Wine\n{theirs[1]}{theirs[2]}"
        else:
            fault = ""
        print(f"{'FAILED' if fault else 'ok':6}  windfall {step}", flush=True)
        faults += [f"windfall {step} {fault}"] * bool(fault)
    return faults + compare_files(linux, windows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("windows", type=Path, help="the win-x64 archive, or its windfall.exe")
    parser.add_argument("linux", help="the linux-x64 archive of the same commit, or a command with full paths that stands for it")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a new folder to copy both sides' files to")
    options = parser.parse_args()
    if not shutil.which("wine"):
        parser.error("there is no wine on the PATH. On Debian: apt-get install --no-install-recommends wine wine64")

    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)

        def unpack(archive: object, name: str) -> Path:
            shutil.unpack_archive(str(archive), work / "programs")
            return next(work.glob(f"programs/*/{name}"))

        program = unpack(options.windows, "windfall.exe") if options.windows.suffix == ".zip" else options.windows.resolve()
        command = [str(unpack(options.linux, "windfall"))] if options.linux.endswith(".tar.gz") else shlex.split(options.linux)
        wine = {name: value for name, value in os.environ.items() if not name.startswith("DOTNET_ROOT") and name != "DISPLAY"}
        wine |= {"WINEPREFIX": str(work / "prefix"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
        try:
            # Only setting up offers the downloads. Afterwards .NET cannot load its libraries without mscoree.
            execute(["wine", "wineboot", "--init"], work, wine | {"WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="})
            faults = try_all(program, command, work, wine | {"WINEDLLOVERRIDES": "mshtml,winemenubuilder.exe,winedbg.exe="})
        finally:
            subprocess.call(["wineserver", "--kill"], env=wine)
            subprocess.call(["wineserver", "--wait"], env=wine)
        for side in ("linux", "windows") if options.keep else ():
            shutil.copytree(work / side, options.keep / side)
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
