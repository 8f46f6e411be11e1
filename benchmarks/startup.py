"""How long the package and its help take to appear, against `import numpy`."""

import subprocess
import sys
from functools import partial

from benchmarks.harness import table, timed

_ROUNDS = 15
_BASELINE = "import numpy"
_COMMANDS = {
    _BASELINE: ["-c", "import numpy"],
    "python alone": ["-c", "pass"],
    "import featherweight": ["-c", "import featherweight"],
    "featherweight --help": ["-m", "featherweight", "--help"],
    "featherweight shrink --help": ["-m", "featherweight", "shrink", "--help"],
}


def run() -> None:
    """The least wall time of each in a new interpreter. They take turns, so that all meet the same load."""
    best = dict.fromkeys(_COMMANDS, float("inf"))
    for _ in range(_ROUNDS):
        for name, arguments in _COMMANDS.items():
            start = partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)
            best[name] = min(best[name], timed(start)[1])
    rows = ([name, 1000 * seconds, seconds / best[_BASELINE]] for name, seconds in best.items())
    table("Start-up (target: at most 2 times `import numpy`)", ["command", "ms", "ratio"], rows)
