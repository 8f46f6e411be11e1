"""An instance as one JSON object: `"problem"`, and one key for each field of that problem's class."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, fields
from difflib import get_close_matches
from functools import partial
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.wording import option, option_place
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import vertex_name
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.source import Source
from featherweight.problems import PROBLEMS, Routes, Scores
from featherweight.problems.weights import Weights

_KINDS: dict[str, Any] = {**PROBLEMS, **{kind.problem: kind for kind in (Weights, Routes, Scores)}}

_FLAGS = ("size", "vehicles", "support", "directed", "sources")
"""Keys that a flag supplies where the file lacks them."""

_TOKEN = re.compile(r'"(?>[^"\\]|\\.)*+"|[\[\]{},]|[^\s"\[\]{},:]+')


def dump(instance: Instance) -> str:
    """The JSON form of an instance. Optional keys that have their default are left out."""
    if instance.problem not in _KINDS:
        raise InputError(f"a {instance.problem} has no JSON form")
    document: dict[str, Any] = {"problem": instance.problem}
    for key in sorted(fields(_KINDS[instance.problem]), key=lambda key: key.kw_only is True):
        if (value := getattr(instance, key.name)) != key.default:
            document[key.name] = value.tolist() if key.name == "rows" else value
    _check_types(document)
    return exact_json.dumps(document) + "\n"


def _sniff(source: Source) -> bool:
    return re.match(r"\s*\{", source.text) is not None


def _parse(source: Source, options: ReadOptions) -> Parsed:
    document = exact_json.loads(source.text, source.name)
    if not isinstance(document, dict):
        raise source.error('expected one JSON object, with the key "problem"')
    try:
        kind = _kind(document, options.problem)
        known = [key.name for key in fields(kind)]
        flags = {key: value for key, value in options.given().items() if key in _FLAGS}
        flags |= {"sources": tuple(map(vertex_name, options.sources))} if options.sources else {}
        given = {key: value for key, value in flags.items() if key in known} | document
        given.pop("problem", None)
        _check_keys(kind, given)
        _check_types(given)
        instance = kind(**given)
    except InputError as error:
        raise type(error)(str(error), source.place(_line(source.text, error.place))) from None
    idle = [key for key, value in flags.items() if getattr(instance, key, None) != value]
    notes = tuple(
        f"{option_place(key)} has no effect: the file sets it, or its problem has none" for key in idle
    )
    return Parsed(instance, partial(_write, document, instance), notes)


def _kind(document: Mapping[str, Any], asked: str | None) -> Any:
    name = document.get("problem", asked)
    if name is None:
        advice = f"give it or {option('problem')}, as one of {', '.join(_KINDS)}"
        raise InputError(f'the key "problem" is missing; {advice}')
    if not isinstance(name, str) or name not in _KINDS:
        found = excerpt(name) if isinstance(name, str) else "this"
        raise InputError(f"{found} is not one of {', '.join(_KINDS)}", "problem")
    if asked not in (None, name):
        raise InputError(
            f"the file holds {name}, not {option_place('problem')} {excerpt(asked or '')}", "problem"
        )
    return _KINDS[name]


def _check_keys(kind: Any, given: Mapping[str, Any]) -> None:
    known = [key.name for key in fields(kind)]
    for name in given:
        if name not in known:
            close = get_close_matches(name[:100].lower(), known, 1)
            hint = f'did you mean "{close[0]}"?' if close else f"its keys are {', '.join(known)}"
            plain = name.isidentifier() and len(name) <= 40
            raise InputError(f"{kind.problem} has no such key; {hint}", name if plain else excerpt(name))
    for key in fields(kind):
        if key.default is MISSING and key.name not in given:
            raise InputError(f'{kind.problem} needs the key "{key.name}"')


def _check_types(document: Mapping[str, Any]) -> None:
    """Refuse what Python's constructors take and JSON does not: true as a number, and odd vertex names."""
    for key, value in document.items():
        for place in _booleans(value) if key not in ("metric", "directed") else ():
            raise InputError("expected a number, found true or false", key + place)
    edges = document.get("edges")
    for i, edge in enumerate(edges if isinstance(edges, list | tuple) else ()):
        for end, name in enumerate(edge[:2] if isinstance(edge, list | tuple) else ()):
            if not isinstance(name, int | str):
                raise InputError("in JSON a vertex is a string or a whole number", f"edges[{i}][{end}]")
    vertices = document.get("vertices")
    if isinstance(vertices, dict) and not all(isinstance(name, int | str) for name in vertices):
        raise InputError("in JSON a vertex is a string or a whole number", "vertices")


def _booleans(value: Any) -> Iterator[str]:
    """The places of true and false below `value`."""
    if isinstance(value, bool):
        yield ""
    elif isinstance(value, dict):
        yield from (f"[{excerpt(key)}]" for key, item in value.items() if isinstance(item, bool))
    elif isinstance(value, list) and not {bool, list}.isdisjoint(map(type, value)):
        for i, item in enumerate(value):
            yield from (f"[{i}]{place}" for place in _booleans(item))


def _line(text: str, place: str | None) -> int | None:
    """The line of valid JSON `text` on which `edges[3][2]` starts, or as much of that path as exists."""
    path = re.match(r"(\w+)((?:\[\d+\])*)", place or "")
    if path is None:
        return None
    wanted: list[str | int] = [path[1], *map(int, re.findall(r"\d+", path[2]))]
    here: list[str | int | None] = []  # in an object, None while a key is due
    position = None
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word in "]}":
            here.pop()
        elif word == ",":
            here[-1] = here[-1] + 1 if isinstance(here[-1], int) else None
        elif here and here[-1] is None:
            here[-1] = json.loads(word)
        else:
            if here and here == wanted[: len(here)]:
                position = token.start()
                if here == wanted:
                    break
            if word in "[{":
                here.append(0 if word == "[" else None)
    return None if position is None else text.count("\n", 0, position) + 1


def _write(document: Mapping[str, Any], old: Any, new: Any) -> str | None:
    """`document` with the same keys in the same order, and new values only where `new` differs."""
    if type(new) is not type(old):
        return None
    result = dict(document)
    for key in (key.name for key in fields(old)):
        if (value := getattr(new, key)) != getattr(old, key):
            result[key] = _with_numbers(key, value, _quote) if _has_quoted(key, document.get(key)) else value
    return exact_json.dumps(result) + "\n"


def _has_quoted(key: str, value: Any) -> bool:
    kinds: set[type] = set()
    _with_numbers(key, value, lambda number: kinds.add(type(number)))
    return str in kinds


def _quote(number: Any) -> Any:
    """Whoever writes numbers as strings may have a parser that reads only doubles."""
    return format_number(number) if number is not None and abs(number) > 2**53 else number


def _with_numbers(key: str, value: Any, change: Callable[[Any], Any]) -> Any:
    """The value of a key, with `change` applied to each number but to no vertex name."""
    if key == "edges":
        return [[u, v, *map(change, weight)] for u, v, *weight in value]
    if isinstance(value, dict):
        return {name: change(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_numbers(key, item, change) for item in value]
    return change(value)


FORMAT = Format("json", (".json",), _sniff, _parse, options=_FLAGS)
