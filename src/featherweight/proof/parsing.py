"""Reading the fields of an untrusted proof, and metering the work that it asks for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, cast

from featherweight.core import limits
from featherweight.core.digits import parse_integer
from featherweight.core.errors import CheckError, LimitError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number

SIDES = ("lower", "upper")
"""How a witness names the two bounds of a variable."""


class Meter:
    """Every step pays before it runs, so an absurd one is refused at once."""

    def __init__(self) -> None:
        self._left: float = limits.MAX_CHECK_WORK
        self._depth = 0

    def pay(self, work: float) -> None:
        """Pay for about `work` microseconds."""
        if work > self._left:
            raise LimitError("the certificate asks for more work than the checker's limit allows")
        self._left -= work

    def pay_pass(self, count: int, bits: int) -> None:
        """Pay for multiplying or dividing `count` numbers of `bits` bits."""
        self.pay(10 + count * (1 + bits / 2000) ** 1.6)

    def hold(self, entries: int) -> None:
        """Refuse a list that is too long to hold."""
        if entries > limits.MAX_TABLE:
            raise LimitError("the certificate asks for more memory than the checker's limit allows")

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Enter a proof within a proof."""
        self._depth += 1
        if self._depth > limits.MAX_PROOF_DEPTH:
            raise LimitError(f"the certificate nests proofs more than {limits.MAX_PROOF_DEPTH} deep")
        yield
        self._depth -= 1


def require(condition: object, failure: str) -> None:
    """Raise `CheckError` unless `condition` holds."""
    if not condition:
        raise CheckError(failure)


def objects(value: Any) -> list[dict[str, Any]]:
    """A list of steps, or of levels."""
    require(isinstance(value, list) and all(isinstance(item, dict) for item in value), "malformed proof")
    return list(value)


def integer(value: Any) -> int:
    """An integer, written as a JSON number or a string."""
    number = parse_integer(value) if isinstance(value, str) else value
    require(type(number) is int, "malformed proof: expected an integer")
    return cast(int, number)


def number(value: Any) -> Number:
    """A rational number, written as a string."""
    require(isinstance(value, str), "malformed proof: expected a number as a string")
    return exact(value)


def sized(value: Any, length: int) -> list[Any]:
    """A list of exactly `length` items."""
    require(isinstance(value, list) and len(value) == length, f"malformed proof: expected {length} entries")
    return list(value)


def integers(value: Any, length: int) -> list[int]:
    """Exactly `length` integers."""
    return [integer(item) for item in sized(value, length)]


def longest(*vectors: Sequence[int]) -> int:
    """The largest bit length in `vectors`."""
    return max(max(map(int.bit_length, vector), default=0) for vector in vectors)


def listed(value: Any) -> list[Any]:
    """A list of any length."""
    require(isinstance(value, list), "malformed proof: expected a list")
    return list(value)


def position(value: Any, length: int) -> int:
    """A position among `length` things, from 0."""
    require(0 <= (found := integer(value)) < length, "malformed proof: a position is out of range")
    return found


def is_upper(value: Any) -> bool:
    """Which of `SIDES` is meant."""
    require(value in SIDES, "malformed proof: expected lower or upper")
    return bool(value == "upper")
