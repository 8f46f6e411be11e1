"""Where a name in an LP file ends, and which names look like something else that was cut or run together.

CPLEX, GLPK and HiGHS end a name at any operator, so `x-y` is a difference. Gurobi ends it at a space alone,
and both Gurobi and SCIP write whatever names the user chose.
"""

import re
import unicodedata
from collections.abc import Container

from featherweight.core.digits import excerpt

_LETTER = r"[^\s+\-<>=:*^\\\N{MINUS SIGN}]"
_BRACKETED = r"\[[^\s\[\]\\]*+\]|\([^\s()\\]*+\)|\{[^\s{}\\]*+\}"
_START = r"(?![\d\[\]/;,]|\.\d)"
_PART = rf"(?>[A-Za-z0-9_]++|{_BRACKETED}|{_LETTER})"

NAME = rf"{_START}{_PART}++"
"""A name to every reader that knows its letters. Between brackets it may hold operators too."""
JOINED = rf"{NAME}(?>[-+:*^]++{_PART}*+)++"
"""Names and numbers with operators between them and no space: one name, or a sum."""
LABEL = rf"(?![+-])(?>{_PART}|[-+*^]|:(?=[^\s<>=]*:(?!\S)))++"
"""The name of a row, which its colon tells from a sum."""

PLAIN = r"(?!(?i:inf|infinity|nan)\b)[A-Za-z_][A-Za-z0-9_.#$%&@~]*+(?>\([\w,.]*+\)|\[[\w,.]*+\])?+[^\W²³]*+"
"""A name that raises no question."""

_NAME, _JOINED, _LABEL = map(re.compile, (NAME, JOINED, LABEL))
_OPERATOR = re.compile(r"[-+<>=:*^]")
_OPEN = re.compile(r"\[[^\]]*\Z|\([^)]*\Z|\{[^}]*\Z")
_DIVIDED = re.compile(r"(.+)/[\d.]+")
_NOT_FINITE = ("inf", "infinity", "nan")


def is_name(name: str) -> bool:
    """Whether a variable of this name reads back, given a listing if it `needs_listing`."""
    whole = _NAME.fullmatch(name) or (_JOINED.fullmatch(name) and not name.endswith(":"))
    return bool(whole) and not fault(name)


def is_label(name: str) -> bool:
    """Whether a row of this name, or of none, reads back."""
    if not name or name.isidentifier():
        return True
    match = _LABEL.match(f"{name}:")
    return match is not None and match[0] == name


def needs_listing(name: str) -> bool:
    """Whether `name` reads as a sum unless Bounds, Generals or Binaries list it."""
    return not _NAME.fullmatch(name)


def has_operator(name: str) -> bool:
    """Whether most solvers would cut `name` apart."""
    return bool(_OPERATOR.search(name))


def left_open(name: str) -> bool:
    """Whether `name` opens a bracket and does not close it."""
    return not name.isalnum() and bool(_OPEN.search(name[-255:]))


def fault(name: str) -> str | None:
    """Why `name` cannot be a variable."""
    if name.lower() in _NOT_FINITE:
        return f"{excerpt(name)} is not a finite number"
    if name[0] in "({" and has_operator(name):
        return f"LP files have no brackets around sums, as in {excerpt(name)}; multiply them out"
    return None


def doubling(name: str, names: Container[str], in_sum: bool) -> str | None:
    """Why `name` looks like others of `names` with punctuation, which would make it one variable too many."""
    if not ("," in name or ";" in name or "/" in name):
        return None
    pieces = [name.rstrip(",;")] if in_sum else re.split("[,;]", name)
    if twin := next((piece for piece in pieces if piece != name and piece in names), None):
        cause = "a ';' ends a statement only in lp_solve's format" if ";" in name else "spaces separate names"
        return f"{excerpt(name)} would be another variable than {excerpt(twin)}; {cause}"
    if (divided := _DIVIDED.fullmatch(name)) and divided[1] in names:
        return f"{excerpt(name)} would be a variable of its own; to divide, write a decimal coefficient"
    return None


def pasted_operator(text: str) -> str | None:
    """The first character outside brackets that is invisible, or is a word processor's operator."""
    bare = "" if text.isascii() else re.sub(_BRACKETED, "", text).replace("\N{MINUS SIGN}", "")
    odd = (c for c in bare if not c.isascii())
    return next((c for c in odd if unicodedata.category(c) in ("Pd", "Sm", "Cf") or c in "·•²³"), None)


def naming(character: str) -> str:
    """Why a `pasted_operator` is refused."""
    called = f"{unicodedata.name(character, 'the character').lower()} U+{ord(character):04X}"
    return f"the {called} is no operator in an LP file; type +, -, <= or >=, or delete it"
