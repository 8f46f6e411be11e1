"""Which files a batch reads, and where their results go."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from featherweight.core.errors import InputError
from featherweight.formats.destinations import is_summary
from featherweight.formats.text.source import PathLike

CERTIFICATE_SUFFIX = ".cert.json"
PROOF_SUFFIX = ".vipr"
SUMMARY_NAME = "summary.csv"
_HIDDEN = (".", "~$")
"""Excel keeps a lock file `~$NAME` beside an open workbook."""
_RESULTS = (CERTIFICATE_SUFFIX, PROOF_SUFFIX, ".sol", ".sol.json")


@dataclass(frozen=True)
class Target:
    """An input `file`, and the `name` of its result within the folder of results."""

    file: str
    name: str


def find_targets(paths: Iterable[PathLike], avoided: Iterable[Path]) -> list[Target]:
    """The files among `paths`, and those below the folders among them, in a fixed order.

    Hidden files, certificates, solutions and the `avoided` folders are passed over. A result keeps its path
    below the folder that was named; if two would collide, all keep their path below their common folder.
    """
    skipped = {folder.resolve() for folder in avoided}
    found: dict[str, Target] = {}
    for path in (os.fspath(given) for given in paths):
        if path == "-":
            raise InputError("standard input cannot be one of many files")
        listed = _walk(path, skipped) if os.path.isdir(path) else [Target(path, os.path.basename(path))]
        for target in listed:
            found.setdefault(os.path.abspath(target.file), target)
    if not found:
        raise InputError("found no files")
    if len({target.name for target in found.values()}) == len(found):
        return list(found.values())
    common = os.path.commonpath(list(found))
    return [Target(target.file, os.path.relpath(path, common)) for path, target in found.items()]


def _walk(top: str, skipped: set[Path]) -> Iterator[Target]:
    for folder, below, names in os.walk(top, onerror=_refuse):
        below[:] = sorted(n for n in below if n[0] != "." and Path(folder, n).resolve() not in skipped)
        ours = Path(folder).resolve() in skipped
        for name in sorted(names):
            path = os.path.join(folder, name)
            made = name.endswith(_RESULTS) or (ours and name == SUMMARY_NAME and is_summary(path))
            if not name.startswith(_HIDDEN) and not made and os.path.isfile(path):
                yield Target(path, os.path.relpath(path, top))


def _refuse(error: OSError) -> None:
    raise InputError(f"cannot read: {(error.strerror or '').lower()}", error.filename)
