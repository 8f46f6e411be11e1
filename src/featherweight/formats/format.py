"""What a file format provides."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.table import Table
from featherweight.formats.text.source import Source


@dataclass(frozen=True)
class Parsed:
    """An instance, and the way back to the file that it came from.

    `write` gives the file's text for a changed instance, or None where the format cannot hold it.
    `notes` tell the user, a line each, what was assumed or left out. `labels` are the file's names for
    the items or jobs that a solution numbers from 0. `cut_off` says why the file seems to lack its end.
    `table` has the rows and columns of a file that is one.
    """

    instance: Instance
    write: Callable[[Any], str | None] = lambda _: None
    notes: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()
    cut_off: str = ""
    table: Table | None = None
    ambiguity: InputError | None = None
    """What solvers read in different ways. Stored certificates are about the `instance`."""


@dataclass(frozen=True)
class Format:
    """One file format.

    `suffixes` are lower case, with the dot, and tell enough on their own. `sniff` says if the
    content looks like this format. `problems` are the values of `problem` that it can be read as (any, if
    empty), and `options` the further fields of `ReadOptions` that it uses. `meant` says the options leave
    no other reading of a file that fails `sniff`, so that this format gets to say what is wrong with it.
    """

    name: str
    suffixes: tuple[str, ...]
    sniff: Callable[[Source], bool]
    parse: Callable[[Source, ReadOptions], Parsed]
    problems: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    meant: Callable[[Source, ReadOptions], bool] = lambda source, options: False

    def holds(self, problem: str | None) -> bool:
        """Whether a file of this format can be read as `problem`."""
        return problem is None or not self.problems or problem in self.problems
