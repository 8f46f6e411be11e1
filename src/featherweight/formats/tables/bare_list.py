"""A shortcut for the longest tables: one column, row or JSON list of plain numbers, read in one piece."""

import re
from itertools import chain
from typing import Any

from featherweight.core.errors import InputError
from featherweight.formats.format import Parsed
from featherweight.formats.tables.numerals import find_mark, spell
from featherweight.formats.text.replacing import same_structure
from featherweight.formats.text.source import Source
from featherweight.problems.weights import Weights

_NUMBER = r"[+-]?+[0-9]++(?>\.[0-9]++)?+(?>[eE][+-]?+[0-9]++)?+"
_COLUMN = re.compile(rf"((?:weights?\n)?)(?>{_NUMBER}(?:\n++|\Z))++", re.IGNORECASE)
# A row needs three numbers, since `1,234` could be one.
_ROW = re.compile(rf"(){_NUMBER}([,;] ?|[ \t]){_NUMBER}(?>\2{_NUMBER})++\n*+")
_LIST = re.compile(rf"(\s*+\[\s*+){_NUMBER}(?>\s*+,\s*+{_NUMBER})*+\s*+\]\s*+")
_BRACKETED = re.compile(r'\s*+[\[(]\s*+(?:[\[({]|["\']?[-+\d./e]++["\']?\s*+(?:, |,\n|,[^,]*+,))')


def is_bracketed(source: Source) -> bool:
    """Whether the text is a list in brackets. A table would take its outer numbers for names."""
    return bool(_BRACKETED.match(source.text)) and source.text.rstrip()[-1] in "])"


def read_bare_list(source: Source) -> Parsed | None:
    """The weights, exactly as the table reader would find them, or None if the file is any less plain."""
    match = _COLUMN.fullmatch(source.text) or _ROW.fullmatch(source.text) or _LIST.fullmatch(source.text)
    if not match:
        return None
    header = match[1]
    words = re.findall(_NUMBER, source.text)
    if "." in source.text and find_mark(words, None) is None and match.re is not _LIST:
        return None
    try:
        instance = Weights(list(map(source.numbers.parse, words)))
    except InputError:
        return None

    def write(changed: Any) -> str | None:
        if not same_structure(instance, changed):
            return None
        if changed.weights == instance.weights:
            return source.text
        _, *gaps = re.split(_NUMBER, source.text)
        return header + "".join(chain.from_iterable(zip((spell(w, ".") for w in changed.weights), gaps)))

    return Parsed(instance, write)
