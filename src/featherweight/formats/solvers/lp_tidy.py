"""Read the parts of an LP file word by word, if they are spaced as solvers and modelling tools write them.

Each function takes nothing unless all is in order. The reader of tokens gives the same for these parts, and
names the mistakes in others.
"""

import re
from operator import add, itemgetter

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.plain_decimals import is_plain
from featherweight.formats.solvers.lp_names import fault
from featherweight.formats.solvers.lp_tokens import Section
from featherweight.formats.solvers.lp_variables import Variables
from featherweight.formats.solvers.mps_lp_columns import Column
from featherweight.models.variables_and_rows import Constraint, Term

_WORD = r"[A-Za-z_][A-Za-z0-9_.#$%&@~]*+(?>\([\w,.]*+\)|\[[\w,.]*+\])?+\w*+"
_NEW_NAME = re.compile(_WORD)
_ROW = re.compile(rf"\s*+(?>({_WORD}):(?=\s))?+([^=]++)=[ \t]*+([+-]?[0-9.][0-9.eE+-]*+)[ \t]*+(?=\n|\Z)")
_PLUS_NAME, _MINUS_NAME = (re.compile(rf" \{sign} ++(?=[A-Za-z_])") for sign in "+-")


def read_tidy_row(section: Section, variables: Variables) -> Constraint | None:
    """The next row, if each of its terms is a sign, perhaps a number, and a variable."""
    match = _ROW.match(section.content, section.position, section.end)
    if match is None:
        return None
    label, body, side = match.groups("")
    relation, body = (body[-1], body[:-1]) if body[-1] in "<>" else ("=", body)
    if (found := _numbers_and_names(body)) is None:
        return None
    (text, names), numbers = found, section.source.numbers
    try:
        limit = numbers[side]
        coefficients = None if is_plain(text) else numbers.each(text.split())
    except InputError:
        return None
    if (terms := _terms(names, section, variables)) is None:
        return None
    section.move_to(match.end())
    lower, upper = None if relation == "<" else limit, None if relation == ">" else limit
    if coefficients is None:
        return Constraint.from_plain(terms, text, lower, upper, label)
    return Constraint(terms, coefficients, lower, upper, label)


def read_tidy_sum(section: Section, variables: Variables) -> dict[Term, Number] | None:
    """The rest of the section, if it is all such terms."""
    if (found := _numbers_and_names(section.content[section.position : section.end])) is None:
        return None
    try:
        coefficients = section.source.numbers.each(found[0].split())
    except InputError:
        return None
    if (terms := _terms(found[1], section, variables)) is None:
        return None
    section.move_to(section.end)
    return dict(zip(terms, coefficients))


def read_tidy_list(section: Section, variables: Variables) -> list[Column]:
    """The rest of the section, if it is all simple names of known variables; else none."""
    names = section.content[section.position : section.end].split()
    if not (all(map(variables.columns.__contains__, names)) and all(map(_NEW_NAME.fullmatch, names))):
        return []
    section.move_to(section.end)
    return [variables.columns[name] for name in names]


def _numbers_and_names(body: str) -> tuple[str, list[str]] | None:
    """The words in the places of numbers, signed and joined by spaces; and those in the places of names."""
    if ":" in body or "/" in body or "<" in body or ">" in body or "=" in body:
        return None
    body = body.lstrip()
    body = f" {body}" if body.startswith(("+", "-")) else f" + {body}"
    if found := _in_threes(body.split()):
        return found
    apart = body.replace("\n", " ").replace(" +", " + ").replace(" -", " - ")
    return _in_threes(_MINUS_NAME.sub(" - 1 ", _PLUS_NAME.sub(" + 1 ", apart)).split())


def _in_threes(words: list[str]) -> tuple[str, list[str]] | None:
    signs, names = words[::3], words[2::3]
    plus = signs.count("+")
    if len(names) != len(signs):
        return None
    if plus == len(signs):
        return " ".join(words[1::3]), names
    if plus + signs.count("-") != len(signs):
        return None
    return " ".join(map(add, signs, words[1::3])).removeprefix("+").replace(" +", " "), names


def _terms(names: list[str], section: Section, variables: Variables) -> tuple[Term, ...] | None:
    """None if a name repeats, or is new and not simple."""
    if len(set(names)) < len(names):
        return None
    known = variables.terms
    try:
        return itemgetter(*names)(known) if len(names) > 1 else tuple(map(known.__getitem__, names))
    except KeyError:
        new = [name for name in names if name not in known]
    if not all(_NEW_NAME.fullmatch(name) and not fault(name) for name in new):
        return None
    for name in new:
        variables.column(name, section)
    return tuple(map(known.__getitem__, names))
