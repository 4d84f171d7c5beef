#!/usr/bin/env python3
"""Makes the downloads: for each platform, an archive that needs no .NET, and a Python wheel that holds the same program.

It needs Python 3.11 and the .NET SDK. The platform that it runs on is compiled to native code, and the others to ReadyToRun.
"""

import argparse
import base64
import hashlib
import os
import platform
import re
import shutil
import struct
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOLVERS = {
    "linux-x64": "libhighs.so.1", "linux-arm64": "libhighs.so.1", "osx-x64": "libhighs.1.dylib", "osx-arm64": "libhighs.1.dylib",
    "win-x64": "highs.dll",
}

# The processor's number in a binary's header, and the wheel's tag without the system's version.
BINARIES = {
    "linux-x64": (0x3E, "manylinux_{}_{}_x86_64"), "linux-arm64": (0xB7, "manylinux_{}_{}_aarch64"),
    "osx-x64": (0x07, "macosx_{}_{}_x86_64"), "osx-arm64": (0x0C, "macosx_{}_{}_arm64"),
}
VC_RUNTIME = ["msvcp140.dll", "vcruntime140.dll", "vcruntime140_1.dll"]

# Symbols, API comments, and the runtime's tracing, which links to a library that few systems have.
LEFT_OUT = ["*.pdb", "*.dbg", "*.dsym", "*.dSYM", "*.xml", "libcoreclrtraceptprovider.so"]

# All that a manylinux wheel may take from the system, of what these binaries could.
SYSTEM_LIBRARY = re.compile(r"(ld-linux-[\w-]+|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z))\.so\.\d+")

README = """\
Windfall {version} for {platform}

A simulator of offshore wind in Europe's electricity market. In a terminal:

    {program} run       runs the built-in study; then open results/report.html
    {program} --help    lists the commands

Keep the files of this folder together, and add it to your PATH to use Windfall from anywhere.
{note}
Windfall is under the MIT licence in LICENSE. The NOTICES files have the terms of other people's work in it.
"""
NOTES = {
    "linux": "It needs glibc, libstdc++ and OpenSSL, as nearly every distribution but Alpine has them.\n",
    "osx": "It is not notarised. If macOS refuses to open it, run this in the folder: xattr -dr com.apple.quarantine .\n",
    "win": "If it asks for the Microsoft Visual C++ Redistributable, that is at https://aka.ms/vs/17/release/vc_redist.x64.exe\n",
}


class Fault(Exception):
    pass


def host() -> str:
    system = {"linux": "linux", "darwin": "osx", "win32": "win"}.get(sys.platform)
    return f"{system}-{'arm64' if platform.machine().lower() in ('arm64', 'aarch64') else 'x64'}"


def program_name(target: str, stem: str = "windfall") -> str:
    return f"{stem}.exe" if target.startswith("win") else stem


