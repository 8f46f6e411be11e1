"""Tables that would read as another problem than their author means."""

from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

import featherweight as fw
from featherweight.cli import app

CASES = Path(__file__).parents[2] / "cases" / "misread"


def load(text, folder, **options):
    (folder / "a.txt").write_text(text)
    return fw.formats.load(folder / "a.txt", fw.formats.ReadOptions(**options))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ((CASES / "hours_and_days.csv").read_text(), {}, ":1: .* are in different units"),
        ("job,duration_min,due_h\nA,30,1\nB,45,2\n", {}, "different units"),
        ("Job,Duration,Deadline\n,hours,days\nA,8,1\nB,12,2\n", {}, "different units"),
        ("Job,Duration,Unit,Due,Unit\nA,8,h,1,days\nB,12,h,2,days\n", {}, "different units"),
        ("Item,Weight (g),Value\nA,800,3\nB,900,4\nCapacity (kg),3,\n", {}, "different units"),
        ("Item,Cost (k€),Value\nA,8,3\nB,9,4\nBudget (EUR),30,\n", {}, "different units"),
        ("Item,Cost (USD),Value\nA,8,3\nB,9,4\n", {"budget": "€10"}, "different units"),
        ("x (km),y (m)\n1,200\n3,500\n", {"problem": "min-power"}, "different units"),
        ((CASES / "unit_column.csv").read_text(), {"budget": 3}, ":3: column 'Unit' mixes 'kg' and 'g'"),
        ("Job,Due,Duration,Time unit\nA,9,8,hours\nB,20,2,days\n", {}, "mixes 'hours' and 'days'"),
        ((CASES / "stray_quote.csv").read_text(), {"budget": 30}, ":2: a quote opens here"),
        ('Cost,Benefit,Note\n1,2,"big\n3,4,wide\n5,6,12"\n7,8,x\n', {"budget": 9}, ":2: a quote opens here"),
    ],
)
def test_a_question_is_asked(text, options, cause, tmp_path):
    with pytest.raises(fw.InputError, match=cause):
        load(text, tmp_path, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Duration (h),Deadline (hours)\nA,8,10\nB,12,20\n",
        "Item,Weight (kg),Value (EUR)\nA,8,3\nB,9,4\nCapacity (kg),10,\n",
        "Item,Cost,Business unit,Value\nA,8,HR,3\nB,9,IT,4\nBudget,10,,\n",
        "Item,Quantity,Unit,Cost,Value\nA,2,kg,8,3\nB,500,g,9,4\nBudget,,,10,\n",
        'Item,Cost,Value\n"Hall, east\nand west",8,3\nB,9,4\nBudget,10,\n',
    ],
)
def test_no_question_is_asked(text, tmp_path):
    assert len(load(text, tmp_path).labels) == 2


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ((CASES / "pandas_index.csv").read_text(), ("A", "B", "C")),
        ("Unnamed: 0,project,cost,benefit\n4,A,10,20\n7,B,7,11\n9,C,3,4\n", ("A", "B", "C")),
        ((CASES / "aligned.txt").read_text(), ("Phase 1", "Phase 2", "Route 66")),
        (
            "Project    Cost  Total benefit\nPhase 1      10             20\n"
            "Phase 2       7             11\nPhase 3       3              4\n",
            ("Phase 1", "Phase 2", "Phase 3"),
        ),
    ],
)
def test_rows_keep_their_names(text, labels, tmp_path):
    document = load(text, tmp_path, budget="13")
    assert (document.labels, fw.solve(document.instance).value) == (labels, 24)


@pytest.mark.parametrize("kind", ["table", "filter"])
def test_the_marks_lie_within_what_excel_sorts(kind, tmp_path):
    book = openpyxl.load_workbook(CASES / "excel_table.xlsx", data_only=True)
    sheet = next(each for each in book if each.tables)
    if kind == "filter":
        sheet.auto_filter.ref = sheet.tables.pop("P").ref
    sheet["K2"] = "a note further right"
    book.save(tmp_path / "a.xlsx")
    paths = [str(tmp_path / name) for name in ("a.xlsx", "plan.xlsx")]
    assert CliRunner().invoke(app, ["solve", paths[0], "-o", paths[1]]).exit_code == 0
    marked = openpyxl.load_workbook(paths[1])[sheet.title]
    extent = marked.tables["P"] if kind == "table" else marked.auto_filter
    assert (extent.ref, marked["H5"].value) == ("A5:H45", "Chosen")
    assert kind == "filter" or extent.column_names[-1] == "Chosen"
    assert fw.audit_file(*paths).optimal
