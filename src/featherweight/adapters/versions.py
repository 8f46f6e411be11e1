"""The least release of each modelling library that the adapters work with."""

import re
from functools import cache

from featherweight.core.errors import InputError

LEAST = {"cvxpy": "1.9", "pulp": "2.9", "pyomo": "6.8"}


@cache
def require_version(library: str) -> None:
    """Raise an error that says what to do, in place of whatever an older release would make fail."""
    from importlib.metadata import PackageNotFoundError, version

    try:
        found = version(library) if library in LEAST else ""
    except PackageNotFoundError:  # A copy of its source states no version.
        return
    if found and _numbers(found) < _numbers(least := LEAST[library]):
        advice = f"run `pip install -U '{library}>={least}'`"
        raise InputError(f"featherweight needs {library} {least} or later, and found {found}; {advice}")


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:2]]
