"""Exact solving, for numbers of any size."""

from featherweight.solving.driver import solve
from featherweight.solving.result import Progress, Result

__all__ = ["Progress", "Result", "solve"]
