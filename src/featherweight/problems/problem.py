"""What all problems share: a threshold, and blocks and values that follow from the goal."""

from abc import ABC, abstractmethod
from collections.abc import Sized
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Literal

from featherweight.core.numbers import Number, exact


@dataclass(frozen=True, repr=False)
class Problem(ABC):
    """An instance of one problem. Its fields are the keys of its JSON form.

    With a `threshold`, shrinking also keeps whether each solution is below, at or above it.
    """

    problem: ClassVar[str]
    sense: ClassVar[Literal["min", "max"]] = "min"

    threshold: Number | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.threshold is not None:
            self._store(threshold=exact(self.threshold, place="threshold"))

    @abstractmethod
    def feasible(self, solution: Any) -> bool:
        """Whether `solution` meets every constraint. A malformed one raises `InputError`."""

    def _store(self, **checked: object) -> None:
        """Replace fields by their checked form; only for `__post_init__`."""
        self.__dict__.update(checked)

    def __getstate__(self) -> dict[str, Any]:
        # The cached goal holds lambdas, which cannot be sent to another process.
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __repr__(self) -> str:
        parts = self.__getstate__().items()
        sizes = [f"{name}: {len(part):,}" for name, part in parts if isinstance(part, Sized) and part]
        return f"<{self.problem} ({', '.join(sizes) or 'empty'})>"
