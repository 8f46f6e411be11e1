"""Names in OPB files. The competition has only `x1`, `x2`, ...; modelling tools write their own."""

import re
from collections.abc import Collection

from featherweight.core.digits import excerpt

NAME = r"[^\W\d](?>\[[^\s;\[\]]*+\]|\([^\s;()]*+\)|\{[^\s;{}]*+\}|[\w.,#$@\[\](){}])*+"
"""Between brackets, a name may hold signs and relations too."""

_NAME = re.compile(NAME)
_CUT = re.compile(rf"(?<![\w.])(?>[\d.]+(?:[eE][+-]?\d+)?)?+({NAME})(?=(-[\w.]\S*)?)")
_NUMBERED = re.compile(r"x\d+")
_NUMBERED_TERM = re.compile(r"-(?:[\d.]+\*?)?~?x\d+(?![\w\[({])|-[\d.]+[ *]+~?x\d+")
_PADDED = re.compile(r"x0+(\d+)")
_HYPHEN = re.compile(r"[\w\])}]-[\w.]")


def is_name(name: str) -> bool:
    """Whether `name` reads back as itself."""
    return bool(_NAME.fullmatch(name)) and not fault(name, ())


def fault(name: str, names: Collection[str]) -> str | None:
    """Why `name` looks like a part of a name, or like a second spelling of one of `names`."""
    if (
        name.count("[") != name.count("]")
        or name.count("(") != name.count(")")
        or (name.count("{") != name.count("}"))
    ):
        return f"the brackets of {excerpt(name)} do not match; a name cannot hold a space or a ';'"
    if name.endswith(","):
        return f"{excerpt(name)} ends with a comma; spaces alone separate terms"
    if (padded := _PADDED.fullmatch(name)) and f"x{padded[1]}" in names:
        return f"{excerpt(name)} and {excerpt('x' + padded[1])} are one variable to most solvers; rename one"
    return None


def hyphenated(text: str) -> str | None:
    """The first word of a sum that may be one name as well as a difference. `x1-2x3` is a difference."""
    for match in _CUT.finditer(text) if _HYPHEN.search(text) else ():
        if match[2] and not (_NUMBERED.fullmatch(match[1]) and _NUMBERED_TERM.match(text, match.start(2))):
            return match[1] + match[2]
    return None
