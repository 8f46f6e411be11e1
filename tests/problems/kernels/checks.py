"""What every kernel promises, checked against an optimum found without it."""

from featherweight.problems.kernels import kernelize


def check_kernel(instance, best, solutions):
    """`best` is the input's optimum or None; `solutions(kernel instance)` lists (solution, value) pairs."""
    kernel = kernelize(instance)
    values = []
    for solution, value in solutions(kernel.instance):
        lifted = kernel.lift(solution)
        assert instance.feasible(lifted)
        assert instance.value(lifted) <= value + kernel.offset
        values.append(value + kernel.offset)
    assert min(values, default=None) == best
    if kernel.decided:
        assert kernel.decided.value == best
        assert kernel.decided.status == ("infeasible" if best is None else "optimal")
        assert best is None or instance.feasible(kernel.decided.solution)
    return kernel
