"""Bytes from a file, a pipe or an archive, never more than the limits allow."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import sys
import tempfile
import zlib
from collections.abc import Callable
from typing import IO, Any

from featherweight.core import limits
from featherweight.core.errors import InputError, LimitError

COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    # Without a time stamp, the same text always gives the same bytes.
    ".gz": lambda data: gzip.compress(data, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lambda data: lzma.compress(data, preset=2),
}

_OPENERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
}
_CHUNK_BYTES = 2**20
_MEMORY_BYTES = 2**24


def read_bytes(path: str) -> bytes:
    """The contents of `path`, or of standard input for `-`, unpacked if its first bytes mark an archive."""
    try:
        if path == "-":
            data = _drain(sys.stdin.buffer)
        else:
            with open(path, "rb") as stream:
                data = _contents(stream)
    except OSError as error:
        raise InputError(f"cannot read: {(error.strerror or str(error)).lower()}") from None
    for magic, opener in _OPENERS.items():
        if re.match(magic, data):
            return _unpack(data, opener)
    return data


def _contents(stream: IO[bytes]) -> bytes:
    status = os.fstat(stream.fileno())
    if not stat.S_ISREG(status.st_mode):
        return _drain(stream)
    if status.st_size > limits.MAX_FILE_BYTES:
        raise _too_long()
    return stream.read()


def _unpack(data: bytes, opener: Callable[[IO[bytes]], Any]) -> bytes:
    try:
        with io.BytesIO(data) as archive, opener(archive) as stream:
            return _drain(stream, archive)
    except (OSError, EOFError, zlib.error, lzma.LZMAError, MemoryError) as error:
        raise InputError(f"cannot unpack the archive, which may be damaged or cut short: {error}") from None


def _drain(stream: IO[bytes], archive: IO[bytes] | None = None) -> bytes:
    """All of a stream of unknown length. It waits on disk until it is known to be within the limits.

    Expansion is measured against the part of `archive` read so far, so that the refusal comes early.
    """
    with tempfile.SpooledTemporaryFile(_MEMORY_BYTES) as spool:
        while chunk := stream.read(_CHUNK_BYTES):
            size = spool.tell() + len(chunk)
            if size > limits.MAX_FILE_BYTES:
                raise _too_long()
            if archive and size > max(limits.FREE_EXPANSION_BYTES, limits.MAX_EXPANSION * archive.tell()):
                raise LimitError(
                    f"the archive expands past the limit of {limits.MAX_EXPANSION} times its size"
                )
            spool.write(chunk)
        spool.seek(0)
        return spool.read()


def _too_long() -> LimitError:
    return LimitError(f"the input is past the limit of {limits.MAX_FILE_BYTES:,} bytes")
