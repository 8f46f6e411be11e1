"""The text of a file that holds an instance: as it stands, or that of a workbook's sheet."""

import os

from featherweight.core.errors import InputError
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.compression import read_bytes
from featherweight.formats.text.source import PathLike, Source, decoded
from featherweight.formats.workbooks.package import MAGIC
from featherweight.formats.workbooks.reading import read_sheet


def read_source(path: PathLike, options: ReadOptions, made_from: Source | None = None) -> Source:
    """`read_text`, for a file that may be a workbook. Its first bytes tell, whatever its name.

    A workbook that was `made_from` another file is read at the same sheet.
    """
    name = "<stdin>" if os.fspath(path) == "-" else os.fspath(path)
    try:
        data = read_bytes(os.fspath(path))
        if data.startswith(MAGIC):
            return read_sheet(name, data, options, getattr(made_from, "title", "") if made_from else None)
    except InputError as error:
        raise error.at(name) from None
    return decoded(name, data, options.encoding)
