"""JSON whose numbers are exact and of any length."""

import json
import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import accumulate
from typing import Any

from featherweight.core import limits
from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError, LimitError

# The closing quote is optional, so that an unclosed string is scanned once and not once per quote in it.
_STRING = r'"(?>[^"\\]++|\\.)*+"?'
_NOT_BRACKETS = re.compile(rf'(?>{_STRING}|[^"\[\]{{}}]++)++', re.DOTALL)
_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[\[\]{{}}]|(-?(?:\d[\d.eE+-]*|Infinity)|NaN)", re.DOTALL)
_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}


def loads(text: str, name: str = "JSON") -> Any:
    """Parse `text`, with numbers as int or Fraction. An error names `name` and the line.

    NaN, infinity, a key given twice and nesting past `limits.MAX_NESTING` are refused.

    >>> loads('{"weights": [0.1, 2e3]}')
    {'weights': [Fraction(1, 10), 2000]}
    """
    try:
        if (
            max(accumulate(map(_STEP.__getitem__, _NOT_BRACKETS.sub("", text))), default=0)
            > limits.MAX_NESTING
        ):
            raise LimitError(f"nesting is past the limit of {limits.MAX_NESTING} levels")
        return json.loads(
            text,
            parse_int=parse_number,
            parse_float=parse_number,
            parse_constant=parse_number,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(
            f"not valid JSON: {cause} at column {error.colno}", f"{name}:{error.lineno}"
        ) from None
    except InputError as error:
        line = text.count("\n", 0, _position(text, error)) + 1
        raise error.at(f"{name}:{line}") from None


def dumps(value: Any, indent: int | None = 2) -> str:
    """JSON text for dicts, lists, tuples, strings, exact numbers, floats, Booleans and None.

    A Fraction is a JSON number if it has a finite decimal expansion, and the string `"p/q"` otherwise.
    Lists of plain values stay on one line; with `indent=None` everything does.

    >>> dumps({"weights": [Fraction(1, 4), Fraction(1, 3)]}, indent=None)
    '{"weights": [0.25, "1/3"]}'
    """
    return _dump(value, "" if indent is None else "\n", " " * (indent or 0))


def _dump(value: Any, margin: str, step: str) -> str:
    if type(value) is int or isinstance(value, Fraction):
        text = format_number(value)
        return f'"{text}"' if "/" in text else text
    if isinstance(value, str):
        # Lone surrogates, which no encoding can write, are among the unprintable characters.
        return json.dumps(value, ensure_ascii=not value.isprintable())
    if type(value) is list and set(map(type, value)) == {int} and max(map(int.bit_length, value)) <= 64:
        return str(value)
    inner = margin + step
    if isinstance(value, Mapping):
        keys = (key if isinstance(key, str) else format_number(key) for key in value)
        parts = [
            f"{_dump(key, '', '')}: {_dump(item, inner, step)}" for key, item in zip(keys, value.values())
        ]
        opening, closing = "{}"
    elif isinstance(value, list | tuple | range):
        parts = [_dump(item, inner, step) for item in value]
        opening, closing = "[]"
        if not any(part[0] in "[{" for part in parts):
            margin = ""
    else:
        return json.dumps(value, allow_nan=False)
    if margin and parts:
        return f"{opening}{inner}{f',{inner}'.join(parts)}{margin}{closing}"
    return f"{opening}{', '.join(parts)}{closing}"


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise _repeated(key)
        result[key] = value
    return result


def _repeated(key: str) -> InputError:
    return InputError(f"the key {excerpt(key)} is given twice")


def _position(text: str, error: InputError) -> int:
    """Where `error` arose. The parser's hooks are told no position, so the text is scanned again."""
    open_keys: list[set[str]] = [set()]
    for token in _TOKEN.finditer(text):
        string, colon, number = token.groups()
        try:
            if number:
                parse_number(number)
            elif colon:
                key = json.loads(string)
                if key in open_keys[-1]:
                    raise _repeated(key)
                open_keys[-1].add(key)
            elif token[0] in "[{":
                open_keys.append(set())
            elif not string and len(open_keys) > 1:
                open_keys.pop()
        except ValueError as found:
            if str(found) == error.cause:
                return token.start()
        if len(open_keys) > limits.MAX_NESTING + 1:
            return token.start()
    return 0
