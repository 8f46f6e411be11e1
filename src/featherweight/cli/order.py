"""Files given in the wrong order: say so, ahead of what a reader makes of a file that is not for it."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from featherweight.core.errors import InputError

_MODEL, _PROOF, _CERTIFICATE, _SOLUTION = "a model", "a VIPR proof", "a certificate of shrink", "a solution"
_PLACES = {"FILE": _MODEL, "OUT": _MODEL, "PROOF": _PROOF, "CERT": _CERTIFICATE, "SOLUTION": _SOLUTION}
_SUFFIXES = dict.fromkeys((".lp", ".mps", ".opb", ".wbo", ".wcnf"), _MODEL) | {".sol": _SOLUTION}
_OPENINGS = {
    _PROOF: re.compile(rb"(?>\s*%.*)*+\s*VER\s+\d"),
    _CERTIFICATE: re.compile(rb'\s*\{\s*"format":\s*"featherweight-certificate"'),
}
_OPENING_BYTES = 4096


@contextmanager
def in_order(usage: str, *paths: str) -> Iterator[None]:
    """`usage` names a command and the place of each of `paths`. Files are judged only after a failure."""
    try:
        yield
    except InputError as error:
        places = usage.split()[1:]
        for path, place in zip(paths, places, strict=True):
            if (kind := _kind(path)) and kind != _PLACES[place]:
                cause = f"this looks like {kind}, but stands as {place} in `featherweight {usage}`"
                raise InputError(f"{cause}{_other_use(kind, places)} ({error})", path) from None
        raise


def _other_use(kind: str, places: list[str]) -> str:
    if kind == _PROOF and "PROOF" not in places:
        return "; check it with `featherweight verify FILE PROOF`"
    if kind == _SOLUTION and "SOLUTION" not in places:
        return "; check it with `featherweight audit FILE SOLUTION`"
    return ""


def _kind(path: str) -> str | None:
    """What a file seems to be. Only a regular file is opened: a pipe cannot be read twice."""
    if path == "-" or not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as file:
            opening = file.read(_OPENING_BYTES)
    except OSError:
        return None
    by_content = (kind for kind, pattern in _OPENINGS.items() if pattern.match(opening))
    return next(by_content, _SUFFIXES.get(os.path.splitext(path)[1].lower()))
