"""Threads of our own that leave no memory behind."""

import sys
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")


def then_clean_up(work: Callable[..., _T], *arguments: object) -> _T:
    """`work(*arguments)`, as all that a thread does. FLINT keeps 240 kB for each thread until it is told."""
    try:
        return work(*arguments)
    finally:
        if flint := sys.modules.get("flint"):
            flint.ctx.cleanup()
