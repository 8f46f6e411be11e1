"""What a user may have to say about a file, because the file does not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, TypedDict, get_args

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact, whole
from featherweight.core.wording import option, option_place
from featherweight.formats.tables.numerals import plain_text, tidied

_CHOICES = {
    "decimal": ("point", "comma"),
    "delimiter": ("comma", "semicolon", "tab", "pipe", "space"),
    "floats": ("decimal", "binary", "simplest", "literal"),
}
_SYMBOLS = {
    ".": "point",
    ",": "comma",
    ";": "semicolon",
    "\t": "tab",
    "\\t": "tab",
    "|": "pipe",
    " ": "space",
}
_POSITIVE = ("instance", "jobs_per_instance", "exponent", "vehicles")


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions`, as the keywords of a function that reads a file."""

    problem: str | None
    format: str | None
    encoding: str | None
    instance: int | None
    jobs_per_instance: int | None
    column: str | int | Sequence[str | int] | None
    header: bool | None
    decimal: str | None
    delimiter: str | None
    capacity: object
    scoring: str | None
    size: int | None
    exponent: int | None
    places: int | None
    opening: object
    vehicles: int | None
    support: int | None
    budget: object
    sheet: str | int | None
    summaries: bool | None
    floats: str | None
    directed: bool | None
    sources: str | int | Sequence[str | int] | None


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the keyword, and the flag, of the same name; None leaves it to the file or the default.

    Values are strings, ints and Booleans, so `ReadOptions.of(options.given())` survives a trip through JSON.
    """

    problem: str | None = None
    format: str | None = None
    encoding: str | None = None
    instance: int | None = None
    """Which instance of a file that holds several, from 1."""
    jobs_per_instance: int | None = None
    """For an OR-Library scheduling file, which does not state it."""
    column: tuple[str, ...] = ()
    """Columns of a table, each `NAME`, a position from 1, or `ROLE=NAME` such as `values=Profit`."""
    header: bool | None = None
    """Whether a table has a row of column names."""
    decimal: str | None = None
    """The decimal mark of a table: `point` or `comma`."""
    delimiter: str | None = None
    """What separates the cells of a table: `comma`, `semicolon`, `tab`, `pipe` or `space`."""
    capacity: str | None = None
    """The capacity for a table of items."""
    scoring: str | None = None
    """How a ranking becomes utilities."""
    size: int | None = None
    """The size of a committee."""
    exponent: int | None = None
    """The power of the distance that a link between two points costs."""
    places: int | None = None
    """Round irrational distances to this many decimal places. Lossy."""
    opening: str | None = None
    """The cost of opening a facility at any one of a file's points."""
    vehicles: int | None = None
    support: int | None = None
    budget: str | None = None
    """The capacity by another name, for a table of items or a Pabulib file."""
    sheet: str | None = None
    """The sheet of a workbook, by name or by position from 1."""
    summaries: bool | None = None
    """Whether the rows of a table that are labelled like `Total` sum up others, whatever their numbers."""
    floats: str | None = None
    """What a printed double means, as for `exact`; or `literal`, to take every digit as it stands."""
    directed: bool | None = None
    """For routes: whether an edge leads only from its first vertex to its second."""
    sources: tuple[str, ...] = ()
    """For routes: the vertices whose shortest paths are kept; all by default."""

    def __post_init__(self) -> None:
        for key in fields(self):
            value = getattr(self, key.name)
            if value is not None:
                object.__setattr__(self, key.name, _checked(key.name, get_args(key.type)[0], value))
        if self.capacity is not None and self.budget is not None:
            raise InputError(f"{option('budget')} is another name for {option('capacity')}; give only one")

    @property
    def limit(self) -> tuple[str, str] | None:
        """The name and the text of `capacity` or `budget`, whichever is given."""
        return next(((name, text) for name in ("capacity", "budget") if (text := getattr(self, name))), None)

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "ReadOptions":
        """The options in `given`, refusing any that does not exist."""
        known = [key.name for key in fields(cls)]
        for name in given:
            if name not in known:
                raise InputError(f"{excerpt(name)} is not an option; there are {', '.join(known)}")
        return cls(**{name: value for name, value in given.items() if value is not None})

    def given(self) -> dict[str, Any]:
        """The options that are set."""
        return {name: value for name, value in vars(self).items() if value not in (None, ())}


def _checked(name: str, kind: type, value: Any) -> Any:
    if name in ("column", "sources"):
        values = value if isinstance(value, list | tuple) else [value]
        return tuple(
            item if isinstance(item, str) else format_number(whole(item, option_place(name)))
            for item in values
        )
    if name in ("capacity", "budget", "opening"):
        if not isinstance(value, str):
            return format_number(exact(value, place=option_place(name)))
        return plain_text(value, name) if name == "opening" else tidied(value, name)
    if name == "sheet" and not isinstance(value, str):
        return format_number(whole(value, option_place(name), least=1))
    if kind is int:
        return whole(value, option_place(name), least=1 if name in _POSITIVE else 0)
    if not isinstance(value, kind):
        raise InputError(f"expected {kind.__name__}, found {type(value).__name__}", option_place(name))
    if name in _CHOICES:
        word = _SYMBOLS.get(str(value), str(value).lower())
        if word not in _CHOICES[name]:
            raise InputError(f"{excerpt(word)} is not one of {', '.join(_CHOICES[name])}", option_place(name))
        return word
    return value
