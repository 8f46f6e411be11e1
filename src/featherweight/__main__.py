"""The `featherweight` program, also run as `python -m featherweight`."""

import os
import sys
from contextlib import suppress

from featherweight.core import threads


def main() -> None:
    """Load the command line and run it. Ctrl-C while it loads ends it without a traceback."""
    with threads.ending_at_once():
        from featherweight import cli

        try:
            cli.main()
        except SystemExit as end:
            if not (threads.left_running() and isinstance(end.code, int)):
                raise
            for stream in (sys.stdout, sys.stderr):
                with suppress(OSError):
                    stream.flush()
            os._exit(end.code)  # Python would wait for work that was given up at the time limit.


if __name__ == "__main__":
    main()
