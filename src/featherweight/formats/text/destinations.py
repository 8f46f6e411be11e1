"""Check the paths that a command is about to write to."""

import os

from featherweight.core.errors import InputError
from featherweight.core.spelling import option


def check_destinations(file: str, output: str | None, certificate: str | None, overwrite: bool) -> None:
    """Refuse, before any work is done, paths that cannot be written or that would destroy something."""
    if output and certificate and (output == certificate or same_file(output, certificate)):
        raise InputError("the result and the certificate cannot go to the same place", output)
    if certificate and same_file(certificate, file):
        raise InputError("the certificate would replace the input", certificate)
    if output and same_file(output, file) and not overwrite:
        raise InputError(
            f"this would replace the input; add {option('overwrite', True)} if you mean it", output
        )
    for path in (output, certificate):
        if path and path != "-":
            if os.path.isdir(path):
                raise InputError("cannot write: it is a folder", path)
            if not os.path.isdir(os.path.dirname(path) or "."):
                raise InputError("cannot write: no such folder", path)


def same_file(one: str, other: str) -> bool:
    """Whether two paths lead to one file, which need not exist yet. `-` is no file."""
    if "-" in (one, other):
        return False
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)
