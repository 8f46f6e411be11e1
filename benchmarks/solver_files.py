"""Files that Gurobi, CPLEX, HiGHS and SCIP write mean to us what they mean to them, and the other way round.

Each solver gets seeded random models through its own interface, so none of our readers or writers takes part
in the reference value.
"""

import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import inf, isclose
from pathlib import Path
from typing import NamedTuple

import featherweight as fw
from benchmarks.harness import table

MODELS = 500
_NAMES = (
    "x{}",
    "flow_{}",
    "x[{},2]",
    "y({})",
    "x[New York,{}]",
    "van[north-east,{}]",
    "e{}",
    "größe{}",
    "a.b#{}",
)


class Column(NamedTuple):
    name: str
    kind: str
    lower: float
    upper: float
    cost: float


class Row(NamedTuple):
    name: str
    entries: dict[int, float]
    lower: float
    upper: float


@dataclass(frozen=True)
class Model:
    columns: list[Column]
    rows: list[Row]
    constant: float
    maximise: bool


def random_model(seed: int, spaces: bool) -> Model:
    """A feasible and bounded model. Its numbers are multiples of 1/8, which every solver prints exactly.

    Most solvers write a name with `spaces` in a way that they cannot read themselves.
    """
    rng = random.Random(seed)

    def number(size: int) -> float:
        return rng.randint(-size, size) / rng.choice((1, 1, 2, 8))

    def name(index: int, prefix: str = "") -> str:
        text = rng.choice(_NAMES if style == "odd" else _NAMES[:1]).format(index)
        return "" if style == "none" else prefix + (text if spaces else text.replace(" ", ""))

    style, kinds = rng.choice(("none", "plain", "odd")), rng.choice(("C", "CCIB", "CIB", "IB"))
    columns, point, rows = [], [], []
    for j in range(rng.randint(1, 7)):
        kind = rng.choice(kinds)
        value = rng.randint(0, 1) if kind == "B" else rng.randint(-9, 9) if kind == "I" else number(9)
        below, above = value - rng.randint(0, 5), value + rng.randint(0, 5)
        bounds = [(value, value), (below, above), (below, inf), (-inf, above), (-inf, inf)]
        bounds += [(0, inf), (0, above)] * (value >= 0)
        lower, upper = rng.choice([(0, 1), (0, 1), (value, value)] if kind == "B" else bounds)
        columns.append(Column(name(j), kind, lower, upper, number(20) * (rng.random() < 0.8)))
        point.append(value)
    used = [j for j, x in enumerate(columns) if x.cost or rng.random() < 0.5]
    for _ in range(rng.randint(0, 6)):
        entries = {j: a for j in used if rng.random() < 0.5 and (a := number(12))}
        total = sum(a * point[j] for j, a in entries.items())
        below, above = total - abs(number(9)), total + abs(number(9))
        sides = [(below, inf), (-inf, above), (total, total), (below, above)] * 3 + [(-inf, inf)]
        rows.append(Row(name(len(rows), "r"), entries, *rng.choice(sides)))
    for j in used:
        if columns[j].lower == -inf:
            rows.append(Row(name(len(rows), "r"), {j: 3}, 3 * point[j] - 20, inf))
        if columns[j].upper == inf:
            rows.append(Row(name(len(rows), "r"), {j: 7}, -inf, 7 * point[j] + 20))
    return Model(columns, rows, number(200) * rng.randint(0, 1), rng.random() < 0.5)


class Gurobi:
    forms = (".sol", ".json")

    def __init__(self, given: Model | Path):
        import gurobipy

        if isinstance(given, Path):
            self.solver = gurobipy.read(str(given), self.environment())
            return
        self.solver = solver = gurobipy.Model(env=self.environment())
        xs = [solver.addVar(x.lower, x.upper, x.cost, x.kind, x.name) for x in given.columns]
        for name, entries, lower, upper in given.rows:
            total = gurobipy.LinExpr([(a, xs[j]) for j, a in entries.items()])
            if -inf < lower < upper < inf:
                solver.addRange(total, lower, upper, name)
            else:
                solver.addLConstr(total, *_one_sided(lower, upper, "=<>"), name)
        solver.ObjCon, solver.ModelSense = given.constant, -1 if given.maximise else 1

    @staticmethod
    @cache
    def environment():
        import gurobipy

        return gurobipy.Env(params={"OutputFlag": 0, "Threads": 1, "MIPGap": 0, "JSONSolDetail": 0})

    def optimum(self) -> float | None:
        self.solver.optimize()
        return self.solver.ObjVal if self.solver.Status == 2 else None

    def write_model(self, path: Path) -> None:
        self.solver.write(str(path))

    write_solution = write_model


class Cplex:
    forms = (".sol",)

    def __init__(self, given: Model | Path):
        import cplex

        self.solver = solver = cplex.Cplex()
        for stream in ("log", "error", "warning", "results"):
            getattr(solver, f"set_{stream}_stream")(None)
        solver.parameters.threads.set(1)
        solver.parameters.mip.tolerances.mipgap.set(0)
        if isinstance(given, Path):
            solver.read(str(given))
            return
        names, kinds, lowers, uppers, costs = (list(each) for each in zip(*given.columns))
        types = "" if set(kinds) == {"C"} else "".join(kinds)
        solver.variables.add(costs, lowers, uppers, types, names if any(names) else None)
        for name, entries, lower, upper in given.rows:
            ranged = -inf < lower < upper < inf
            sense, side = ("R", lower) if ranged else _one_sided(lower, upper, "ELG")
            total, width = [list(entries), list(entries.values())], upper - lower if ranged else 0
            solver.linear_constraints.add(
                [total], sense, [min(side, 1e20)], [width], [name] if name else None
            )
        solver.objective.set_offset(given.constant)
        solver.objective.set_sense(-1 if given.maximise else 1)

    def optimum(self) -> float | None:
        self.solver.solve()
        solution = self.solver.solution
        return solution.get_objective_value() if solution.get_status() in (1, 101, 102) else None

    def write_model(self, path: Path) -> None:
        self.solver.write(str(path))

    def write_solution(self, path: Path) -> None:
        self.solver.solution.write(str(path))


