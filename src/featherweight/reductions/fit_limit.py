"""A limit on the size of blocks, as a certificate states it and as a result is held to it."""

from dataclasses import replace
from typing import Any

from featherweight.core import limits
from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.spelling import option
from featherweight.fitting import PRESETS, Fit
from featherweight.proof.reading import integer, require


def fit_record(fit: Fit) -> dict[str, Any]:
    """`fit` in figures, so that a later release may change what a preset stands for."""
    return {"bits": fit.bits, "row_bits": fit.row_bits or fit.bits, "ranges": fit.ranges, "name": fit.name}


def read_fit(record: object) -> Fit:
    """The inverse of `fit_record`. The name counts only while a preset of that name has these figures."""
    if not (isinstance(record, dict) and isinstance(record.get("ranges"), bool)):
        raise CheckError("malformed limit")
    bits, row_bits = integer(record.get("bits")), integer(record.get("row_bits"))
    require(0 < row_bits <= bits <= limits.MAX_DIGITS, "malformed limit")
    fit = Fit(bits, None if row_bits == bits else row_bits, record["ranges"])
    named = [name for name, preset in PRESETS.items() if fit_record(preset) == record]
    return replace(fit, name=named[0]) if named else fit


def fit_name(fit: Fit) -> str:
    """`fit`, as the user asks for it."""
    return option("fit", fit.name or fit.bits)


def misfit(block: Block | Row, fit: Fit) -> str:
    """How far `block` is from fitting, in words."""
    return f"{block.name}: needs {fit.needs(block):,} bits, and {fit_name(fit)} allows {fit.allows(block):,}"
