"""Remember which files of a batch are finished, so that a rerun can skip them."""

import contextlib
import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Generic

from featherweight.core.errors import InputError
from featherweight.reports.batch import Line


class Journal(Generic[Line]):
    """A line of JSON for each finished file. It is only ever appended to, and a torn line is ignored.

    A `key` stands for the input's text and the options. A line counts only while the files that it names
    are still as they were written.
    """

    def __init__(self, folder: Path, kind: type[Line]) -> None:
        self._path = folder / ".featherweight-journal"
        self._lines: dict[str, tuple[Line, str]] = {}
        with contextlib.suppress(OSError):
            for line in self._path.read_bytes().split(b"\n"):
                with contextlib.suppress(ValueError, TypeError, RecursionError):
                    key, summary, written = json.loads(line)
                    self._lines[key] = kind(**summary), written

    def finished(self, key: str) -> Line | None:
        """The summary of an earlier run with this key, if its files are intact."""
        if key in self._lines:
            summary, written = self._lines[key]
            with contextlib.suppress(OSError):
                if _written(summary) == written:
                    return replace(summary, skipped=True)
        return None

    def add(self, key: str, summary: Line) -> None:
        """Record a file whose results have just been written."""
        try:
            with self._path.open("a", encoding="ascii") as stream:
                stream.write("\n" + json.dumps([key, vars(summary), _written(summary)]))
        except OSError as error:
            raise InputError(f"cannot write: {error.strerror}", str(self._path)) from None


def _written(summary: Line) -> str:
    digest = hashlib.sha256()
    for path in filter(None, (summary.output, summary.certificate)):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()
