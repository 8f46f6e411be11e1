"""One sheet of a workbook, as text that the reader of tables takes."""

from dataclasses import dataclass, field

from featherweight.formats.text.source import Source

_LISTED_ROWS = 8


@dataclass(frozen=True)
class Sheet(Source):
    """`text` has commas between its cells, and its lines are the sheet's rows.

    `data` is the workbook, and `part` the sheet's file within it. `hidden` and `tidied` hold records, from 0.
    """

    data: bytes = field(default=b"", repr=False)
    title: str = ""
    part: str = ""
    notes: tuple[str, ...] = ()
    hidden: frozenset[int] = field(default=frozenset(), repr=False)
    tidied: frozenset[int] = field(default=frozenset(), repr=False)

    def remarks(self, rows: list[int]) -> tuple[str, ...]:
        """The notes for a table with these `rows`."""
        notes = list(self.notes)
        if hidden := _listed(self.hidden.intersection(rows)):
            notes.append(f"hidden rows count like the others: {hidden}")
        if tidied := _listed(self.tidied.intersection(rows)):
            notes.append(
                f"took numbers with round-off in their 16th digit as the sheet shows them, in rows {tidied}"
            )
        return tuple(notes)


def _listed(records: frozenset[int]) -> str:
    more = f" and {len(records) - _LISTED_ROWS:,} more" if len(records) > _LISTED_ROWS else ""
    return ", ".join(str(record + 1) for record in sorted(records)[:_LISTED_ROWS]) + more
