"""The outcome of shrinking or solving many files: a line for each."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any, Literal, TypeVar

from featherweight.core.digits import parse_number, readable
from featherweight.core.errors import printable
from featherweight.core.wording import counted, option
from featherweight.formats.tables.numerals import inert
from featherweight.reports.layout import Displayed, Page

SHOWN_FILES = 100
"""Lines of the table on a screen. JSON and the CSV file have all of them."""


@dataclass(frozen=True)
class FileSummary:
    """One file of a batch. If `skipped`, an earlier run had finished it, and the figures are that run's."""

    file: str
    status: Literal["shorter", "no shorter", "rounded", "does not fit", "error"]
    problem: str | None = None
    bits_before: int | None = None
    bits_after: int | None = None
    max_loss: str | None = None
    seconds: float = 0.0
    output: str | None = None
    certificate: str | None = None
    skipped: bool = False
    message: str = ""

    @property
    def failed(self) -> bool:
        """Whether there is no result."""
        return self.status in ("does not fit", "error")


@dataclass(frozen=True)
class FileVerdict:
    """One solved file of a batch. `value` and `bound` are exact, as text that `fractions.Fraction` reads."""

    file: str
    status: Literal["optimal", "feasible", "infeasible", "unbounded", "unknown", "error"]
    problem: str | None = None
    value: str | None = None
    bound: str | None = None
    seconds: float = 0.0
    output: str | None = None
    certificate: str | None = None
    skipped: bool = False
    message: str = ""

    @property
    def failed(self) -> bool:
        """Whether the file could not be read or solved."""
        return self.status == "error"


Line = TypeVar("Line", FileSummary, FileVerdict)


@dataclass(frozen=True, repr=False)
class Summary(Displayed):
    """All `files` of a batch, in the order given, and the `table` file that lists them, if any."""

    files: Sequence[FileSummary]
    table: str | None

    def json(self) -> dict[str, Any]:
        """What `shrink --json` prints for many files."""
        return {"files": [vars(file) for file in self.files], "summary": self.table}

    def csv(self) -> str:
        """A header, and a line for each file."""
        return as_csv(FileSummary, self.files)

    def page(self) -> Page:
        def figures(file: FileSummary) -> list[str]:
            return ["" if bits is None else f"{bits:,}" for bits in (file.bits_before, file.bits_after)]

        return _page(self.files, self.table, ("bits before", "after"), figures)


@dataclass(frozen=True, repr=False)
class Verdicts(Displayed):
    """All solved `files` of a batch, in the order given, and the `table` file that lists them, if any."""

    files: Sequence[FileVerdict]
    table: str | None

    def json(self) -> dict[str, Any]:
        """What `solve --json` prints for many files."""
        return {"files": [vars(file) for file in self.files], "summary": self.table}

    def page(self) -> Page:
        def figures(file: FileVerdict) -> list[str]:
            return [readable(parse_number(text)) if text else "" for text in (file.value, file.bound)]

        return _page(self.files, self.table, ("value", "bound"), figures)


def as_csv(kind: type[Line], files: Sequence[Line]) -> str:
    """A header, and a line for each file."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(column.name for column in fields(kind))
    for file in files:
        writer.writerow(inert(printable(part)) if isinstance(part, str) else part for part in astuple(file))
    return text.getvalue()


def _page(
    files: Sequence[Line], table: str | None, headings: tuple[str, str], figures: Callable[[Line], list[str]]
) -> Page:
    counts = Counter(each.status for each in files)
    title = f"{counted(len(files), 'file')}: " + ", ".join(f"{n:,} {s}" for s, n in counts.items())
    rows = [_cells(each, figures(each)) for each in files[:SHOWN_FILES]]
    if len(files) > SHOWN_FILES:
        rows.append([counted(len(files) - SHOWN_FILES, "more file"), "", "", "", "", ""])
    notes: list[str] = [each.message for each in files if each.failed][:SHOWN_FILES]
    if assumed := sum(bool(each.message) and not each.failed for each in files):
        notes.append(f"{counted(assumed, 'file')} came with notes, which are in the summary and in its JSON.")
    notes.append(f"Wrote {table}." if table else f"Nothing written: name a folder with {option('output')}.")
    return Page(title, ("file", "problem", *headings, "seconds", "result"), rows, notes, (2, 3, 4))


def _cells(file: FileSummary | FileVerdict, figures: list[str]) -> list[str]:
    result = file.status + (" (skipped: finished before)" if file.skipped else "")
    return [file.file, file.problem or "", *figures, f"{file.seconds:.1f}", result]
