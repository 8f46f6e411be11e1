"""A failed or killed run must leave existing files as they were."""

import os
import stat
import subprocess
import sys

import pytest

from featherweight import InputError
from featherweight.formats import read_text, write_files, write_text

posix = pytest.mark.skipif(os.name != "posix", reason="needs permissions, links and devices")


@pytest.mark.parametrize(
    ("suffix", "magic"), [(".gz", b"\x1f\x8b"), (".BZ2", b"BZh"), (".xz", b"\xfd7z"), ("", b"1")]
)
def test_the_suffix_decides_the_compression(suffix, magic, tmp_path):
    path = tmp_path / f"out{suffix}"
    write_text(path, "1 é\n")
    assert path.read_bytes().startswith(magic) and read_text(path).text == "1 é\n"


def test_if_one_file_cannot_be_written_none_changes(tmp_path):
    (tmp_path / "out").write_text("old")
    for bad in (tmp_path / "absent" / "proof", tmp_path):
        with pytest.raises(InputError, match="cannot write") as caught:
            write_files([(tmp_path / "out", b"new"), (bad, b"new")])
        assert caught.value.place == str(bad)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_an_interrupt_leaves_nothing_behind(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_text(tmp_path / "out", "new")
    assert not list(tmp_path.iterdir())


def test_a_run_that_dies_while_writing_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    code = (
        "import os; from featherweight import formats; os.fsync = os._exit; formats.write_text('out', 'new')"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode > 2
    assert (tmp_path / "out").read_text() == "old"


@posix
def test_permissions_and_links_survive(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "real").chmod(0o640)
    (tmp_path / "link").symlink_to("real")
    write_text(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_text() == "new"
    assert stat.S_IMODE((tmp_path / "real").stat().st_mode) == 0o640


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "new")
    assert os.read(reader, 10) == b"new" and (tmp_path / "pipe").is_fifo()
    os.close(reader)


def test_a_dash_is_standard_output(capfd):
    write_text("-", "1 2\n")
    assert capfd.readouterr().out == "1 2\n"
