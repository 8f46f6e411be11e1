"""Which files a batch reads, where their results go, and which are finished."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic

from featherweight.core import threads
from featherweight.core.errors import InputError
from featherweight.core.wording import option
from featherweight.formats import write_files
from featherweight.formats.destinations import Content, is_summary, require_replaceable
from featherweight.formats.text.files import PathLike
from featherweight.reports.batch import Line

CERTIFICATE_SUFFIX = ".cert.json"
PROOF_SUFFIX = ".vipr"
SUMMARY_NAME = "summary.csv"
_HIDDEN = (".", "~$")
"""Excel keeps a lock file `~$NAME` beside an open workbook."""
_RESULTS = (CERTIFICATE_SUFFIX, PROOF_SUFFIX, ".sol", ".sol.json")


@dataclass(frozen=True)
class Target:
    """An input `file`, and the `name` of its result within the folder of results."""

    file: str
    name: str


def find_targets(paths: Iterable[PathLike], avoided: Iterable[Path]) -> list[Target]:
    """The files among `paths`, and those below the folders among them, in a fixed order.

    Hidden files, certificates, solutions and the `avoided` folders are passed over. A result keeps its path
    below the folder that was named; if two would collide, all keep their path below their common folder.
    """
    skipped = {folder.resolve() for folder in avoided}
    found: dict[str, Target] = {}
    for path in (os.fspath(given) for given in paths):
        if path == "-":
            raise InputError("standard input cannot be one of many files")
        listed = _walk(path, skipped) if os.path.isdir(path) else [Target(path, os.path.basename(path))]
        for target in listed:
            found.setdefault(os.path.abspath(target.file), target)
    if not found:
        raise InputError("found no files")
    if len({target.name for target in found.values()}) == len(found):
        return list(found.values())
    common = os.path.commonpath(list(found))
    return [Target(target.file, os.path.relpath(path, common)) for path, target in found.items()]


def _walk(top: str, skipped: set[Path]) -> Iterator[Target]:
    for folder, below, names in os.walk(top, onerror=_refuse):
        below[:] = sorted(n for n in below if n[0] != "." and Path(folder, n).resolve() not in skipped)
        ours = Path(folder).resolve() in skipped
        for name in sorted(names):
            path = os.path.join(folder, name)
            made = name.endswith(_RESULTS) or (ours and name == SUMMARY_NAME and is_summary(path))
            if not name.startswith(_HIDDEN) and not made and os.path.isfile(path):
                yield Target(path, os.path.relpath(path, top))


def _refuse(error: OSError) -> None:
    raise InputError(f"cannot read: {(error.strerror or '').lower()}", error.filename)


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


@dataclass(frozen=True)
class Done(Generic[Line]):
    """A file's `line` in the summary, and the name and content of each of its results."""

    line: Line
    output: tuple[str, bytes] | None = None
    certificate: tuple[str, bytes] | None = None
    content: Content | None = None
    """What the output is, if not of the input's kind."""


class Store(Generic[Line]):
    """The folders of a batch. No input is replaced, unless by its own result and with `overwrite`."""

    def __init__(
        self, results: Path, certificates: Path, targets: list[Target], overwrite: bool, line: type[Line]
    ) -> None:
        self.folders, self.overwrite = (results, certificates), overwrite
        self.table = str(results / SUMMARY_NAME)
        self.taken = {os.path.realpath(target.file): target.file for target in targets}
        if "-" in map(str, self.folders):
            raise InputError("many files cannot go to standard output; name a folder")
        if os.path.realpath(self.table) in self.taken:
            raise InputError(
                "the summary of the run would replace this input; name another folder", self.table
            )
        require_replaceable(self.table, "a summary")
        self._claim(self.table, None)
        for target in targets:
            self._claim(str(results / target.name), target.file)
        _make_folder(results)
        self.journal: Journal[Line] = Journal(results, line)

    def keep(self, key: str, done: Done[Line]) -> Line:
        """Write the files of `done`, and say where they went."""
        named = zip(("output", "certificate"), self.folders, (done.output, done.certificate))
        files = {role: (folder / file[0], file[1]) for role, folder, file in named if file}
        paths: dict[str, Any] = {role: str(path) for role, (path, _) in files.items()}
        line = replace(done.line, **paths)
        try:
            for role, (path, _) in files.items():
                self._claim(str(path), line.file)
                if content := "a certificate" if role == "certificate" else done.content:
                    require_replaceable(str(path), content)
                _make_folder(path.parent)
            with threads.raising():
                write_files(files.values())
                self.journal.add(key, line)
        except InputError as error:
            return type(line)(line.file, "error", message=str(error))
        return line

    def _claim(self, path: str, file: str | None) -> None:
        """Reserve `path` for a result of `file`."""
        real = os.path.realpath(path)
        if file and real == os.path.realpath(file) and not self.overwrite:
            raise InputError(
                f"this would replace the input; add {option('overwrite', True)} if you mean it", path
            )
        if self.taken.setdefault(real, file or "") != (file or ""):
            raise InputError("this is another input, or another result, of the same run", path)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make this folder: {(error.strerror or '').lower()}", str(folder)) from None
