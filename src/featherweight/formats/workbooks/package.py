"""The zip archive that a workbook is, opened only if it is within the limits."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from featherweight.core import limits
from featherweight.core.errors import FeatherweightError, InputError, LimitError

MAGIC = b"PK\x03\x04"

FREE_BYTES = 2**23
"""Size that any workbook may expand to."""

MAX_EXPANSION = 100
"""Times its own size that a larger one may expand to. The XML of real sheets packs by 5 to 30."""


def open_package(data: bytes) -> zipfile.ZipFile:
    """The archive. `zipfile` never yields more of a member than its declared size, so those hold."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "[Content_Types].xml" not in names or not any(name.startswith("xl/") for name in names):
        raise InputError(
            "this is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV"
        )
    size = sum(member.file_size for member in archive.infolist())
    if size > min(limits.MAX_FILE_BYTES, max(FREE_BYTES, MAX_EXPANSION * len(data))):
        raise LimitError(
            f"the workbook expands to {size:,} bytes, past the limit of {MAX_EXPANSION} times its size"
        )
    return archive


@contextmanager
def as_input_errors() -> Iterator[None]:
    """A damaged workbook can make its readers raise nearly anything, and warn of parts that we skip."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (FeatherweightError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"cannot read the workbook, which may be damaged or cut short: {error}") from None
