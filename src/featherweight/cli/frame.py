"""What is the same around every command: the reading flags, Ctrl-C, errors and exit statuses."""

import functools
import inspect
import io
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

from featherweight.cli.display import show_json
from featherweight.cli.flags import READING, with_plain_numbers
from featherweight.core import threads
from featherweight.core.errors import (
    CheckError,
    FeatherweightError,
    FitError,
    InputError,
    LimitError,
    printable,
)
from featherweight.core.wording import for_command_line

ANSWER_IS_NO = 1
BAD_INPUT = 2
INTERNAL_ERROR = 70
BROKEN_PIPE = 141
"""What a shell reports for a program whose reader has gone: 128 + SIGPIPE."""
_MODEL, _PROOF, _CERTIFICATE, _SOLUTION = "a model", "a VIPR proof", "a certificate of shrink", "a solution"
_PLACES = {"FILE": _MODEL, "OUT": _MODEL, "PROOF": _PROOF, "CERT": _CERTIFICATE, "SOLUTION": _SOLUTION}
_SUFFIXES = dict.fromkeys((".lp", ".mps", ".opb", ".wbo", ".wcnf"), _MODEL) | {".sol": _SOLUTION}
_OPENINGS = {
    _PROOF: re.compile(rb"(?>\s*%.*)*+\s*VER\s+\d"),
    _CERTIFICATE: re.compile(rb'\s*\{\s*"format":\s*"featherweight-certificate"'),
}
_OPENING_BYTES = 4096


def framed(command: Callable[..., None]) -> Callable[..., None]:
    """`command` as Typer should see it: with a flag for each reading option in place of its `**read`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        _prepare_streams()
        with for_command_line(), threads.ending_at_once(), _reporting_errors(arguments):
            command(**with_plain_numbers(arguments))

    signature = inspect.signature(command)
    own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in READING.items()
    ]
    vars(run)["__signature__"] = signature.replace(parameters=own + shared)
    run.__annotations__ = {each.name: each.annotation for each in own + shared}
    return run


def one_standard_input(*paths: str) -> None:
    """Refuse `-` for more than one of a command's inputs."""
    if paths.count("-") > 1:
        raise InputError("only one of the files can be - (standard input)")


def _prepare_streams() -> None:
    """A closed stream acts as the null device, and a name that the locale cannot spell is escaped."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode, errors="backslashreplace"))
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def _reporting_errors(arguments: dict[str, Any]) -> Iterator[None]:
    try:
        yield
    except typer.Exit:
        raise
    except (CheckError, FitError) as error:
        if arguments["as_json"] and not (isinstance(error, FitError) and arguments.get("output") == "-"):
            show_json(
                {"verified" if isinstance(error, CheckError) else "fits": False, "error": str(error)},
                sys.stdout,
            )
        _fail(f"{'check failed' if isinstance(error, CheckError) else 'does not fit'}: {error}", ANSWER_IS_NO)
    except LimitError as error:
        # Limits on the numbers of a block are met long after reading, by code that knows of no file.
        file = arguments.get("file") or next(iter(arguments.get("files") or ()), None)
        _fail(f"error: {error.at(file) if file and not error.place else error}", BAD_INPUT)
    except FeatherweightError as error:
        _fail(f"error: {error}", BAD_INPUT)
    except MemoryError:
        _fail("error: out of memory", BAD_INPUT)
    except BrokenPipeError:
        _abandon_output()
        raise typer.Exit(BROKEN_PIPE) from None
    except OSError as error:
        _abandon_output()
        _fail(f"error: {error.filename or 'standard output'}: {error.strerror or error}", BAD_INPUT)
    except Exception as error:
        # Left alone, Python would exit with 1, which a script takes for "the answer is no".
        if sys.flags.dev_mode:
            raise
        _fail(
            f"internal error: {type(error).__name__}: {error} (PYTHONDEVMODE=1 shows where)", INTERNAL_ERROR
        )


def _fail(message: str, status: int) -> NoReturn:
    print(f"featherweight: {printable(message)}", file=sys.stderr)
    raise typer.Exit(status)


def _abandon_output() -> None:
    """Python flushes standard output once more as it exits, and would report the same failure again."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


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
