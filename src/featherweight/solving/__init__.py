"""Exact solving, for numbers of any size."""

from featherweight.solving.driver import solve
from featherweight.solving.result import Conflict, Progress, Result

__all__ = ["Conflict", "Progress", "Result", "solve"]
