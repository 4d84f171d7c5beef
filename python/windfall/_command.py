"""Finds the ``windfall`` program, runs it, and listens to its messages."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shlex
import shutil
import subprocess
import sys
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Callable, Dict, Sequence

from ._errors import InputError, WindfallError

Message = Dict[str, Any]

VARIABLE = "WINDFALL_COMMAND"
BUNDLED = Path(__file__).parent / "program" / ("windfall.exe" if os.name == "nt" else "windfall")
BAD_INPUT, INTERRUPTED = 2, 130

# The program ends itself within five seconds of being asked to.
PATIENCE_SECONDS = 10

# On Windows an interrupt is seen only between waits.
WAIT_SECONDS = 0.1


def locate() -> list[str]:
    """The words that start the program."""
    named = os.environ.get(VARIABLE, "").strip()
    if named:
        words = _split(named)
        # The wheel's own "windfall" script comes back here, and would do so for ever.
        if not _is_own_script(words[0]):
            return words
    if BUNDLED.exists():
        return [str(BUNDLED)]
    found = shutil.which("windfall")
    if found is None or _is_own_script(found):
        raise WindfallError(f"This package does not hold the windfall program. Install the wheel for your platform, or set {VARIABLE}.")
    return [found]


def _is_own_script(name: str) -> bool:
    found = shutil.which(name)
    return found is not None and Path(found).resolve().with_suffix("") == Path(sys.argv[0] or "-").resolve().with_suffix("")


def _split(command: str) -> list[str]:
    if os.path.isfile(command):
        return [os.path.abspath(command)]
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if os.name == "nt":
        lexer.escape, lexer.quotes = "", '"'
    try:
        return list(lexer)
    except ValueError as error:
        raise WindfallError(f"{VARIABLE} is no command: {error}.") from None


@dataclass
class Outcome:
    """What a command printed and said."""

    code: int = 0
    output: bytes = b""
    messages: list[Message] = field(default_factory=list)

    def of_type(self, kind: str) -> list[Message]:
        return [message for message in self.messages if message["type"] == kind]

    def texts(self, kind: str) -> list[str]:
        return [message["text"] for message in self.of_type(kind)]

    @property
    def text(self) -> str:
        return self.output.decode("utf-8", "replace").replace("\r\n", "\n")

    @property
    def has_failed_cases(self) -> bool:
        """Whether it ran to its end, and left the word on what failed to the manifest."""
        return self.code not in (0, INTERRUPTED) and bool(self.of_type("end")) and not self.of_type("error")

    def check(self) -> Outcome:
        """Raises what went wrong, if anything did."""
        if self.code == 0 and self.of_type("end"):
            return self
        for error in self.of_type("error"):
            if self.code == BAD_INPUT:
                raise InputError(error["problem"], error["file"], error["row"], error["column"])
            raise WindfallError(error["text"])
        if self.code == INTERRUPTED:
            raise WindfallError(" ".join(["Windfall was stopped from outside.", *self.texts("note")[-1:]]))
        raise WindfallError("\n".join([f"{' '.join(locate())} ended unexpectedly, with code {self.code}.", *self.texts("stray")[:20]]))


def call(arguments: Sequence[str], on_progress: Callable[[Message], None] | None = None) -> Outcome:
    """Runs a command to its end. Any exception meanwhile, such as an interrupt, first stops it."""
    process = _start([*locate(), "--driven", *arguments])
    outcome = Outcome()
    heard: queue.Queue[Message | None] = queue.Queue()

    def read_output(stream: IO[bytes]) -> None:
        with stream:
            outcome.output = stream.read()
        heard.put(None)

    def read_messages(stream: IO[bytes]) -> None:
        with stream:
            for line in stream:
                heard.put(_parse(line))
        heard.put(None)

    try:
        threading.Thread(target=read_output, args=[process.stdout], daemon=True).start()
        threading.Thread(target=read_messages, args=[process.stderr], daemon=True).start()
        open_streams = 2
        while open_streams:
            try:
                message = heard.get(timeout=WAIT_SECONDS)
            except queue.Empty:
                continue
            if message is None:
                open_streams -= 1
            elif message["type"] != "progress":
                outcome.messages.append(message)
            elif on_progress:
                on_progress(message)
        outcome.code = process.wait()
        return outcome
    finally:
        _stop(process)


def _start(command: list[str]) -> subprocess.Popen[bytes]:
    # The program must not get the terminal's Ctrl-C as well as our request: a second one ends it without tidying.
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    try:
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **apart)
    except OSError as error:
        advice = f"Check {VARIABLE}." if os.environ.get(VARIABLE) else "Install the package again."
        raise WindfallError(f"Cannot start {command[0]}: {error.strerror}. {advice}") from error


def _stop(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    try:
        # Closing alone would not do, as a forked worker of ours may hold the pipe too.
        with contextlib.suppress(OSError), process.stdin:
            if process.poll() is None:
                process.stdin.write(b"\n")
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(PATIENCE_SECONDS)
    finally:
        process.kill()
        process.wait()


def _parse(line: bytes) -> Message:
    with contextlib.suppress(ValueError):
        message = json.loads(line)
        if isinstance(message, dict) and "type" in message:
            return message
    return {"type": "stray", "text": line.decode("utf-8", "replace").rstrip()}
