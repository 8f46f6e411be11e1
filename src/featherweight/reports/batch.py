"""The outcome of shrinking many files: a line for each."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any, Literal

from featherweight.core.spelling import option
from featherweight.reports.layout import Displayed, Page
from featherweight.wording import counted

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
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerows([[column.name for column in fields(FileSummary)], *map(astuple, self.files)])
        return text.getvalue()

    def page(self) -> Page:
        counts = Counter(file.status for file in self.files)
        title = f"{counted(len(self.files), 'file')}: " + ", ".join(f"{n:,} {s}" for s, n in counts.items())
        rows = [_line(file) for file in self.files[:SHOWN_FILES]]
        if len(self.files) > SHOWN_FILES:
            rows.append([counted(len(self.files) - SHOWN_FILES, "more file"), "", "", "", "", ""])
        notes = [file.message for file in self.files if file.failed][:SHOWN_FILES]
        if assumed := sum(bool(file.message) and not file.failed for file in self.files):
            notes.append(
                f"{counted(assumed, 'file')} came with notes, which are in the summary and in its JSON."
            )
        notes.append(
            f"Wrote {self.table}."
            if self.table
            else f"Nothing written: name a folder with {option('output')}."
        )
        header = ("file", "problem", "bits before", "after", "seconds", "result")
        return Page(title, header, rows, notes, (2, 3, 4))


def _line(file: FileSummary) -> list[str]:
    figures = ("" if bits is None else f"{bits:,}" for bits in (file.bits_before, file.bits_after))
    result = file.status + (" (skipped: finished before)" if file.skipped else "")
    return [file.file, file.problem or "", *figures, f"{file.seconds:.1f}", result]
