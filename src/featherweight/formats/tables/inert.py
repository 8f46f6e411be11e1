"""In every table that we compose, text that a spreadsheet would run gets an apostrophe in front."""

import re

from featherweight.formats.tables.numerals import fitting_marks

_LIVE = re.compile(r"\s*[=+@-].", re.DOTALL)
_GUARD = re.compile(r"""(?<![^\s,;|"])'(?=[=+@-])""")


def inert(text: str) -> str:
    """`text` as a cell that stays text. A number is left as it is."""
    return f"'{text}" if _LIVE.match(text) and not fitting_marks(text.strip()) else text


def unguarded(text: str) -> str:
    """A cell, or the text of a table, without the apostrophes that `inert` adds."""
    return _GUARD.sub("", text) if "'" in text else text
