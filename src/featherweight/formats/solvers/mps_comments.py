"""What the comments of an MPS file say about its sense. PuLP states it nowhere else."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.formats.text.source import Source

Sense = Literal["min", "max"]

_STATED = re.compile(r"\*+\s*(?:OBJ)?SENSE\s*[:=]\s*(min|max)(?:imi[sz]e)?", re.IGNORECASE)
_HINT = re.compile(r"\bmaximi[sz]|\b(?:obj)?sense\W+max", re.IGNORECASE)


def read_sense(source: Source, comments: Mapping[int, str], section: Sense | None) -> tuple[Sense, list[str]]:
    """The sense and any notes, from the `comments` by line and what an OBJSENSE `section` says."""
    sense, notes = section, []
    for line, text in comments.items():
        if (stated := _stated(text)) and sense not in (None, stated):
            other = "OBJSENSE" if section else "an earlier one"
            raise source.error(f"the comment {excerpt(text)} contradicts {other}; delete the wrong one", line)
        if stated == "max" and sense is None:
            notes.append(f"maximising, as the comment {excerpt(text)} says; most solvers ignore it")
        sense = stated or sense
    hint = next((line for line, text in comments.items() if _HINT.search(text)), None)
    if hint and sense is None:
        notes.append(
            f"minimising, although the comment on line {hint} speaks of maximising; "
            "to maximise, put the line 'OBJSENSE MAX' before ROWS"
        )
    return sense or "min", notes


def with_sense(comments: Iterable[str], sense: Sense) -> list[str]:
    """`comments`, with any that states the other sense put right."""
    right = f"*SENSE:{sense.title()}imize"
    return [text if _stated(text) in (None, sense) else right for text in comments]


def as_first_released(text: str) -> str:
    """Our `text` as it goes with a certificate of version 1, where a sense in a comment got no section."""
    stated = any(_stated(line) for line in text.split("\n") if line.startswith("*"))
    return text.replace("\nOBJSENSE\n    MAX\n", "\n", 1) if stated else text


def _stated(comment: str) -> Sense | None:
    match = _STATED.fullmatch(comment)
    return None if match is None else "max" if match[1].lower() == "max" else "min"
