"""`--help` shows every flag under a heading, in the user's words, at any width of terminal."""

import re

import pytest
from typer.main import get_command

from featherweight.cli import app, main
from featherweight.cli.help import GROUPS, WIDEST

COMMANDS = get_command(app).commands
GROUPED = " ".join(GROUPS.values()).split()


@pytest.fixture
def shown(monkeypatch, capsys):
    def show(line, columns=80):
        monkeypatch.setenv("COLUMNS", str(columns))
        with pytest.raises(SystemExit):
            main(line.split())
        return "".join(capsys.readouterr())

    return show


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_fits_the_terminal_and_keeps_words_whole(shown, command):
    words = shown(f"{command} --help", 1000).split()
    for columns in (1, 40, 57, 60, 72, 80, 100, 200):
        text = shown(f"{command} --help", columns)
        assert text.split() == words
        assert columns == 1 or max(map(len, text.splitlines())) < min(columns, WIDEST + 1)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_flag_stands_under_its_heading(shown, command):
    sections = dict(re.findall(r"^(\w[^\n]*):\n((?: .*\n)+)", shown(f"{command} --help", 200), re.M))
    options = [each for each in COMMANDS[command].params if each.param_type_name == "option"]
    for option in options:
        flag = max(option.opts, key=len)
        assert GROUPED.count(flag) == 1, f"give {flag} a place in GROUPS"
        heading = next(heading for heading, flags in GROUPS.items() if flag in flags.split())
        assert re.search(rf"^  (-\w, )?{flag}[ ,\n]", sections[heading], re.M)
        assert " ".join(option.help.split()) in " ".join(sections[heading].split())


@pytest.mark.parametrize("line", [f"{command} {flag}" for command in COMMANDS for flag in ("-h", "--typo")])
def test_no_python_shows(shown, line):
    assert not re.search(r"[{}<>]|\b(str|int|bool|None|TEXT)\b|\[(required|default)", shown(line))


def test_a_usage_error_shows_the_arguments_in_order(shown):
    assert shown("lift a").startswith("Usage: featherweight lift FILE CERT SOLUTION [OPTIONS]\n")
    assert shown("solve").startswith("Usage: featherweight solve FILE... [OPTIONS]\n")
