"""Where the results of a batch go."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Generic

from featherweight.core import interrupts
from featherweight.core.errors import InputError
from featherweight.core.spelling import option
from featherweight.formats import write_files
from featherweight.formats.destinations import Content, require_replaceable
from featherweight.reports.batch import Line
from featherweight.workflow.batch.journal import Journal
from featherweight.workflow.batch.targets import SUMMARY_NAME, Target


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
            with interrupts.raising():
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
