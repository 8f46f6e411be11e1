import io
import math
from fractions import Fraction

import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction

import featherweight as fw
import featherweight.adapters.pyomo
from tests.adapters.oracle import SEEDS, case


def solve(model, **options):
    return pyo.SolverFactory("featherweight").solve(model, **options)


def plant(sense):
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = pyo.Var(bounds=(0, 4)), pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    m.gain = pyo.Objective(expr=-int(sense) * (7 * m.x + 2 * m.y - 5 * m.z) + 11, sense=sense)
    m.cap = pyo.Constraint(expr=m.x + 3 * m.y <= 14)
    m.link = pyo.Constraint(expr=(-2, m.z - m.y, 50))
    m.dual, m.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return m


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_enumeration(seed):
    data, m = case(seed), pyo.ConcreteModel()
    m.x = pyo.Var(range(3), within=pyo.Integers, bounds=lambda _, j: data.bounds[j])
    x = list(m.x.values())
    m.aim = pyo.Objective(expr=data.objective(x), sense=pyo.maximize if data.maximise else pyo.minimize)
    m.rows = pyo.Constraint(range(2), rule=lambda _, i: data.constraints(x)[i])
    results = solve(m)
    assert pyo.check_optimal_termination(results) == (data.optimum() is not None)
    assert results.exact.value == data.optimum()


def test_free_integers_under_their_own_names():
    m = pyo.ConcreteModel()
    m.u, m.v = pyo.Var(within=pyo.Integers), pyo.Var(within=pyo.Integers)
    m.aim = pyo.Objective(expr=14 * m.u + 35 * m.v)
    m.row = pyo.Constraint(expr=14 * m.u + 35 * m.v >= 1)
    result = fw.solve(m)
    assert (result.status, result.value, set(result.solution)) == ("optimal", 7, {"u", "v"})
    results = solve(m)
    assert pyo.value(m.aim) == results.problem.lower_bound == results.problem.upper_bound == 7
    m.solutions.store_to(results)
    results.write(ostream=(text := io.StringIO()))
    assert "Termination condition: optimal" in text.getvalue()


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize], ids=["min", "max"])
def test_values_and_suffixes_are_set_as_highs_sets_them(sense):
    def figures(name):
        m = plant(sense)
        pyo.SolverFactory(name).solve(m, options={"threads": 1})
        assert fw.audit(m).optimal
        return [n for x in (m.x, m.y, m.z) for n in (x.value, m.rc[x])] + [m.dual[m.cap], m.dual[m.link]]

    if not pyo.SolverFactory("highs").available(exception_flag=False):
        pytest.skip("this Pyomo has no solver named highs")
    assert figures("featherweight") == pytest.approx(figures("highs"))


def test_a_solution_can_be_loaded_later():
    m = plant(pyo.maximize)
    m.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = solve(m, load_solutions=False)
    assert m.x.value is None
    m.solutions.load_from(results)
    assert (m.x.value, m.slack[m.cap]) == (4, 4)


def test_parameters_fixed_variables_and_sums_are_evaluated_exactly():
    m = pyo.ConcreteModel()
    m.p, m.q = pyo.Param(initialize=0.1, mutable=True), pyo.Param(initialize=3, mutable=True)
    m.x, m.f, m.unused = pyo.Var(), pyo.Var(), pyo.Var()
    m.f.fix(0.2)
    m.e = pyo.Expression(expr=(m.p + m.f) * m.x / m.q**2)
    m.aim = pyo.Objective(expr=m.x + m.f * m.f, sense=pyo.maximize)
    m.row = pyo.Constraint(expr=m.e - (-m.e) + 0.1 * m.x + 0.2 * m.x + m.p <= m.q)
    x = Fraction(29, 10) / (Fraction(6, 90) + Fraction(3, 10))
    assert solve(m).exact.solution == {"x": x, "f": Fraction(1, 5)} and m.unused.value is None
    m.q = 1
    assert solve(m).exact.value == Fraction(104, 100)


def test_a_bound_in_parameters_is_exact_and_may_be_infinite():
    m = pyo.ConcreteModel()
    m.p, m.none = pyo.Param(initialize=0.1, mutable=True), pyo.Param(initialize=-math.inf, mutable=True)
    m.x = pyo.Var(within=pyo.NonNegativeReals, bounds=(m.p + 0.2, None))
    m.y = pyo.Var(within=pyo.NonNegativeReals, bounds=(m.none, -m.none))
    m.aim = pyo.Objective(expr=m.x + m.y)
    assert fw.solve(m).value == Fraction(3, 10)


def test_a_deep_expression_needs_no_deep_stack():
    m = pyo.ConcreteModel()
    m.x = stock = pyo.Var(bounds=(1, 2))
    for _ in range(1500):
        stock = -1 * (stock + 1)
    m.aim = pyo.Objective(expr=stock)
    assert fw.solve(m).value == 1


def test_only_active_parts_count_and_a_block_solves_alone():
    m = plant(pyo.maximize)
    m.part = pyo.Block()
    m.part.w = pyo.Var(bounds=(2, 5))
    m.part.never = pyo.Constraint(expr=m.part.w + m.x <= -1)
    results = solve(m)
    assert results.solver.termination_condition == "infeasible" and "part.never" in results.solver.message
    m.part.deactivate()
    assert solve(m).exact.value == 43
    m.part.activate()
    m.part.never.deactivate()
    m.part.aim = pyo.Objective(expr=m.part.w)
    solve(m.part)
    assert m.part.w.value == 2
    with pytest.raises(fw.InputError, match=r"several objectives are active: gain, part\.aim"):
        solve(m)
    assert fw.solve(m, priorities=[m.gain, m.part.aim]).priorities == (43, 2)


def test_options_and_statuses():
    m = plant(pyo.maximize)
    solver = pyo.SolverFactory("featherweight")
    solver.options["time_limit"] = 0
    assert solver.solve(m).solver.termination_condition == "maxTimeLimit"
    assert solve(m, options={"tolerance": "1/10"}, keepfiles=False).exact.value > 43
    with pytest.raises(fw.InputError, match="presolve: there is no such option"):
        solve(m, options={"presolve": "off"})
    m.cap.deactivate()
    m.x.setub(None)
    assert solve(m).solver.termination_condition == "unbounded"


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), r"constraint odd: the nonlinear term x\*y"),
        (lambda m: pyo.Constraint(expr=pyo.exp(m.x) <= 1), r"constraint odd: the nonlinear term exp\(x\)"),
        (lambda m: pyo.SOSConstraint(var=m.w, sos=1), "odd: .*SOSConstraint"),
        (lambda m: Disjunction(expr=[[m.x <= 1], [m.y <= 1]]), "odd.*Disjunct.*gdp.bigm"),
        (lambda m: pyo.Constraint(expr=m.d >= 0), "variable d: the domain"),
    ],
    ids=["product", "exp", "sos", "disjunction", "domain"],
)
def test_what_is_not_linear_is_refused_by_name(component, message):
    m = plant(pyo.minimize)
    m.w, m.d = pyo.Var([1, 2]), pyo.Var(within=pyo.Set(initialize=[1, 5, 6]))
    m.odd = component(m)
    with pytest.raises(fw.InputError, match=message):
        solve(m)


def test_options_come_as_text_too():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(1 / 3, 1))
    model.cost = pyo.Objective(expr=model.x)
    solver = pyo.SolverFactory("featherweight")
    solver.set_options("floats=simplest threads=1")
    assert solver.solve(model, options_string="time_limit=60").exact.value == Fraction(1, 3)
    assert solver.solve(model, options_string="time_limit=0").exact.status == "unknown"
