"""What users of solvers and graph libraries run into, each through the interface that they would take."""

import json
import random
import subprocess
import sys
from fractions import Fraction
from itertools import product
from operator import mul

import networkx as nx
from ortools.sat.python import cp_model

import featherweight as fw
from featherweight.adapters import add_row, set_objective, shrink_edges, solve_model
from featherweight.problems import Knapsack


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "featherweight", *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_decimal_ties_lost_in_binary():
    assert fw.shrink([0.1, 0.2, 0.3]).weights == [1, 2, 3]


def test_repeating_fractions_as_floats():
    assert fw.shrink([18 / 7, 9 / 7, 27 / 7], floats="simplest").weights == [2, 1, 3]


def test_rounding_changes_the_ranking():
    result = fw.solve(Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2))
    assert (result.solution, result.value) == ([2], Fraction("61.01"))


def test_fractional_loads():
    model = cp_model.CpModel()
    items = [model.new_bool_var(name) for name in "abcd"]
    add_row(model, items, [0.1, 0.2, 0.4, 0.8], "<=", 0.7)
    model.maximize(sum(items))
    solver = cp_model.CpSolver()
    assert solver.solve(model) == cp_model.OPTIMAL
    assert [solver.value(item) for item in items] == [1, 1, 1, 0]


def test_stacked_priorities_overflow():
    assert fw.shrink([10**40] * 2 + [10**20] * 3 + [1] * 4).weights == [20] * 2 + [5] * 3 + [1] * 4


def test_the_largest_double_marks_forbidden():
    forbidden, dear, cheap = fw.shrink([1.7976931348623157e308, 3.5, 1.25]).weights
    assert 0 < cheap < dear and cheap + dear < forbidden <= 5


def test_big_m_breaks_the_tolerances():
    row = fw.shrink_row([1, -1, -100_000_000], "<=", 0, lower=[1, 1, 0], upper=[8, 8, 1])
    assert max(map(abs, row.weights)) <= 7
    for x, y, z in product(range(1, 9), range(1, 9), range(2)):
        assert (sum(map(mul, row.weights, (x, y, z))) <= row.rhs) == (x - y - 100_000_000 * z <= 0)


def test_powers_of_two():
    powers = [2**k for k in range(38)]
    result = fw.shrink(powers)
    assert result.weights == powers and result.minimal


def test_a_gap_hides_a_better_answer(tmp_path):
    path = tmp_path / "gap.lp"
    path.write_text("Maximize\n obj: a + 1.000000001 b\nSubject To\n one: a + b <= 1\nBinary\n a b\nEnd\n")
    result = fw.solve(fw.read(path))
    assert (result.solution, result.value) == ({"a": 0, "b": 1}, Fraction("1.000000001"))

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    a, b = model.new_bool_var("a"), model.new_bool_var("b")
    model.add(a + b <= 1)
    objective = set_objective(model, [a, b], [1, 1.000000001], maximize=True)
    solver.solve(model)
    assert objective.value(solver) == Fraction("1.000000001")


def test_a_weight_read_through_float(tmp_path):
    path = tmp_path / "units.wcnf"
    path.write_text(f"{2**53 + 1} 1 0\n{2**53} -1 0\n")
    answer = json.loads(command("solve", str(path), "--json"))
    assert (answer["status"], Fraction(answer["value"])) == ("optimal", 2**53)


def test_a_row_sum_past_two_to_the_31_misleads_presolve():
    """The shape that has misled it: an enforced row over Booleans, some of them in an at-most-one."""
    for seed in range(10):
        rng, model = random.Random(seed), cp_model.CpModel()
        x = [model.new_bool_var("") for _ in range(9)]
        sizes, values = [rng.randrange(2**29, 2**30) for _ in x[1:]], [rng.randint(-9, 20) for _ in x]
        room = sum(sizes) // 3
        model.add(sum(map(mul, sizes, x[1:])) <= room).only_enforce_if(x[0])
        model.add_at_most_one(~x[0], x[1], x[2])
        points = (p for p in product((0, 1), repeat=9) if 1 - p[0] + p[1] + p[2] <= 1)
        best = max(
            sum(map(mul, values, p)) for p in points if not p[0] or sum(map(mul, sizes, p[1:])) <= room
        )
        assert solve_model(model, x, values, maximize=True).value == best


def test_float_costs_make_a_flow_algorithm_loop():
    arcs = {("s", "a"): (-9.48, 3), ("s", "b"): (-9.47, 4), ("a", "b"): (0.02, 2), ("a", "t"): (1.1, 2)}
    arcs["b", "t"] = (1.07, 4)
    graph = nx.DiGraph((*arc, {"weight": cost, "capacity": room}) for arc, (cost, room) in arcs.items())
    nx.set_node_attributes(graph, {"s": -5, "t": 5}, "demand")
    shrunk = shrink_edges(graph, "flows")
    assert all(type(cost) is int for _, _, cost in shrunk.graph.edges(data="weight"))
    assert nx.get_edge_attributes(shrunk.graph, "capacity") == nx.get_edge_attributes(graph, "capacity")

    amounts = product(*(range(room + 1) for _, room in arcs.values()))
    flows = [f for f in amounts if f[0] + f[1] == 5 and f[0] == f[2] + f[3] and f[1] + f[2] == f[4]]
    costs = {
        f: sum(Fraction(str(cost)) * amount for (cost, _), amount in zip(arcs.values(), f)) for f in flows
    }
    found = nx.min_cost_flow(shrunk.graph)
    assert shrunk.value(found) == costs[tuple(found[u][v] for u, v in arcs)] == min(costs.values())


def test_a_bare_model_invalid(tmp_path):
    path = tmp_path / "long.lp"
    row = f"{2**70 + 1} x + {2**70} y <= {2**71}"
    path.write_text(f"Maximize\n obj: x + y\nSubject To\n budget: {row}\nBinary\n x y\nEnd\n")
    report = " ".join(command("inspect", str(path)).split())
    assert all(word in report for word in ("row budget", "73 bits", "CP-SAT", "2^62"))
