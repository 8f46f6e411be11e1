"""Read a row of an LP file word by word, if it is spaced as solvers and modelling tools write it."""

import re

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.solvers.lp_tokens import Section
from featherweight.formats.solvers.lp_variables import Variables
from featherweight.models.variables_and_rows import Constraint, Term

_WORD = r"[A-Za-z_][A-Za-z0-9_.#$%&@~]*+(?:\([\w,.]*+\)|\[[\w,.]*+\])?+\w*+"
_NEW_NAME = re.compile(_WORD)
_ROW = re.compile(
    rf"\s*+(?:({_WORD}):(?=\s))?+([^<>=:/]++)(<=|>=|=)[ \t]*+([+-]?[0-9.][0-9.eE+-]*+)[ \t]*+(?=\n|\Z)"
)


def read_tidy_row(section: Section, variables: Variables) -> Constraint | None:
    """The next row, if each term is a sign, perhaps a number, and a variable; else None, with nothing taken.

    The reader of tokens gives the same for these rows, and names the mistakes in others.
    """
    match = _ROW.match(section.content, section.position, section.end)
    if match is None:
        return None
    label, body, relation, side = match.groups("")
    # A minus joins its number, so that one look-up gives the coefficient.
    words = body.replace(" - ", " -").split()
    terms, numbers = variables.terms, section.source.numbers
    entries: dict[Term, Number] = {}
    value: Number | None = None
    signed = True
    try:
        limit = numbers[side]
        for word in words:
            if word == "+" and value is None:
                signed = True
                continue
            if value is None:
                if not signed and word[0] not in "+-":
                    return None
                if word[0] in "0123456789." or (word[0] in "+-" and word[1:2] in "0123456789."):
                    value = numbers[word]
                    continue
                value, word = (-1, word[1:]) if word[0] == "-" else (1, word)
            term = terms.get(word)
            if term is None:
                if not _NEW_NAME.fullmatch(word):
                    return None
                term = variables.column(word, section, match.start(3)).term
            if term in entries:
                return None
            entries[term] = value
            value, signed = None, False
    except InputError:
        return None
    if value is not None or signed:
        return None
    section.move_to(match.end())
    lower, upper = None if relation == "<=" else limit, None if relation == ">=" else limit
    return Constraint(tuple(entries), tuple(entries.values()), lower, upper, label)
