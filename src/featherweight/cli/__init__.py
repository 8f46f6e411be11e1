"""The command line: arguments and display only. Each command imports what it needs when it runs."""

import sys
from collections.abc import Sequence

import typer

from featherweight import __version__
from featherweight.cli.frame import framed
from featherweight.cli.inspect import inspect
from featherweight.cli.lift import lift
from featherweight.cli.shrink import shrink
from featherweight.cli.solve import solve
from featherweight.cli.verify import verify

# Help is plain text: with Rich's it would take several times as long to appear.
app = typer.Typer(
    help="Any weights, any solver, the exact optimum.",
    epilog="Exit status: 0 done; 1 the answer is no (a check failed, or --fit cannot be met); 2 bad input or "
    "usage. `featherweight --version` shows the version.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (shrink, verify, solve, lift, inspect):
    app.command()(framed(command))


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command in `arguments`, by default the program's own, and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    # As an option of the whole group, it would load Typer's validators before every command's help.
    if list(arguments) == ["--version"]:
        print(f"featherweight {__version__}")
        sys.exit(0)
    app(arguments, prog_name="featherweight")
