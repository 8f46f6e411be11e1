"""The certificate format: its version, and the digest that ties a proof to the numbers it is about."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError, InputError
from featherweight.proof.blocks import replay

FORMAT = "featherweight-certificate"
BLOCK_VERSION = 1
"""The version in which a bare vector or row is proven. Files and instances of this version are only read."""
CHAIN_VERSION = 2
"""The version in which a file or an instance is proven: a list of steps."""
Proof = list[dict[str, Any]]
"""Certificate steps, applied in order. With none, the numbers are only divided by their gcd."""


def new_certificate(version: int = BLOCK_VERSION, **content: Any) -> dict[str, Any]:
    """A certificate with `content`."""
    return {"format": FORMAT, "version": version, **content}


def open_certificate(document: object) -> dict[str, Any]:
    """`document`, once it is known to be a certificate of a version that this release reads."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("not a featherweight certificate")
    if type(document.get("version")) is not int or not 1 <= document["version"] <= CHAIN_VERSION:
        raise InputError(f"unknown certificate version: this release reads versions up to {CHAIN_VERSION}")
    return document


def block_entries(document: object) -> object:
    """The entries of a certificate that is about blocks alone: of bare numbers, or of a single step."""
    content = open_certificate(document)
    match content.get("steps"):
        case [{"witness": {"blocks": entries}}]:
            return entries
    return content.get("blocks")


def block_entry(block: Block | Row, proof: object) -> dict[str, Any]:
    """The part of a certificate that is about one block."""
    return {"name": block.name, "digest": digest(block), "proof": proof}


def replay_entry(block: Block | Row, entry: object) -> list[int]:
    """The numbers that `entry` proves exact for `block`, whose comparisons the caller derived itself."""
    if not isinstance(entry, dict) or entry.get("digest") != digest(block):
        raise CheckError(f"{block.name}: the certificate was made for other numbers or other comparisons")
    try:
        return replay(block, entry.get("proof"))
    except CheckError as error:
        raise CheckError(f"{block.name}: {error}") from None


def digest(block: Block | Row) -> str:
    """SHA-256 of the block's numbers and comparisons, written in hexadecimal."""
    integers, denominator = block.cleared
    fields = [_hexadecimal(integers), hex(denominator)]
    if isinstance(block, Row):
        fields.append(_sense_and_bounds(block.sense, tuple(block.lower), tuple(block.upper)))
    elif (comparisons := block.comparisons) is not None:
        optional = [-1 if value is None else value for value in (comparisons.norm, comparisons.threshold)]
        fields += [_hexadecimal(comparisons.box), _hexadecimal(optional)]
    return hashlib.sha256(";".join(fields).encode()).hexdigest()


@lru_cache(maxsize=32)
def _sense_and_bounds(sense: str, lower: tuple[int, ...], upper: tuple[int, ...]) -> str:
    """Most rows of a model share these."""
    return ";".join(map(_hexadecimal, ([("<=", ">=", "==").index(sense)], lower, upper)))


def _hexadecimal(integers: Iterable[int]) -> str:
    return ",".join(map(hex, integers))


@dataclass(frozen=True)
class ShrunkBlock:
    """Integers that replace a block's numbers exactly, with the steps that prove it.

    `minimal` is true only if proven. `note` says why nothing shrank, or that the time limit came first.
    `spent` is the counted work, in estimated seconds. If `exhausted`, more work would find nothing more.
    """

    numbers: list[int]
    proof: Proof
    method: str
    minimal: bool = False
    note: str = ""
    spent: float = 0.0
    exhausted: bool = False
