"""Arguments that several commands share."""

import os
from typing import Annotated, Any

from typer import Argument, Option

File = Annotated[str, Argument(metavar="FILE", help="The instance; - is standard input.")]
Files = Annotated[
    list[str], Argument(metavar="FILE", help="An instance (- is standard input), several, or a folder.")
]
Certificate = Annotated[str, Argument(metavar="CERT", help="The certificate that shrink wrote.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Stop searching then, and keep the best result so far.")
]
Jobs = Annotated[int | None, Option("--jobs", "-j", metavar="N", help="Cores to use.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run the files on the Dask cluster with this scheduler.")
]
Tolerance = Annotated[
    str | None,
    Option(
        metavar="T",
        help="Widen every row and bound of a linear model by T, exactly. With T = rounding, only if it is "
        "infeasible, and by the rounding errors of its doubles.",
    ),
]

_AMOUNTS = ("threshold", "norm", "epsilon", "tolerance", "max_weight")


def names_many(files: list[str], output: str | None, scheduler: str | None) -> bool:
    """Whether the arguments ask for a batch."""
    return (
        len(files) > 1 or os.path.isdir(files[0]) or (output or "").endswith(("/", os.sep)) or bool(scheduler)
    )


def with_plain_numbers(arguments: dict[str, Any]) -> dict[str, Any]:
    """`arguments` with each amount, typed as `50,000`, `$50k` or `1%`, as the library reads a number."""
    if not (
        typed := {
            name: text
            for name in _AMOUNTS
            if isinstance(text := arguments.get(name), str) and (name, text) != ("tolerance", "rounding")
        }
    ):
        return arguments
    from featherweight.formats.tables.numerals import plain_text

    return arguments | {name: plain_text(text, name) for name, text in typed.items()}


def text(metavar: str, explanation: str) -> Any:
    """An option that the library reads and checks, so that a number of any length stays exact."""
    return Annotated[str | None, Option(metavar=metavar, help=explanation)]


READING: dict[str, Any] = {
    "problem": text("NAME", "The problem, where the file does not say."),
    "format": text("NAME", "The file format, where name and content do not say."),
    "encoding": text("NAME", "The text encoding, such as cp1250."),
    "instance": text("N", "Which instance of a file that holds several, from 1."),
    "jobs_per_instance": text("N", "Jobs in each instance of an OR-Library scheduling file."),
    "column": Annotated[
        list[str] | None,
        Option(metavar="[ROLE=]NAME", help="A table's column, by name or position; repeatable."),
    ],
    "header": Annotated[
        bool | None, Option("--header/--no-header", help="Whether a table names its columns.")
    ],
    "decimal": text("point|comma", "A table's decimal mark."),
    "delimiter": text("NAME", "What separates cells: comma, semicolon, tab, pipe or space."),
    "capacity": text("C", "The same as --budget."),
    "scoring": text("RULE", "How a ranking becomes utilities; borda by default."),
    "size": text("K", "The size of a committee."),
    "exponent": text("N", "The power of the distance that a link costs."),
    "places": text("N", "Lossy: round irrational distances to N decimals."),
    "opening": text("COST", "The cost of opening a facility at a point."),
    "vehicles": text("K", "The number of postmen."),
    "support": text("K", "The most vertices that may have power."),
    "budget": text("AMOUNT", "The most that the chosen items may cost, such as 50,000 or 50k."),
    "sheet": text("NAME", "The sheet of a workbook, by name or position."),
    "summaries": Annotated[
        bool | None,
        Option("--summaries/--no-summaries", help="Whether rows labelled like Total sum up others."),
    ],
    "floats": text(
        "NAME", "What a printed double means: decimal, binary or simplest; literal takes every digit."
    ),
    "directed": Annotated[
        bool | None,
        Option("--directed/--no-directed", help="For routes: whether an edge leads one way only."),
    ],
    "sources": Annotated[
        list[str] | None,
        Option(metavar="VERTEX", help="For routes: keep only the paths that start here; repeatable."),
    ],
}
"""A flag for each field of `formats.ReadOptions`. Every command takes them, as its `**read`."""
