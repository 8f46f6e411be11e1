"""The command line: arguments and display only. Each command imports what it needs when it runs."""

from collections.abc import Sequence
from typing import Annotated

import typer

from featherweight import __version__
from featherweight.cli.audit import audit
from featherweight.cli.frame import framed
from featherweight.cli.help import Command, Program
from featherweight.cli.inspect import inspect
from featherweight.cli.lift import lift
from featherweight.cli.shrink import shrink
from featherweight.cli.solve import solve
from featherweight.cli.verify import verify

app = typer.Typer(
    cls=Program,
    epilog="""`featherweight COMMAND --help` explains a command and its flags.

    Exit status: 0 done; 1 the answer is no (a check or an audit failed, or --fit cannot be met); 2 bad input.
    """,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (solve, audit, inspect, shrink, verify, lift):
    app.command(cls=Command)(framed(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"featherweight {__version__}")
        raise typer.Exit


@app.callback()
def featherweight(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Any weights, any solver, the exact optimum.

    Solve a model exactly, check another solver's answer, or rewrite the numbers so that your own solver gets
    them right. FILE is a model (LP, MPS, OPB, WBO, WCNF), a table, JSON, or in a usual benchmark format.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command in `arguments`, by default the program's own, and exit with its status."""
    app(arguments, prog_name="featherweight")
