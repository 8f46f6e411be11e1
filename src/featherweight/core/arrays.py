"""Arrays of any shape as a list of exact numbers, and the way back. An infinite entry stays in its place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, entries, exact, require_floats
from featherweight.core.numbers import Number


@dataclass(frozen=True, repr=False)
class Flattened:
    """The finite `numbers` of `source` in row-major order, and by position the infinite ones."""

    source: Any
    shape: tuple[int, ...]
    numbers: list[Number]
    infinite: dict[int, float]

    def spread(self, given: Any, place: str) -> list[Any] | None:
        """An argument that is broadcast to the shape, for each of `numbers`."""
        import numpy as np

        if given is None:
            return None
        try:
            each = np.broadcast_to(np.asarray(given, dtype=object), self.shape).flat
        except ValueError:
            raise InputError(f"does not broadcast to the shape {self.shape}", place) from None
        return [item for position, item in enumerate(each) if position not in self.infinite]

    def filled(self, weights: Sequence[int]) -> list[int | float]:
        """`weights` in place of `numbers`, in row-major order."""
        rest = iter(weights)
        return [self.infinite.get(k) or next(rest) for k in range(len(weights) + len(self.infinite))]

    def shaped(self, weights: Sequence[int]) -> Any:
        """`filled` as an array, or with the labels of pandas. Its type holds every sum of finite entries."""
        import numpy as np

        needs, source = sum(map(abs, weights)).bit_length(), self.source
        kind, bits = (np.float64, 53) if self.infinite else (np.int64, 63)
        array = np.array(self.filled(weights), dtype=kind if needs <= bits else object).reshape(self.shape)
        if not hasattr(source, "iloc"):
            return array
        labels = {"columns": source.columns} if source.ndim == 2 else {"name": source.name}
        return type(source)(array, index=source.index, dtype=array.dtype, **labels)


def flatten(values: Any, floats: Floats, name: str) -> Flattened:
    """Read nested lists, an array, a Series or a DataFrame. An error names the entry, as `name[1, 2]`."""
    import numpy as np

    require_floats(floats)
    if hasattr(values, "iloc"):
        shape, found = values.shape, entries(values)
        found = [entry for row in found for entry in row] if values.ndim == 2 else found
    else:
        array = np.asanyarray(values, dtype=None if isinstance(values, np.ndarray) else object)
        shape, found = array.shape, list(array.flat)
    numbers, infinite = [], {}
    for position, entry in enumerate(found):
        try:
            numbers.append(exact(entry, floats))
        except InputError as error:
            if not (isinstance(entry, Real | Decimal) and entry in (math.inf, -math.inf)):
                raise error.at(f"{name}{[int(i) for i in np.unravel_index(position, shape)]}") from None
            infinite[position] = float(entry)
    return Flattened(values, shape, numbers, infinite)


def is_matrix(values: object) -> bool:
    """Whether it has more than one dimension. This loads no NumPy."""
    if isinstance(values, list | tuple):
        return bool(values) and (isinstance(values[0], list | tuple) or getattr(values[0], "ndim", 0) > 0)
    return getattr(values, "ndim", 1) > 1