def files_in(folder: Path) -> dict[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*")) if path.is_file()}


def read_version() -> str:
    places = {"Directory.Build.props": "<Version>(.*)<", "python/pyproject.toml": '\nversion = "(.*)"',
              "python/windfall/__init__.py": '__version__ = "(.*)"'}
    versions = {name: re.findall(pattern, (ROOT / name).read_text("utf-8"))[0] for name, pattern in places.items()}
    if len(set(versions.values())) > 1:
        raise Fault(f"the versions differ: {versions}.")
    return str(versions["Directory.Build.props"])


def publish(target: str, kind: str, folder: Path) -> None:
    command = ["dotnet", "publish", str(ROOT / "src/Windfall.Cli"), "-c", "Release", "-r", target, "-o", str(folder), "-v", "quiet",
               f"-p:Download={kind}", f"-p:HighsPlatform={target}", "-p:RunAnalyzers=false"]
    if subprocess.call(command) != 0:
        advice = " Native code needs the platform's C toolchain; --ready does without." if kind == "native" else ""
        raise Fault(f"the build for {target} failed.{advice}")


def runtime_notices(target: str) -> str:
    """The licence and the notices of the .NET runtime, from the package that publishing fetched."""
    cache = Path(os.environ.get("NUGET_PACKAGES") or Path.home() / ".nuget/packages")
    packs = [path.parent for path in cache.glob(f"microsoft.netcore.app.runtime*.{target}/*/LICENSE.TXT")]
    if not packs:
        raise Fault(f"{cache} has no .NET runtime for {target} to take the notices from. Set NUGET_PACKAGES to the cache that has.")
    newest = max(packs, key=lambda pack: [int(number) for number in re.findall(r"\d+", pack.name)])
    return "\n\n".join((newest / name).read_text("utf-8-sig") for name in ("LICENSE.TXT", "THIRD-PARTY-NOTICES.TXT"))


def assemble(published: Path, target: str, version: str, vc_runtime: Path | None, folder: Path) -> None:
    """Lays out the folder that a user gets."""
    built, solver = program_name(target, "Windfall.Cli"), f"runtimes/{target}/native/{SOLVERS[target]}"
    for needed in (built, solver):
        if not (published / needed).is_file():
            raise Fault(f"{published} has no {needed}. Publish with -r {target} -p:HighsPlatform={target}.")
    if (published / "Windfall.Cli.dll").exists() and not (published / "System.Private.CoreLib.dll").exists():
        raise Fault(f"the program in {published} needs .NET. Publish with -p:Download=native or -p:Download=ready.")
    shutil.copytree(published, folder, ignore=shutil.ignore_patterns(*LEFT_OUT, *(SOLVERS.keys() - {target})))
    (folder / built).rename(folder / program_name(target))
    if vc_runtime and target.startswith("win"):
        for name in VC_RUNTIME:
            shutil.copy(vc_runtime / name, (folder / solver).parent)
    for name in ("LICENSE", "THIRD-PARTY-NOTICES.txt"):
        shutil.copy(ROOT / name, folder)
    shutil.copy(ROOT / "src/Windfall.Reports/vendor/LICENSES.txt", folder / "REPORT-NOTICES.txt")
    (folder / "DOTNET-NOTICES.txt").write_text(runtime_notices(target), "utf-8")
    system = target.split("-")[0]
    program = r".\windfall" if system == "win" else "./windfall"
    (folder / "README.txt").write_text(README.format(version=version, platform=target, program=program, note=NOTES[system]), "utf-8")


def elf_needs(data: bytes) -> tuple[set[str], tuple[int, int]]:
    """The libraries that a binary links to, and the glibc that it needs."""
    (start,), (size, count) = struct.unpack_from("<Q", data, 40), struct.unpack_from("<HH", data, 58)
    sections = [struct.unpack_from("<4xI16xQQI", data, start + size * index) for index in range(count)]
    for kind, offset, length, link in sections:
        if kind == 6:  # SHT_DYNAMIC, whose entries of tag 1 name a library
            names = data[sections[link][1]:sections[link][1] + sections[link][2]]
            entries = struct.iter_unpack("<qQ", data[offset:offset + length])
            needed = {names[at:names.index(0, at)].decode() for tag, at in entries if tag == 1}
            minors = [int(minor) for minor in re.findall(rb"GLIBC_2\.(\d+)", names)]
            # This marker stands for a kind of relocation that came with 2.36.
            return needed, (2, max([17, *minors, 36 * (b"GLIBC_ABI_DT_RELR" in names)]))
    return set(), (2, 17)


def macos_needed(data: bytes) -> tuple[int, int]:
    at, version = 32, 0
    for _ in range(struct.unpack_from("<I", data, 16)[0]):
        command, size, first, second = struct.unpack_from("<4I", data, at)
        version = {0x32: second, 0x24: first}.get(command, version)  # LC_BUILD_VERSION, LC_VERSION_MIN_MACOSX
        at += size
    major, minor = version >> 16, version >> 8 & 255
    # From macOS 11 on, pip knows only whole versions.
    return (major, minor) if major < 11 else (major + (minor > 0), 0)


def platform_tag(folder: Path, target: str) -> str:
    """The wheel's tag, from what the binaries themselves ask of the system."""
    if target == "win-x64":
        return "win_amd64"
    is_linux = target.startswith("linux")
    magic, at = (b"\x7fELF", 18) if is_linux else (b"\xcf\xfa\xed\xfe", 4)
    machine, tag = BINARIES[target]
    files, versions = files_in(folder), []
    for name, path in files.items():
        data = path.read_bytes()
        if not data.startswith(magic) and name != "windfall":
            continue
        if not data.startswith(magic) or data[at] != machine:
            raise Fault(f"{name} is not built for {target}.")
        libraries, version = elf_needs(data) if is_linux else (set(), macos_needed(data))
        versions.append(version)
        for library in libraries - files.keys():
            if not SYSTEM_LIBRARY.fullmatch(library):
                raise Fault(f"{name} needs {library}, which not every Linux has.")
    return tag.format(*max(versions))


def mode_of(name: str) -> int:
    return 0o755 if Path(name).name in ("windfall", "windfall.exe", "createdump") else 0o644


def add_to_zip(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    entry.create_system, entry.external_attr = 3, (0o100000 | mode_of(name)) << 16
    archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def write_archive(folder: Path, target: str, out: Path) -> Path:
    files = {f"{folder.name}/{name}": path for name, path in files_in(folder).items()}
    if target.startswith("win"):
        with zipfile.ZipFile(out / f"{folder.name}.zip", "w") as archive:
            for name, path in files.items():
                add_to_zip(archive, name, path.read_bytes())
        return out / f"{folder.name}.zip"
    with tarfile.open(out / f"{folder.name}.tar.gz", "w:gz", compresslevel=6) as tar:
        for name, path in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = path.stat().st_size, mode_of(name), int(path.stat().st_mtime)
            with path.open("rb") as content:
                tar.addfile(entry, content)
    return out / f"{folder.name}.tar.gz"


def write_wheel(folder: Path, tag: str, version: str, out: Path) -> Path:
    """Written here and not by setuptools, so that any host can make any platform's, with the program marked as one."""
    source, info = ROOT / "python", f"windfall-{version}.dist-info"
    project = tomllib.loads((source / "pyproject.toml").read_text("utf-8"))["project"]
    metadata = [
        "Metadata-Version: 2.1", "Name: windfall", f"Version: {version}", f"Summary: {project['description']}",
        f"License: {project['license']['text']}", f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {one}" for one in project["dependencies"]),
        "Description-Content-Type: text/markdown", "", (source / project["readme"]).read_text("utf-8"),
    ]
    files = {f"windfall/{path.name}": path.read_bytes() for path in sorted(source.glob("windfall/*")) if path.suffix in (".py", ".typed")}
    files |= {f"windfall/program/{name}": path.read_bytes() for name, path in files_in(folder).items()}
    files |= {f"{info}/{path.name}": path.read_bytes() for path in [folder / "LICENSE", *sorted(folder.glob("*-NOTICES.txt"))]}
    files[f"{info}/METADATA"] = "\n".join(metadata).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: windfall\nRoot-Is-Purelib: false\nTag: py3-none-{tag}\n".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nwindfall = windfall.__main__:main\n"
    record = [f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip('=')},{len(content)}\n"
              for name, content in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    path = out / f"windfall-{version}-py3-none-{tag}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            add_to_zip(wheel, name, content)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"any of {', '.join(SOLVERS)}; all if left out")
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts/downloads", metavar="DIR", help="default: artifacts/downloads")
    parser.add_argument("--ready", action="store_true", help="compile this platform to ReadyToRun too")
    parser.add_argument("--published", type=Path, metavar="DIR", help="pack what 'dotnet publish' wrote here, for the one platform named")
    parser.add_argument("--vc-runtime", type=Path, metavar="DIR", help="for Windows, pack the Visual C++ runtime in this folder too")
    options = parser.parse_args()
    for unknown in set(options.platforms) - SOLVERS.keys():
        parser.error(f"there is no platform {unknown}. Use {', '.join(SOLVERS)}.")
    if options.published and len(options.platforms) != 1:
        parser.error("with --published, name its one platform.")

    version = read_version()
    options.out.mkdir(parents=True, exist_ok=True)
    for target in options.platforms or SOLVERS:
        with tempfile.TemporaryDirectory() as scratch:
            published, folder = options.published or Path(scratch, "published"), Path(scratch, f"windfall-{version}-{target}")
            if not options.published:
                kind = "native" if target == host() and not options.ready else "ready"
                print(f"Building {target}, {kind}", flush=True)
                publish(target, kind, published)
            assemble(published, target, version, options.vc_runtime, folder)
            tag = platform_tag(folder, target)
            for path in (write_archive(folder, target, options.out), write_wheel(folder, tag, version, options.out)):
                print(f"{path}  {path.stat().st_size / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    try:
        main()
    except (Fault, OSError) as error:
        sys.exit(f"error: {error}")
