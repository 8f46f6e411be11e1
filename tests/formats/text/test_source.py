"""Users' files come packed, marked and in any encoding. Every format must see the same text regardless."""

import bz2
import gzip
import io
import lzma
import sys
import tracemalloc

import pytest

from featherweight import InputError, LimitError
from featherweight.core import limits
from featherweight.formats import ReadOptions, Source, load, read, read_text
from tests.formats.samples import MODELS, SAMPLES, renumbered, sample

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos": lambda text: text.replace("\n", "\r\r\n").encode() + b"\x1a",
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_reads_the_same_however_it_was_saved(name, tmp_path):
    _, text, options = SAMPLES[name]
    for way, save in SAVED.items():
        (tmp_path / "file").write_bytes(save(text))
        assert read(tmp_path / "file", **options) == sample(name).instance, way


@pytest.mark.parametrize("name", [n for n, (kind, _, _) in SAMPLES.items() if kind not in ("json", *MODELS)])
def test_tabs_and_the_case_of_keywords_do_not_matter(name, tmp_path):
    _, text, options = SAMPLES[name]
    for changed in (text.replace(" ", "\t"), text if name == "edges" else text.swapcase()):
        (tmp_path / "file").write_text(changed)
        assert read(tmp_path / "file", **options) == sample(name).instance


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1\r2\r"))))
    assert read_text("-") == Source("<stdin>", "1\n2\n", bare_returns=True)


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "cp932", "cp437", "utf-8", "utf-8-sig"])
def test_text_beside_the_numbers_is_written_back_byte_for_byte(encoding, tmp_path):
    name = {"cp1251": "Ђорђе", "cp932": "表　木"}.get(encoding, "Jürgen Åsa")
    (tmp_path / "t.csv").write_bytes(f"name,weight\n{name},10\nb,20\n".encode(encoding))
    document = load(tmp_path / "t.csv")
    written = document.render(document.instance.with_numbers([[3, 1]])).data
    assert written == f"name,weight\n{name},3\nb,1\n".encode(encoding)
    assert any("encoding=" in note for note in document.notes) == encoding.startswith("cp")


def test_a_named_encoding_is_also_the_one_written(tmp_path):
    (tmp_path / "t.csv").write_bytes("от,до,вес\nя,ж,5\n".encode("cp1251"))
    options = ReadOptions(problem="min-power", encoding="cp1251")
    document = load(tmp_path / "t.csv", options)
    changed = renumbered(document.instance)
    (tmp_path / "t.csv").write_bytes(document.render(changed).data)
    assert load(tmp_path / "t.csv", options).instance == changed
    assert changed.vertices == ("я", "ж")


@pytest.mark.parametrize("length", [0, 1, 65_535, 65_536, 65_537, 200_000])
def test_lines_are_those_of_split_wherever_a_chunk_ends(length):
    text = ("x" * length + "\n\nab\x85c\n") * 3
    assert list(Source("f", text).lines()) == list(enumerate(text.split("\n")[:-1], 1))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"1\n" * 1000)[:-12], "cut short"),
        (lzma.compress(b"1\n" * 1000)[:30] + bytes(50), "damaged"),
        (b"PK\x03\x04rest", "save the sheet as CSV"),
        (b"12345\n67890\n3\x004\n", ":3: a zero byte"),
        (b"\xff\xfe1\x002", "not valid utf-16"),
    ],
    ids=["cut gzip", "damaged xz", "zip", "zero byte", "odd utf-16"],
)
def test_what_is_not_text_is_refused_by_name(data, message, tmp_path):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "file")


def test_a_missing_file_and_a_folder_are_input_errors(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_text(path)


def test_an_archive_that_expands_without_end_is_refused_in_little_memory(tmp_path):
    (tmp_path / "file").write_bytes(gzip.compress(b"0" * 2**24) * 12)
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="expands past the limit"):
            read_text(tmp_path / "file")
        assert tracemalloc.get_traced_memory()[1] < limits.FREE_EXPANSION_BYTES
    finally:
        tracemalloc.stop()


def test_a_plain_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    (tmp_path / "file").write_text("1\n" * 6)
    with pytest.raises(LimitError, match="limit of 10 bytes"):
        read_text(tmp_path / "file")


def test_many_long_exponents_are_refused_before_any_is_worked_out(tmp_path):
    (tmp_path / "file").write_text("1.5e-99999\n" * 2000)
    with pytest.raises(LimitError, match=":1001: the exponents add up"):
        read_text(tmp_path / "file")
    (tmp_path / "file").write_text("v1e99999\n" * 2000)
    assert read_text(tmp_path / "file").text.startswith("v1e")