class Highs:
    forms = (".sol",)

    def __init__(self, given: Model | Path):
        import highspy

        self.solver = solver = highspy.Highs()
        solver.silent()
        solver.setOptionValue("mip_rel_gap", 0.0)
        if isinstance(given, Path):
            solver.readModel(str(given))
            return
        for j, x in enumerate(given.columns):
            solver.addCol(x.cost, x.lower, x.upper, 0, [], [])
            if x.kind != "C":
                solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
            if x.name:
                solver.passColName(j, x.name)
        for i, (name, entries, lower, upper) in enumerate(given.rows):
            solver.addRow(lower, upper, len(entries), list(entries), list(entries.values()))
            if name:
                solver.passRowName(i, name)
        solver.changeObjectiveOffset(given.constant)
        if given.maximise:
            solver.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def optimum(self) -> float | None:
        self.solver.run()
        return self.solver.getObjectiveValue() if self.solver.getModelStatus().name == "kOptimal" else None

    def write_model(self, path: Path) -> None:
        self.solver.writeModel(str(path))

    def write_solution(self, path: Path) -> None:
        self.solver.writeSolution(str(path), 0)


class Scip:
    forms = (".sol",)

    def __init__(self, given: Model | Path):
        import pyscipopt

        self.solver = solver = pyscipopt.Model()
        solver.hideOutput()
        if isinstance(given, Path):
            solver.readProblem(str(given))
            return
        xs = [solver.addVar(*x) for x in given.columns]
        for name, entries, lower, upper in given.rows:
            total = pyscipopt.quicksum(a * xs[j] for j, a in entries.items())
            solver.addCons(pyscipopt.ExprCons(total, max(lower, -1e20), min(upper, 1e20)), name)
        solver.addObjoffset(given.constant)
        if given.maximise:
            solver.setMaximize()

    def optimum(self) -> float | None:
        self.solver.optimize()
        return self.solver.getObjVal() if self.solver.getStatus() == "optimal" else None

    def write_model(self, path: Path) -> None:
        self.solver.writeProblem(str(path), verbose=False)

    def write_solution(self, path: Path) -> None:
        self.solver.writeBestSol(str(path))


SOLVERS = {"gurobi": Gurobi, "cplex": Cplex, "highs": Highs, "scip": Scip}


def _one_sided(lower: float, upper: float, senses: str) -> tuple[str, float]:
    return (
        (senses[0], upper) if lower == upper else (senses[1], upper) if lower == -inf else (senses[2], lower)
    )


def disagreements(name: str, seed: int, suffix: str, folder: Path) -> Iterator[str]:
    """What goes wrong between us and this solver on one model, in a file with this suffix."""
    model = random_model(seed, spaces=name == "highs" or (name, suffix) == ("cplex", ".lp"))
    peer = SOLVERS[name](model)
    peer.write_model(path := folder / f"model{suffix}")
    expected = peer.optimum()
    assert expected is not None
    if (name, suffix) == ("cplex", ".mps") and model.maximise:
        expected = _optimum_of(name, path)  # CPLEX negates the costs, but not the constant, and minimises.

    def agrees(value: object) -> bool:
        return value is not None and isclose(value, expected, rel_tol=1e-6, abs_tol=1e-5)

    try:
        if not agrees(fw.solve(fw.read(path), workers=1).value):
            yield "another optimum"
        for form in peer.forms:
            peer.write_solution(answer := folder / f"answer{form}")
            if not fw.audit_file(path, answer, workers=1).optimal:
                yield "its solution is not accepted"
        if not agrees(_optimum_of(name, path)):
            return  # It cannot read its own file.
        fw.shrink_file(path, out := folder / f"out{suffix}", cert := folder / "cert", fit=PRESETS[name])
        reader = SOLVERS[name](out)
        reader.optimum()
        reader.write_solution(answer := folder / "lifted.sol")
        if not agrees(fw.lift_file(path, cert, answer).value):
            yield "it reads our file as another model"
    except fw.FeatherweightError as error:
        yield f"refused: {error}"


PRESETS = {"gurobi": "gurobi", "cplex": None, "highs": "highs", "scip": "scip"}


def _optimum_of(name: str, path: Path) -> float | None:
    try:
        return SOLVERS[name](path).optimum()
    except Exception:
        return None


def _row(name: str, suffix: str) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        found = [list(disagreements(name, seed, suffix, Path(folder))) for seed in range(MODELS)]
    kinds = Counter(each.partition(":")[0] for some in found for each in some)
    return [name, suffix, found.count([]), ", ".join(f"{kind}: {count}" for kind, count in kinds.items())]


def run() -> None:
    """Each solver writes the model and its solution, and solves what `shrink` makes of its file."""
    rows = (_row(name, suffix) for name in SOLVERS for suffix in (".lp", ".mps"))
    table(f"{MODELS} seeded models for each solver and format", ["solver", "format", "agree", "else"], rows)
