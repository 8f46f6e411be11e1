"""Reading and writing bytes: plain or packed, within the limits, and whole or not at all."""

import bz2
import contextlib
import gzip
import io
import lzma
import os
import re
import stat
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO, Any

from featherweight.core import limits
from featherweight.core.errors import InputError, LimitError, WriteError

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
PathLike = str | os.PathLike[str]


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


def write_text(path: PathLike, text: str, encoding: str = "utf-8") -> None:
    """`write_files` for one text."""
    write_files([(path, text.encode(encoding))])


def write_files(files: Iterable[tuple[PathLike, bytes | Iterable[bytes]]]) -> None:
    """Write each file, packed if its suffix is .gz, .bz2 or .xz; `-` is standard output.

    All are written in full beside their targets, and only then renamed into place, so a failed or killed
    run leaves no half of a file. An existing file keeps its permissions, and a symbolic link stays a link.
    Devices and pipes, which cannot be replaced, are written to directly. Long data may come in pieces.
    """
    staged: list[tuple[str, Path, Path]] = []
    streams: list[tuple[str, Iterable[bytes]]] = []
    name = ""
    try:
        for path, data in files:
            name = os.fspath(path)
            # All three kinds of archive may consist of several members.
            pack = COMPRESSORS.get(Path(name).suffix.lower(), bytes)
            packed: Iterable[bytes] = map(pack, [data] if isinstance(data, bytes) else data)
            if _is_stream(name):
                streams.append((name, packed))
            else:
                target = Path(os.path.realpath(name))
                draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.part")
                staged.append((name, draft, target))
                _write_draft(draft, target, packed)
        for name, packed in streams:
            _write_stream(name, packed)
        for name, draft, target in staged:  # noqa: B007 (an error names the file)
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"cannot write: {(error.strerror or str(error)).lower()}", name) from None
    finally:
        for _, draft, _ in staged:
            with contextlib.suppress(OSError):
                draft.unlink()


def _is_stream(name: str) -> bool:
    # A descriptor may lead to a plain file, but whoever opened it expects to find the output there.
    descriptor = name in ("-", "/dev/stdout", "/dev/stderr") or name.startswith("/dev/fd/")
    return descriptor or (os.path.exists(name) and not os.path.isfile(name))


def _write_draft(draft: Path, target: Path, pieces: Iterable[bytes]) -> None:
    existing = target.stat() if target.exists() else None
    if existing and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    with open(draft, "xb") as stream:
        if existing:
            if sys.platform != "win32":
                with contextlib.suppress(OSError):
                    os.chown(draft, existing.st_uid, existing.st_gid)
            draft.chmod(stat.S_IMODE(existing.st_mode))
        stream.writelines(pieces)
        stream.flush()
        os.fsync(stream.fileno())


def _write_stream(name: str, pieces: Iterable[bytes]) -> None:
    if name == "-":
        sys.stdout.flush()
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    else:
        with open(name, "ab") as stream:
            stream.writelines(pieces)
