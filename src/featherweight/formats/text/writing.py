"""Writing a file whole or not at all."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable
from pathlib import Path

from featherweight.core.errors import WriteError
from featherweight.formats.text.compression import COMPRESSORS
from featherweight.formats.text.source import PathLike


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
