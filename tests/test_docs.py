"""The manual and the docstrings must not drift from the product, so their examples run.

A page is one session in a folder that holds a copy of examples/. In a `console` block, each line that starts
with `$ ` is run by the shell and must print the lines below it, with `...` for any text. A command with no
lines below it must only succeed. Commands that install or build are left to CI.
"""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "src").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^```(pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUNNABLE = ("featherweight ", "cat ", "head ", "tail ", "grep ", "printf ", "echo ", "sed ", "mkdir ", "cp ")


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


def run_doctest(test):
    report = []
    doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert not report, "".join(report)


def run_console(text):
    for example in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, _, wanted = example.partition("\n")
        if not command.startswith(RUNNABLE):
            continue
        done = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=300
        )
        story = f"$ {command}\n{done.stdout}"
        assert (done.returncode != 0) == ("featherweight: " in wanted), story
        assert not wanted.strip() or doctest.OutputChecker().check_output(wanted, done.stdout, FLAGS), story


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page(page):
    text, names = page.read_text(encoding="utf-8"), {}
    for block in BLOCK.finditer(text):
        if block[1] == "console":
            run_console(block[2])
        else:
            line = text.count("\n", 0, block.start(2))
            test = doctest.DocTestParser().get_doctest(block[2], names, page.name, str(page), line)
            run_doctest(test)
            names = test.globs
    assert ">>> " not in BLOCK.sub("", text), "an example outside a pycon block would not be run"


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_in_docstrings(name):
    tests = [test for test in doctest.DocTestFinder().find(importlib.import_module(name)) if test.examples]
    assert tests
    for test in tests:
        run_doctest(test)


def without_blocks(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", without_blocks(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", without_blocks(page))
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_paths_of_a_page_exist(page):
    """A path may leave out the folders that its sentence has named."""
    files = [file for folder in ("src", "tests", "benchmarks") for file in (ROOT / folder).rglob("*.py")]
    known = "\n".join(f"/{file.relative_to(ROOT).as_posix()}" for file in files)
    paths = re.findall(r"`(\w[\w/]*(?:\.py|/))`", without_blocks(page))
    assert [path for path in paths if f"/{path}" not in known and not (ROOT / path).exists()] == []
