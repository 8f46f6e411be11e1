"""What only a real process shows: signals, terminals, closed pipes, and what is loaded at start."""

import os
import random
import signal
import subprocess
import sys

import psutil
import pytest

from tests.workflow.samples import EXAMPLES

pty = pytest.importorskip("pty")

COMMAND = [sys.executable, "-m", "featherweight"]
PATIENCE = 60
"""Seconds after which a process counts as hung. Each task that is interrupted would take far longer."""


@pytest.fixture
def on_terminal(tmp_path):
    """Start a command with a terminal for its errors; return once `sign` has appeared there."""
    master, slave = pty.openpty()
    started = []

    def start(arguments, sign, stdout=subprocess.PIPE):
        process = subprocess.Popen(
            COMMAND + arguments,
            cwd=tmp_path,
            stdout=stdout or slave,
            stderr=slave,
            env={**os.environ, "TERM": "xterm", "NO_COLOR": ""},
            # A test run in the background inherits an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(process)
        os.close(slave)
        shown = b""
        while sign not in shown:
            shown += (piece := os.read(master, 4096))
            assert piece
        return process, shown

    yield start
    for process in started:
        process.kill()
        process.communicate()
    os.close(master)


def write_long_weights(path):
    rng = random.Random(0)
    path.write_text("".join(f"{rng.getrandbits(14000)}\n" for _ in range(150)))


def wait_until_busy(process, seconds):
    """Wait for CPU time and not for the clock, so that a loaded machine changes nothing."""
    while sum(process.cpu_times()[:2]) < seconds:
        with pytest.raises(psutil.TimeoutExpired):
            process.wait(0.1)


def test_ctrl_c_ends_a_lattice_reduction_and_leaves_the_old_result(on_terminal, tmp_path):
    write_long_weights(tmp_path / "long.txt")
    (tmp_path / "out.txt").write_text("old")
    process, shown = on_terminal(["shrink", "long.txt", "--method", "frank-tardos", "-o", "out.txt"], b" s  ")
    wait_until_busy(psutil.Process(process.pid), 1.5)
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == -signal.SIGINT
    assert b"\x1b" not in shown, "nothing is done to the terminal that would need undoing"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["long.txt", "out.txt"]
    assert (tmp_path / "out.txt").read_text() == "old"


def test_ctrl_c_takes_the_workers_along(on_terminal, tmp_path):
    for name in ("a.txt", "b.txt"):
        write_long_weights(tmp_path / name)
    process, _ = on_terminal(["shrink", ".", "--method", "frank-tardos", "--jobs", "2"], b"0 of 2 files")
    workers = []
    while len(workers) < 2:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.1)
        workers = [
            child
            for child in psutil.Process(process.pid).children()
            if "--multiprocessing-fork" in child.cmdline()
        ]
    wait_until_busy(workers[0], 0.8)
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    assert not any(worker.is_running() for worker in workers)


def test_ctrl_c_makes_solve_print_its_best_solution(on_terminal, tmp_path):
    """Weighted MAX-2-SAT on 300 variables: any assignment is a solution, and a proof is out of reach."""
    rng = random.Random(0)
    pairs = ([rng.choice([-1, 1]) * v for v in rng.sample(range(1, 301), 2)] for _ in range(4000))
    (tmp_path / "hard.wcnf").write_text("".join(f"{rng.randint(1, 99)} {u} {v} 0\n" for u, v in pairs))
    process, _ = on_terminal(["solve", "hard.wcnf", "--jobs", "1"], b"best ")
    process.send_signal(signal.SIGINT)
    out = process.communicate(timeout=PATIENCE)[0].decode()
    assert process.returncode == 0
    assert out.startswith("feasible, value ")
    assert "No solution is below" in out


def test_a_terminal_gets_a_styled_table(on_terminal):
    process, shown = on_terminal(["shrink", str(EXAMPLES / "upgrade.wcnf")], b"Nothing written", stdout=None)
    assert process.wait(PATIENCE) == 0
    assert b"\x1b[32mminimal" in shown


@pytest.mark.parametrize("arguments", [[], ["-o", "-"]])
def test_a_closed_pipe_ends_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "shrink", EXAMPLES / "upgrade.wcnf", *arguments]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=PATIENCE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["--version"]])
def test_help_loads_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=PATIENCE)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "featherweight" in loaded
    assert not loaded & {"numpy", "ortools", "flint", "networkx", "matplotlib", "distributed", "rich"}
