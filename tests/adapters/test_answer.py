"""What the solvers for other libraries say when a solve ends early."""

from featherweight.adapters import answer, linprog, milp
from featherweight.solving.result import Result


def test_ctrl_c_while_the_duals_are_found_keeps_the_solution(monkeypatch):
    def press(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("featherweight.lp.warm.WarmLp.solve", press)
    result = linprog([-1], A_ub=[[2]], b_ub=[5], integrality=1)
    assert (result.status, result.x.tolist(), result.ineqlin.marginals) == (0, [2], None)


def test_no_time_limit_is_blamed_for_another_cause(monkeypatch):
    note = "no proof, since no bound on x[0] could be derived: give it one"
    monkeypatch.setattr(answer, "solve", lambda *_, **__: Result("unknown", note=note))
    message = milp([1], integrality=1).message
    assert note in message and "Time limit" not in message
