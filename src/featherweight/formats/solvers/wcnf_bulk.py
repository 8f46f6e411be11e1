"""Read thousands of tidy WCNF lines at once, with array operations."""

from dataclasses import dataclass
from typing import Any

from featherweight.core import limits
from featherweight.core.digits import NATIVE_DIGITS
from featherweight.core.numbers import Number

_VARIABLE_DIGITS = 9


@dataclass(frozen=True, repr=False)
class Piece:
    """Some lines of a file: their clauses as `Clauses` holds them, the soft weights, the highest variable.

    `template` is their text for `str.format`, with `{}` for each soft weight and `{top}` for a hard one.
    """

    hard: str
    soft: str
    weights: list[Number]
    variables: int
    template: str


def read_tidy(chunk: str, top: Number | None) -> Piece | None:
    """The lines of `chunk`, if each is a clause in plain integers with single spaces; else None."""
    import numpy as np

    data = (chunk + "\n").encode(errors="replace")
    if data.translate(None, b"0123456789 \n-h"):
        return None
    text = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(text <= ord(" "))
    starts = np.concatenate(([0], ends[:-1] + 1))
    closing = text[ends] == ord("\n")
    heads = np.flatnonzero(np.roll(closing, 1))
    negative = text[starts] == ord("-")
    digits = ends - starts - negative
    head_starts, head_sizes = starts[heads], digits[heads]
    marked = (text[head_starts] == ord("h")) & (head_sizes == 1)
    # The only literal that starts with 0 is the bare 0 that closes a line.
    zero = text[starts + negative] == ord("0")
    zero[heads] = False
    if (
        digits.min() < 1
        or head_sizes.max() > NATIVE_DIGITS
        or np.count_nonzero(text == ord("-")) != np.count_nonzero(negative)
        or np.count_nonzero(text == ord("h")) != np.count_nonzero(marked)
        or negative[heads].any()
        or (zero != closing).any()
        or (ends - starts)[closing].max() > 1
    ):
        return None

    # The highest variable is among the longest, which are sifted digit by digit.
    digits[heads] = 0
    if (width := int(digits.max())) > _VARIABLE_DIGITS:
        return None
    best = ends[digits == width] - width
    for place in range(width):
        found = text[best + place]
        best = best[found == found.max()]
    if (variables := int(data[best[0] : best[0] + width])) > limits.MAX_DECLARED_SIZE:
        return None

    # A line has three stretches: its first byte, the rest of its weight with the space, and its clause.
    sizes = np.stack([np.ones_like(heads), head_sizes, ends[closing] - ends[heads]], axis=1).ravel()

    def keep(first: object, rest: object, clause: object) -> Any:
        flags = np.empty((len(heads), 3), bool)
        flags[:, 0], flags[:, 1], flags[:, 2] = first, rest, clause
        return np.repeat(flags.ravel(), sizes)

    soft = ~marked
    weights: list[Number] = list(map(int, text[keep(soft, soft, False)].tobytes().split()))
    if top is not None:
        soft[~marked] = [weight < top for weight in weights]
        weights = [weight for weight in weights if weight < top]
    template = text.copy()
    template[head_starts] = np.where(soft, ord("s"), ord("h"))
    return Piece(
        text[keep(False, False, ~soft)].tobytes().decode(),
        text[keep(False, False, soft)].tobytes().decode(),
        weights,
        variables,
        template[keep(True, False, True)].tobytes().decode().replace("s", "{} ").replace("h", "{top} "),
    )
