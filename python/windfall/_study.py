"""Turns what a user holds in Python into what the command reads: a study file, and texts for ``--set``."""

from __future__ import annotations

import datetime
import json
import numbers
import os
import re
import shutil
from pathlib import Path
from typing import Any, Mapping, Protocol, Union

from ._errors import InputError


class CsvNetwork(Protocol):
    def export_to_csv_folder(self, path: Any, /) -> object: ...


class NetcdfNetwork(Protocol):
    def export_to_netcdf(self, path: Any, /) -> object: ...


Location = Union[str, "os.PathLike[str]"]
Study = Union[Location, Mapping[str, Any], CsvNetwork, NetcdfNetwork, None]

# The keys whose texts are paths. In a dict they start from the current folder, and not from the file that is written for it.
PATH_KEYS = {"network", "file", "weather", "power_curve", "profile_file", "plan", "study", "samples", "merchant_price"}

# Below these, keys are the user's own names and columns.
OWN_NAMES = {"set", "add", "scale", "where", "zones", "offshore_zones"}

NETWORK_SUFFIXES = {".nc", ".nc4", ".netcdf", ".cdf", ".xlsx", ".xlsm", ".h5", ".hdf5", ".m"}

Key = tuple[str, ...]


class Inputs:
    """Writes the files for one command into a folder, which is made only if there are any."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._networks: dict[int, Path] = {}
        self._file: Path | None = None
        self._key_of_line: list[str] = []

    def arguments(self, study: Study, changes: Mapping[str, Any] | None, file_name: str) -> list[str]:
        """The study's path and the changes to it, for the end of a command line."""
        words = []
        for name, value in (changes or {}).items():
            # A text is left as it is, so that a path means what it does on the command line.
            words += ["--set", f"{name}={self._toml(value, (name,), anchor=False)}"]
        if study is None:
            return words
        if isinstance(study, (str, os.PathLike)):
            if not os.fspath(study).strip():
                raise InputError("The study's path is empty. Name a study file, or leave it out for the built-in study.")
            path = Path(study).expanduser().absolute()
            if file_name != "study.toml" or not _holds_network(path):
                return [*words, str(path)]
            study = {"network": path}
        elif _is_network(study):
            study = {"network": study}
        elif not isinstance(study, Mapping):
            raise TypeError(f"A study is a path, a dict or a PyPSA network, not {type(study).__name__}.")
        return [*words, str(self._write(study, file_name))]

    def reword(self, text: str) -> str:
        """Calls the files that were written here by what they stand for."""
        if self._file:
            text = re.sub(re.escape(str(self._file)) + r"(?:, line (\d+))?", lambda match: self._name_line(match[1]), text)
        for path in sorted(self._networks.values(), reverse=True):
            text = text.replace(f"{path}{os.sep}", f"<{path.stem}>/").replace(str(path), f"<{path.stem}>")
        return text

    def relocate(self, error: InputError) -> InputError:
        if self._file and error.file == str(self._file):
            return InputError(self.reword(error.problem), self._name_line(error.row))
        return InputError(self.reword(error.problem), error.file and self.reword(error.file), error.row, error.column)

    def _name_line(self, line: str | int | None) -> str:
        return "<study>" + "".join(self._key_of_line[int(line) - 1:int(line)] if line else [])

    def _write(self, study: Mapping[str, Any], file_name: str) -> Path:
        # Without a title, the report would be named after the folder of these files.
        network = study.get("network")
        name = Path(network).stem if isinstance(network, (str, os.PathLike)) else getattr(network, "name", None)
        title = study.get("title") or (name if isinstance(name, str) and name and name.isprintable() else "A study from Python")
        lines = self._lines({**study, "title": title}, (), "", "")
        self._folder.mkdir(parents=True, exist_ok=True)
        self._file, self._key_of_line = self._folder / file_name, [where for _, where in lines]
        self._file.write_bytes("".join(f"{text}\n" for text, _ in lines).encode("utf-8"))
        return self._file

    def _lines(self, table: Mapping[Any, Any], key: Key, prefix: str, where: str) -> list[tuple[str, str]]:
        """A line for each value, with the way to it in the dict, so that a line's number tells which is at fault."""
        lines, lists = [], []
        for name, value in table.items():
            # Settings may be dotted as in a file. Further down, a dot is part of a name.
            written = _dotted(str(name)) if key in ((), ("case",)) else _quote(str(name))
            here, inner = f"{where}[{name!r}]", (*key, str(name))
            if value is None:
                continue
            if isinstance(value, Mapping) and value:
                lines += self._lines(value, inner, f"{prefix}{written}.", here)
            elif not key and isinstance(value, (list, tuple)) and value and all(isinstance(item, Mapping) for item in value):
                for index, item in enumerate(value):
                    lists += [(f"[[{written}]]", f"{here}[{index}]"), *self._lines(item, inner, "", f"{here}[{index}]")]
            else:
                lines.append((f"{prefix}{written} = {self._toml(value, inner, anchor=True)}", here))
        return lines + lists

    def _toml(self, value: Any, key: Key, anchor: bool) -> str:
        if isinstance(value, os.PathLike) or (anchor and isinstance(value, str) and _is_path(key, value)):
            return _quote(str(Path(value).expanduser().absolute()))
        if isinstance(value, str):
            return _quote(value)
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, numbers.Integral):
            return str(int(value))
        if isinstance(value, numbers.Real):
            return repr(float(value))
        if isinstance(value, (datetime.date, datetime.time)):
            return _quote(str(value))
        if _is_network(value):
            return _quote(str(self._export(value)))
        if hasattr(value, "columns"):
            raise InputError("A table cannot stand in a study. Write it with to_csv, and give the file's path.", ".".join(key))
        if hasattr(value, "items"):
            pairs = (f"{_quote(str(k))} = {self._toml(v, (*key, str(k)), anchor)}" for k, v in value.items() if v is not None)
            return f"{{{', '.join(pairs)}}}"
        if hasattr(value, "tolist"):
            return self._toml(value.tolist(), key, anchor)
        if isinstance(value, (list, tuple, range, set, frozenset)):
            items = sorted(value) if isinstance(value, (set, frozenset)) else value
            return f"[{', '.join(self._toml(item, key, anchor) for item in items)}]"
        raise InputError(f"{value!r} cannot stand in a study. Give a text, a number, True or False, a list or a dict.", ".".join(key))

    def _export(self, network: Any) -> Path:
        if id(network) not in self._networks:
            path = self._folder / (f"network-{len(self._networks) + 1}" if self._networks else "network")
            self._folder.mkdir(parents=True, exist_ok=True)
            if hasattr(network, "export_to_csv_folder"):
                # An export leaves the tables of an earlier one that it has no rows for.
                if path.exists():
                    shutil.rmtree(path)
                path.mkdir()
                network.export_to_csv_folder(str(path))
            else:
                path = path.with_suffix(".nc")
                network.export_to_netcdf(str(path))
            self._networks[id(network)] = path
        return self._networks[id(network)]


def _is_network(value: object) -> bool:
    return hasattr(value, "export_to_csv_folder") or hasattr(value, "export_to_netcdf")


def _holds_network(path: Path) -> bool:
    if path.is_dir():
        return not (path / "study.toml").exists() and not (path / "auction.toml").exists()
    return path.suffix.lower() in NETWORK_SUFFIXES


def _is_path(key: Key, text: str) -> bool:
    parts = ".".join(key).split(".")
    return parts[-1] in PATH_KEYS and OWN_NAMES.isdisjoint(parts) and text != "" and (parts[-1], text.lower()) != ("weather", "synthetic")


def _dotted(key: str) -> str:
    parts = re.findall(r"""(?:^|\.)(?:"([^"]*)"|'([^']*)'|([^.]*))""", key)
    return ".".join(_quote("".join(part)) for part in parts)


def _quote(text: str) -> str:
    # JSON's escapes are TOML's, which also forbids a bare DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
