"""What solvers read of a model file: all but comments and spacing.

Solvers settle contradictions and odd spellings in ways of their own, so two files that are one model to us
may be two models to them. Two files of the same substance are not.
"""

import re
from collections.abc import Iterator

from featherweight.formats.solvers.opb import RESCALING
from featherweight.formats.text.source import Source

_WORD = re.compile(r"[^ \t]+")
_HEXADECIMAL = re.compile(r"(?<![\w.])0(?=[xX])")
_OPB_REMARK = re.compile(r"(?:^|(?<=;))[ \t]*\*.*")


def pieces(source: Source, format: str) -> Iterator[tuple[int, str]]:
    """The substance in pieces, each with its line. Only their concatenation counts.

    LP and OPB may be spaced and wrapped at will, as long as the model stays the same. In MPS and WCNF a line
    is a record, and in MPS one that is not indented starts a section.
    """
    for number, line in source.lines():
        if format == "lp":
            text = _packed(line.partition("\\")[0])
        elif format in ("opb", "wbo"):
            text = _packed(_OPB_REMARK.sub("", line))
        else:
            text = _record(line, format)
        if text:
            yield number, text


def directives(source: Source, format: str) -> Iterator[tuple[int, str]]:
    """The comments that some solvers act on, without their spaces. A file may do without them."""
    for number, line in source.lines() if format in ("opb", "wbo") else ():
        if line.lstrip().startswith("*") and ("#variable=" in line or RESCALING.match(line.lstrip())):
            yield number, "".join(line.split())


def _packed(text: str) -> str:
    """Without spaces, but so that `0 x1` differs from `0x1`, which is one number to a reader written in C."""
    return "".join(_WORD.findall(_HEXADECIMAL.sub("0 hexadecimal", text)))


def _record(line: str, format: str) -> str:
    words = _WORD.findall(line)
    if not words or (line[0] == "*" if format == "mps" else words[0][0] == "c"):
        return ""
    indent = " " if format == "mps" and line[0] in " \t" else ""
    return indent + " ".join(words) + "\n"
