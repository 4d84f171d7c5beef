"""``python -m windfall`` is the command itself."""

import os
import signal
import subprocess
import sys

from ._command import locate
from ._errors import WindfallError


def main() -> None:
    try:
        command = [*locate(), *sys.argv[1:]]
        if os.name != "nt":
            os.execvp(command[0], command)
        # The program gets Ctrl-C from the console too, and must be left to end in its own time.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    except (WindfallError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
