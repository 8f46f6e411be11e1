"""One layout for every result, shown as plain text, as HTML in a notebook, or by the command line."""

import html
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.errors import printable


@dataclass(frozen=True)
class Page:
    """A title, a table and lines of prose. The columns in `figures` are aligned to the right."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    figures: Sequence[int] = ()

    def __post_init__(self) -> None:
        # Names come from users' files, and no control character in them may reach a terminal.
        self.__dict__.update(
            title=printable(self.title),
            rows=[list(map(printable, row)) for row in self.rows],
            notes=list(map(printable, self.notes)),
        )

    def text(self) -> str:
        """Plain text, whatever the width of the terminal."""
        table = [self.header, *self.rows] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*table)]
        aligners = [str.rjust if i in self.figures else str.ljust for i in range(len(widths))]
        lines = [
            "  " + "  ".join(align(cell, width) for align, cell, width in zip(aligners, row, widths))
            for row in table
        ]
        return "\n".join([self.title, *map(str.rstrip, lines), *self.notes])

    def html(self) -> str:
        """An HTML fragment."""
        rows = self._html_row("th", self.header) + "".join(self._html_row("td", row) for row in self.rows)
        table = f"<table>{rows}</table>" if self.rows else ""
        notes = "<br>".join(map(html.escape, self.notes))
        return f'<b>{html.escape(self.title)}</b>{table}<p style="white-space: pre-wrap">{notes}</p>'

    def _html_row(self, tag: str, row: Sequence[str]) -> str:
        sides = ("right" if i in self.figures else "left" for i in range(len(row)))
        cells = (f'<{tag} style="text-align: {s}">{html.escape(cell)}</{tag}>' for s, cell in zip(sides, row))
        return f"<tr>{''.join(cells)}</tr>"


class Displayed(ABC):
    """A result that shows its page at the prompt and in a notebook."""

    @abstractmethod
    def page(self) -> Page:
        """The result, for a person to read."""

    def __repr__(self) -> str:
        return self.page().text()

    def _repr_html_(self) -> str:
        return self.page().html()
