"""Exact solving, for numbers of any size."""

from featherweight.mip.state import Conflict, Progress
from featherweight.solving.driver import solve
from featherweight.solving.result import Result

__all__ = ["Conflict", "Progress", "Result", "solve"]
