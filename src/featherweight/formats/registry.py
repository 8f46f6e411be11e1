"""Every format, and how to tell which one a file has."""

from pathlib import PurePath

from featherweight.core.errors import InputError
from featherweight.core.numbers import excerpt
from featherweight.formats import lp, mps, opb, wcnf
from featherweight.formats.compression import COMPRESSORS
from featherweight.formats.format import Format
from featherweight.formats.options import ReadOptions
from featherweight.formats.text import Source

# Known by their keywords or syntax. The first that recognises a file gets it.
_MARKED: tuple[Format, ...] = (
    wcnf.FORMAT,
    opb.FORMAT,
    opb.WBO,
    mps.FORMAT,
    lp.FORMAT,
)

# Bare numbers, known only by their counts adding up. A file must fit exactly one.
_COUNTED: tuple[Format, ...] = ()

# What any rows and columns can be. The first that recognises a file gets it.
_PLAIN: tuple[Format, ...] = ()

FORMATS = {entry.name: entry for entry in (*_MARKED, *_COUNTED, *_PLAIN)}


def detect(source: Source, options: ReadOptions) -> Format:
    """The format that `options` name, else the one that the suffix or the content shows.

    JSON is known by its content under any name: it is what we write where a format cannot hold a result.
    """
    if options.format is not None and options.format.lower() not in FORMATS:
        raise InputError(f"{excerpt(options.format)} is not one of {', '.join(sorted(FORMATS))}", "--format")
    if "json" in FORMATS and FORMATS["json"].sniff(source):
        return FORMATS["json"]
    if options.format is not None:
        return FORMATS[options.format.lower()]
    path = PurePath(source.name.lower())
    suffix = PurePath(path.stem).suffix if path.suffix in COMPRESSORS else path.suffix
    if named := next((entry for entry in FORMATS.values() if suffix in entry.suffixes), None):
        return named
    if not source.text or source.text.isspace():
        raise source.error("the file is empty")
    if marked := next((entry for entry in _MARKED if entry.sniff(source)), None):
        return marked
    fitting = [entry for entry in _COUNTED if entry.holds(options.problem) and entry.sniff(source)]
    if len(fitting) > 1:
        names = " or ".join(entry.name for entry in fitting)
        raise source.error(f"the numbers could be {names}; say which with --format or --problem")
    fitting = fitting or [entry for entry in _PLAIN if entry.holds(options.problem) and entry.sniff(source)]
    if not fitting:
        names = ", ".join(sorted(name for name, entry in FORMATS.items() if entry.holds(options.problem)))
        raise source.error(f"cannot tell the format; name it with --format ({names}) or give --problem")
    return fitting[0]
