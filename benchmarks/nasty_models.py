"""Seeded small models that trouble floating-point solvers, against z3 and two checkers of the proofs."""

import multiprocessing
import tempfile
from collections import Counter
from pathlib import Path

import featherweight as fw
from benchmarks.harness import table
from benchmarks.mixed_models import reference_verdict
from tests.linear_oracle import fixed_charge_model, nasty_model, z3_confirms

MODELS = 2000
SECONDS = 10
_OPINIONS = {True: "agrees", False: "DISAGREES", None: "cannot tell"}


def run() -> None:
    """Print the table. z3 runs in a process of its own, since it can ignore its time limit."""
    counts: Counter[tuple[str, str, str]] = Counter()
    context = multiprocessing.get_context("spawn")
    pool = context.Pool(1)
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.vipr")
        for seed in range(MODELS):
            model = nasty_model(seed) if seed % 8 else fixed_charge_model(seed)
            result = fw.solve(model, certificate=proof, time_limit=SECONDS, workers=1 + seed % 2)
            assert fw.verify_proof(model, proof).status == result.status
            opinion = None
            if result.status in ("optimal", "infeasible", "unbounded"):
                try:
                    opinion = pool.apply_async(z3_confirms, (model, result.status, result.value)).get(SECONDS)
                except multiprocessing.TimeoutError:
                    pool.terminate()
                    pool = context.Pool(1)
            counts[result.status, _OPINIONS[opinion], reference_verdict(proof)] += 1
    pool.terminate()
    rows = ([*key, count] for key, count in sorted(counts.items()))
    table(f"{MODELS:,} seeded models", ["status", "z3", "viprchk", "models"], rows)
