import io
import shutil

import pytest

from featherweight.cli import main
from tests.workflow.samples import EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line among copies of the examples; give its status, output and errors."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def command(line, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, *capsys.readouterr()

    return command
