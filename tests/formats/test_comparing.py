"""Apart from comments and spacing, a result must be the text that its certificate proves."""

import pytest

import featherweight as fw
from featherweight.formats.comparing import require_same_text
from tests.models.oracle import document

MODELS = {
    "lp": "Maximize\n obj: 300 a + 200 b\nSubject To\n c: 100 a + 100 b <= 100\nBinaries\n a b\nEnd\n",
    "mps": "*SENSE:Maximize\nNAME\nROWS\n N o\n L c\nCOLUMNS\n a o 300 c 100\n b o 200 c 100\nRHS\n R c 100\n"
    "BOUNDS\n BV B a\n BV B b\nENDATA\n",
    "opb": "* #variable= 2 #constraint= 1\nmin: -300 x1 -200 x2 ;\n-100 x1 -100 x2 >= -100 ;\n",
    "wcnf": "p wcnf 2 3 1000\n1000 1 2 0\n300 -1 0\n200 -2 0\n",
}


def edited(folder, format, old, new):
    paths = folder / f"in.{format}", folder / f"out.{format}", folder / "certificate"
    paths[0].write_text(MODELS[format])
    fw.shrink_file(*paths)
    assert old in paths[1].read_text()
    paths[1].write_bytes(paths[1].read_text().replace(old, new).encode())
    return paths


@pytest.mark.parametrize(
    ("format", "old", "new"),
    [
        ("lp", "Binaries", "Bounds\n 0 <= a <= 5\nBinaries"),
        ("lp", "<= 1", "+ 3 <= 4"),
        ("lp", "+ 2 a", "+ 5 a - 3 a"),
        ("lp", "+ 2 a", "+ 2\N{NO-BREAK SPACE}a"),
        ("lp", "Binaries", "\\ hidden:\rBinaries"),
        ("mps", "OBJSENSE\n    MAX\n", ""),
        ("mps", "*SENSE:Maximize", "*SENSE:Minimize"),
        ("mps", "BOUNDS\n", "BOUNDS\n UP SET1 a 5\n"),
        ("mps", "RHS\n", " * o 5\nRHS\n"),
        ("mps", "\n UP", "\nUP"),
        ("mps", "ENDATA\n", "ENDATA\nRHS\n SET1 c 9\nENDATA\n"),
        ("opb", "#variable= 2", "#variable= 1"),
        ("opb", "min:", "*   Obj. scale       : -1\nmin:"),
        ("opb", "-2 x1", "-2*x1"),
        ("wcnf", "\n4 1 2", "\nh 1 2"),
        ("wcnf", "wcnf 2 3", "wcnf 2 2"),
    ],
)
def test_an_edit_that_solvers_may_read_otherwise_fails(tmp_path, format, old, new):
    with pytest.raises(fw.FeatherweightError, match=rf"out\.{format}"):
        fw.verify_file(*edited(tmp_path, format, old, new))


@pytest.mark.parametrize(
    ("format", "old", "new"),
    [
        ("lp", "+ 2 a", "+2\ta \\ the first\n\n  "),
        ("lp", "\n", " \r\n"),
        ("mps", "*SENSE:Maximize", "* a remark"),
        ("mps", "    ", " "),
        ("opb", "* #variable= 2 #constraint= 1", "* a remark"),
        ("opb", " ;", "\n; * a remark"),
        ("wcnf", " 0\n", "  0\nc a remark\n"),
    ],
)
def test_comments_and_spacing_may_change(tmp_path, format, old, new):
    assert fw.verify_file(*edited(tmp_path, format, old, new)).exact


def test_a_space_that_keeps_a_term_from_being_hexadecimal_counts():
    text = "Minimize\n + 0 x1 + 1 y\nSubject To\nEnd\n"
    with pytest.raises(fw.CheckError, match=r"model\.lp:2: "):
        require_same_text(document(text.replace("0 x1", "0x1"), "lp"), text)


def test_the_error_names_the_line_and_what_belongs_there(tmp_path):
    paths = edited(tmp_path, "lp", "Binaries", "Bounds\n 0 <= a <= 5\nBinaries")
    with pytest.raises(fw.CheckError, match=r"out\.lp:5: .* expected 'Binaries', found 'Bounds'"):
        fw.verify_file(*paths)


def test_an_input_without_its_end_still_opens_beside_its_certificate(tmp_path):
    paths = edited(tmp_path, "lp", "End", "End")
    paths[0].write_text(MODELS["lp"].removesuffix("End\n"))
    assert "without End" in repr(fw.verify_file(*paths))
