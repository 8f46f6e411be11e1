"""The options that decide what a certificate proves. It records them, and they are checked when read."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact, whole
from featherweight.core.numbers import Number
from featherweight.fitting import Fit, parse_fit


@dataclass(frozen=True, repr=False)
class Request:
    """Each field is the flag of the same name. Numbers may be given in any form that `exact` reads."""

    threshold: Number | None = None
    norm: int | None = None
    kernel: bool = False
    fit: int | str | None = None
    """A number of bits, or the name of a solver."""
    objective_only: bool = False
    """Leave the rows as they are, unless `fit` needs them changed."""
    min_bits: int = 0
    """Likewise for the rows whose numbers have fewer bits than this."""

    def __post_init__(self) -> None:
        for option in fields(self):
            if option.type is bool and not isinstance(getattr(self, option.name), bool):
                raise InputError("expected true or false", option.name)
        if self.threshold is not None:
            self._store(threshold=exact(self.threshold, place="--threshold"))
        if self.norm is not None:
            self._store(norm=whole(self.norm, "--norm", 1))
        self._store(min_bits=whole(self.min_bits, "--min-bits", 0))
        if self.limit and not isinstance(self.fit, str):
            self._store(fit=self.limit.bits)

    @property
    def limit(self) -> Fit | None:
        """What `fit` stands for."""
        return None if self.fit is None else parse_fit(self.fit)

    @property
    def record(self) -> dict[str, Any]:
        """The fields of `Request` that are not at their defaults, ready for JSON."""
        given = {option.name: getattr(self, option.name) for option in fields(Request)}
        if self.threshold is not None:
            given["threshold"] = format_number(self.threshold)
        return {name: value for name, value in given.items() if value}

    def _store(self, **checked: object) -> None:
        self.__dict__.update(checked)


def read_request(record: object) -> Request:
    """The inverse of `Request.record`, for a record that may hold anything."""
    if not isinstance(record, Mapping):
        raise InputError("expected an object", "request")
    if unknown := sorted(set(record) - {option.name for option in fields(Request)}):
        raise InputError(f"{excerpt(unknown[0])} is not an option", "request")
    return Request(**record)
