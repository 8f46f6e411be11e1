"""Text from a user's file must not steer the terminal that shows it."""

import re

# C0 and C1 controls, the separators of lines, and the marks that reverse the direction of writing.
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_BEYOND_JSON = re.compile("[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(line: str) -> str:
    r"""One line, with each control character written as Python would: `\x1b`, `\n`."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], line)


def printable_json(text: str) -> str:
    """The same JSON, with escapes also for the control characters that its standard lets through."""
    return _BEYOND_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
