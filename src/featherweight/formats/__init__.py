"""Reading and writing files: one format a module, over one shared text reader."""

from featherweight.formats.document import Document, Rendered, load, parse, read, read_source
from featherweight.formats.options import ReadKeywords, ReadOptions
from featherweight.formats.registry import FORMATS
from featherweight.formats.text.files import write_files, write_text
from featherweight.formats.text.source import Source, read_text

__all__ = [
    "FORMATS",
    "Document",
    "ReadKeywords",
    "ReadOptions",
    "Rendered",
    "Source",
    "load",
    "parse",
    "read",
    "read_source",
    "read_text",
    "write_files",
    "write_text",
]
