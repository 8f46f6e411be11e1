"""Check the paths that a command is about to write to."""

import os
import re
import sys
from contextlib import suppress
from typing import Literal

from featherweight.core.errors import InputError
from featherweight.core.wording import option
from featherweight.formats.document import read_source
from featherweight.formats.options import ReadOptions
from featherweight.formats.registry import FORMATS, TABLES, detect
from featherweight.formats.text.source import Source

Content = Literal["a solver's model", "an instance", "a solution", "a certificate", "a summary"]

_SOLVER_FORMATS = ("lp", "mps", "opb", "wbo", "wcnf")
_OUR_RESULTS = re.compile(
    r'\s*+\{(?:\s*+"format":\s*+"featherweight-certificate"|\s*+"problem":[^,]*+,\s*+"sense":)'
    r"|(?>\s*+%.*)*+\s*+VER\b|Model status\n|file,status,problem,"
)
_MARKED = re.compile(r"\b(?:Chosen|Position)\b|[,;\t](?:yes|no)$", re.MULTILINE)


def check_destinations(file: str, output: str | None, certificate: str | None, overwrite: bool) -> None:
    """Refuse, before any work is done, paths that cannot be written or that would destroy something."""
    if (
        output
        and certificate
        and (output == certificate or (certificate != "-" and same_file(output, certificate)))
    ):
        raise InputError("the result and the certificate cannot go to the same place", output)
    if certificate and same_file(certificate, file):
        raise InputError("the certificate would replace the input", certificate)
    if output and same_file(output, file) and not overwrite:
        raise InputError(
            f"this would replace the input; add {option('overwrite', True)} if you mean it", output
        )
    for path in (output, certificate):
        if path and path != "-":
            if os.path.isdir(path):
                raise InputError("cannot write: it is a folder", path)
            if not os.path.isdir(os.path.dirname(path) or "."):
                raise InputError("cannot write: no such folder", path)
    if certificate:
        require_replaceable(certificate, "a certificate")


def require_replaceable(path: str, content: Content) -> None:
    """Refuse to write `content` over a model or an instance, unless that is of the same kind."""
    if path == "-" or not os.path.isfile(path):
        return
    try:
        source = read_source(path, ReadOptions())
    except InputError:
        source = Source(path, "?")
    found = _instance_format(source)
    if found is None or (content == "a solution" and found in TABLES and _MARKED.search(source.text)):
        return
    if content != ("a solver's model" if found in _SOLVER_FORMATS else "an instance"):
        cause = f"this {found} file would be replaced by {content}; choose another name, or delete it first"
        raise InputError(cause, path)


def is_summary(path: str) -> bool:
    """Whether this is the table that a batch wrote."""
    with suppress(OSError), open(path, "rb") as file:
        return file.read(20) == b"file,status,problem,"
    return False


def _instance_format(source: Source) -> str | None:
    """Numbers alone show no table: a solution has them too."""
    if not source.text.strip() or _OUR_RESULTS.match(source.text):
        return None
    named = next(
        (entry.name for entry in reversed(FORMATS.values()) if source.suffix in entry.suffixes), None
    )
    try:
        found = detect(source, ReadOptions()).name
    except InputError:
        return named
    if found == "json":
        return found if '"problem"' in source.text else None
    return named if found in TABLES else found


def same_file(one: str, other: str) -> bool:
    """Whether two paths lead to one file, which need not exist yet. `-` as `other` is standard input."""
    if other == "-" != one and os.path.isfile(one):
        with suppress(OSError, ValueError, AttributeError):
            return os.path.samestat(os.stat(one), os.fstat(sys.stdin.fileno()))
    if "-" in (one, other):
        return False
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)
