"""A twin ranks schedules as its instance does, and nothing else about it may reach the user."""

from featherweight.solving import solve
from tests.solving.oracle import instance, optimum


def test_a_bound_from_a_shrunk_twin_is_never_reported():
    """Precedence across machines is solved on shrunk numbers, whose bounds mean nothing in the old units."""
    problem, reports = instance("makespan", 1, 300), []
    result = solve(problem, progress=reports.append, optima=2)
    assert result.value == result.bound == optimum(problem)[0]
    assert all(problem.value(solution) == result.value for solution in result.optima) and result.optima
    assert {report.bound for report in reports} <= {None, 0}
