"""The `featherweight` program, also run as `python -m featherweight`."""

from featherweight.core import threads


def main() -> None:
    """Load the command line and run it. Ctrl-C while it loads ends it without a traceback."""
    with threads.ending_at_once():
        from featherweight import cli

        cli.main()


if __name__ == "__main__":
    main()
