import os
import signal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_arrives():
    """A job started in the background ignores SIGINT, and so would its children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of public instance files, which belong to their authors and are not in the project."""
    folder = Path(os.environ.get("FEATHERWEIGHT_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        reason = f"no public instance files at {folder}; set FEATHERWEIGHT_DATA"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder
