"""From a solution of a shrunk instance to a solution of the original, with its exact value."""

from dataclasses import replace
from typing import Any, Unpack

from featherweight.adapters.libraries import instance_of
from featherweight.core.errors import CheckError, InputError
from featherweight.core.instance import Instance
from featherweight.core.notes import in_either_reading
from featherweight.formats import ReadKeywords, ReadOptions, read_text
from featherweight.formats.solutions.reader import read_solution
from featherweight.formats.text.files import PathLike
from featherweight.models import ClauseSet, LinearModel
from featherweight.models.solutions import with_fixed
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.proof.reductions.chain import Chain
from featherweight.reports.verified import Lifted
from featherweight.workflow.verify import load_with_certificate


def lift_solution(original: Any, certificate: object, solution: Any) -> Lifted:
    """Turn a solution of a shrunk instance into one of the original. The certificate is checked first.

    Parameters
    ----------
    original : Instance, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT
        The instance before shrinking.
    certificate : dict
        As `shrink_instance` of this or an earlier release gave it.
    solution : list or dict
        A solution of the instance that the certificate leads to, in the form that `solve` gives. A
        floating-point solver's round-off is repaired.

    Returns
    -------
    Lifted
        The `solution` of the original, and its exact `value`. Nothing is claimed about its being optimal.

    Raises
    ------
    CheckError
        If the certificate fails, or the solution is not feasible.
    InputError
        If an argument cannot be read, or the solution is malformed.

    Examples
    --------
    >>> import featherweight as fw
    >>> knapsack = fw.problems.Knapsack([10**12, 10**6, 1], [2, 3, 4], capacity=5)
    >>> lift_solution(knapsack, fw.shrink_instance(knapsack).certificate, [0, 1]).value
    Fraction(1000001000000, 1)
    """

    def follow(reading: Instance) -> tuple[Instance, Chain]:
        return reading, follow_certificate(reading, certificate)

    return _lift(*in_either_reading(follow, instance_of(original, place="original")), solution)


def lift_file(
    file: PathLike, certificate: PathLike, solution: PathLike, **read: Unpack[ReadKeywords]
) -> Lifted:
    """`lift_solution` for files.

    Parameters
    ----------
    file, certificate : path
        The input of `shrink_file`, and the certificate that it wrote.
    solution : path
        JSON, or for a solver model what its solver printed.
    **read : ReadKeywords
        Fail unless the certificate was made with these options of `read`.

    Returns
    -------
    Lifted
        The `solution` of the original, and its exact `value`. Nothing is claimed about its being optimal.

    Raises
    ------
    CheckError
        If the certificate fails, or the solution is not feasible.
    InputError
        If an argument cannot be read, or the solution is malformed.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file, answer, cert = (pathlib.Path(folder, name) for name in ("a.wcnf", "v", "cert"))
    ...     _ = file.write_text("h 1 2 0\\n1000000 -1 0\\n1000 -2 0\\n")
    ...     _ = fw.shrink_file(file, None, cert)
    ...     _ = answer.write_text("v -1 2")
    ...     fw.lift_file(file, cert, answer).value
    Fraction(1000, 1)
    """
    original, content = load_with_certificate(file, certificate, ReadOptions.of(read))
    source = read_text(solution)
    original, chain = original.in_either_reading(
        lambda each: (each, follow_certificate(each.instance, content))
    )
    found = read_solution(source, chain.result.instance)
    try:
        return replace(_lift(original.instance, chain, found), labels=original.labels)
    except InputError as error:
        raise source.error(str(error).removeprefix("solution: ")) from None


def _lift(original: Instance, chain: Chain, solution: Any) -> Lifted:
    if isinstance(shrunk := chain.result.instance, LinearModel):
        from featherweight.lp.repair import repair

        solution = repair(shrunk, with_fixed(shrunk, solution))
    try:
        solution = chain.lift(solution)
    except InputError as error:
        # A step refuses a malformed solution and an infeasible one alike. For the first, `feasible` raises.
        if shrunk.feasible(solution):
            raise
        raise CheckError(f"the solution is {error.cause}") from None
    if not original.feasible(solution):
        why = f": {original.violation(solution)}" if isinstance(original, LinearModel | ClauseSet) else ""
        raise CheckError(f"the solution is not feasible{why}")
    return Lifted(original, solution, original.value(solution), chain.max_loss)
