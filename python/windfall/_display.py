"""Progress and the report, in a notebook or a terminal."""

from __future__ import annotations

import html
import shutil
import sys
import time
import webbrowser
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# A notebook's server drops messages that come faster than it likes.
PAUSE_SECONDS = 0.2
FRAME_PIXELS = 800


@dataclass(frozen=True)
class Progress:
    """How far a run is: ``share`` runs from 0 to 1, and ``case`` is the ``number``-th of ``count`` to start."""

    share: float
    case: str
    number: int
    count: int
    status: str = ""

    def __str__(self) -> str:
        return f"{self.share:4.0%}  case {self.number} of {self.count}  {self.case}  {self.status}".rstrip()


class Bar:
    """Shows progress in a notebook or on a terminal, and nothing in a log. Closing it takes it away."""

    def __init__(self) -> None:
        self._handle: Any = None
        self._width = 0
        self._shown_at = -PAUSE_SECONDS

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() - self._shown_at < PAUSE_SECONDS:
            return
        self._shown_at = time.monotonic()
        if _in_notebook():
            self._show(f'<progress value="{progress.share:.3f}"></progress> {html.escape(str(progress))}', str(progress))
        elif sys.stderr is not None and sys.stderr.isatty():
            line = "".join(c if c.isprintable() else "?" for c in str(progress))[:shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(line))

    def close(self) -> None:
        if self._handle is not None:
            self._show("", "")
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)

    def _show(self, markup: str, text: str) -> None:
        from IPython.display import display

        bundle = {"text/html": markup, "text/plain": text}
        if self._handle is None:
            self._handle = display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and getattr(ipython.get_ipython(), "kernel", None) is not None


class Report:
    """A run's report, a page that needs no other file. It shows as the last value of a notebook's cell."""

    def __init__(self, path: Path, page: str, keep: object = None) -> None:
        self.path = path
        self.html = page
        self._keep = keep

    def save(self, path: str | Path) -> None:
        """Copies it to a file."""
        Path(path).write_bytes(self.html.encode("utf-8"))

    def show(self) -> None:
        """Opens it in the browser."""
        webbrowser.open(self.path.as_uri())

    def __repr__(self) -> str:
        return f"<windfall.Report {self.path}>"

    def _repr_html_(self) -> str:
        # Without a base, the page's links to its own sections would load the notebook into the frame.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        # The page goes into the notebook whole, as a remote server would not serve its file. The frame keeps it from the notebook.
        return (f'<iframe title="Windfall report" sandbox="allow-scripts allow-downloads allow-modals allow-popups" '
                f'style="width: 100%; height: {FRAME_PIXELS}px; border: 0" srcdoc="{html.escape(page)}"></iframe>')
